//! Whether an XSD validator may check that each `IDREF` points at an ID.
//!
//! It may if a RELAX NG validator does, which takes a grammar that keeps to section 4 of RELAX NG DTD
//! Compatibility, and if it sees every ID that the RELAX NG validator sees.

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rng2xsd_diagnostics::Span;
use rustc_hash::FxBuildHasher;

use super::profile::Profiles;
use crate::ir::intermediate::{
    Children, DefinitionId, ParticleId, ParticleKind, Schema, SimpleTypeKind, TypeId,
};
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind, content_of};
use crate::support::datatypes::Builtin;
use crate::support::id_set::IdSet;
use crate::support::names::QName;

/// Why references cannot be checked.
pub enum Obstacle {
    /// An ID or a reference that is not the whole value of an attribute.
    Misplaced(Span),
    /// One on an attribute with several names, or on an element with a wildcard.
    Unnamed(Span),
    /// One on an attribute that has another type elsewhere on an element of the same name.
    Conflict { typed: Span, other: Span },
    /// An ID that the XSD does not declare as one, or in an element that a wildcard matches.
    Unseen(Span),
}

pub fn obstacle(schema: &Schema) -> Option<Obstacle> {
    let grammar = &schema.grammar;
    let typed_names = grammar.patterns.iter().filter_map(|(id, pattern)| match &pattern.kind {
        PatternKind::Attribute { name, .. } if grammar.flags.contains_idx(id) => {
            attribute_id_type(grammar, id).map(|_| name.names.iter().copied())
        }
        _ => None,
    });
    let mut profiles = Profiles::only(typed_names.flatten().collect());
    check_compatibility(grammar, &mut profiles)
        .err()
        .or_else(|| unseen_id(schema, &mut profiles).map(|id| Obstacle::Unseen(grammar[id].span)))
}

/// `ID`, `IDREF` or `IDREFS`, for a `data` or `value` pattern of that type.
fn id_type(grammar: &CheckedGrammar, pattern: PatternId) -> Option<Builtin> {
    let base = match &grammar[grammar.resolve(pattern)].kind {
        PatternKind::Data { datatype, .. } => datatype.base,
        PatternKind::Value(literal) => literal.base,
        _ => return None,
    };
    matches!(base, Builtin::Id | Builtin::IdRef | Builtin::IdRefs).then_some(base)
}

fn attribute_id_type(grammar: &CheckedGrammar, pattern: PatternId) -> Option<Builtin> {
    let PatternKind::Attribute { content, .. } = grammar[pattern].kind else { return None };
    id_type(grammar, content)
}

/// The patterns that `roots` lead to, going into those that `enter` picks.
fn reach(
    grammar: &CheckedGrammar,
    mut roots: Vec<PatternId>,
    enter: impl Fn(PatternId) -> bool,
) -> Vec<PatternId> {
    let (mut found, mut seen) = (Vec::new(), IdSet::default());
    roots.reverse();
    while let Some(id) = roots.pop() {
        if let PatternKind::Ref(define) = grammar[id].kind {
            roots.extend(seen.insert(define).then_some(grammar.defines[define].body));
        } else {
            found.push(id);
            roots.extend(grammar[id].kind.children().iter().rev().filter(|_| enter(id)));
        }
    }
    found
}

