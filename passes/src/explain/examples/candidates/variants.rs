//! Candidates with one of several same-named elements in the place of another.

use rustc_hash::FxHashMap;

use super::{is_named, with_text_anywhere};
use crate::explain::examples::node::{Node, Part};
use crate::explain::examples::{Finder, LossSite};
use crate::ir::simplified::{PatternId, PatternKind, content_of};
use crate::support::budgets::{MAX_MIXED_MATCHES, MAX_STAND_INS, MAX_TELLING_DEPTH, MAX_VARIED_VALUES};
use crate::support::names::QName;

impl Finder<'_> {
    /// Contents with one variant of a merged child in the place of another.
    pub(super) fn stand_ins(&mut self, site: LossSite, depth: usize) -> Vec<Part> {
        let (schema, loss) = (self.schema, &self.schema[site.loss]);
        let classes = self.content_classes.clone();
        let class = |pattern| classes.get(pattern);
        let variants = &loss.original[..loss.original.len().min(MAX_MIXED_MATCHES)];
        let instances: Vec<Part> =
            variants.iter().flat_map(|&variant| self.instances.varied_leaf(variant, depth)).collect();
        let instances = instances.iter().flat_map(Part::elements);
        let instances: Vec<_> =
            instances.map(|node| Node::new(loss.names[0], node.content.clone())).collect();
        let mut found = self.varied_witness(site, depth);
        for &variant in variants {
            let misfits = instances.iter().filter(|node| self.source.matches(variant, node) == Some(false));
            let misfits: Vec<Part> =
                misfits.take(MAX_STAND_INS / variants.len()).cloned().map(Part::element).collect();
            let is_variant = |pattern| {
                class(pattern) == class(variant) && is_named(&schema.grammar[pattern].kind, loss.names[0])
            };
            found.extend(self.instead_of(site, is_variant, &misfits));
            // A variant may be out of place only in its number, as the second `a` in `a1, a2*`.
            let pairs = misfits.iter().take(4).map(|misfit| misfit.clone().then(misfit));
            found.extend(self.instead_of(site, is_variant, &pairs.collect::<Vec<_>>()));
        }
        found
    }

    /// The children of the witness, with each in turn varied so that it may fit fewer variants.
    pub(super) fn varied_witness(&mut self, site: LossSite, depth: usize) -> Vec<Part> {
        let witness = self.schema[site.loss].witness.as_ref();
        let elements = witness.and_then(|witness| witness.children.as_deref()).unwrap_or_default();
        let choices: Vec<Vec<Part>> = elements
            .iter()
            .take(MAX_MIXED_MATCHES)
            .map(|&element| match depth {
                0 => self.telling(element, &self.schema[site.loss].original),
                _ => self.instances.varied_leaf(element, depth),
            })
            .collect();
        let mut words = Vec::new();
        for (varied, own) in choices.iter().enumerate() {
            for index in 0..own.len().min(MAX_MIXED_MATCHES) {
                let picked = (0..)
                    .zip(&choices)
                    .filter_map(|(place, all)| all.get(if place == varied { index } else { 0 }));
                words.push(picked.fold(Part::default(), Part::then));
            }
        }
        words.push(choices.iter().filter_map(|all| all.last()).fold(Part::default(), Part::then));
        if witness.is_some_and(|witness| witness.text.is_some()) {
            words = words.iter().take(MAX_MIXED_MATCHES).flat_map(with_text_anywhere).collect();
        }
        self.with_attributes(site, &words)
    }

    /// These children, in matches that the other variants in the type refuse.
    pub(super) fn telling_words(&mut self, site: LossSite, elements: &[PatternId]) -> Vec<Part> {
        if elements.iter().all(|&element| self.content_classes.get(element).is_none()) {
            return Vec::new();
        }
        let leaves: Vec<PatternId> = self.contents(site).flat_map(|own| self.instances.leaves(own)).collect();
        let choices: Vec<Vec<Part>> =
            elements.iter().map(|&element| self.telling(element, &leaves)).collect();
        let word = |index: usize| {
            choices.iter().filter_map(|all| all.get(index).or(all.last())).fold(Part::default(), Part::then)
        };
        (1..=MAX_VARIED_VALUES).map(word).collect()
    }

    /// The smallest match of an element, and for each variant of it among `others` one that this refuses.
    fn telling(&mut self, element: PatternId, others: &[PatternId]) -> Vec<Part> {
        let rivals = others.iter().copied().filter(|&other| self.are_variants(element, other));
        let rivals: Vec<PatternId> = rivals.take(MAX_VARIED_VALUES).collect();
        let mut found = Vec::from_iter(self.instances.smallest(element));
        found.extend(rivals.into_iter().filter_map(|rival| self.unlike(element, rival, MAX_TELLING_DEPTH)));
        found
    }

    fn are_variants(&self, a: PatternId, b: PatternId) -> bool {
        self.content_classes.get(a) != self.content_classes.get(b) && self.name_of(a) == self.name_of(b)
    }

    /// With whether it is that of an element.
    fn name_of(&self, leaf: PatternId) -> Option<(bool, QName)> {
        match &self.schema.grammar[leaf].kind {
            PatternKind::Element { name, .. } => Some((true, *name.names.first()?)),
            PatternKind::Attribute { name, .. } => Some((false, *name.names.first()?)),
            _ => None,
        }
    }

    /// A match of `element` that `rival` refuses, for a reason at most `depth` elements further down.
    fn unlike(&mut self, element: PatternId, rival: PatternId, depth: usize) -> Option<Part> {
        let smallest = self.instances.smallest(element)?;
        if self.refuses(rival, &smallest) {
            return Some(smallest);
        }
        let grammar = &self.schema.grammar;
        let (content, theirs) = (content_of(grammar, element), content_of(grammar, rival));
        let theirs: FxHashMap<_, _> =
            self.instances.leaves(theirs).map(|leaf| (self.name_of(leaf), leaf)).collect();
        let mut leaves: Vec<(PatternId, Option<PatternId>)> = (self.instances.leaves(content))
            .map(|leaf| (leaf, self.name_of(leaf).and_then(|name| theirs.get(&Some(name)).copied())))
            .filter(|&(leaf, other)| other != Some(leaf))
            .collect();
        // What the rival has no place for is the plainest difference.
        leaves.sort_by_key(|&(leaf, other)| (self.name_of(leaf).is_none(), other.is_some()));
        for (leaf, other) in leaves {
            self.fuel.burn(1)?;
            let inners = match (&grammar[leaf].kind, other) {
                (PatternKind::Element { .. }, Some(other)) if depth > 0 && self.are_variants(leaf, other) => {
                    Vec::from_iter(self.unlike(leaf, other, depth - 1))
                }
                (PatternKind::Element { .. }, Some(_)) => continue,
                (&PatternKind::Attribute { content: own, .. }, Some(other)) => {
                    let values = &mut self.instances.values;
                    let mut texts = values.samples(grammar, own).into_iter();
                    let text = texts.find(|text| !values.accepts(grammar, content_of(grammar, other), text));
                    Vec::from_iter(text.and_then(|text| self.instances.wrap(leaf, Part::text(&text))))
                }
                _ => self.instances.varied_leaf(leaf, 0),
            };
            for inner in inners {
                let path = self.instances.path(content, |pattern| pattern == leaf)?;
                let whole =
                    self.instances.along(&path, inner).and_then(|all| self.instances.wrap(element, all));
                if whole.as_ref().is_some_and(|whole| self.refuses(rival, whole)) {
                    return whole;
                }
            }
        }
        None
    }

    fn refuses(&mut self, element: PatternId, part: &Part) -> bool {
        let content = content_of(&self.schema.grammar, element);
        part.elements().any(|node| self.source.allows(content, &node.content) == Some(false))
    }
}
