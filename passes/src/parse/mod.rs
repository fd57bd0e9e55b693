//! `parse`: reads the entry file and every file that it refers to, each once.
//!
//! Afterwards each file is a tree, whatever its syntax. Links know their targets and form no loop.
//!
//! ```text
//! <element name="a"><ref name="b"/><text/></element>   =>   element a { b, text }
//! ```

mod builder;
pub mod compact;
mod xml;

use indexmap::IndexSet;
use la_arena::{Arena, ArenaMap};
use rng2xsd_diagnostics::codes::grammar::INCLUDE_LOOP;
use rng2xsd_diagnostics::{Diagnostic, FileId};
use rustc_hash::FxBuildHasher;

use self::builder::Builder;
use crate::ir::ast::{Ast, LinkId, Namespace, TreeId};
use crate::support::limits::{INCLUDE_DEPTH, INCLUDED_FILES};
use crate::support::names::Interner;
use crate::support::session::{Input, Request, Session, Syntax};

pub fn run(session: &mut Session) -> Ast {
    // Room that is not used costs nothing, and growing would copy it all.
    let size = session.sources.file(session.entry.file).text.len().min(4 << 20);
    let (patterns, names) =
        (Arena::with_capacity((size / 6).max(1 << 14)), Interner::with_capacity(size / 128));
    let mut ast = Ast { patterns, names, ..Ast::default() };
    let mut inputs = vec![(session.entry, 0)];
    let mut known: IndexSet<FileId, FxBuildHasher> = [session.entry.file].into_iter().collect();
    while let Some(&(input, depth)) = inputs.get(ast.trees.len()) {
        let tree = read(input, &mut ast, session);
        for id in ast.trees[tree].links.clone() {
            let link = &mut ast.links[id];
            let mut counts = [(INCLUDED_FILES, inputs.len()), (INCLUDE_DEPTH, depth + 1)].into_iter();
            if let Some((limit, _)) = counts.find(|(limit, count)| *count > limit.maximum) {
                session.report(limit.exceeded(link.span));
                return abandoned(ast);
            }
            let request = Request {
                href: &link.href,
                bases: &link.bases,
                span: link.span,
                referrer_syntax: input.syntax,
            };
            match session.files.load(request, session.sources) {
                Ok(target) => {
                    let (index, is_new) = known.insert_full(target.file);
                    if is_new {
                        inputs.push((target, depth + 1));
                        session.referrers.insert(target.file, link.span);
                    }
                    link.target = Some(TreeId::from_raw((index as u32).into()));
                }
                Err(diagnostic) => session.report(*diagnostic),
            }
        }
    }
    let entry = ast.entry();
    LinkWalk { ast: &mut ast, session, path: Vec::new(), finished: ArenaMap::default() }.visit(entry);
    ast.incomplete |= ast.links.values().any(|link| link.target.is_none());
    ast
}

fn read(input: Input, ast: &mut Ast, session: &mut Session) -> TreeId {
    let source = session.sources.file(input.file);
    let (text, stem) = (source.text.clone(), stem(&source.name).to_owned());
    let mut builder = Builder::new(ast, session, input.file);
    let (header, root) = match input.syntax {
        Syntax::Xml => xml::read(&text, &mut builder),
        Syntax::Compact => compact::read(&text, &mut builder),
    };
    builder.finish(stem, input.syntax, header, root)
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// Cuts all links, since some of their targets were not read.
fn abandoned(mut ast: Ast) -> Ast {
    ast.links.values_mut().for_each(|link| link.target = None);
    ast.incomplete = true;
    ast
}

/// Cuts the links that close a loop, and finds the files that pass their inherited namespace on.
struct LinkWalk<'a, 's> {
    ast: &'a mut Ast,
    session: &'a mut Session<'s>,
    path: Vec<LinkId>,
    finished: ArenaMap<TreeId, bool>,
}

impl LinkWalk<'_, '_> {
    fn visit(&mut self, tree: TreeId) {
        self.finished.insert(tree, false);
        for link in self.ast.trees[tree].links.clone() {
            let Some(target) = self.ast.links[link].target else { continue };
            self.path.push(link);
            match self.finished.get(target) {
                None => self.visit(target),
                Some(false) => self.cut_loop(link, target),
                Some(true) => {}
            }
            self.path.pop();
            self.ast.trees[tree].inherits_namespace |= self.ast.links[link].namespace == Namespace::Inherited
                && self.ast.trees[target].inherits_namespace;
        }
        self.finished.insert(tree, true);
    }

    fn cut_loop(&mut self, closing: LinkId, target: TreeId) {
        let source = self.ast.trees[target].source;
        let name = &self.session.sources.file(source).name;
        let mut diagnostic = Diagnostic::error(&INCLUDE_LOOP, format!("`{name}` includes itself"))
            .with_label(self.ast.links[closing].span, "this closes the loop")
            .with_help("move what the files share into a file of its own, and include that once");
        let first = self.path.iter().find(|&&link| self.ast.links[link].span.file == source);
        if let Some(&first) = first.filter(|&&first| first != closing) {
            diagnostic = diagnostic.with_label(self.ast.links[first].span, "the loop starts here");
        }
        self.session.report(diagnostic);
        self.ast.links[closing].target = None;
    }
}
