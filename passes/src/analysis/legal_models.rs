//! Whether a content model of XSD components has consistent elements and is deterministic.
//!
//! Each element and wildcard of the expanded model is a position. Two positions compete if one name fits
//! both and both can come first, or both can follow the same position.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::ir::xsd::*;
use crate::support::budgets::MAX_UNUSED_MODEL_STEPS;
use crate::support::names::{QName, Wildcard};
use crate::support::quirks::structures::JUDGES_DETERMINISM_BY_PATHS;
use crate::support::target::Target;

pub struct LegalModels<'a> {
    set: &'a SchemaSet,
    target: Target,
    substitutes: ArenaMap<ElementId, Vec<ElementId>>,
    /// Counts the particles met, which also numbers the positions.
    steps: u32,
    /// The declarations of the model at hand.
    declarations: FxHashMap<QName, ElementId>,
    wildcards: Vec<&'a Wildcard>,
    /// Whether one child fits two of its positions, even if those never compete.
    has_rivals: bool,
}

#[derive(Clone, Default)]
struct Positions<'a> {
    /// `None` stands for several positions.
    elements: FxHashMap<QName, Option<u32>>,
    wildcards: Vec<(u32, &'a Wildcard)>,
}

#[derive(Default)]
struct PositionSets<'a> {
    required: bool,
    first: Positions<'a>,
    /// What can follow a position at which the particle can also end.
    after_last: Positions<'a>,
}

impl<'a> Positions<'a> {
    fn add(&mut self, other: &Positions<'a>) {
        for (&name, &position) in &other.elements {
            let known = self.elements.entry(name).or_insert(position);
            *known = known.filter(|&known| Some(known) == position);
        }
        for wildcard in &other.wildcards {
            if !self.wildcards.contains(wildcard) {
                self.wildcards.push(*wildcard);
            }
        }
    }
}

impl<'a> LegalModels<'a> {
    pub fn new(set: &'a SchemaSet, target: Target) -> LegalModels<'a> {
        let mut substitutes: ArenaMap<ElementId, Vec<ElementId>> = ArenaMap::default();
        for (member, element) in set.elements.iter() {
            if let Some(head) = element.head {
                substitutes.entry(head).or_default().push(member);
            }
        }
        let (declarations, wildcards) = Default::default();
        LegalModels { set, target, substitutes, steps: 0, declarations, wildcards, has_rivals: false }
    }

    /// Whether the sequence of these particles is provably legal, and every validator sees that.
    pub fn is_legal(&mut self, particles: &[ParticleId]) -> bool {
        self.declarations.clear();
        self.wildcards.clear();
        self.has_rivals = false;
        self.sequence(particles).is_some()
            && self.is_within_budget()
            && !(self.has_rivals && self.target.avoids(JUDGES_DETERMINISM_BY_PATHS))
    }

    fn is_within_budget(&self) -> bool {
        self.steps < MAX_UNUSED_MODEL_STEPS
    }

    fn particle(&mut self, id: ParticleId) -> Option<PositionSets<'a>> {
        let Particle { term, occurs, .. } = &self.set[id];
        let mut sets = PositionSets { required: true, ..PositionSets::default() };
        if !self.is_within_budget() {
            return Some(sets);
        }
        self.steps += 1;
        match term {
            ParticleTerm::Element(element) => self.element(*element, &mut sets.first)?,
            ParticleTerm::Any(wildcard) => {
                self.has_rivals |= self.wildcards.iter().any(|other| other.overlaps(wildcard));
                self.wildcards.extend((!self.has_rivals).then_some(wildcard));
                sets.first.wildcards.push((self.steps, wildcard));
            }
            ParticleTerm::Group(group) => sets = self.particle(self.set[*group].particle)?,
            ParticleTerm::Model(Compositor::Sequence, parts) => sets = self.sequence(parts)?,
            // The parts of `xs:all` compete as those of a choice do, and nothing follows it.
            ParticleTerm::Model(Compositor::Choice | Compositor::All, parts) => sets = self.choice(parts)?,
        }
        if occurs.max.is_none_or(|max| max > occurs.min.max(1)) {
            self.keep_apart(&sets.after_last, &sets.first)?;
            sets.after_last.add(&sets.first);
        }
        sets.required &= occurs.min > 0;

        Some(sets)
    }

    fn element(&mut self, id: ElementId, first: &mut Positions<'a>) -> Option<()> {
        let set = self.set;
        let (position, mut pending) = (self.steps, vec![id]);
        while let Some(id) = pending.pop() {
            let Element { name, typing, .. } = &set[id];
            if let Some(other) = self.declarations.insert(*name, id) {
                let is_named = typing.types().all(|type_ref| set.anonymous(type_ref).is_none());
                let agree = other == id || (is_named && *typing == set[other].typing);
                agree.then_some(())?;
                self.has_rivals = true;
            }
            first.elements.insert(*name, Some(position));
            pending.extend(self.substitutes.get(id).into_iter().flatten());
            self.steps += 1;
        }
        Some(())
    }

    fn sequence(&mut self, parts: &[ParticleId]) -> Option<PositionSets<'a>> {
        let mut whole = PositionSets::default();
        for &part in parts {
            let part = self.particle(part)?;
            self.keep_apart(&whole.after_last, &part.first)?;
            let is_first = whole.first.elements.is_empty() && whole.first.wildcards.is_empty();
            if !whole.required {
                self.keep_apart(&whole.first, &part.first)?;
                whole.first.add(&part.first);
            }
            if part.required {
                whole.after_last = part.after_last;
            } else {
                whole.after_last.add(&part.after_last);
                if !is_first {
                    whole.after_last.add(&part.first);
                }
            }
            whole.required |= part.required;
        }
        Some(whole)
    }

    fn choice(&mut self, parts: &[ParticleId]) -> Option<PositionSets<'a>> {
        let mut whole = PositionSets { required: true, ..PositionSets::default() };
        for &part in parts {
            let part = self.particle(part)?;
            self.keep_apart(&whole.first, &part.first)?;
            whole.first.add(&part.first);
            whole.after_last.add(&part.after_last);
            whole.required &= part.required;
        }
        Some(whole)
    }

    fn keep_apart(&self, old: &Positions<'a>, new: &Positions<'a>) -> Option<()> {
        let meets = |wildcards: &[(u32, &Wildcard)], name| {
            !self.target.prefers_elements_to_wildcards()
                && wildcards.iter().any(|(_, wildcard)| wildcard.contains(name))
        };
        let from_new = new.elements.iter().filter(|&(&name, position)| {
            old.elements.get(&name).is_some_and(|other| other != position || other.is_none())
                || meets(&old.wildcards, name)
        });
        let exposed = if new.wildcards.is_empty() { 0 } else { old.elements.len() };
        let from_old = old.elements.iter().take(exposed).filter(|&(&name, _)| meets(&new.wildcards, name));
        if from_new.chain(from_old).next().is_some() {
            return None;
        }
        let overlap = new.wildcards.iter().any(|(position, wildcard)| {
            old.wildcards
                .iter()
                .any(|(other_position, other)| position != other_position && wildcard.overlaps(other))
        });
        (!overlap).then_some(())
    }
}
