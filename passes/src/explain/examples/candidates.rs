//! Contents that may show a loss. They are guesses: the validators decide.

use std::ops::RangeInclusive;

use super::node::{Node, Part};
use super::{Finder, LossSite};
use crate::analysis::models::order_witness;
use crate::ir::legal::{Loss, LossKind, Witness};
use crate::ir::simplified::content_of;
use crate::ir::simplified::{PatternId, PatternKind};
use crate::support::budgets::{MAX_MIXED_MATCHES, MAX_STAND_INS};
use crate::support::names::{NameClass, QName, Symbol};

type Stage = fn(&mut Finder, LossSite) -> Vec<Part>;

/// The cheapest and likeliest first, each with the number of types that it is tried on.
pub const STAGES: [(Stage, usize); 3] = [
    (|finder, site| finder.likely(site), 4),
    (|finder, site| finder.mixes(site, 0), 2),
    (|finder, site| finder.mixes(site, 2), 1),
];

/// Strings that most datatypes refuse one of.
const ODD_TEXTS: [&str; 5] = ["text", "1", "", "a b", "?"];

impl<'a> Finder<'a> {
    fn likely(&mut self, site: LossSite) -> Vec<Part> {
        let loss = &self.schema[site.loss];
        match (loss.kind, &loss.witness) {
            (kind, _) if kind.is_about_order() => self.wrong_order(site),
            (LossKind::WildcardOverlap, _) => [self.taken_over(site), self.wrong_order(site)].concat(),
            (LossKind::XmlAttribute | LossKind::DataExcept | LossKind::ListItems | LossKind::Datatype, _) => {
                let texts = self.odd_values(loss).iter().map(|text| Part::text(text)).collect();
                self.in_place(site, texts)
            }
            (LossKind::WildcardNames | LossKind::WildcardContent, None) => {
                let parts = loss
                    .original
                    .iter()
                    .flat_map(|&wildcard| self.near_misses(wildcard, loss.kind))
                    .collect();
                self.in_place(site, parts)
            }
            (LossKind::MergedElements, _) if !self.is_merged_itself(site) => self.varied_witness(site, 0),
            (_, Some(witness)) => self.witnessed(site, witness),
            (_, None) => Vec::new(),
        }
    }

