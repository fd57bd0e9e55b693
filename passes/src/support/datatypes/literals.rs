//! A set of typed values that is quick to search, however large.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Builtin, Value};

#[derive(Default)]
pub struct LiteralSet {
    by_base: IndexMap<Builtin, Values, FxBuildHasher>,
}

/// Strings are apart, so that they can be looked up without a copy.
#[derive(Default)]
struct Values {
    strings: FxHashSet<Box<str>>,
    others: FxHashSet<Value>,
}

impl LiteralSet {
    /// Whether the value is new.
    pub fn insert(&mut self, base: Builtin, text: &str) -> bool {
        Value::parse(base, text).is_some_and(|value| {
            let values = self.by_base.entry(base).or_default();
            match value {
                Value::Text(string) => values.strings.insert(string),
                other => values.others.insert(other),
            }
        })
    }

    /// Whether `text` spells one of the values.
    pub fn accepts(&self, text: &str) -> bool {
        self.has(text, |_| true)
    }

    /// The same in a document that declares no entity and no notation.
    pub fn accepts_undeclared(&self, text: &str) -> bool {
        self.has(text, |own| !own.needs_declaration())
    }

    /// Whether one of the values has every spelling of the value `text` of the type `base`.
    pub fn includes(&self, base: Builtin, text: &str) -> bool {
        self.has(text, |own| own.reads_alike(base) && (own == base || !own.needs_declaration()))
    }

    fn has(&self, text: &str, counts: impl Fn(Builtin) -> bool) -> bool {
        self.by_base.iter().any(|(&own, values)| {
            let has_other = || Value::parse(own, text).is_some_and(|value| values.others.contains(&value));
            counts(own)
                && (values.strings.contains(&*own.white_space().normalize(text))
                    || !values.others.is_empty() && has_other())
        })
    }
}
