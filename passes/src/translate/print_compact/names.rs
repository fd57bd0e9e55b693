//! Name classes, datatype names and QName values.

use rng2xsd_diagnostics::Span;

use super::CompactPrinter;
use super::annotations::document_ahead;
use super::piece::{Piece, Position};
use super::tokens::literal;
use crate::ir::ast::{NameClass, NameClassKind, Namespace, Operator, TypeName, Value};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::stack::recurse;
use crate::translate::placed::Placed;
use crate::translate::prefixes::uri;

impl<'a> CompactPrinter<'a> {
    /// Bare if the source has it so and it is in the namespace of `unprefixed` names.
    fn qname(&mut self, namespace: Namespace, prefix: &str, local: &str, unprefixed: Namespace) -> String {
        if prefix.is_empty() && namespace == unprefixed {
            return local.into();
        }
        self.prefixes.qualified(uri(self.file.ast, namespace), prefix, local)
    }

    /// `outer` holds the notes of an element around it that this syntax has no word for.
    pub(super) fn name_class(
        &mut self,
        class: &'a NameClass,
        outer: Placed<'a>,
        unprefixed: Namespace,
        position: Position,
    ) -> Piece<'a> {
        recurse(|| self.placed_name_class(class, outer.with(&class.notes), unprefixed, position))
    }

    fn placed_name_class(
        &mut self,
        class: &'a NameClass,
        mut placed: Placed<'a>,
        unprefixed: Namespace,
        position: Position,
    ) -> Piece<'a> {
        let (ast, page) = (self.file.ast, self.page);
        let prefix = &ast.names[class.prefix];
        let piece = match &class.kind {
            NameClassKind::Name(namespace, local) => {
                document_ahead(&mut placed);
                Piece::new(page.text(self.qname(*namespace, prefix, &ast.names[*local], unprefixed)))
            }
            NameClassKind::Wildcard { namespace, except, except_notes } => {
                let star =
                    namespace.map(|namespace| self.prefixes.qualified(uri(ast, namespace), prefix, "*"));
                let piece = Piece::new(page.text(star.unwrap_or_else(|| "*".into())));
                match except {
                    Some(except) => piece.minus(
                        self.name_class(except, Placed::of(except_notes), unprefixed, Position::Primary),
                        page,
                    ),
                    None => piece,
                }
            }
            NameClassKind::Choice(classes) => {
                if let [only] = &classes[..] {
                    return self.name_class(only, placed, unprefixed, position);
                }
                let operand =
                    |class| self.name_class(class, Placed::default(), unprefixed, Position::Operand);
                let piece = Piece::joined(Operator::Choice, classes.iter().map(operand).collect(), page);
                // They are not needed after `element`, but show where the name ends.
                return self.annotated(
                    piece,
                    placed,
                    if position == Position::Whole { Position::Operand } else { position },
                );
            }
        };
        self.annotated(piece, placed, position)
    }

    pub(super) fn type_name(&mut self, name: TypeName) -> String {
        let names = &self.file.ast.names;
        match &names[name.local] {
            local @ ("string" | "token") if name.library == Symbol::EMPTY => local.into(),
            local => self.libraries.qualified(Some(&names[name.library]), "", local),
        }
    }

    pub(super) fn value(&mut self, value: &Value, span: Span) -> String {
        let text = match value.namespace {
            Some(mut namespace) => {
                let none = Namespace::Known(Symbol::EMPTY);
                let inherits_none =
                    namespace == Namespace::Inherited && self.file.inherited == Some(Symbol::EMPTY);
                if inherits_none && self.default_namespace == none && self.file.is_from_xml() {
                    let reason = "another QName value needs the default namespace to be none";
                    self.diagnostics.push(self.file.cannot_inherit("compact", span, reason));
                    namespace = none;
                }
                let (prefix, local) = lexical::split_qname(lexical::trim(&value.text));
                literal(&self.qname(namespace, prefix.unwrap_or_default(), local, self.default_namespace))
            }
            None => literal(&value.text),
        };
        match value.datatype {
            Some(datatype) => self.type_name(datatype) + " " + &text,
            None => text,
        }
    }
}
