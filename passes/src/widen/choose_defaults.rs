//! `choose-defaults`: drops the default values that could make a valid element invalid.
//!
//! Needs merged elements. Afterwards the source accepts a valid element also with its type's defaults filled in,
//! and no attribute of a type has two defaults. It runs before any key or rule is made, so that a default which
//! is dropped stands in the way of none. A shared attribute group is spelled out in a type that must drop a default
//! which other types keep.
//!
//! ```text
//! type #1 = @value | (@term, @form? = "long")        type #1 = @value | (@term, @form?)
//! type #2 = @term, @form? = "long"                   type #2 = @term, @form? = "long"
//! ```

use std::collections::BTreeMap;

use rng2xsd_diagnostics::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dropped_defaults::Objection;
use crate::analysis::default_holders::DefaultHolders;
use crate::analysis::profile::Profiles;
use crate::analysis::safe_defaults::{Names, safe_defaults};
use crate::analysis::values::Values;
use crate::ir::intermediate::*;
use crate::ir::simplified::{PatternId, content_of};
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if schema.attribute_uses.values().all(|one| one.kind.with_default().is_none()) {
        return;
    }
    let mut judge = Judge { profiles: Profiles::shared(session), ..Judge::default() };
    let mut verdicts = Vec::new();
    for (holder, attributes, contents) in holders(schema) {
        verdicts.push((holder, attributes, judge.unsafe_names(schema, attributes, &contents)));
    }
    // A default that nothing keeps goes from its own declaration, so the references to its group can stay.
    for &id in judge.dropped.difference(&judge.kept) {
        schema.attribute_uses[id].kind.drop_default();
    }
    for (holder, attributes, names) in verdicts.into_iter().filter(|(.., names)| !names.is_empty()) {
        let attributes = Some(without_defaults(schema, attributes, &names, &mut FxHashMap::default()));
        match holder {
            Holder::Type(id) => schema.types[id].attributes = attributes,
            Holder::Definition(id) => schema.definitions[id].attributes = attributes,
        }
    }
    for ((span, name), objection) in judge.objections {
        session.report(objection.note(schema, name, span));
    }
}

/// What has a whole list of attributes.
enum Holder {
    Type(TypeId),
    /// An attribute group that a library offers and does not use itself.
    Definition(DefinitionId),
}

/// Each holder with its attributes and the source patterns that it stands for.
fn holders(schema: &Schema) -> Vec<(Holder, AttributeUseId, Vec<PatternId>)> {
    let of_type = |(id, _): (TypeId, ElementId)| {
        let contents = schema[id].sources.iter().map(|&source| content_of(&schema.grammar, source));
        Some((Holder::Type(id), schema[id].attributes?, contents.collect()))
    };
    let used: FxHashSet<DefinitionId> = (schema.attribute_uses.values())
        .filter_map(|one| if let AttributeUseKind::Ref(define) = one.kind { Some(define) } else { None })
        .collect();
    let offered = schema.definitions.iter().filter(|(id, _)| schema.is_library() && !used.contains(id));
    let offered = offered.filter_map(|(id, definition)| {
        Some((Holder::Definition(id), definition.attributes?, vec![schema.source_of(id).body]))
    });
    schema.live().types.into_iter().filter_map(of_type).chain(offered).collect()
}

#[derive(Default)]
struct Judge {
    profiles: Profiles,
    values: Values,
    holders: DefaultHolders,
    /// The attributes whose default some holder keeps, and those whose default some holder drops.
    kept: FxHashSet<AttributeUseId>,
    dropped: FxHashSet<AttributeUseId>,
    objections: BTreeMap<(Span, QName), Objection>,
}

impl Judge {
    fn unsafe_names(&mut self, schema: &Schema, attributes: AttributeUseId, contents: &[PatternId]) -> Names {
        let grammar = &*schema.grammar;
        let mut leaves = leaves_with_default(schema, &mut self.holders, attributes);
        if leaves.is_empty() {
            return Names::default();
        }
        let profiles: Vec<_> = contents.iter().map(|&content| self.profiles.of(grammar, content)).collect();
        // The default of a required attribute is never applied, and `check-defaults` removes it.
        leaves.retain(|&(_, name)| !profiles.iter().all(|profile| profile.requires(name)));
        let (mut candidates, mut objections) = (Names::default(), FxHashMap::default());
        for name in leaves.iter().map(|&(_, name)| name).collect::<Names>() {
            let patterns = profiles.iter().flat_map(|profile| profile.patterns_for(name));
            let given: Vec<_> =
                patterns.filter_map(|id| Some((id, grammar[id].annotations.default_value()?))).collect();
            if given.iter().any(|&(_, text)| text != given[0].1) {
                objections.insert(name, Objection::Conflict);
            } else if let Some(&(_, text)) = given
                .iter()
                .find(|&&(id, text)| !self.values.accepts(grammar, content_of(grammar, id), text))
                // The prefix of a QName has no meaning yet, and `check-defaults` says so.
                .filter(|&&(id, _)| !self.values.holds_qname(grammar, content_of(grammar, id)))
            {
                objections.insert(name, Objection::Misfit(text.into()));
            } else {
                candidates.insert(name);
            }
        }
        let safe = safe_defaults(grammar, &mut self.values, contents, candidates);
        let mut names = Names::default();
        for (id, name) in leaves {
            if safe.contains(&name) {
                self.kept.insert(id);
            } else {
                let objection = objections.get(&name).cloned().unwrap_or(Objection::NotInEveryBranch);
                self.objections.entry((schema[id].span, name)).or_insert(objection);
                self.dropped.insert(id);
                names.insert(name);
            }
        }
        names
    }
}

fn leaves_with_default(
    schema: &Schema,
    holders: &mut DefaultHolders,
    root: AttributeUseId,
) -> Vec<(AttributeUseId, QName)> {
    let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(id) = pending.pop() {
        match &schema[id].kind {
            _ if !holders.contains(schema, id) || !seen.insert(id) => {}
            &AttributeUseKind::Ref(define) => pending.push(schema.attribute_group(define)),
            kind => {
                leaves.extend(kind.with_default().map(|(attribute, _)| (id, attribute.name)));
                pending.extend(kind.children());
            }
        }
    }
    leaves
}

/// A copy in which these names have no default. The parts that do not change are shared.
fn without_defaults(
    schema: &mut Schema,
    id: AttributeUseId,
    names: &Names,
    copies: &mut FxHashMap<AttributeUseId, AttributeUseId>,
) -> AttributeUseId {
    if let Some(&copy) = copies.get(&id) {
        return copy;
    }
    let mut node = schema[id].clone();
    let copy = match &mut node.kind {
        &mut AttributeUseKind::Ref(define) => {
            let group = schema.attribute_group(define);
            let copy = without_defaults(schema, group, names, copies);
            if copy == group { id } else { schema.annotated_attributes(copy, &node.annotations) }
        }
        AttributeUseKind::Group(parts) | AttributeUseKind::Choice(parts) => {
            parts.iter_mut().for_each(|part| *part = without_defaults(schema, *part, names, copies));
            if **parts == *schema[id].kind.children() { id } else { schema.attribute_uses.alloc(node) }
        }
        kind if kind.with_default().is_some_and(|(attribute, _)| names.contains(&attribute.name)) => {
            kind.drop_default();
            schema.attribute_uses.alloc(node)
        }
        _ => id,
    };
    *copies.entry(id).or_insert(copy)
}
