//! Texts that are worth a try before a search: samples, and the neighbours of each bound and value.
//!
//! The search knows nothing of the order of floats, dates and durations, so only these find `2000-01-30`.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Node, TextSet, TextSets};
use crate::support::budgets::{MAX_LIST_CANDIDATES, MAX_SAMPLED_LEAVES};
use crate::support::collections::distinct;
use crate::support::datatypes::samples::plain;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, WhiteSpace};
use crate::support::language::Term;

impl TextSets {
    /// Typical texts of a set that is no union.
    pub(super) fn samples(&mut self, set: TextSet) -> Rc<[String]> {
        if let Some(known) = self.samples.get(&set) {
            return known.clone();
        }
        let samples = match self.node(set) {
            Node::Datatype(datatype) => self.checker.samples(&datatype).collect(),
            Node::Value(_, text) => return Rc::new([text.to_string()]),
            Node::Difference(all, _) => self.samples(all),
            _ => Rc::default(),
        };
        self.samples.entry(set).or_insert(samples).clone()
    }

    /// The datatypes, values and lists that a set is made of. Of a large enumeration, it has the first values
    /// and one of each type.
    pub(super) fn leaves(&mut self, set: TextSet) -> Vec<TextSet> {
        let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![set], FxHashSet::default());
        while let Some(set) = pending.pop() {
            match self.node(set) {
                _ if !seen.insert(set) => {}
                Node::Union(_) => {
                    let members = self.members(set);
                    pending.extend(members.others.iter().chain(members.first_values.values()));
                    pending.extend(members.all.iter().take(MAX_SAMPLED_LEAVES).rev());
                }
                Node::Intersection(a, b) | Node::Difference(a, b) => pending.extend([b, a]),
                Node::List(items) => {
                    leaves.push(set);
                    pending.extend(self.terms.alphabet(items).iter().map(TextSet));
                }
                _ => leaves.push(set),
            }
        }
        leaves
    }

    /// Texts at and around the places where one of the leaves changes its verdict.
    pub(super) fn candidates(&mut self, leaves: &[TextSet]) -> Vec<String> {
        let (mut texts, mut points, mut lists) = (Vec::new(), Vec::new(), Vec::new());
        for &leaf in leaves.iter().take(MAX_SAMPLED_LEAVES) {
            texts.extend_from_slice(&self.samples(leaf));
            match self.node(leaf) {
                Node::Datatype(datatype) => {
                    let base = datatype.base;
                    points.extend(plain(base).iter().take(1).map(|&text| (base, text.to_owned())));
                    let bounds = datatype.facets.iter().filter(|facet| facet.kind.is_bound());
                    points.extend(bounds.map(|bound| (base, bound.value.to_string())));
                    let counts = datatype.facets.iter().filter(|_| base.has_facet(FacetKind::Length));
                    for length in
                        counts.filter(|facet| facet.kind != FacetKind::Pattern).filter_map(Facet::count)
                    {
                        let longer = Facet::new(FacetKind::Length, length.saturating_add(1));
                        texts.extend(self.checker.samples(&Datatype { base, facets: [longer].into() }));
                        // A number of any length, for a float beside a string.
                        texts.extend((length < LONGEST_POINT).then(|| "0".repeat(length) + "1"));
                    }
                }
                Node::Value(base, text) => points.push((base, text.to_string())),
                Node::List(items) => lists.push(items),
                _ => {}
            }
        }
        points.retain(|(base, text)| !base.is_textual() && text.len() <= LONGEST_POINT);
        let near: Vec<(Builtin, String)> = points
            .iter()
            .flat_map(|(base, text)| neighbours(text).into_iter().map(|near| (*base, near)))
            .collect();
        texts.extend(points.iter().chain(&near).map(|(_, text)| text.clone()));
        texts.extend(midpoints(&points));
        texts.extend(points.iter().chain(&near).flat_map(|(base, text)| respellings(*base, text)));
        if points.iter().any(|(base, _)| *base == Builtin::Time) {
            // The XSD checks no bound on a time with an offset, and these lie outside most bounds.
            texts.extend(["00:30:00+00:00", "23:30:00+00:00"].map(String::from));
        }
        let mut texts = distinct(texts);
        texts.extend(self.list_candidates(&lists, &texts));
        texts
    }

    /// A list for each state that `lists` reach together, with one of `texts` for each kind of token.
    fn list_candidates(&mut self, lists: &[Term], texts: &[String]) -> Vec<String> {
        let items = distinct(lists.iter().flat_map(|&list| Vec::from_iter(self.terms.alphabet(list).iter())));
        let mut kinds = IndexMap::<Vec<u32>, &str, FxBuildHasher>::default();
        for token in texts.iter().filter(|text| !text.is_empty() && !text.contains(WhiteSpace::CHARACTERS)) {
            let fitting = items.iter().copied().filter(|&item| self.contains(TextSet(item), token)).collect();
            kinds.entry(fitting).or_insert(token);
        }
        // A datatype beside the lists tells one token from several, so the state counts up to two.
        let mut words = IndexMap::<(Vec<Term>, usize), String, FxBuildHasher>::default();
        words.insert((lists.to_vec(), 0), String::new());
        let mut index = 0;
        while index < words.len() && words.len() < MAX_LIST_CANDIDATES {
            let Some(((rests, length), word)) =
                words.get_index(index).map(|(key, word)| (key.clone(), word.clone()))
            else {
                break;
            };
            for (fitting, token) in &kinds {
                let rests = rests.iter().map(|&rest| self.after_items(rest, fitting)).collect();
                words
                    .entry((rests, 2.min(length + 1)))
                    .or_insert_with(|| format!("{word} {token}").trim_start().into());
            }
            index += 1;
        }
        words.into_values().collect()
    }
}

