//! The verifier of the intermediate form, and the postconditions of the widening passes.

use rng2xsd_diagnostics::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::ir::legal::check_simple_type;
use crate::ir::verify::{Verdict, Violation, require};
use crate::support::names::Wildcard;
use crate::support::target::Target;

pub fn level<S: Stage>(schema: &Schema<S>) -> Verdict {
    let (kept, fresh) = (schema.live(), schema.walk_all());
    if kept.types != fresh.types || !kept.groups.iter().eq(fresh.groups.iter()) {
        return Err(Violation { message: "a particle has changed in place".into(), span: None });
    }
    let used = schema.used_nodes();
    used.particles.iter().try_for_each(|id| particle(schema, &schema[id]))?;
    used.attribute_uses.iter().try_for_each(|id| attribute_use(schema, &schema[id]))?;
    used.simple_types.iter().try_for_each(|id| simple_type(schema, &schema[id]))?;
    used.types.iter().try_for_each(|&(id, element)| {
        let (own, span) = (&schema[id], schema[element].span);
        require(!own.sources.is_empty(), span, "a type stands for no pattern")?;
        let is_bare = own.attributes.is_none() && own.content == Content::Empty;
        require(own.alternatives.is_empty() || is_bare, span, "a type has both alternatives and content")?;
        own.keys.iter().flat_map(|key| &key.fields).try_for_each(|one| field(schema, id, one, span))?;
        let is_flat = own.alternatives.iter().all(|one| schema[one.type_id].alternatives.is_empty());
        require(is_flat, span, "an alternative has alternatives")
    })
}

/// A field leads through declared children to a node that has a simple value.
fn field(schema: &Schema<impl Stage>, mut parent: TypeId, field: &Field, span: Span) -> Verdict {
    for &name in &field.elements {
        let child = Children::of_type(schema, parent).type_of(name);
        parent = child.ok_or(Violation::at(span, "a key counts a child that has no one type"))?;
    }
    let ComplexType { content, xsi, .. } = &schema[parent];
    let has_value = match field.attribute {
        Some(name) => Attributes::of_type(schema, parent).declared.contains_key(&name),
        None => content.particle().is_none() && !xsi.nillable && xsi.declared_as.is_none(),
    };
    require(has_value, span, "the field of a key has no simple value")
}

fn particle<S: Stage>(schema: &Schema<S>, Particle { kind, span, .. }: &Particle<S>) -> Verdict {
    use ParticleKind::*;
    let parts = kind.children();
    match kind {
        Element(_) | Any(_) => {}
        Repeat(_, occurs) => require(*occurs != Occurs::ONCE, *span, "a repetition repeats once")?,
        Sequence(_) | All(_) => require(!parts.is_empty(), *span, "a model group is empty")?,
        Choice(_) | Interleave(_) => {
            require(parts.len() > 1, *span, "an operator has fewer than two operands")?
        }
        Ref(define) => {
            require(schema.definitions[*define].group.is_some(), *span, "a reference has no group")?
        }
    }
    let holds_all = parts.iter().any(|&part| matches!(schema[part].kind, All(_)));
    require(
        !holds_all || matches!(kind, Repeat(_, Occurs::OPTIONAL)),
        *span,
        "xs:all is not a whole content model",
    )
}

fn attribute_use<S: Stage>(schema: &Schema<S>, AttributeUse { kind, span, .. }: &AttributeUse<S>) -> Verdict {
    match kind {
        AttributeUseKind::Choice(_) => {
            require(kind.children().len() > 1, *span, "a choice has fewer than two branches")
        }
        AttributeUseKind::Ref(define) => {
            require(schema.definitions[*define].attributes.is_some(), *span, "a reference has no attributes")
        }
        _ => Ok(()),
    }
}

fn simple_type(schema: &Schema<impl Stage>, SimpleType { kind, span, .. }: &SimpleType) -> Verdict {
    match kind {
        SimpleTypeKind::Union(members) => {
            require(members.len() > 1, *span, "a union has fewer than two members")
        }
        SimpleTypeKind::Ref(define) => require(
            schema.definitions[*define].simple_type.is_some(),
            *span,
            "a reference has no simple type",
        ),
        _ => Ok(()),
    }
}

