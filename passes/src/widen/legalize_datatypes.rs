//! `legalize-datatypes`: rewrites what RELAX NG allows of a datatype and XSD does not.
//!
//! Needs bounds that validators can read. Afterwards the facets of a restriction agree with each other, every
//! validator reads its patterns and values, no union has a member without values, no list has a list for an
//! item, and nothing needs a notation or an entity to be declared.
//!
//! ```text
//! xs:string { minLength = "1" length = "2" }      xs:string { length = "2" }
//! xs:boolean "true"                               xs:boolean { pattern = "true|1" }
//! list of xs:NMTOKENS                             list of xs:NMTOKEN
//! xs:NOTATION                                     xs:QName
//! ```

use thin_vec::thin_vec;

use super::simple_types::{Used, Variants};
use crate::ir::intermediate::{Enumerated, Schema, SimpleType, SimpleTypeId, SimpleTypeKind};
use crate::support::annotations::Annotations;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Value, legal_facets, regex};
use crate::support::quirks::datatypes as quirks;
use crate::support::session::Session;
use crate::support::target::Target;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let target = session.options.target;
    let mut items = Variants::new(as_item);
    for id in Used::of(schema).simple_types {
        match &mut schema.simple_types[id].kind {
            SimpleTypeKind::Restriction(datatype) => legalize_restriction(datatype, target),
            kind @ SimpleTypeKind::Enumeration(Builtin::Notation, _) => kind.rebase(Builtin::QName),
            kind @ SimpleTypeKind::Enumeration(Builtin::Entity | Builtin::Entities, _) => {
                kind.rebase(Builtin::Token)
            }
            SimpleTypeKind::Enumeration(..) => spell_out_values(schema, id, target),
            SimpleTypeKind::List { pattern, .. } => {
                *pattern = pattern
                    .as_deref()
                    .map(|pattern| quirks::list_pattern(target, &regex::portable(pattern)).into());
                items.apply_inside(schema, id)
            }
            SimpleTypeKind::Union(_) => drop_empty_members(schema, id),
            SimpleTypeKind::Ref(_) => {}
        }
    }
}

fn legalize_restriction(datatype: &mut Datatype, target: Target) {
    if !datatype.facets.is_empty() {
        let base = datatype.base;
        *datatype = legal_facets(datatype).map_or_else(no_value, |facets| Datatype { base, facets });
    }
    if datatype.base == Builtin::Decimal && datatype.patterns().next().is_none() {
        datatype.facets.extend(quirks::decimal_guard(target));
    }
    if datatype.base == Builtin::Notation {
        datatype.base = Builtin::QName;
    }
}

fn no_value() -> Datatype {
    with_pattern(Builtin::String, quirks::NOTHING)
}

fn with_pattern(base: Builtin, pattern: &str) -> Datatype {
    Datatype { base, facets: thin_vec![Facet::new(FacetKind::Pattern, pattern)] }
}

/// Turns the values that cannot stand in an `xs:enumeration` into a pattern of their spellings.
fn spell_out_values(schema: &mut Schema, id: SimpleTypeId, target: Target) {
    let SimpleTypeKind::Enumeration(base, values) = &mut schema.simple_types[id].kind else { return };
    let base = *base;
    if base.is_textual() {
        return;
    }
    let (mut patterns, mut annotations) = (Vec::new(), Annotations::NONE);
    values.retain(|Enumerated { literal, annotations: own }| {
        // XSD gives `boolean` no enumeration.
        let is_listable = base != Builtin::Boolean
            && !quirks::misreads_as_facet(base, &literal.text)
            && quirks::readable_value(target, base, &literal.text).is_some();
        let pattern = if is_listable { None } else { Value::spellings(base, &literal.text) };
        pattern.map(|pattern| (patterns.push(pattern), annotations.append(own))).is_none()
    });
    let is_all = values.is_empty();
    let spelled = SimpleTypeKind::Restriction(match base {
        _ if patterns.is_empty() => return,
        Builtin::Boolean if patterns.len() == 2 => base.into(),
        Builtin::Boolean | Builtin::Float | Builtin::Double => with_pattern(base, &patterns.join("|")),
        // A validator that cannot read the value in the schema cannot read it in a document either.
        _ => with_pattern(Builtin::Token, &patterns.join("|")),
    });
    if is_all {
        schema.simple_types[id].annotations.append(&annotations);
        schema.simple_types[id].kind = spelled;
        return;
    }
    let (span, listed) = (schema[id].span, schema[id].kind.clone());
    let members = [(listed, Annotations::NONE), (spelled, annotations)].map(|(kind, annotations)| {
        schema.simple_types.alloc(SimpleType { kind, span, annotations, loss: None })
    });
    schema.simple_types[id].kind = SimpleTypeKind::Union(members.into());
}

fn drop_empty_members(schema: &mut Schema, union: SimpleTypeId) {
    let is_empty = |&member: &SimpleTypeId| {
        matches!(&schema[member].kind, SimpleTypeKind::Restriction(datatype)
            if datatype.patterns().any(|pattern| pattern == quirks::NOTHING))
    };
    let (mut empty, mut kept): (Vec<_>, Vec<_>) = schema.simple_parts(union).partition(is_empty);
    if kept.is_empty() {
        kept.extend(empty.pop());
    }
    if empty.is_empty() {
        return;
    }
    let mut whole = schema[union].clone();
    empty.iter().for_each(|&member| whole.annotations.append(&schema[member].annotations));
    if let [only] = kept[..] {
        whole.annotations.append(&schema[only].annotations);
        (whole.kind, whole.loss) = (schema[only].kind.clone(), whole.loss.or(schema[only].loss));
    } else {
        whole.kind = SimpleTypeKind::Union(kept);
    }
    schema.simple_types[union] = whole;
}

/// An item is one token, so a built-in list type there is a list of one.
fn as_item(schema: &mut Schema, id: SimpleTypeId) -> Option<SimpleTypeKind> {
    let item = schema[id].kind.base()?.item()?;
    let mut kind = schema[id].kind.clone();
    let SimpleTypeKind::Restriction(datatype) = &mut kind else {
        kind.rebase(Builtin::Token);
        return Some(kind);
    };
    let lengths = datatype.facets.extract_if(.., |facet| facet.kind != FacetKind::Pattern);
    let refusals = lengths.filter(|facet| !facet.kind.allows(Some(1).cmp(&facet.count()))).count();
    datatype.base = item;
    Some(if refusals == 0 { kind } else { SimpleTypeKind::Restriction(no_value()) })
}
