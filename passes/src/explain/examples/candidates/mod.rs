//! Contents that may show a loss. They are guesses: the validators decide.

mod variants;
mod wildcards;

use std::ops::RangeInclusive;

use super::node::{Node, Part};
use super::waivers::order_scope;
use super::walk::Reach;
use super::{Finder, LossSite};
use crate::analysis::models::order_witness;
use crate::ir::legal::{Loss, LossKind, Witness};
use crate::ir::simplified::content_of;
use crate::ir::simplified::{PatternId, PatternKind};
use crate::support::budgets::MAX_MIXED_MATCHES;
use crate::support::names::QName;

type Stage = fn(&mut Finder, LossSite) -> Vec<Part>;

/// The cheapest and likeliest first, each with the number of types that it is tried on.
pub const STAGES: [(Stage, usize); 3] = [
    (|finder, site| finder.likely(site), 4),
    (|finder, site| finder.mixes(site, 0), 2),
    (|finder, site| finder.mixes(site, 2), 1),
];

/// Strings that most datatypes refuse one of.
const ODD_TEXTS: [&str; 5] = ["text", "1", "", "a b", "?"];
const NO_URI: &str = "%";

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
                let parts = loss.original.iter().flat_map(|&wildcard| self.near_misses(wildcard, loss.kind));
                let parts = parts.collect();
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
        let (mut found, mut reach) = (Vec::new(), Reach::new(&self.schema.grammar, is_wanted));
        for path in self.contents(site).filter_map(|content| reach.path(content)).take(MAX_MIXED_MATCHES) {
            found.extend(parts.iter().filter_map(|part| self.instances.along(&path, part.clone())));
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
                    [vec![word], self.telling_words(site, elements)].concat()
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
                self.in_place(site, mixes.chain(matches.iter().map(Part::only_children)).collect())
            }
            kind if kind.is_about_order() && depth > 0 => self.pairs_out_of_order(site),
            LossKind::WildcardOverlap if depth > 0 => self.pairs_out_of_order(site),
            LossKind::MixedContent if depth > 0 => {
                let contents: Vec<PatternId> = self.contents(site).take(MAX_MIXED_MATCHES).collect();
                let matches = contents.into_iter().flat_map(|content| self.instances.varied(content, 0));
                let varied: Vec<Part> = matches.flat_map(|part| with_text_anywhere(&part)).collect();
                [self.likely(site), varied].concat()
            }
            _ if depth > 0 => Vec::new(),
            LossKind::WildcardContent | LossKind::WildcardNames => Vec::new(),
            LossKind::XmlAttribute | LossKind::DataExcept | LossKind::ListItems | LossKind::Datatype => {
                Vec::new()
            }
            LossKind::MixedContent => {
                let originals = loss.original.iter().take(MAX_MIXED_MATCHES);
                let matches: Vec<Part> = originals.flat_map(|&one| self.instances.varied(one, 0)).collect();
                let parts: Vec<Part> = matches.iter().flat_map(with_text_anywhere).collect();
                self.instead_of(site, |pattern| loss.original.contains(&pattern), &parts)
            }
            _ => {
                let contents: Vec<PatternId> = self.contents(site).take(MAX_MIXED_MATCHES).collect();
                let matches = contents.into_iter().flat_map(|content| self.instances.varied(content, 0));
                matches.flat_map(|part| reordered(&part)).collect()
            }
        }
    }

    /// Two matches in a row, and their children rearranged, in the place where the order is lost.
    fn pairs_out_of_order(&mut self, site: LossSite) -> Vec<Part> {
        let mut found = Vec::new();
        for place in order_scope(self.schema, site.type_id, site.loss).into_iter().take(MAX_MIXED_MATCHES) {
            let matches = self.instances.varied(place, 0);
            let pairs = matches.iter().flat_map(|a| matches.iter().map(|b| a.clone().then(b)));
            let parts: Vec<Part> = matches.iter().flat_map(reordered).chain(pairs).collect();
            found.extend(self.instead_of(site, |pattern| pattern == place, &parts));
        }
        found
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
        texts.extend(ODD_TEXTS.into_iter().chain([NO_URI]).map(String::from));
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
