//! Element Declarations Consistent and Unique Particle Attribution.
//!
//! Each element and wildcard of the expanded model is a position. Two positions compete if one name fits
//! both and both can come first, or both can follow the same position.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::{Verdict, require};
use crate::ir::xsd::*;
use crate::support::names::{QName, Wildcard};
use crate::support::options::XsdVersion;

/// How many particles are expanded in all. Models past it pass unchecked.
const BUDGET: u32 = 1_000_000;

pub struct ModelChecker<'a> {
    set: &'a SchemaSet,
    version: XsdVersion,
    substitutes: ArenaMap<ElementId, Vec<ElementId>>,
    /// Counts the particles met, which also numbers the positions.
    steps: u32,
    /// The declarations of the model at hand.
    declarations: FxHashMap<QName, ElementId>,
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

impl<'a> ModelChecker<'a> {
    pub fn new(set: &'a SchemaSet, version: XsdVersion) -> ModelChecker<'a> {
        let mut substitutes: ArenaMap<ElementId, Vec<ElementId>> = ArenaMap::default();
        for (member, element) in set.elements.iter() {
            if let Some(head) = element.head {
                substitutes.entry(head).or_default().push(member);
            }
        }
        ModelChecker { set, version, substitutes, steps: 0, declarations: FxHashMap::default() }
    }

    /// Checks the content model that is a sequence of these particles.
    pub fn check(&mut self, particles: &[ParticleId]) -> Verdict {
        self.declarations.clear();
        self.sequence(particles).map(|_| ())
    }

    /// Whether every model so far has been checked in full.
    pub fn is_within_budget(&self) -> bool {
        self.steps < BUDGET
    }

    fn particle(&mut self, id: ParticleId) -> Result<PositionSets<'a>, String> {
        let Particle { term, occurs, .. } = &self.set[id];
        let mut summary = PositionSets { required: true, ..PositionSets::default() };
        if !self.is_within_budget() {
            return Ok(summary);
        }
        self.steps += 1;
        match term {
            ParticleTerm::Element(element) => self.element(*element, &mut summary.first)?,
            ParticleTerm::Any(wildcard) => summary.first.wildcards.push((self.steps, wildcard)),
            ParticleTerm::Group(group) => summary = self.particle(self.set[*group].particle)?,
            ParticleTerm::Model(Compositor::Sequence, parts) => summary = self.sequence(parts)?,
            // The parts of `xs:all` compete as those of a choice do, and nothing follows it.
            ParticleTerm::Model(Compositor::Choice | Compositor::All, parts) => {
                summary = self.choice(parts)?
            }
        }
        if occurs.max.is_none_or(|max| max > occurs.min.max(1)) {
            self.keep_apart(&summary.after_last, &summary.first)?;
            summary.after_last.add(&summary.first);
        }
        summary.required &= occurs.min > 0;

        Ok(summary)
    }

    fn element(&mut self, id: ElementId, first: &mut Positions<'a>) -> Verdict {
        let set = self.set;
        let (position, mut pending) = (self.steps, vec![id]);
        while let Some(id) = pending.pop() {
            let Element { name, typing, .. } = &set[id];
            if let Some(other) = self.declarations.insert(*name, id) {
                let is_named = typing.types().all(|type_ref| set.anonymous(type_ref).is_none());
                let agree = other == id || (is_named && *typing == set[other].typing);
                require(agree, || {
                    format!("its elements named `{}` do not share a named type", &set.names[name.local])
                })?;
            }
            first.elements.insert(*name, Some(position));
            pending.extend(self.substitutes.get(id).into_iter().flatten());
            self.steps += 1;
        }
        Ok(())
    }

    fn sequence(&mut self, parts: &[ParticleId]) -> Result<PositionSets<'a>, String> {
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
        Ok(whole)
    }

    fn choice(&mut self, parts: &[ParticleId]) -> Result<PositionSets<'a>, String> {
        let mut whole = PositionSets { required: true, ..PositionSets::default() };
        for &part in parts {
            let part = self.particle(part)?;
            self.keep_apart(&whole.first, &part.first)?;
            whole.first.add(&part.first);
            whole.after_last.add(&part.after_last);
            whole.required &= part.required;
        }
        Ok(whole)
    }

    fn keep_apart(&self, old: &Positions<'a>, new: &Positions<'a>) -> Verdict {
        let meets = |wildcards: &[(u32, &Wildcard)], name| {
            self.version == XsdVersion::V1_0 && wildcards.iter().any(|(_, wildcard)| wildcard.contains(name))
        };
        let from_new = new.elements.iter().filter(|&(&name, position)| {
            old.elements.get(&name).is_some_and(|other| other != position || other.is_none())
                || meets(&old.wildcards, name)
        });
        let exposed = if new.wildcards.is_empty() { 0 } else { old.elements.len() };
        let from_old = old.elements.iter().take(exposed).filter(|&(&name, _)| meets(&new.wildcards, name));
        if let Some(name) = from_new.chain(from_old).map(|(name, _)| &self.set.names[name.local]).min() {
            return Err(format!("two of its particles compete for the element `{name}`"));
        }
        let overlap = new.wildcards.iter().any(|(position, wildcard)| {
            old.wildcards
                .iter()
                .any(|(other_position, other)| position != other_position && wildcard.overlaps(other))
        });
        require(!overlap, || "two of its wildcards compete".into())
    }
}
