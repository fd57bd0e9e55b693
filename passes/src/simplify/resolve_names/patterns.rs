//! Translates patterns. One that is wrong becomes `notAllowed`.

use rng2xsd_diagnostics::codes::grammar::UNDEFINED_REFERENCE;
use rng2xsd_diagnostics::{Diagnostic, Span};
use thin_vec::thin_vec;

use super::{Context, Resolver};
use crate::ir::ast::{self, Wrapper};
use crate::ir::simplified::scoped::{Inner, Scope};
use crate::ir::simplified::{Pattern, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;
use crate::support::stack;

impl Resolver<'_, '_> {
    pub(super) fn pattern(&mut self, id: ast::PatternId, context: Context) -> PatternId {
        let (span, annotations) = (self.ast.patterns[id].span, self.ast.annotations_of(id));
        let mut kind = None;
        if self.descend(span) {
            kind = stack::recurse(|| self.pattern_kind(id, context));
            self.depth -= 1;
        }
        let kind = kind.unwrap_or(PatternKind::NotAllowed);
        self.grammar.patterns.alloc(Pattern { kind, span, annotations })
    }

    fn pattern_kind(&mut self, id: ast::PatternId, context: Context) -> Option<PatternKind> {
        use ast::PatternKind::*;
        let ast::Pattern { kind, span, .. } = &self.ast.patterns[id];
        Some(match kind {
            Invalid | NotAllowed => PatternKind::NotAllowed,
            Empty => PatternKind::Empty,
            Text => PatternKind::Text,
            Element(name, content) => {
                let name = self.name_class(name, context.namespace, false);
                let owner =
                    name.as_ref().and_then(|name| name.single()).map_or(context.owner, |name| name.local);
                PatternKind::Element {
                    content: self.pattern(*content, Context { owner, ..context }),
                    name: name?,
                }
            }
            Attribute(name, content) => {
                let name = self.name_class(name, context.namespace, true);
                let (content, name) = (self.pattern(*content, context), name?);
                if name.is_empty() { PatternKind::Empty } else { PatternKind::Attribute { content, name } }
            }
            Join(operator, parts) => {
                PatternKind::join(*operator, parts.iter().map(|&part| self.pattern(part, context)).collect())
            }
            Wrap(wrapper, inner) => {
                let inner = self.pattern(*inner, context);
                self.wrap(*wrapper, inner, *span)
            }
            Data(data) => self.data(data, *span, context)?,
            Value(value) => self.value(value, *span, context.namespace)?,
            Ref(name) => self.reference(*name, 1, *span, context)?,
            ParentRef(name) => self.reference(*name, 2, *span, context)?,
            External(link) => {
                let scope = self.external(*link, context)?;
                self.enter(scope, context, Some(self.ast.links[*link].span))
            }
            Grammar(_) => {
                let scope = self.scope(id, context);
                self.enter(scope, context, None)
            }
        })
    }

    fn wrap(&mut self, wrapper: Wrapper, inner: PatternId, span: Span) -> PatternKind {
        match wrapper {
            Wrapper::Optional => PatternKind::Optional(inner),
            Wrapper::ZeroOrMore => PatternKind::ZeroOrMore(inner),
            Wrapper::OneOrMore => PatternKind::OneOrMore(inner),
            Wrapper::List => PatternKind::List(inner),
            Wrapper::Mixed => {
                let text = Pattern { kind: PatternKind::Text, span, annotations: Annotations::NONE };
                PatternKind::Interleave(thin_vec![self.grammar.patterns.alloc(text), inner])
            }
        }
    }

    fn enter(&mut self, scope: Scope, context: Context, reference: Option<Span>) -> PatternKind {
        self.inner.push(Inner { scope, owner: context.owner, reference });
        PatternKind::Ref(scope.start)
    }

    /// A reference into the nearest grammar if `outward` is 1, or into the one around that if it is 2.
    fn reference(
        &mut self,
        name: Symbol,
        outward: usize,
        span: Span,
        context: Context,
    ) -> Option<PatternKind> {
        if let Some(level) = self.grammars.len().checked_sub(outward) {
            return Some(PatternKind::Ref(self.define(level, name, span, context.module)));
        }
        let (label, help) = match self.grammars.len() {
            0 => (
                "this is in no grammar",
                "put `start =` before the pattern (`grammar` and `start` around it), then add the definition",
            ),
            _ => (
                "there is no grammar around this one",
                "use a plain reference: an included file shares its grammar with the file that includes it",
            ),
        };
        let message = format!("`{}` is not defined", &self.grammar.names[name]);
        self.session
            .report(Diagnostic::error(&UNDEFINED_REFERENCE, message).with_label(span, label).with_help(help));
        None
    }
}
