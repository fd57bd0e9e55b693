//! Compares what patterns of data accept. Every "includes" here is proved, and may miss some.

use std::borrow::Cow;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Leaves, Values, literal_of};
use crate::ir::simplified::{CheckedGrammar, PatternId};
use crate::support::budgets::MAX_SAMPLED_BRANCHES;
use crate::support::datatypes::{Builtin, TextSet, WhiteSpace};
use crate::support::language::{Letter, Letters};

/// A kind of string, told from others by the patterns that accept it.
pub struct ValueClass {
    pub members: Vec<bool>,
    /// A string that exactly the members accept.
    pub sample: Option<Box<str>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Leaf {
    Any,
    Blank,
    /// A `value`, `data` or `list` pattern.
    Pattern(PatternId),
}

impl Leaves {
    pub(crate) fn iter(&self) -> impl Iterator<Item = Leaf> + '_ {
        let patterns = self.values.iter().chain(&self.others).map(|&leaf| Leaf::Pattern(leaf));
        patterns.chain(self.any.then_some(Leaf::Any)).chain(self.blank.then_some(Leaf::Blank))
    }
}

/// A class whose members are given by their indexes.
pub struct SparseClass {
    pub members: Letters,
    pub sample: Option<Box<str>>,
}

/// Of several patterns, those that are a plain choice of strings. One lookup tells which may have a string.
#[derive(Default)]
struct Enumerations<'g> {
    by_text: FxHashMap<Cow<'g, str>, Vec<usize>>,
    /// The indexes of the other patterns.
    others: Vec<usize>,
    count: usize,
}

impl<'g> Enumerations<'g> {
    fn among(grammar: &'g CheckedGrammar, patterns: &[Rc<Leaves>]) -> Self {
        let mut found = Enumerations { count: patterns.len(), ..Enumerations::default() };
        for (index, leaves) in patterns.iter().enumerate() {
            match leaves.iter().map(|leaf| collapsed(grammar, leaf)).collect::<Option<Vec<_>>>() {
                Some(texts) => {
                    texts.into_iter().for_each(|one| found.by_text.entry(one).or_default().push(index))
                }
                None => found.others.push(index),
            }
        }
        found
    }

    /// The indexes of the patterns that may share a string with a leaf.
    fn candidates(&self, grammar: &CheckedGrammar, leaf: Leaf) -> Vec<usize> {
        match collapsed(grammar, leaf) {
            Some(text) => [&self.others[..], self.by_text.get(&*text).map_or(&[], Vec::as_slice)].concat(),
            None => (0..self.count).collect(),
        }
    }
}

/// The text of a `string` or `token` value, with its white space collapsed.
fn collapsed(grammar: &CheckedGrammar, leaf: Leaf) -> Option<Cow<'_, str>> {
    let Leaf::Pattern(pattern) = leaf else { return None };
    let literal =
        literal_of(grammar, pattern).filter(|one| matches!(one.base, Builtin::String | Builtin::Token))?;
    Some(WhiteSpace::Collapse.normalize(&literal.text))
}

impl Values {
    /// The kinds of string that at least one of the patterns accepts. For each such string there is a
    /// class all of whose members accept it.
    pub fn classes(&mut self, grammar: &CheckedGrammar, patterns: &[PatternId]) -> Vec<ValueClass> {
        // Many patterns are references to the same definition.
        let mut distinct = IndexSet::<_, FxBuildHasher>::default();
        let places: Vec<usize> =
            patterns.iter().map(|&one| distinct.insert_full(grammar.resolve(one)).0).collect();
        let spread = |class: &SparseClass| ValueClass {
            members: places.iter().map(|&place| class.members.contains(place as Letter)).collect(),
            sample: class.sample.clone(),
        };
        self.classes_of_distinct(grammar, &Vec::from_iter(distinct)).iter().map(spread).collect()
    }

    /// The same for patterns that are resolved and distinct.
    pub fn classes_of_distinct(
        &mut self,
        grammar: &CheckedGrammar,
        patterns: &[PatternId],
    ) -> Rc<[SparseClass]> {
        if let Some(known) = self.classes.get(patterns) {
            return known.clone();
        }
        let all: Vec<Rc<Leaves>> = patterns.iter().map(|&pattern| self.leaves(grammar, pattern)).collect();
        let enumerations = Enumerations::among(grammar, &all);
        let mut classes = IndexMap::<Letters, (Option<Box<str>>, usize), FxBuildHasher>::default();
        for (owner, leaves) in all.iter().enumerate() {
            for leaf in leaves.iter() {
                let (mut members, mut others) =
                    (Letters::single(owner as Letter), enumerations.candidates(grammar, leaf));
                let set = match leaf {
                    Leaf::Any => TextSet::ANY,
                    Leaf::Blank => TextSet::BLANK,
                    Leaf::Pattern(pattern) => self.texts.of_data(grammar, pattern),
                };
                others.retain(|&index| {
                    let holds = index == owner || self.has_all(grammar, patterns[index], set);
                    if holds {
                        members.insert(index as Letter);
                    }
                    !holds
                });
                let (sample, attempts) = classes.entry(members).or_default();
                if sample.is_none() && *attempts < MAX_SAMPLED_BRANCHES {
                    *attempts += 1;
                    let samples = self.leaf_samples(grammar, leaf);
                    let mut is_shared =
                        |text: &str| others.iter().any(|&index| self.accepts(grammar, patterns[index], text));
                    *sample = samples.iter().find(|text| !is_shared(text)).map(|text| text.as_str().into());
                }
            }
        }
        let classes = classes.into_iter().map(|(members, (sample, _))| SparseClass { members, sample });
        self.classes.entry(patterns.to_vec()).or_insert(classes.collect()).clone()
    }

    /// Whether `wide` accepts every string that `narrow` does.
    pub fn includes(&mut self, grammar: &CheckedGrammar, wide: PatternId, narrow: PatternId) -> bool {
        if grammar.resolve(wide) == grammar.resolve(narrow) {
            return true;
        }
        let narrow = self.texts.of_pattern(grammar, narrow);
        self.has_all(grammar, wide, narrow)
    }

    fn has_all(&mut self, grammar: &CheckedGrammar, wide: PatternId, narrow: TextSet) -> bool {
        let wide = self.texts.of_pattern(grammar, wide);
        self.texts.sets.includes(wide, narrow)
    }
}
