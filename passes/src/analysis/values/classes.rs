//! Compares what patterns of data accept. Every "includes" here is proved, and may miss some.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Items, Leaves, Values, literal_of, spelling};
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::budgets::MAX_SAMPLED_BRANCHES;
use crate::support::datatypes::{Builtin, Value, WhiteSpace};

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

impl Values {
    /// The kinds of string that at least one of the patterns accepts. For each such string there is a
    /// class all of whose members accept it.
    pub fn classes(&mut self, grammar: &CheckedGrammar, patterns: &[PatternId]) -> Vec<ValueClass> {
        // Many patterns are references to the same definition.
        let mut distinct = IndexMap::<_, _, FxBuildHasher>::default();
        let places: Vec<usize> = patterns
            .iter()
            .map(|&pattern| distinct.insert_full(grammar.resolve(pattern), self.leaves(grammar, pattern)).0)
            .collect();
        let key: Vec<PatternId> = distinct.keys().copied().collect();
        if !self.classes.contains_key(&key) {
            let classes = self.classes_of_distinct(grammar, &distinct);
            self.classes.insert(key.clone(), classes);
        }
        let spread = |class: &ValueClass| ValueClass {
            members: places.iter().map(|&place| class.members[place]).collect(),
            sample: class.sample.clone(),
        };
        self.classes[&key].iter().map(spread).collect()
    }

    fn classes_of_distinct(
        &mut self,
        grammar: &CheckedGrammar,
        distinct: &IndexMap<PatternId, Rc<Leaves>, FxBuildHasher>,
    ) -> Vec<ValueClass> {
        let mut classes = IndexMap::<Vec<bool>, (Option<Box<str>>, usize), FxBuildHasher>::default();
        for (owner, leaves) in distinct.values().enumerate() {
            for leaf in leaves.iter() {
                let holds =
                    |(index, other): (usize, &Rc<Leaves>)| index == owner || self.holds(grammar, other, leaf);
                let members: Vec<bool> = distinct.values().enumerate().map(holds).collect();
                let (sample, attempts) = classes.entry(members.clone()).or_default();
                if sample.is_none() && *attempts < MAX_SAMPLED_BRANCHES {
                    *attempts += 1;
                    let samples = self.leaf_samples(grammar, leaf);
                    let mut others = |text: &str| {
                        distinct
                            .keys()
                            .zip(&members)
                            .any(|(&other, &member)| !member && self.accepts(grammar, other, text))
                    };
                    *sample = samples.iter().find(|text| !others(text)).map(|text| text.as_str().into());
                }
            }
        }
        classes.into_iter().map(|(members, (sample, _))| ValueClass { members, sample }).collect()
    }

    /// Whether `wide` accepts every string that `narrow` does.
    pub fn includes(&mut self, grammar: &CheckedGrammar, wide: PatternId, narrow: PatternId) -> bool {
        if grammar.resolve(wide) == grammar.resolve(narrow) {
            return true;
        }
        let wide = self.leaves(grammar, wide);
        self.leaves(grammar, narrow).iter().all(|leaf| self.holds(grammar, &wide, leaf))
    }

    fn holds(&mut self, grammar: &CheckedGrammar, leaves: &Leaves, leaf: Leaf) -> bool {
        match leaf {
            _ if leaves.any => true,
            Leaf::Any => false,
            Leaf::Blank => self.holds_value(grammar, leaves, Builtin::Token, ""),
            Leaf::Pattern(leaf) => match literal_of(grammar, leaf) {
                Some(literal) => self.holds_value(grammar, leaves, literal.base, &spelling(grammar, literal)),
                None => {
                    leaves.others.iter().any(|&wide| wide == leaf || self.leaf_includes(grammar, wide, leaf))
                }
            },
        }
    }

    /// Whether `leaves` accept every spelling of a value.
    fn holds_value(&mut self, grammar: &CheckedGrammar, leaves: &Leaves, base: Builtin, text: &str) -> bool {
        leaves.blank && WhiteSpace::is_blank(text)
            || leaves.literals.includes(base, text)
            || leaves.others.iter().any(|&leaf| match &grammar[leaf].kind {
                PatternKind::Data { datatype, except } => {
                    self.checker.includes_value(datatype, base, text)
                        && except.is_none_or(|except| self.avoids_value(grammar, except, base, text))
                }
                _ => base.is_textual() && self.leaf_accepts(grammar, leaf, text),
            })
    }

    /// Whether `pattern` accepts no spelling of a value.
    fn avoids_value(
        &mut self,
        grammar: &CheckedGrammar,
        pattern: PatternId,
        base: Builtin,
        text: &str,
    ) -> bool {
        let leaves = self.leaves(grammar, pattern);
        let avoids = |&leaf: &PatternId| match &grammar[leaf].kind {
            PatternKind::Value(other) if other.base.reads_alike(base) => true,
            PatternKind::Value(other) => {
                let value = |text: &str| Value::parse(base, text);
                base.reads_alike(other.base) && value(&other.text) != value(text)
            }
            PatternKind::Data { datatype, except } => {
                base.is_textual() && datatype.base.reads_alike(base) && except.is_none()
            }
            _ => false,
        };
        !self.accepts(grammar, pattern, text) && leaves.values.iter().chain(&leaves.others).all(avoids)
    }

    /// For two `data` or `list` patterns.
    fn leaf_includes(&mut self, grammar: &CheckedGrammar, wide: PatternId, narrow: PatternId) -> bool {
        use PatternKind::{Data, List};
        match (&grammar[wide].kind, &grammar[narrow].kind) {
            (Data { datatype, except }, Data { datatype: narrow_type, except: narrow_except }) => {
                datatype.includes(narrow_type)
                    && except.is_none_or(|except| match *narrow_except {
                        Some(more) if self.includes(grammar, more, except) => true,
                        _ => self.misses(grammar, narrow, except),
                    })
            }
            (List(_), List(_)) => {
                let mut items = Items::default();
                let Some(pair) = items.term(grammar, wide).zip(items.term(grammar, narrow)) else {
                    return false;
                };
                let classes = items.classes(grammar, self);
                let (wide, narrow) =
                    (items.over_classes(pair.0, &classes), items.over_classes(pair.1, &classes));
                items.terms.is_covered(narrow, wide)
            }
            _ => false,
        }
    }

    /// Whether `values` is a choice of values of which `pattern` accepts none.
    fn misses(&mut self, grammar: &CheckedGrammar, pattern: PatternId, values: PatternId) -> bool {
        let leaves = self.leaves(grammar, values);
        let mut literals = leaves.values.iter().filter_map(|&value| literal_of(grammar, value));
        !leaves.any
            && leaves.others.is_empty()
            && literals
                .all(|literal| self.avoids_value(grammar, pattern, literal.base, &spelling(grammar, literal)))
    }
}