/// Same-named elements of one content model have one type.
pub fn elements_are_consistent(schema: &Schema, _: Target) -> Verdict {
    if schema.names_with_several_types().is_empty() {
        return Ok(());
    }
    let models = schema.live().types.into_iter().map(|(id, _)| schema[id].content.particle());
    models.chain([schema.start]).try_for_each(|model| {
        let mut types = FxHashMap::default();
        Children::of_particle(schema, model).particles.iter().try_for_each(|&id| {
            let ParticleKind::Element(element) = schema[id].kind else { return Ok(()) };
            let Element { name, type_id, span, .. } = schema[element];
            require(
                *types.entry(name).or_insert(type_id) == type_id,
                span,
                "same-named elements of a content model differ in their types",
            )
        })
    })
}

/// No choice of attributes is left, and a type has a name at most once.
pub fn attributes_are_flat(schema: &Schema, _: Target) -> Verdict {
    each_attribute_list(schema, |uses| {
        let mut names = FxHashSet::default();
        uses.iter().try_for_each(|AttributeUse { kind, span, .. }| match kind {
            AttributeUseKind::Choice(_) => Err(Violation::at(*span, "a choice of attributes is left")),
            AttributeUseKind::Attribute(one) => {
                require(names.insert(one.name), *span, "a type has an attribute twice")
            }
            _ => Ok(()),
        })
    })
}

/// The attribute wildcards of a type are equal, and in XSD 1.0 no wildcard excludes a name.
pub fn wildcards_are_writable(schema: &Schema, target: Target) -> Verdict {
    let writable = |wildcard: &Wildcard, span| {
        require(
            target.has_wildcard_exclusions() || wildcard.excluded.is_empty(),
            span,
            "a wildcard excludes a name",
        )
    };
    for id in schema.used_nodes().particles.iter() {
        if let ParticleKind::Any(wildcard) = &schema[id].kind {
            writable(wildcard, schema[id].span)?;
        }
    }
    each_attribute_list(schema, |uses| {
        let mut first = None;
        uses.iter().try_for_each(|AttributeUse { kind, span, .. }| {
            let AttributeUseKind::Any(wildcard) = kind else { return Ok(()) };
            require(
                *first.get_or_insert(wildcard) == wildcard,
                *span,
                "the attribute wildcards of a type differ",
            )?;
            writable(wildcard, *span)
        })
    })
}

pub fn has_no_interleave(schema: &Schema, _: Target) -> Verdict {
    schema.used_nodes().particles.iter().try_for_each(|id| {
        require(
            !matches!(schema[id].kind, ParticleKind::Interleave(_)),
            schema[id].span,
            "an interleave is left",
        )
    })
}

/// XSD allows every facet, and no list has a list for an item.
pub fn datatypes_are_legal(schema: &Schema, _: Target) -> Verdict {
    let used = schema.used_nodes();
    for id in used.simple_types.iter() {
        check_simple_type(&schema[id].kind).map_err(|reason| Violation::at(schema[id].span, reason))?;
    }
    lists_are_flat(schema, &used)
}

pub fn lists_are_flat(schema: &Schema, used: &UsedNodes) -> Verdict {
    let is_list = |id: SimpleTypeId| match &schema[id].kind {
        SimpleTypeKind::List { .. } => true,
        SimpleTypeKind::Restriction(datatype) => datatype.base.item().is_some(),
        _ => false,
    };
    used.simple_types.iter().try_for_each(|id| {
        let SimpleTypeKind::List { item, .. } = schema[id].kind else { return Ok(()) };
        require(
            !schema.simple_branches(item).into_iter().any(is_list),
            schema[id].span,
            "a list has a list for an item",
        )
    })
}

/// Calls `check` with all the attribute uses of each type, through references.
fn each_attribute_list(schema: &Schema, check: impl Fn(&[&AttributeUse]) -> Verdict) -> Verdict {
    schema.live().types.into_iter().try_for_each(|(type_id, _)| {
        let (mut uses, mut pending, mut seen) =
            (Vec::new(), Vec::from_iter(schema[type_id].attributes), FxHashSet::default());
        while let Some(id) = pending.pop() {
            uses.push(&schema[id]);
            match &schema[id].kind {
                &AttributeUseKind::Ref(define) => {
                    pending.extend(seen.insert(define).then(|| schema.attribute_group(define)))
                }
                kind => pending.extend(kind.children()),
            }
        }
        check(&uses)
    })
}
