//! Which strings a datatype accepts, and which other datatypes and values it includes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::regex::Regex;
use super::{Builtin, Datatype, Facet, FacetKind, Value};

/// Parses each regular expression once, when it is first needed.
#[derive(Default)]
pub struct Checker {
    regexes: FxHashMap<Box<str>, Option<Rc<Regex>>>,
}

impl Checker {
    pub fn regex(&mut self, pattern: &str) -> Option<Rc<Regex>> {
        if let Some(known) = self.regexes.get(pattern) {
            return known.clone();
        }
        let parsed = Regex::parse(pattern).ok().map(Rc::new);
        self.regexes.insert(pattern.into(), parsed.clone());
        parsed
    }

    /// Whether `text` provably fits: a pattern that runs out of its budget does not match.
    pub fn accepts(&mut self, datatype: &Datatype, text: &str) -> bool {
        self.decide(datatype, text) == Some(true)
    }

    /// `None` if a pattern ran out of its budget.
    pub fn decide(&mut self, datatype: &Datatype, text: &str) -> Option<bool> {
        if datatype.is_any_string() {
            return Some(true);
        }
        let base = datatype.base;
        let Some(value) = Value::parse(base, text) else { return Some(false) };
        for facet in &datatype.facets {
            let passes = match facet.kind {
                FacetKind::Pattern => {
                    self.regex(&facet.value)?.matches(&base.white_space().normalize(text))?
                }
                _ => passes(base, &value, facet),
            };
            if !passes {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Whether `datatype` provably accepts every spelling of the value `text` of the type `base`.
    pub fn includes_value(&mut self, datatype: &Datatype, base: Builtin, text: &str) -> bool {
        let sees_spelling = !base.is_textual() && datatype.patterns().next().is_some();
        let needs_more = datatype.base.needs_declaration() && datatype.base != base;
        datatype.is_any_string()
            || datatype.base.reads_alike(base)
                && !sees_spelling
                && !needs_more
                && self.accepts(datatype, text)
            || datatype.includes(&base.into())
    }
}

fn passes(base: Builtin, value: &Value, facet: &Facet) -> bool {
    let counted = |count: usize| facet.count().map(|limit| count.cmp(&limit));
    let order = match (facet.kind, value) {
        (kind, _) if kind.is_bound() => {
            Value::parse(base, &facet.value).and_then(|bound| value.compare(&bound))
        }
        (FacetKind::TotalDigits, Value::Decimal(number)) => counted(number.total_digits()),
        (FacetKind::FractionDigits, Value::Decimal(number)) => counted(number.fraction_digits()),
        _ => counted(value.length(base)),
    };
    order.is_some_and(|order| facet.kind.allows(order))
}

impl Datatype {
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.facets.iter().filter(|facet| facet.kind == FacetKind::Pattern).map(|facet| &*facet.value)
    }

    /// Whether it provably accepts every string that `other` does.
    pub fn includes(&self, other: &Datatype) -> bool {
        if self.is_any_string() || self == other {
            return true;
        }
        if !self.base.spells(other.base) && !self.base.spells_range_of(other) {
            return false;
        }
        let comparable = self.base.primitive() == other.base.primitive()
            && self.base.white_space() == other.base.white_space();
        self.facets.iter().all(|facet| comparable && other.implies(facet))
    }

    /// Whether all its values pass a facet of a type that has the same values and white space.
    fn implies(&self, wanted: &Facet) -> bool {
        use FacetKind::*;
        let own_range = self.base.integer_range().into_iter().flat_map(|(least, most)| {
            let ends = [(MinInclusive, least), (MaxInclusive, most)];
            ends.into_iter().filter(|&(_, end)| end != i128::MIN && end != i128::MAX)
        });
        let own_range: Vec<Facet> = own_range.map(|(kind, end)| Facet::new(kind, end)).collect();
        self.facets.iter().chain(&own_range).any(|own| {
            let same_side = own.kind.is_lower_bound() && wanted.kind.is_lower_bound()
                || own.kind.is_upper_bound() && wanted.kind.is_upper_bound();
            let order = match (own.kind, wanted.kind) {
                _ if own == wanted => return true,
                _ if same_side => {
                    let parse = |facet: &Facet| Value::parse(self.base.primitive(), &facet.value);
                    parse(own).zip(parse(wanted)).and_then(|(own, wanted)| own.compare(&wanted))
                }
                (Pattern, _) => None,
                (Length, MinLength | MaxLength) => Some(own.count().cmp(&wanted.count())),
                _ => (own.kind == wanted.kind).then(|| own.count().cmp(&wanted.count())),
            };
            order.is_some_and(|order| wanted.kind.allows(order))
        })
    }
}

impl Builtin {
    /// Whether its lexical space includes that of `other`.
    fn spells(self, other: Builtin) -> bool {
        use Builtin::*;
        let is_integer = other.integer_range().is_some();
        self.is_any_string()
            || other.derives_from(self)
            || match self {
                Float | Double => matches!(other.primitive(), Decimal | Float | Double),
                Entity | Notation => false,
                Id | IdRef | NcName => other == Language || other.derives_from(NcName),
                QName => other == Notation || NcName.spells(other),
                Name => QName.spells(other),
                NmToken => other == Boolean || other.derives_from(Name) || Name.spells(other),
                AnyUri => is_integer || other == Boolean || NcName.spells(other),
                _ => self.item().is_some_and(|item| item.spells(other.item().unwrap_or(other))),
            }
    }

    /// Whether it is an integer type whose range holds all the values of `other`.
    fn spells_range_of(self, other: &Datatype) -> bool {
        self.integer_range().zip(other.base.integer_range()).is_some_and(|((least, most), _)| {
            (least == i128::MIN || other.implies(&Facet::new(FacetKind::MinInclusive, least)))
                && (most == i128::MAX || other.implies(&Facet::new(FacetKind::MaxInclusive, most)))
        })
    }
}
