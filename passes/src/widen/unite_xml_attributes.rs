//! `unite-xml-attributes`: gives `xml:lang` and each of its kin one type in the whole schema.
//!
//! A second type would need an attribute group in our `xml.xsd`, which a validator that has the standard
//! file does not read. Afterwards all uses of such an attribute allow the same values, and each that
//! allowed fewer has a loss. Needs flat attributes.
//!
//! ```text
//! type #1 = @xml:space: "preserve"               type #1 = @xml:space: ("default" | "preserve") <loses>
//! type #2 = @xml:space: "default" | "preserve"   type #2 = @xml:space: ("default" | "preserve")
//! ```

use super::lower::data::alloc;
use super::merge_enumerations::includes;
use super::simple_types::{Used, Variants};
use crate::ir::intermediate::*;
use crate::support::budgets::MAX_XML_ATTRIBUTE_TYPES;
use crate::support::collections::grouped;
use crate::support::datatypes::Builtin;
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    let name_of = |one: &AttributeUse| match one.kind {
        AttributeUseKind::Attribute(Attribute { name, .. }) if name.namespace == Symbol::XML_NAMESPACE => {
            Some(name)
        }
        _ => None,
    };
    if schema.imported.contains(&Symbol::XML_NAMESPACE)
        || schema.attribute_uses.values().filter_map(name_of).nth(1).is_none()
    {
        return;
    }
    let uses = Used::of(schema).attributes.into_iter().filter_map(|id| Some((name_of(&schema[id])?, id)));
    for (name, uses) in grouped(uses.collect::<Vec<_>>()) {
        if uses.len() > 1 {
            unite(schema, name, &uses);
        }
    }
}

/// The type of one use.
#[derive(Clone, Copy)]
struct Own {
    declared: SimpleTypeId,
    /// With a plain name for each ID, since only the strings are compared.
    strings: SimpleTypeId,
}

fn unite(schema: &mut Schema, name: QName, uses: &[AttributeUseId]) {
    let mut without_ids = Variants::new(|schema: &mut Schema, id| {
        let mut kind = Some(&schema[id].kind).filter(|kind| kind.base() == Some(Builtin::Id))?.clone();
        kind.rebase(Builtin::NcName);
        Some(kind)
    });
    let mut types = Vec::new();
    for &id in uses {
        let any_string = SimpleTypeKind::Restriction(Builtin::String.into());
        let declared = *type_of(schema, id);
        let declared = declared.unwrap_or_else(|| alloc(schema, any_string, schema[id].span));
        types.push(Own { declared, strings: without_ids.of(schema, declared) });
    }
    let widest = widest(schema, &types);
    let mut members: Vec<SimpleTypeId> = widest.iter().map(|own| own.declared).collect();
    // In a union, `legalize-ids` makes a name of the ID and sees to the references.
    let is_id = |own: &Own| own.declared != own.strings;
    let mixed_ids = types.iter().find(|own| is_id(own) != is_id(&widest[0]));
    members.extend(mixed_ids.map(|own| own.declared));
    let shared = schema.union(&members, schema[uses[0]].span);

    for (&id, own) in uses.iter().zip(&types) {
        if !widest.iter().all(|other| includes(schema, own.strings, other.strings)) {
            let span = schema[id].span;
            let loss =
                Some(schema.losses.alloc(Loss {
                    names: vec![name],
                    ..Loss::new(LossKind::XmlAttribute, span, Vec::new())
                }));
            // A node has one loss, so a type that has its own goes inside a union.
            let kind = match schema[shared].loss {
                Some(_) => SimpleTypeKind::Union(vec![shared, own.declared]),
                None => schema[shared].kind.clone(),
            };
            let annotations = schema[own.declared].annotations.clone();
            *type_of(schema, id) =
                Some(schema.simple_types.alloc(SimpleType { kind, span, annotations, loss }));
        } else if mixed_ids.is_some() {
            *type_of(schema, id) = Some(shared);
        }
    }
}

fn type_of(schema: &mut Schema, id: AttributeUseId) -> &mut Option<SimpleTypeId> {
    match &mut schema.attribute_uses[id].kind {
        AttributeUseKind::Attribute(attribute) => &mut attribute.simple_type,
        _ => unreachable!("only single attributes are listed"),
    }
}

/// The types that no other includes, and of equal ones the first.
fn widest(schema: &Schema, types: &[Own]) -> Vec<Own> {
    let mut widest: Vec<Own> = Vec::new();
    for &own in types {
        if widest.len() > MAX_XML_ATTRIBUTE_TYPES {
            widest.push(own);
        } else if !widest.iter().any(|wide| includes(schema, wide.strings, own.strings)) {
            widest.retain(|narrow| !includes(schema, own.strings, narrow.strings));
            widest.push(own);
        }
    }
    widest
}
