//! Element Declarations Consistent and Unique Particle Attribution.
//!
//! Each element and wildcard of the expanded model is a position. In most models no two positions can match
//! one name, and one sweep shows that. In the others, the sets of positions that can come next are built
//! from the top down, and none may hold two that compete.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Verdict, require};
use crate::ir::xsd::{Compositor, Element, ElementId, Particle, ParticleId, ParticleTerm, SchemaSet};
use crate::support::budgets::MAX_LEGALITY_CHECK_STEPS;
use crate::support::names::Wildcard;
use crate::support::target::Target;

pub struct ModelChecker<'a> {
    set: &'a SchemaSet,
    target: Target,
    substitutes: ArenaMap<ElementId, Vec<ElementId>>,
    /// For each element, the place of its name in `sightings`.
    name_indexes: ArenaMap<ElementId, u32>,
    sightings: Vec<Sighting>,
    /// The number of the model at hand.
    model: u32,
    wildcards: Vec<&'a Wildcard>,
    has_repeated_name: bool,
    steps: usize,
}

/// Where a name was last met.
#[derive(Clone, Copy)]
struct Sighting {
    model: u32,
    element: ElementId,
    is_repeated: bool,
}

/// A particle of the expanded model.
struct Expanded<'a> {
    is_optional: bool,
    repeats: bool,
    first: Positions<'a>,
    is_sequence: bool,
    parts: Vec<Expanded<'a>>,
}

/// Only those that could compete with another, each with a number of its own.
#[derive(Clone, Default)]
struct Positions<'a> {
    /// Each name once, by its place in `sightings`, and sorted by that.
    elements: SmallVec<[(u32, u32); 2]>,
    wildcards: Vec<(usize, &'a Wildcard)>,
}

impl Positions<'_> {
    fn is_empty(&self) -> bool {
        self.elements.is_empty() && self.wildcards.is_empty()
    }

    /// Returns the position that the name has from now on.
    fn add_element(&mut self, name: u32, position: u32) -> u32 {
        if self.elements.last().is_none_or(|last| last.0 < name) {
            self.elements.push((name, position));
            return position;
        }
        match self.elements.binary_search_by_key(&name, |entry| entry.0) {
            Ok(index) => self.elements[index].1,
            Err(index) => {
                self.elements.insert(index, (name, position));
                position
            }
        }
    }
}

impl<'a> ModelChecker<'a> {
    pub fn new(set: &'a SchemaSet, target: Target) -> ModelChecker<'a> {
        let mut substitutes: ArenaMap<ElementId, Vec<ElementId>> = ArenaMap::default();
        let (mut by_name, mut sightings) = (FxHashMap::default(), Vec::new());
        let mut name_indexes = ArenaMap::with_capacity(set.elements.len());
        for (element, Element { name, head, .. }) in set.elements.iter() {
            let index = *by_name.entry(*name).or_insert_with(|| {
                sightings.push(Sighting { model: 0, element, is_repeated: false });
                sightings.len() as u32 - 1
            });
            name_indexes.insert(element, index);
            head.iter().for_each(|&head| substitutes.entry(head).or_default().push(element));
        }
        let (model, wildcards, has_repeated_name, steps) = Default::default();
        ModelChecker {
            set,
            target,
            substitutes,
            name_indexes,
            sightings,
            model,
            wildcards,
            has_repeated_name,
            steps,
        }
    }

    /// Checks the content model that is a sequence of these particles. Past the budget, all pass.
    pub fn check(&mut self, particles: &[ParticleId]) -> Verdict {
        (self.model, self.has_repeated_name) = (self.model + 1, false);
        self.wildcards.clear();
        particles.iter().try_for_each(|&particle| self.sweep(particle))?;
        if !self.has_repeated_name && self.wildcards.is_empty() {
            return Ok(());
        }
        let whole = self.group(particles, true)?;
        self.descend(&whole, &Positions::default())
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps;
        self.steps < MAX_LEGALITY_CHECK_STEPS
    }

    /// Finds the wildcards and the repeated names, whose types must agree.
    fn sweep(&mut self, id: ParticleId) -> Verdict {
        let set = self.set;
        match &set[id].term {
            _ if !self.spend(1) => {}
            ParticleTerm::Element(element) => self.sight(*element)?,
            ParticleTerm::Any(wildcard) => self.wildcards.push(wildcard),
            ParticleTerm::Group(group) => self.sweep(set[*group].particle)?,
            ParticleTerm::Model(_, parts) => parts.iter().try_for_each(|&part| self.sweep(part))?,
        }
        Ok(())
    }

    fn sight(&mut self, element: ElementId) -> Verdict {
        let (set, sighting) = (self.set, &mut self.sightings[self.name_indexes[element] as usize]);
        let is_repeated = sighting.model == self.model;
        if is_repeated && sighting.element != element {
            let Element { name, typing, .. } = &set[element];
            let is_named = typing.types().all(|type_ref| set.anonymous(type_ref).is_none());
            require(is_named && *typing == set[sighting.element].typing, || {
                format!("its elements named `{}` do not share a named type", &set.names[name.local])
            })?;
        }
        *sighting = Sighting { model: self.model, element, is_repeated };
        self.has_repeated_name |= is_repeated;
        let count = self.substitutes.get(element).map_or(0, Vec::len);
        self.steps += count;
        (0..count).try_for_each(|index| self.sight(self.substitutes[element][index]))
    }

    fn node(&mut self, id: ParticleId) -> Result<Expanded<'a>, String> {
        let Particle { term, occurs, .. } = &self.set[id];
        let mut node = Expanded {
            is_optional: false,
            repeats: false,
            first: Positions::default(),
            is_sequence: true,
            parts: Vec::new(),
        };
        match term {
            _ if !self.spend(1) => {}
            ParticleTerm::Element(element) => self.add_contested(*element, &mut node.first),
            ParticleTerm::Any(wildcard) => node.first.wildcards.push((self.steps, wildcard)),
            ParticleTerm::Group(group) => node = self.node(self.set[*group].particle)?,
            // The parts of `xs:all` compete as those of a choice do, and nothing follows it.
            ParticleTerm::Model(compositor, parts) => {
                node = self.group(parts, *compositor == Compositor::Sequence)?
            }
        }
        node.is_optional |= occurs.min == 0;
        node.repeats |= occurs.max.is_none_or(|max| max > occurs.min.max(1));
        Ok(node)
    }

