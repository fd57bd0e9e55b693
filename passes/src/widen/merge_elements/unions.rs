//! The type that stands for several, made once for each set of contents.

use std::collections::VecDeque;
use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use super::alternatives::split;
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::profile::Profiles;
use crate::ir::intermediate::*;
use crate::support::annotations::Annotations;
use crate::support::budgets::MAX_EXTRA_MERGED_TYPES;
use crate::support::names::QName;
use crate::support::target::Target;
use crate::widen::lower::data::blank;

#[derive(Default)]
pub struct Unions {
    /// The types whose content models are still to be merged.
    pub unresolved: VecDeque<TypeId>,
    /// For a merged type, a type of the source for each class of content, sorted by class.
    members: ArenaMap<TypeId, Vec<TypeId>>,
    by_classes: FxHashMap<(QName, Vec<u32>), TypeId>,
    by_name: FxHashMap<QName, Vec<TypeId>>,
    classes: Rc<ContentClasses>,
    budget: usize,
    target: Target,
    profiles: Profiles,
}

impl Unions {
    pub fn new(schema: &Schema, classes: Rc<ContentClasses>, target: Target) -> Unions {
        let mut unions = Unions {
            classes,
            budget: schema.types.len() + MAX_EXTRA_MERGED_TYPES,
            target,
            ..Unions::default()
        };
        for element in schema.elements.values() {
            unions.by_name.entry(element.name).or_default().push(element.type_id);
        }
        unions
    }

    fn class(&self, schema: &Schema, member: TypeId) -> u32 {
        self.classes.get(schema[member].sources[0]).expect("only elements that share a name are merged")
    }

    pub fn are_equal(&self, schema: &Schema, a: TypeId, b: TypeId) -> bool {
        let is_merged = |type_id| self.members.contains_idx(type_id);
        a == b || !is_merged(a) && !is_merged(b) && self.class(schema, a) == self.class(schema, b)
    }

    pub fn union(&mut self, schema: &mut Schema, name: QName, types: &[TypeId]) -> TypeId {
        let members = self.members_of(schema, types);
        if let Some(known) = self.known(schema, name, &members) {
            return known;
        }
        if self.by_classes.len() < self.budget {
            return self.of_members(schema, name, members);
        }
        let everything = self.of_members(schema, name, self.members_of(schema, &self.by_name[&name]));
        if schema[everything].losses.is_empty() {
            let sources = schema[everything].sources.to_vec();
            let loss = Loss::new(LossKind::MergedElements, schema.grammar[sources[0]].span, sources);
            let loss = schema.losses.alloc(Loss { names: vec![name], over_budget: true, ..loss });
            schema.types[everything].losses.push(loss);
        }
        everything
    }

    fn members_of(&self, schema: &Schema, types: &[TypeId]) -> Vec<TypeId> {
        let own = |type_id| self.members.get(type_id).cloned().unwrap_or_else(|| vec![type_id]);
        let mut members: Vec<TypeId> = types.iter().copied().flat_map(own).collect();
        members.sort_unstable_by_key(|&member| (self.class(schema, member), member));
        members.dedup_by_key(|member| self.class(schema, *member));
        members
    }

    fn known(&self, schema: &Schema, name: QName, members: &[TypeId]) -> Option<TypeId> {
        match *members {
            [only] => Some(only),
            _ => self
                .by_classes
                .get(&(name, members.iter().map(|&member| self.class(schema, member)).collect()))
                .copied(),
        }
    }

    fn of_members(&mut self, schema: &mut Schema, name: QName, members: Vec<TypeId>) -> TypeId {
        if let Some(known) = self.known(schema, name, &members) {
            return known;
        }
        let mut in_source_order = members.clone();
        in_source_order.sort_unstable();
        let sources = in_source_order.iter().map(|&member| schema[member].sources[0]).collect();
        let mut merged = ComplexType::new(sources, None, Content::Empty);
        if self.target.has_type_alternatives() {
            merged.alternatives = self.alternatives(schema, name, &members);
        }
        if merged.alternatives.is_empty() {
            unite(schema, &in_source_order, &mut merged);
        }
        let merged = schema.types.alloc(merged);
        let classes = members.iter().map(|&member| self.class(schema, member)).collect();
        self.by_classes.insert((name, classes), merged);
        self.members.insert(merged, members);
        self.unresolved.push_back(merged);
        merged
    }

    fn alternatives(&mut self, schema: &mut Schema, name: QName, members: &[TypeId]) -> ThinVec<Alternative> {
        let grammar = &schema.grammar;
        let profiles: Vec<_> =
            members.iter().map(|&id| self.profiles.of_element(grammar, schema[id].sources[0])).collect();
        let mut alternatives = ThinVec::new();
        for (test, indexes) in split(grammar, &profiles) {
            let type_id =
                self.of_members(schema, name, indexes.into_iter().map(|index| members[index]).collect());
            let mut inner = schema[type_id].alternatives.clone();
            if inner.is_empty() {
                inner.push(Alternative { tests: Vec::new(), type_id });
            }
            for alternative in &mut inner {
                alternative.tests.splice(..0, test.clone());
            }
            alternatives.append(&mut inner);
        }
        alternatives
    }
}

/// Gives `merged` a choice of the members' attributes and a choice of their contents.
fn unite(schema: &mut Schema, members: &[TypeId], merged: &mut ComplexType) {
    let span = schema.grammar[merged.sources[0]].span;
    let attributes: Vec<_> = members.iter().map(|&member| schema[member].attributes).collect();
    merged.attributes = schema.attribute_choice(&attributes, span);
    merged.annotations =
        members.iter().fold(Annotations::NONE, |all, &member| all.merged(&schema[member].annotations));

    let contents: Vec<Content> = members.iter().map(|&member| schema[member].content).collect();
    let particles: Vec<_> = contents.iter().map(|content| content.particle()).collect();
    let has_text =
        |content: &Content| !matches!(content, Content::Empty | Content::Elements { mixed: false, .. });
    merged.content = match schema.choice_or_nothing(&particles, span) {
        Some(particle) => Content::Elements { particle, mixed: contents.iter().any(has_text) },
        None if contents.contains(&Content::Text) => Content::Text,
        None if !contents.iter().any(has_text) => Content::Empty,
        None => {
            let simple_type =
                |content: &Content| if let Content::Simple(id) = *content { id } else { blank(schema, span) };
            let simple_types: Vec<SimpleTypeId> = contents.iter().map(simple_type).collect();
            Content::Simple(schema.union(&simple_types, span))
        }
    };
}
