//! From the RELAX NG tree back to text, in either syntax and file for file. Nothing is simplified.
//!
//! Both printers keep one invariant beyond the meaning: what they write is printed the same when it is read
//! again. So they put a comment only where the reader finds it for the same line.

mod inheritance;
mod members;
mod page;
mod placed;
mod prefixes;
pub mod print_compact;
pub mod print_xml;
mod prose;

use la_arena::ArenaMap;
use rng2xsd_diagnostics::codes::translation::DROPPED_MARKUP;
use rng2xsd_diagnostics::{Diagnostic, Span};

use crate::ir::ast::{Ast, LinkId, Tree, TreeId};
use crate::ir::text::OutputFile;
use crate::support::file_names::FileNames;
use crate::support::lexical::percent_encoded;
use crate::support::names::Symbol;
use crate::support::options::{Format, Layout};
use crate::support::session::{Session, Syntax};

/// One file to print, with all that the printers read.
#[derive(Clone, Copy)]
struct File<'a> {
    ast: &'a Ast,
    tree: &'a Tree,
    /// The namespace that it inherits in this schema, unless there are several.
    inherited: Option<Symbol>,
    /// For the blank lines and the indentation around comments.
    source: &'a str,
    layout: &'a Layout,
    names: &'a ArenaMap<TreeId, String>,
}

impl File<'_> {
    fn is_from_xml(&self) -> bool {
        self.tree.syntax == Syntax::Xml
    }

    fn href(&self, link: LinkId) -> String {
        let link = &self.ast.links[link];
        link.target.map_or_else(|| link.href.clone(), |target| percent_encoded(&self.names[target]))
    }

    /// Whether it matters which namespace the target of `link` inherits.
    fn passes_namespace(&self, link: LinkId) -> bool {
        self.ast.links[link].target.is_some_and(|target| self.ast.trees[target].inherits_namespace)
    }
}

fn print_files(
    ast: &Ast,
    session: &mut Session,
    syntax: Syntax,
    print: impl Fn(File, &mut Vec<Diagnostic>) -> String,
) -> Vec<OutputFile> {
    let layout = &session.options.layout;
    let (mut taken, mut names) = (FileNames::default(), ArenaMap::default());
    taken.reserve(&layout.entry_name);
    for (id, tree) in ast.trees.iter() {
        let is_entry = id == ast.entry();
        let name = if is_entry {
            layout.entry_name.clone()
        } else {
            taken.invent(&tree.stem, Format::RelaxNg(syntax).extension())
        };
        names.insert(id, name);
    }
    let inherited = inheritance::inherited_namespaces(ast);
    let files = ast.trees.iter().map(|(id, tree)| {
        let file = File {
            ast,
            tree,
            inherited: inherited.get(id).copied().flatten(),
            source: &session.sources.file(tree.source).text,
            layout,
            names: &names,
        };
        OutputFile { name: names[id].clone(), text: print(file, &mut session.diagnostics) }
    });
    files.collect()
}

fn dropped(what: &str, span: Span, reason: &str, help: &str) -> Diagnostic {
    Diagnostic::warning(&DROPPED_MARKUP, format!("this {what} is left out"))
        .with_label(span, reason)
        .with_help(help)
}

fn dropped_instruction(span: Span, reason: &str) -> Diagnostic {
    dropped(
        "processing instruction",
        span,
        reason,
        "to keep what it says, make it a comment or an annotation",
    )
}
