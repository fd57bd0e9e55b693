//! Makes a module of each use of a file, and shares it among the uses that mean the same.

use rng2xsd_diagnostics::codes::grammar::NOT_A_GRAMMAR;
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::{Context, Resolver};
use crate::ir::ast::{LinkId, PatternKind, TreeId};
use crate::ir::simplified::scoped::{Body, BodyId, Scope};
use crate::ir::simplified::{DefineId, Module};
use crate::support::limits::{INCLUDED_FILES, REFERENCE_DEPTH, SCHEMA_SIZE};
use crate::support::names::Symbol;

/// All that the meaning of a file depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    tree: TreeId,
    namespace: Symbol,
    /// The start of the grammar around it, unless it refers to nothing outside itself.
    grammar: Option<DefineId>,
}

impl Resolver<'_, '_> {
    /// Goes one level deeper, unless a limit forbids that. The caller comes back up.
    pub(super) fn descend(&mut self, span: Span) -> bool {
        let counts = [
            (REFERENCE_DEPTH, self.depth),
            (SCHEMA_SIZE, self.grammar.patterns.len() + self.parts.len()),
            (INCLUDED_FILES, self.grammar.modules.len()),
        ];
        if let Some((limit, _)) =
            counts.iter().find(|(limit, count)| *count > limit.maximum && !self.over_limit)
        {
            self.session.report(limit.exceeded(span));
            (self.over_limit, self.incomplete) = (true, true);
        }
        self.depth += usize::from(!self.over_limit);
        !self.over_limit
    }

    fn use_of(&self, link: LinkId, context: Context) -> Option<Use> {
        let link = &self.ast.links[link];
        let tree = link.target?;
        let inherits = self.ast.trees[tree].inherits_namespace;
        let namespace = if inherits { link.namespace.or(context.namespace) } else { Symbol::EMPTY };
        Some(Use { tree, namespace, grammar: self.grammars.last().map(|names| names.start) })
    }

    fn new_module(&mut self, tree: TreeId, namespace: Symbol, abstract_elements: Option<bool>) -> Context {
        let tree = &self.ast.trees[tree];
        let root = &self.ast.patterns[tree.root];
        let mut annotations = tree.header_annotations();
        if let PatternKind::Grammar(_) = root.kind {
            annotations.append(root.notes.annotations());
        }
        let module = Module { source: tree.source, stem: tree.stem.clone(), annotations, items: Vec::new() };
        Context {
            module: self.grammar.modules.alloc(module),
            namespace,
            owner: self.start,
            abstract_elements,
        }
    }

    pub(super) fn file_scope(
        &mut self,
        tree: TreeId,
        namespace: Symbol,
        abstract_elements: Option<bool>,
    ) -> Scope {
        let context = self.new_module(tree, namespace, abstract_elements);
        self.scope(self.ast.trees[tree].root, context)
    }

    pub(super) fn external(&mut self, link: LinkId, context: Context) -> Option<Scope> {
        let here = self.use_of(link, context)?;
        let anywhere = Use { grammar: None, ..here };
        let level = self.grammars.len();
        let known = self.external.get(&anywhere).or_else(|| self.external.get(&here)).copied();
        let (scope, used) = known.unwrap_or_else(|| {
            let outer = std::mem::replace(&mut self.outermost_used, usize::MAX);
            let scope = self.file_scope(here.tree, here.namespace, context.abstract_elements);
            let used = std::mem::replace(&mut self.outermost_used, outer);
            let (key, used) = if used < level { (here, used) } else { (anywhere, usize::MAX) };
            self.external.insert(key, (scope, used));
            (scope, used)
        });
        self.outermost_used = self.outermost_used.min(used);
        Some(scope)
    }

    pub(super) fn include(&mut self, link: LinkId, context: Context) -> Option<BodyId> {
        let key = self.use_of(link, context)?;
        if let Some(&body) = self.included.get(&key) {
            return Some(body);
        }
        let root = &self.ast.patterns[self.ast.trees[key.tree].root];
        let components = match &root.kind {
            PatternKind::Grammar(components) => components,
            PatternKind::Invalid => return None,
            _ => {
                self.session.report(
                    Diagnostic::error(&NOT_A_GRAMMAR, "only a grammar can be included")
                        .with_label(self.ast.links[link].span, "this file holds no definitions")
                        .with_label(root.span, "it is this pattern")
                        .with_help("refer to a pattern in another file with `external` (`externalRef`)"),
                );
                return None;
            }
        };
        let context = self.new_module(key.tree, key.namespace, context.abstract_elements);
        let body = self.bodies.alloc(Body { module: context.module });
        let mut members = Vec::new();
        self.members(components, context.with_hints(root.notes.annotations()), &mut members);
        self.members_by_body.insert(body, members);
        self.included.insert(key, body);
        Some(body)
    }
}
