//! The declared entities, the limits on their expansion, and the values of attributes that refer to them.

use std::ops::Range;
use std::rc::Rc;

use rng2xsd_diagnostics::codes::grammar::EXTERNAL_ENTITY;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Reference, malformed};
use super::{Result, Traced};
use crate::support::lexical::is_space;
use crate::support::limits::{ENTITY_DEPTH, ENTITY_EXPANSION};

#[derive(Clone, Copy)]
pub enum Kind {
    General,
    Parameter,
}

pub enum Entity {
    /// With its replacement text.
    Internal(Rc<Traced>),
    /// With the place of its identifier.
    External(Span),
}

#[derive(Default)]
pub struct Entities {
    /// By kind.
    declared: [FxHashMap<String, Entity>; 2],
    /// The identifier of the DTD's external subset.
    pub external_subset: Option<Span>,
    /// Those that are being expanded, outermost first, each with the reference to it.
    open: Vec<(Rc<Traced>, Span)>,
    expanded_bytes: usize,
}

pub fn predefined(name: &str) -> Option<char> {
    let known = [("lt", '<'), ("gt", '>'), ("amp", '&'), ("apos", '\''), ("quot", '"')];
    known.into_iter().find(|&(own, _)| own == name).map(|(_, character)| character)
}

impl Entities {
    /// The first declaration of a name counts.
    pub fn declare(&mut self, kind: Kind, name: &str, entity: Entity) {
        self.declared[kind as usize].entry(name.into()).or_insert(entity);
    }

    /// The replacement text for a reference. The caller reads it, and then calls `leave`.
    pub fn enter(&mut self, kind: Kind, name: &str, reference: Span) -> Result<Rc<Traced>> {
        let text = match self.declared[kind as usize].get(name) {
            Some(Entity::Internal(text)) => text.clone(),
            Some(&Entity::External(identifier)) => return Err(external(kind, name, reference, identifier)),
            None => return Err(self.undeclared(name, reference)),
        };
        if self.open.iter().any(|(outer, _)| Rc::ptr_eq(outer, &text)) {
            let label = format!("the entity `{name}` refers to itself");
            return Err(malformed(reference, label, "for a recursive pattern, use `define` and `ref`"));
        }
        if self.open.len() == ENTITY_DEPTH.maximum {
            return Err(ENTITY_DEPTH.exceeded(self.open[0].1).into());
        }
        self.count(text.text.len(), reference)?;
        self.open.push((text.clone(), reference));
        Ok(text)
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Counts text that the DTD adds at `place`.
    pub fn count(&mut self, bytes: usize, place: Span) -> Result<()> {
        self.expanded_bytes += bytes;
        if self.expanded_bytes > ENTITY_EXPANSION.maximum {
            return Err(ENTITY_EXPANSION.exceeded(self.open.first().map_or(place, |outer| outer.1)).into());
        }
        Ok(())
    }

    fn undeclared(&self, name: &str, reference: Span) -> Box<Diagnostic> {
        let Some(subset) = self.external_subset else {
            let help = "declare the entity inside the DOCTYPE before it is used, or write `&` as `&amp;`";
            return malformed(reference, format!("unknown entity reference '{name}'"), help);
        };
        Diagnostic::error(&EXTERNAL_ENTITY, format!("the entity `{name}` is not declared in this file"))
            .with_label(reference, "used here")
            .with_label(subset, "this external DTD is never read")
            .with_help("copy the entity's declaration into the DOCTYPE, between `[` and `]`")
            .into()
    }

    /// Appends the value of an attribute, normalized as section 3.3.3 says for the type CDATA.
    pub fn attribute_value(&mut self, input: &Traced, range: Range<usize>, value: &mut String) -> Result<()> {
        let mut cursor = Cursor { input, at: range.start };
        while let Some(next) = input.text[cursor.at..range.end].chars().next() {
            let start = cursor.at;
            match next {
                '<' => {
                    let label = "`<` cannot stand in the value of an attribute";
                    return Err(malformed(input.span(start..start + 1), label, "write it as `&lt;`"));
                }
                '&' => match cursor.reference()? {
                    Reference::Character(character) => value.push(character),
                    Reference::Entity(name) if predefined(name).is_some() => value.extend(predefined(name)),
                    Reference::Entity(name) => {
                        let text = self.enter(Kind::General, name, cursor.span_from(start))?;
                        self.attribute_value(&text, 0..text.text.len(), value)?;
                        self.leave();
                    }
                },
                _ => {
                    value.push(if is_space(next) { ' ' } else { next });
                    cursor.at += next.len_utf8();
                }
            }
        }
        Ok(())
    }
}

fn external(kind: Kind, name: &str, reference: Span, identifier: Span) -> Box<Diagnostic> {
    let (what, help) = match kind {
        Kind::General => {
            ("entity", "use `include` or `externalRef`, or put the entity's text into its declaration")
        }
        Kind::Parameter => {
            ("parameter entity", "put the declarations of that file in place of this reference")
        }
    };
    Diagnostic::error(&EXTERNAL_ENTITY, format!("the {what} `{name}` is external"))
        .with_label(reference, "external entities are never read")
        .with_label(identifier, "it is declared here")
        .with_help(help)
        .into()
}
