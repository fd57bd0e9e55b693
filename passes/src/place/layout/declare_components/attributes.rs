//! Attribute uses, as the flat lists that XSD wants.

use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::{Declarer, Origin};
use crate::ir::legal as source;
use crate::ir::xsd::{Attribute, AttributeUse, AttributeUseId, AttributeUseKind, SectionId, TypeRef};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, WhiteSpace};

impl Declarer<'_> {
    /// Also returns the annotations that no attribute took.
    pub(super) fn attribute_uses(
        &mut self,
        root: Option<source::AttributeUseId>,
        home: SectionId,
    ) -> (ThinVec<AttributeUseId>, Annotations) {
        let (mut uses, mut stray) = (ThinVec::new(), Annotations::NONE);
        let mut wildcard: Option<AttributeUseId> = None;
        let mut pending = SmallVec::<[_; 32]>::from_iter(root);
        while let Some(id) = pending.pop() {
            let source::AttributeUse { kind, span, annotations } = &self.schema[id];
            // Those of a group go to its first member.
            stray.absorb(annotations);
            let kind = match kind {
                source::AttributeUseKind::Group(members) => {
                    pending.extend(members.iter().rev().copied());
                    uses.reserve(members.len());
                    continue;
                }
                &source::AttributeUseKind::Choice(impossible) => match impossible {},
                source::AttributeUseKind::Attribute(attribute) => self.attribute(attribute, home, &mut stray),
                source::AttributeUseKind::Any(wildcard) => AttributeUseKind::Any(wildcard.clone()),
                source::AttributeUseKind::Ref(define) => AttributeUseKind::Group(
                    self.parts[*define].attributes.expect("the definition has attributes"),
                ),
            };
            let is_wildcard = matches!(kind, AttributeUseKind::Any(_));
            let new = AttributeUse { kind, span: *span, annotations: std::mem::take(&mut stray) };
            match wildcard {
                // All the wildcards of a type are equal.
                Some(first) if is_wildcard => self.set[first].annotations.absorb(&new.annotations),
                None if is_wildcard => wildcard = Some(self.set.attribute_uses.alloc(new)),
                _ => uses.push(self.set.attribute_uses.alloc(new)),
            }
        }
        uses.extend(wildcard);
        (uses, stray)
    }

    fn attribute(
        &mut self,
        attribute: &source::Attribute,
        home: SectionId,
        annotations: &mut Annotations,
    ) -> AttributeUseKind {
        let source::Attribute { name, simple_type, required, default } = attribute.clone();
        let type_ref = match simple_type {
            Some(id) => self.simple_type(id, Origin { home, owner: Some(name.local) }, annotations),
            None => TypeRef::Builtin(Builtin::String),
        };
        let default = default.map(|text| self.normalized(&text, simple_type));
        let attribute = self.set.attributes.alloc(Attribute { name, global: None, type_ref });
        AttributeUseKind::Attribute { attribute, required, default }
    }

    /// Xerces-C refuses to load a reference to an attribute if its default has white space that the type ignores.
    fn normalized(&self, default: &str, simple_type: Option<source::SimpleTypeId>) -> Box<str> {
        let branches = simple_type.into_iter().flat_map(|id| self.schema.simple_branches(id));
        let ignored =
            branches.map(|id| self.schema[id].kind.base().map_or(WhiteSpace::Collapse, Builtin::white_space));
        ignored.min().unwrap_or(WhiteSpace::Preserve).normalize(default).into()
    }
}
