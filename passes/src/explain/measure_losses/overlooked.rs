//! What only Xerces-J lets through: two attributes that a key excludes.
//!
//! Other validators reject an element on which the field `@a|@b` finds two nodes. Xerces-J, which the JDK also uses,
//! takes the first. The `xs:keyref` of `confirm-exclusions` then catches the second, unless the two values are equal.

use std::rc::Rc;

use super::trials::{Trial, frees_attributes, with_attributes};
use super::validate::{ValueKind, kind_of_built_in};
use super::{Measurer, Refusals, Witness, WitnessFilter};
use crate::analysis::exactness::LossSite;
use crate::ir::legal::{SimpleTypeId, SimpleTypeKind};
use crate::ir::rules::findings::Shows;
use crate::support::answer::Answer;
use crate::support::budgets::MAX_OVERLOOKED_PAIRS;
use crate::support::datatypes::{Builtin, TextSet};
use crate::support::names::QName;

/// Two attributes that Xerces-J accepts together, if both have one of these values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair([QName; 2], TextSet);

impl<'a> Measurer<'a> {
    pub(super) fn overlooked_by_xerces(
        &mut self,
        site: LossSite,
        filter: WitnessFilter<'_, 'a>,
    ) -> Answer<Witness> {
        let pairs = match self.overlooked_pairs(site) {
            Answer::Found(pairs) => pairs,
            Answer::None => return Answer::None,
            Answer::Unknown => return Answer::Unknown,
        };
        let mut is_proof = pairs.len() <= MAX_OVERLOOKED_PAIRS;
        for &pair in pairs.iter().take(MAX_OVERLOOKED_PAIRS) {
            match self.search(site, &|measurer| measurer.trial_with_both(site, pair), filter) {
                (found @ Answer::Found(_), _) => return found,
                (Answer::None, Refusals::None) => {}
                _ => is_proof = false,
            }
        }
        if is_proof { Answer::None } else { Answer::Unknown }
    }

    /// The pairs of attributes of a lost choice that a key excludes and Xerces-J may accept.
    pub(super) fn overlooked_pairs(&mut self, site: LossSite) -> Answer<Vec<Pair>> {
        let (schema, own) = (self.schema, &self.schema[site.type_id]);
        let (mut pairs, mut is_proof) = (Vec::new(), true);
        for exclusion in own.exclusions.iter().filter(|_| frees_attributes(&schema[site.loss], own)) {
            let names = self.attributes_of_choice(site, &exclusion.attributes);
            let all = names
                .iter()
                .enumerate()
                .flat_map(|(index, &a)| names[index + 1..].iter().map(move |&b| [a, b]));
            for both in all {
                match if exclusion.is_confirmed {
                    self.shared_value(site, both)
                } else {
                    Answer::Found(TextSet::ANY)
                } {
                    Answer::Found(values) => pairs.push(Pair(both, values)),
                    Answer::None => {}
                    Answer::Unknown => is_proof = false,
                }
                if pairs.len() > MAX_OVERLOOKED_PAIRS {
                    break;
                }
            }
        }
        match (pairs.is_empty(), is_proof) {
            (false, _) => Answer::Found(pairs),
            (true, true) => Answer::None,
            (true, false) => Answer::Unknown,
        }
    }

    /// A text that is the same value for two attributes, as the set of that one text.
    fn shared_value(&mut self, site: LossSite, names: [QName; 2]) -> Answer<TextSet> {
        let [first, second] = names.map(|name| self.members(self.written.simple_type_of(site.type_id, name)));
        let mut answer = Answer::None;
        for (&(_, own), &(_, other)) in first
            .iter()
            .flat_map(|own| second.iter().filter(|other| own.0 == other.0).map(move |other| (own, other)))
        {
            let sets = &mut self.comparer.texts.sets;
            let both = sets.intersection(own, other);
            match sets.find(both, &[]) {
                Answer::Found(text) => return Answer::Found(sets.value(Builtin::String, &text)),
                // Two spellings of one number or date are equal too, but a pattern rarely tells them apart.
                Answer::None => {}
                Answer::Unknown => answer = Answer::Unknown,
            }
        }
        answer
    }

    /// The members of a simple type, each with the kind of its values. A list has one entry for each kind of item.
    fn members(&mut self, simple_type: Option<SimpleTypeId>) -> Vec<(ValueKind, TextSet)> {
        let Some(simple_type) = simple_type else { return vec![((Builtin::String, false), TextSet::ANY)] };
        let mut members = Vec::new();
        for branch in self.schema.simple_branches(simple_type) {
            let values = self.comparer.texts.of_simple_type(self.schema, branch);
            match self.schema[branch].kind {
                SimpleTypeKind::List { item, .. } => members.extend(
                    self.members(Some(item))
                        .into_iter()
                        .map(|((primitive, _), _)| ((primitive, true), values)),
                ),
                ref kind => members.extend(kind.base().map(|base| (kind_of_built_in(base), values))),
            }
        }
        members
    }

    /// The trial for the loss, with both attributes present and without the keys that have them.
    fn trial_with_both(&mut self, site: LossSite, Pair(names, values): Pair) -> Trial {
        let Trial { mut query, focuses, .. } = self.trial(site);
        query.wanted.push(with_attributes(&mut self.comparer, &names, values));
        let other_counts = query
            .counts
            .iter()
            .filter(|count| !count.are_attributes || !names.iter().all(|name| count.names.contains(name)));
        query.counts = other_counts.cloned().collect::<Rc<[_]>>();
        Trial { query, focuses, shows: Shows::AcceptedByXerces }
    }
}