    fn add_contested(&self, element: ElementId, first: &mut Positions<'a>) {
        let name = self.set[element].name;
        let meets_wildcard = || {
            !self.target.prefers_elements_to_wildcards()
                && self.wildcards.iter().any(|any| any.contains(name))
        };
        if self.sightings[self.name_indexes[element] as usize].is_repeated || meets_wildcard() {
            first.add_element(self.name_indexes[element], self.steps as u32);
        }
        self.substitutes
            .get(element)
            .into_iter()
            .flatten()
            .for_each(|&member| self.add_contested(member, first));
    }

    fn group(&mut self, parts: &[ParticleId], is_sequence: bool) -> Result<Expanded<'a>, String> {
        let mut whole = Expanded {
            is_optional: is_sequence,
            repeats: false,
            first: Positions::default(),
            is_sequence,
            parts: Vec::new(),
        };
        for &part in parts {
            let part = self.node(part)?;
            if (!is_sequence || whole.is_optional) && !part.first.is_empty() {
                self.unite(&mut whole.first, &part.first)?;
            }
            whole.is_optional = if is_sequence {
                whole.is_optional && part.is_optional
            } else {
                whole.is_optional || part.is_optional
            };
            // A plain alternative is done with, and so is an item that neither competes nor keeps others apart.
            let has_inside = !part.parts.is_empty() || part.repeats && !part.first.is_empty();
            let keeps_apart = !part.is_optional && !whole.parts.is_empty();
            if has_inside || is_sequence && (keeps_apart || !part.first.is_empty()) {
                whole.parts.push(part);
            }
        }
        Ok(whole)
    }

    /// `after` is what can come after the node.
    fn descend(&mut self, node: &Expanded<'a>, after: &Positions<'a>) -> Verdict {
        if node.parts.is_empty() && !node.repeats || !self.spend(1 + after.elements.len()) {
            return Ok(());
        }
        let mut next = after.clone();
        if node.repeats {
            self.unite(&mut next, &node.first)?;
        }
        for (index, part) in node.parts.iter().enumerate().rev() {
            self.descend(part, &next)?;
            if node.is_sequence && index > 0 {
                if !part.is_optional {
                    next = Positions::default();
                }
                self.unite(&mut next, &part.first)?;
            }
        }
        Ok(())
    }

    /// Adds positions that can come next at the same time.
    fn unite(&mut self, old: &mut Positions<'a>, new: &Positions<'a>) -> Verdict {
        if new.is_empty() {
            return Ok(());
        }
        self.steps += new.elements.len();
        let name_of = |index: u32| self.set[self.sightings[index as usize].element].name;
        let meets = |wildcards: &[(usize, &Wildcard)], name: u32| {
            !self.target.prefers_elements_to_wildcards()
                && wildcards.iter().any(|(_, any)| any.contains(name_of(name)))
        };
        let mut rivals = Vec::new();
        if !new.wildcards.is_empty() {
            rivals
                .extend(old.elements.iter().map(|entry| entry.0).filter(|&name| meets(&new.wildcards, name)));
        }
        for &(name, position) in &new.elements {
            if old.add_element(name, position) != position || meets(&old.wildcards, name) {
                rivals.push(name);
            }
        }
        if let Some(name) = rivals.into_iter().map(|name| &self.set.names[name_of(name).local]).min() {
            return Err(format!("two of its particles compete for the element `{name}`"));
        }
        for &(position, wildcard) in &new.wildcards {
            if old.wildcards.iter().all(|&(other, _)| other != position) {
                let overlaps = old.wildcards.iter().any(|(_, other)| other.overlaps(wildcard));
                require(!overlaps, || "two of its wildcards compete".into())?;
                old.wildcards.push((position, wildcard));
            }
        }
        Ok(())
    }
}