fn check_compatibility(grammar: &CheckedGrammar, profiles: &mut Profiles) -> Result<(), Obstacle> {
    let defines: Vec<_> = grammar.start.map_or_else(|| grammar.live_defines().collect(), |start| vec![start]);
    let bodies = defines.into_iter().map(|define| grammar.defines[define].body);
    let roots = bodies.filter(|&body| grammar.flags[body].has(Flags::ELEMENT | Flags::ATTRIBUTE)).collect();
    let mut elements = Vec::new();
    for id in reach(grammar, roots, |id| attribute_id_type(grammar, id).is_none()) {
        match &grammar[id].kind {
            PatternKind::Element { name, .. } => elements.push((name, profiles.of_element(grammar, id))),
            PatternKind::Attribute { name, content } if id_type(grammar, *content).is_some() => {
                name.single().ok_or(Obstacle::Unnamed(grammar[id].span))?;
            }
            _ if id_type(grammar, id).is_some() => return Err(Obstacle::Misplaced(grammar[id].span)),
            _ => {}
        }
    }
    // For each name of an element, its attributes with an ID type.
    let mut typed: IndexMap<QName, IndexMap<QName, PatternId, FxBuildHasher>, FxBuildHasher> =
        IndexMap::default();
    for (class, profile) in &elements {
        for (&attribute, entry) in &profile.attributes {
            let found = entry.patterns.iter().find(|&&id| attribute_id_type(grammar, id).is_some());
            let Some(&pattern) = found else { continue };
            if class.wildcard.is_some() {
                return Err(Obstacle::Unnamed(grammar[pattern].span));
            }
            for &element in &class.names {
                typed.entry(element).or_default().entry(attribute).or_insert(pattern);
            }
        }
    }
    for (class, profile) in &elements {
        let matched = class.wildcard.iter().flat_map(|any| typed.keys().filter(|&&name| any.contains(name)));
        for (&attribute, &pattern) in
            class.names.iter().chain(matched).filter_map(|name| typed.get(name)).flatten()
        {
            let differs =
                |&other: &_| attribute_id_type(grammar, other) != attribute_id_type(grammar, pattern);
            if let Some(other) = profile.patterns_for(attribute).find(differs) {
                return Err(Obstacle::Conflict { typed: grammar[pattern].span, other: grammar[other].span });
            }
        }
    }
    Ok(())
}

/// An `attribute` pattern whose IDs an XSD validator may miss.
fn unseen_id(schema: &Schema, profiles: &mut Profiles) -> Option<PatternId> {
    let grammar = &schema.grammar;
    let is_id = |&pattern: &PatternId| attribute_id_type(grammar, pattern) == Some(Builtin::Id);
    let (mut skipped, mut wildcard_groups) = (Vec::new(), ArenaMap::default());
    for (type_id, _) in schema.reachable().types {
        if !schema[type_id].alternatives.is_empty() {
            continue;
        }
        for &source in &schema[type_id].sources {
            for (name, entry) in &profiles.of_element(grammar, source).attributes {
                let Some(pattern) = entry.patterns.iter().copied().find(is_id) else { continue };
                let declared = schema.declared_attributes(type_id).find(|own| own.name == *name);
                let branches = declared.and_then(|own| own.simple_type).map(|id| schema.simple_branches(id));
                let is_kept = matches!(branches.as_deref(), Some(&[only])
                    if matches!(&schema[only].kind, SimpleTypeKind::Restriction(own) if own.base == Builtin::Id));
                if !is_kept {
                    return Some(pattern);
                }
            }
        }
        let own = &schema[type_id];
        let has_wildcard =
            own.content.particle().is_some_and(|id| holds_wildcard(schema, id, &mut wildcard_groups));
        if has_wildcard || own.open_content.is_some() {
            skipped.extend(skipped_children(schema, type_id));
        }
    }
    reach(grammar, skipped, |_| true).into_iter().find(is_id)
}

fn holds_wildcard(schema: &Schema, id: ParticleId, groups: &mut ArenaMap<DefinitionId, bool>) -> bool {
    match &schema[id].kind {
        ParticleKind::Any(_) => true,
        &ParticleKind::Ref(define) => groups.get(define).copied().unwrap_or_else(|| {
            let holds = holds_wildcard(schema, schema.group(define), groups);
            groups.insert(define, holds);
            holds
        }),
        kind => kind.children().iter().any(|&part| holds_wildcard(schema, part, groups)),
    }
}

/// The `element` patterns in a type's sources whose elements a wildcard of the type may match.
fn skipped_children(schema: &Schema, type_id: TypeId) -> Vec<PatternId> {
    let (grammar, children) = (&schema.grammar, Children::of_type(schema, type_id));
    // A wildcard takes the place of a declaration without a loss only if the source's matched the name too.
    let is_exact = schema[type_id].losses.is_empty();
    let is_skipped = |name: &QName| {
        children.unchecked.contains(*name) && !(is_exact && children.declared.contains_key(name))
    };
    let contents = schema[type_id].sources.iter().map(|&source| content_of(grammar, source)).collect();
    let is_element = |id| matches!(grammar[id].kind, PatternKind::Element { .. });
    let mut found = reach(grammar, contents, |id| !is_element(id) && grammar.flags[id].has(Flags::ELEMENT));
    found.retain(|&id| {
        matches!(&grammar[id].kind, PatternKind::Element { name, .. }
            if name.wildcard.is_some() || name.names.iter().any(is_skipped))
    });
    found
}
