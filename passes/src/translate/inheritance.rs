//! The namespace that each file inherits, for the few places where a syntax cannot leave that open.

use la_arena::ArenaMap;
use rng2xsd_diagnostics::codes::translation::INHERITED_NAMESPACE;
use rng2xsd_diagnostics::{Diagnostic, Severity, Span};

use super::File;
use crate::ir::ast::{Ast, Namespace, TreeId};
use crate::support::names::Symbol;

/// None for a file that this schema uses under several namespaces.
pub fn inherited_namespaces(ast: &Ast) -> ArenaMap<TreeId, Option<Symbol>> {
    let mut known = ArenaMap::<TreeId, Option<Symbol>>::default();
    let mut pending = vec![(ast.entry(), Some(Symbol::EMPTY))];
    while let Some((tree, mut inherited)) = pending.pop() {
        match known.get(tree) {
            Some(&old) if old == inherited || old.is_none() => continue,
            Some(_) => inherited = None,
            None => {}
        }
        known.insert(tree, inherited);
        for link in ast.trees[tree].links.iter().map(|&link| &ast.links[link]) {
            let passed = match link.namespace {
                Namespace::Known(namespace) => Some(namespace),
                Namespace::Inherited => inherited,
            };
            pending.extend(link.target.map(|target| (target, passed)));
        }
    }
    known
}

impl File<'_> {
    /// What to say when the inherited namespace has to be spelt out at `span`.
    pub fn cannot_inherit(&self, syntax: &str, span: Span, reason: &str) -> Diagnostic {
        let written = |what: &str| format!("it is written as {what}, as this schema has it");
        let (severity, note) = match self.inherited {
            Some(Symbol::EMPTY) => (Severity::Warning, written("no namespace")),
            Some(known) => (Severity::Warning, written(&format!("`{}`", &self.ast.names[known]))),
            None => (Severity::Error, "this schema uses the file under several namespaces".into()),
        };
        let message = format!("the {syntax} syntax cannot inherit a namespace here");
        Diagnostic::new(severity, &INHERITED_NAMESPACE, message)
            .with_label(span, reason)
            .with_note(note)
            .with_help("give the namespace by its URI")
    }
}