/// No date, duration or float that people write is longer.
const LONGEST_POINT: usize = 50;

/// The text with one of its numbers one more or one less, last number first. Not all are valid.
fn neighbours(text: &str) -> Vec<String> {
    let (mut found, mut end) = (Vec::new(), text.len());
    while let Some(last) = text[..end].rfind(|c: char| c.is_ascii_digit()) {
        let start = text[..last].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let (before, digits, after) = (&text[..start], &text[start..=last], &text[last + 1..]);
        let width = if digits.starts_with('0') || digits.len() == 2 { digits.len() } else { 1 };
        let steps = digits
            .parse::<u64>()
            .into_iter()
            .flat_map(|number| [number.checked_add(1), number.checked_sub(1)]);
        found.extend(steps.flatten().map(|number| format!("{before}{number:0width$}{after}")));
        end = start;
    }
    found
}

/// A number in each gap between the floats among `points`, and beyond both ends.
fn midpoints(points: &[(Builtin, String)]) -> Vec<String> {
    let floats = points.iter().filter(|(base, _)| matches!(base, Builtin::Float | Builtin::Double));
    let mut numbers: Vec<f64> =
        floats.filter_map(|(_, text)| text.parse().ok()).filter(|x: &f64| x.is_finite()).collect();
    numbers.sort_by(f64::total_cmp);
    let between = numbers.windows(2).map(|pair| pair[0].midpoint(pair[1]));
    let beyond = numbers.iter().flat_map(|number| [number * 2.0, number * -2.0]);
    let specials = ["INF", "-INF", "NaN"].into_iter().filter(|_| !numbers.is_empty()).map(String::from);
    between.chain(beyond).map(|number| format!("{number:?}")).chain(specials).collect()
}

/// Other ways to write the same value, or one close to it.
fn respellings(base: Builtin, text: &str) -> Vec<String> {
    match base {
        Builtin::Float | Builtin::Double => {
            vec![
                format!("{text}.0"),
                format!("{text}0"),
                format!("0{text}"),
                format!("+{text}"),
                format!("{text}e0"),
            ]
        }
        Builtin::Duration => vec![text.replace('P', "P0"), format!("{text}T1S"), format!("-{text}")],
        _ if base.is_moment() => {
            let has_offset = matches!(text.as_bytes(), [.., b'+' | b'-', _, _, b':', _, _]);
            let local = if has_offset { &text[..text.len() - 6] } else { text.trim_end_matches('Z') };
            ["", "Z", "+00:00", "+01:00", "-01:00", "+12:00", "-12:00", ".0", ".5"]
                .map(|end| format!("{local}{end}"))
                .into()
        }
        _ => Vec::new(),
    }
}
