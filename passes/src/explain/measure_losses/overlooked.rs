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
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, TextSet, TextSets, WhiteSpace};
use crate::support::names::QName;

/// Two attributes that Xerces-J accepts together, if each has one of its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair([QName; 2], [TextSet; 2]);

/// One branch of the type of an attribute.
struct Member {
    kind: ValueKind,
    texts: TextSet,
    /// Whether it may have only some spellings of its values.
    has_pattern: bool,
    space: WhiteSpace,
}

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
                    Answer::Found([TextSet::ANY; 2])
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

    /// A text for each of two attributes, such that the two are one value. Each is the set of that one text.
    fn shared_value(&mut self, site: LossSite, names: [QName; 2]) -> Answer<[TextSet; 2]> {
        let [first, second] = names.map(|name| self.members(self.written.simple_type_of(site.type_id, name)));
        let mut answer = Answer::None;
        for own in &first {
            for other in second.iter().filter(|other| other.kind == own.kind) {
                let sets = &mut self.comparer.texts.sets;
                match equal_texts(sets, own, other) {
                    Answer::Found(texts) => {
                        return Answer::Found(texts.map(|text| sets.value(Builtin::String, &text)));
                    }
                    Answer::None => {}
                    Answer::Unknown => answer = Answer::Unknown,
                }
            }
        }
        answer
    }

    /// The members of a simple type. A list has one for each kind of item.
    fn members(&mut self, simple_type: Option<SimpleTypeId>) -> Vec<Member> {
        let of_built_in = |base: Builtin, texts, has_pattern| Member {
            kind: kind_of_built_in(base),
            texts,
            has_pattern,
            space: base.white_space(),
        };
        let Some(simple_type) = simple_type else {
            return vec![of_built_in(Builtin::String, TextSet::ANY, false)];
        };
        let mut members = Vec::new();
        for branch in self.schema.simple_branches(simple_type) {
            let texts = self.comparer.texts.of_simple_type(self.schema, branch);
            match &self.schema[branch].kind {
                SimpleTypeKind::List { item, pattern, .. } => {
                    members.extend(self.members(Some(*item)).into_iter().map(|item| Member {
                        kind: (item.kind.0, true),
                        texts,
                        has_pattern: item.has_pattern || pattern.is_some(),
                        space: WhiteSpace::Collapse,
                    }))
                }
                SimpleTypeKind::Restriction(datatype) => {
                    members.push(of_built_in(datatype.base, texts, datatype.patterns().next().is_some()))
                }
                kind => members.extend(kind.base().map(|base| of_built_in(base, texts, false))),
            }
        }
        members
    }

    /// The trial for the loss, with both attributes present and without the keys that have them.
    fn trial_with_both(&mut self, site: LossSite, Pair(names, values): Pair) -> Trial {
        let Trial { mut query, focuses, .. } = self.trial(site);
        query
            .wanted
            .push(with_attributes(&mut self.comparer, &[(names[0], values[0]), (names[1], values[1])]));
        let other_counts = query
            .counts
            .iter()
            .filter(|count| !count.are_attributes || !names.iter().all(|name| count.names.contains(name)));
        query.counts = other_counts.cloned().collect::<Rc<[_]>>();
        Trial { query, focuses, shows: Shows::AcceptedByXerces }
    }
}

/// A text of each member, such that the two are one value.
fn equal_texts(sets: &mut TextSets, own: &Member, other: &Member) -> Answer<[Rc<str>; 2]> {
    let mut both = sets.intersection(own.texts, other.texts);
    if own.space != other.space {
        // `" a"` is one value as a string and another as a token.
        let collapsed = Facet::new(FacetKind::Pattern, r"(\S+( \S+)*)?");
        let collapsed = sets.datatype(&Datatype { base: Builtin::String, facets: [collapsed].into() });
        both = sets.intersection(both, collapsed);
    }
    let (primitive, is_list) = own.kind;
    match sets.find(both, &[]) {
        Answer::Found(text) => return Answer::Found([text.clone(), text]),
        Answer::None if primitive.is_textual() || !own.has_pattern && !other.has_pattern => {
            return Answer::None;
        }
        _ if is_list => return Answer::Unknown,
        _ => {}
    }
    // Patterns may leave the two different spellings of a value, such as `1` and `1.00`.
    let mut respelled = |from: &Member, to: &Member| {
        let text = sets.find(from.texts, &[]).found()?;
        let same_value = sets.value(primitive, &text);
        let same_value = sets.intersection(same_value, to.texts);
        Some([text, sets.find(same_value, &[]).found()?])
    };
    let found =
        respelled(own, other).or_else(|| respelled(other, own).map(|[second, first]| [first, second]));
    found.map_or(Answer::Unknown, Answer::Found)
}