    fn contents(&self, site: LossSite) -> impl Iterator<Item = PatternId> + use<'a> {
        let schema = self.schema;
        schema[site.type_id].sources.iter().map(|&source| content_of(&schema.grammar, source))
    }

    /// Whether the loss is about the type's own sources, and not about something in them.
    fn is_merged_itself(&self, site: LossSite) -> bool {
        self.schema[site.loss].original == *self.schema[site.type_id].sources
    }

    /// Whole contents in which the original constraint is made to match each of `parts`.
    fn in_place(&mut self, site: LossSite, parts: Vec<Part>) -> Vec<Part> {
        let original = &self.schema[site.loss].original;
        if self.is_merged_itself(site) {
            return parts;
        }
        self.instead_of(site, |pattern| original.contains(&pattern), &parts)
    }

    fn instead_of(
        &mut self,
        site: LossSite,
        is_wanted: impl Fn(PatternId) -> bool,
        parts: &[Part],
    ) -> Vec<Part> {
        let mut found = Vec::new();
        for content in self.contents(site).take(MAX_MIXED_MATCHES) {
            if let Some(path) = self.instances.path(content, &is_wanted) {
                found.extend(parts.iter().filter_map(|part| self.instances.along(&path, part.clone())));
            }
        }
        found
    }

    /// Whole contents with each of these children, and the attributes that the sources need.
    fn with_attributes(&mut self, site: LossSite, children: &[Part]) -> Vec<Part> {
        let contents = self.contents(site).take(MAX_MIXED_MATCHES);
        let bases = contents.filter_map(|content| self.instances.smallest(content));
        bases.flat_map(|base| children.iter().map(move |part| base.only_attributes().then(part))).collect()
    }

    fn wrong_order(&mut self, site: LossSite) -> Vec<Part> {
        let schema = self.schema;
        let mut word = Part::default();
        for element in order_witness(schema, site.type_id, self.version).into_iter().flatten() {
            let mut sources = schema[schema[element].type_id].sources.iter();
            let content =
                sources.find_map(|&source| self.instances.smallest(content_of(&schema.grammar, source)));
            word = word.then(&Part::element(Node::new(schema[element].name, content.unwrap_or_default())));
        }
        self.with_attributes(site, &[word])
    }

    fn witnessed(&mut self, site: LossSite, witness: &Witness) -> Vec<Part> {
        let (grammar, loss) = (&self.schema.grammar, &self.schema[site.loss]);
        let originals = self.originals(site);
        let mut attributes = Part::default();
        for (name, value) in &witness.attributes {
            let mut leaves = originals.iter().flat_map(|&original| self.instances.leaves(original));
            let leaf = leaves.find(|&leaf| match &grammar[leaf].kind {
                PatternKind::Attribute { name: class, .. } => class.contains(*name),
                _ => false,
            });
            let any_value = leaf.and_then(|leaf| {
                self.instances.values.samples(grammar, content_of(grammar, leaf)).into_iter().next()
            });
            attributes = attributes
                .then(&Part::attribute(*name, value.as_deref().or(any_value.as_deref()).unwrap_or("")));
        }
        let children = match (&witness.children, &witness.text) {
            (Some(elements), text) => {
                let word = elements.iter().filter_map(|&element| self.instances.smallest(element));
                let word = word.fold(Part::default(), |all, part| all.then(&part));
                if text.is_some() || loss.kind == LossKind::MixedContent {
                    with_text_anywhere(&word)
                } else {
                    vec![word]
                }
            }
            (None, Some(text)) => vec![Part::text(text)],
            (None, None) => {
                originals.iter().filter_map(|&original| self.instances.smallest(original)).collect()
            }
        };
        if loss.kind == LossKind::MixedContent {
            return self.with_attributes(site, &children);
        }
        let parts = children.iter().map(|part| attributes.clone().then(&part.only_children())).collect();
        self.in_place(site, parts)
    }

    /// The patterns of which the original constraint is a choice.
    fn originals(&self, site: LossSite) -> Vec<PatternId> {
        if self.is_merged_itself(site) {
            self.contents(site).collect()
        } else {
            self.schema[site.loss].original.clone()
        }
    }

    /// Pieces of different matches put together, with children that vary down to `depth`.
    fn mixes(&mut self, site: LossSite, depth: usize) -> Vec<Part> {
        let loss = &self.schema[site.loss];
        match loss.kind {
            LossKind::MergedElements if !self.is_merged_itself(site) => self.stand_ins(site, depth + 1),
            LossKind::AttributeChoice | LossKind::AttributeOrContent | LossKind::MergedElements => {
                let originals = self.originals(site);
                let share = (MAX_MIXED_MATCHES * (depth + 1) / originals.len()).max(2);
                let mut matches = Vec::new();
                for original in originals.into_iter().take(MAX_MIXED_MATCHES) {
                    let varied = self.instances.varied(original, depth.min(1));
                    let step = varied.len().div_ceil(share).max(1);
                    matches.extend(varied.into_iter().step_by(step));
                }
                let pairs = matches.iter().flat_map(|a| matches.iter().map(move |b| (a, b)));
                let mixes = pairs.flat_map(|(a, b)| {
                    [a.only_attributes().then(b), a.only_attributes().then(&b.only_children())]
                });
                self.in_place(site, mixes.collect())
            }
            _ if depth > 0 => Vec::new(),
            _ => {
                let contents: Vec<PatternId> = self.contents(site).take(MAX_MIXED_MATCHES).collect();
                let matches = contents.into_iter().flat_map(|content| self.instances.varied(content, 0));
                let is_about_text = loss.kind == LossKind::MixedContent;
                matches
                    .flat_map(|part| if is_about_text { with_text_anywhere(&part) } else { reordered(&part) })
                    .collect()
            }
        }
    }

    /// Contents with one variant of a merged child in the place of another.
    fn stand_ins(&mut self, site: LossSite, depth: usize) -> Vec<Part> {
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
    fn varied_witness(&mut self, site: LossSite, depth: usize) -> Vec<Part> {
        let witness = self.schema[site.loss].witness.as_ref();
        let elements = witness.and_then(|witness| witness.children.as_deref()).unwrap_or_default();
        let choices: Vec<Vec<Part>> = elements
            .iter()
            .take(MAX_MIXED_MATCHES)
            .map(|&element| match depth {
                0 => self.instances.unlike(element, &self.schema[site.loss].original),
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

    /// Contents with something odd where a wildcard has taken over an element.
    fn taken_over(&mut self, site: LossSite) -> Vec<Part> {
        let (grammar, unused_names) = (&self.schema.grammar, self.instances.unused_names);
        let mut found = Vec::new();
        for &name in self.schema[site.loss].names.iter().take(4) {
            let mut parts = self.odd_elements(name);
            parts.push(Part::element(Node::new(unused_names.in_namespace(name.namespace), Part::default())));
            found.extend(self.instead_of(site, |pattern| is_named(&grammar[pattern].kind, name), &parts));
        }
        found
    }

    fn odd_elements(&self, name: QName) -> Vec<Part> {
        let unused_names = self.instances.unused_names;
        let mut contents = vec![Part::default(), Part::text(ODD_TEXTS[0])];
        for namespace in [Symbol::EMPTY, unused_names.namespace, name.namespace] {
            let stranger = unused_names.in_namespace(namespace);
            contents.extend([
                Part::attribute(stranger, "a"),
                Part::element(Node::new(stranger, Part::default())),
            ]);
        }
        contents.into_iter().map(|content| Part::element(Node::new(name, content))).collect()
    }

    /// What an `element` or `attribute` pattern with a wildcard almost matches.
    fn near_misses(&self, wildcard: PatternId, kind: LossKind) -> Vec<Part> {
        let around =
            |class: &NameClass| self.instances.unused_names.around(class).into_iter().take(MAX_MIXED_MATCHES);
        // An example of unchecked content must not be wrong just by its name.
        let names = |class: &'a NameClass| {
            around(class).filter(move |&name| kind == LossKind::WildcardNames || class.contains(name))
        };
        match &self.schema.grammar[wildcard].kind {
            PatternKind::Element { name, .. } => {
                let parent = self.instances.unused_names.name_in(name);
                let nested = around(name).filter_map(|child| {
                    Some(Node::new(parent?, Part::element(Node::new(child, Part::default()))))
                });
                names(name)
                    .flat_map(|name| self.odd_elements(name))
                    .chain(nested.map(Part::element))
                    .collect()
            }
            PatternKind::Attribute { name, .. } => {
                let attributes =
                    names(name).flat_map(|name| ODD_TEXTS.map(|text| Part::attribute(name, text)));
                attributes.chain([Part::default()]).collect()
            }
            _ => Vec::new(),
        }
    }

    fn odd_values(&mut self, loss: &Loss) -> Vec<String> {
        let grammar = &self.schema.grammar;
        let mut texts =
            Vec::from_iter(loss.witness.iter().find_map(|witness| witness.text.as_deref()).map(String::from));
        for &original in &loss.original {
            let inner =
                grammar[original].kind.children().iter().flat_map(|&inner| self.instances.leaves(inner));
            let inner: Vec<PatternId> = inner.take(MAX_MIXED_MATCHES).collect();
            let items: Vec<String> = inner
                .into_iter()
                .flat_map(|leaf| self.instances.values.samples(grammar, leaf).into_iter().take(2))
                .collect();
            let is_list = matches!(grammar[original].kind, PatternKind::List(_));
            let lengths = if is_list { 1..=4 } else { 1..=1 };
            texts.extend(
                lengths
                    .flat_map(|length| items.iter().map(move |item| vec![item.as_str(); length].join(" "))),
            );
        }
        texts.extend(ODD_TEXTS.map(String::from));
        texts
    }
}

pub fn is_named(kind: &PatternKind, name: QName) -> bool {
    matches!(kind, PatternKind::Element { name: class, .. } if class.names.contains(&name))
}

/// The part with text at each place in turn, and at all places.
fn with_text_anywhere(part: &Part) -> Vec<Part> {
    let with_text = |text, places: RangeInclusive<usize>| {
        let mut changed = part.clone();
        places.rev().for_each(|place| _ = changed.children.splice(place..place, Part::text(text).children));
        changed
    };
    let last = part.children.len();
    let places = || (0..=last).map(|place| place..=place).chain([0..=last]);
    ODD_TEXTS.into_iter().flat_map(|text| places().map(move |places| with_text(text, places))).collect()
}

/// The part with one child doubled, dropped or moved to the front.
fn reordered(part: &Part) -> Vec<Part> {
    let mut found = Vec::new();
    for place in 0..part.children.len().min(MAX_MIXED_MATCHES) {
        let (mut doubled, mut dropped, mut moved) = (part.clone(), part.clone(), part.clone());
        doubled.children.insert(place, part.children[place].clone());
        dropped.children.remove(place);
        moved.children[..=place].rotate_right(1);
        found.extend([doubled, dropped, moved]);
    }
    found
}
