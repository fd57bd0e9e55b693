//! The formulas for the spellings of datatypes and values.

use std::cmp::Ordering;

use super::formula::{EQUAL, Formula, Tables};
use crate::support::budgets::MAX_TRACKED_COUNT;
use crate::support::datatypes::decimal::Decimal;
use crate::support::datatypes::regex::escape;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Value, WhiteSpace};

const NCNAME: &str = r"[\i-[:]][\c-[:]]*";
const UNSIGNED: &str = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)";

impl Tables {
    pub fn datatype(&mut self, datatype: &Datatype) -> Formula {
        let mut parts = vec![self.lexical_space(datatype.base)];
        parts.extend(datatype.facets.iter().map(|facet| self.facet(datatype.base, facet)));
        Formula::All(parts)
    }

    pub fn value(&mut self, base: Builtin, text: &str) -> Formula {
        let is_equal = match Value::parse(base, text) {
            None => return Formula::Any(Vec::new()),
            Some(Value::Boolean(truth)) => self.matches(if truth { "true|1" } else { "false|0" }),
            Some(Value::Binary(digits, _)) if base == Builtin::HexBinary => self.matches(
                digits.chars().map(|c| format!("[{c}{}]", c.to_ascii_lowercase())).collect::<String>(),
            ),
            Some(Value::Binary(digits, _)) => {
                self.matches(digits.chars().map(|c| format!("[{c}] ?")).collect::<String>() + "[= ]*")
            }
            Some(_) if base.is_textual() => self.matches_after(base.white_space(), escape(text)),
            Some(_) if base.is_qualified_name() => {
                // Which prefix stands for the namespace is up to the document.
                let local = text.rsplit(':').next().unwrap_or(text);
                self.matches(format!("(.*:)?{}", escape(local))).and(self.order(Builtin::QName, EQUAL, text))
            }
            Some(_) => self.compare(base, EQUAL, text),
        };
        self.lexical_space(base).and(is_equal)
    }

    fn lexical_space(&mut self, base: Builtin) -> Formula {
        use Builtin::*;
        let spelled = match base {
            String | NormalizedString | Token => Formula::All(Vec::new()),
            Language => self.matches("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
            Name => self.matches(r"\i\c*"),
            NcName | Id | IdRef | Entity => self.matches(NCNAME),
            IdRefs | Entities => self.matches(format!("{NCNAME}( {NCNAME})*")),
            NmToken => self.matches(r"\c+"),
            NmTokens => self.matches(r"\c+( \c+)*"),
            QName | Notation => {
                self.between(QName, &format!("(xml:)?{NCNAME}"), &format!("({NCNAME}:)?{NCNAME}"))
            }
            AnyUri => {
                self.between(base, r"([a-zA-Z]+:[a-zA-Z0-9])?[^:/%#\[\]]*(/[^/%#\[\]]+)*(#[^%#\[\]]*)?", ".*")
            }
            Boolean => self.matches("true|false|1|0"),
            Decimal => self.matches(format!(r"[+\-]?{UNSIGNED}")),
            Float | Double => self.matches(format!(r"[+\-]?{UNSIGNED}([eE][+\-]?[0-9]+)?|-?INF|NaN")),
            HexBinary => self.matches("([0-9a-fA-F]{2})*"),
            Base64Binary => {
                let digit = "([A-Za-z0-9+/] ?)";
                self.matches(format!(
                    "({digit}{{4}})*({digit}{{2}}[AEIMQUYcgkosw048] ?=|{digit}[AQgw] ?= ?=)?"
                ))
            }
            Duration => {
                let fields =
                    format!("-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?({UNSIGNED}S)?)?");
                self.matches(fields).and(!self.matches(".*[PT]"))
            }
            _ if base.is_moment() => self.moment(base),
            _ => {
                let mut parts = vec![self.matches(r"[+\-]?[0-9]+")];
                let (least, most) = base.integer_range().unwrap_or((i128::MIN, i128::MAX));
                parts.extend(
                    (least > i128::MIN)
                        .then(|| self.compare(base, FacetKind::MinInclusive, &least.to_string())),
                );
                parts.extend(
                    (most < i128::MAX)
                        .then(|| self.compare(base, FacetKind::MaxInclusive, &most.to_string())),
                );
                Formula::All(parts)
            }
        };
        if base.needs_declaration() {
            spelled.and(self.flag(format!("declared {}", base.item().unwrap_or(base).name())))
        } else {
            spelled
        }
    }

    /// A lexical space that has all matches of `sure`, and nothing but matches of `possible`.
    fn between(&mut self, base: Builtin, sure: &str, possible: &str) -> Formula {
        self.matches(sure).or(self.matches(possible).and(self.flag(base.name())))
    }

    /// Leap days, the hour 24, far zones and far years are only possible, since validators differ on some.
    fn moment(&mut self, base: Builtin) -> Formula {
        const YEAR: [&str; 2] = ["[1-9][0-9]{3}", "-?[0-9]{4,}"];
        const MONTH: [&str; 2] = ["(0[1-9]|1[0-2])"; 2];
        const DAY: [&str; 2] = ["(0[1-9]|[12][0-9]|3[01])"; 2];
        const MONTH_DAY: [&str; 2] = [
            "((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)",
            "[01][0-9]-[0-3][0-9]",
        ];
        const TIME: [&str; 2] =
            [r"([01][0-9]|2[0-3])(:[0-5][0-9]){2}(\.[0-9]+)?", r"[0-2][0-9](:[0-6][0-9]){2}(\.[0-9]*)?"];
        const ZONE: [&str; 2] = [r"(Z|[+\-](0[0-9]|1[0-2]):[0-5][0-9])?", r"(Z|[+\-][0-9]{2}:[0-9]{2})?"];
        let [sure, possible] = [0, 1].map(|side| {
            let local = match base {
                Builtin::DateTime => format!("{}-{}T{}", YEAR[side], MONTH_DAY[side], TIME[side]),
                Builtin::Date => format!("{}-{}", YEAR[side], MONTH_DAY[side]),
                Builtin::Time => TIME[side].into(),
                Builtin::GYearMonth => format!("{}-{}", YEAR[side], MONTH[side]),
                Builtin::GYear => YEAR[side].into(),
                Builtin::GMonthDay => format!("--{}", MONTH_DAY[side]),
                Builtin::GDay => format!("---{}", DAY[side]),
                _ => format!("--{}", MONTH[side]),
            };
            local + ZONE[side]
        });
        self.between(base, &sure, &possible)
    }

    /// It need only be right for the texts in the lexical space.
    fn facet(&mut self, base: Builtin, facet: &Facet) -> Formula {
        let count = || facet.count().unwrap_or(0);
        match facet.kind {
            FacetKind::Pattern if matches!(base, Builtin::Base64Binary | Builtin::HexBinary) => {
                let as_written = self.matches_after(WhiteSpace::Preserve, &*facet.value);
                self.flag("Jing").if_else(as_written, self.matches(&*facet.value))
            }
            FacetKind::Pattern => self.matches_after(base.white_space(), &*facet.value),
            kind if kind.is_bound() => self.compare(base, kind, &facet.value),
            kind if count() > MAX_TRACKED_COUNT => {
                self.flag(format!("{} {} {}", base.name(), kind.name(), count()))
            }
            // Jing counts the zeros at the end of a fraction, but not those at its start.
            FacetKind::FractionDigits => {
                let digits = format!(r"[^.]*(\.[0-9]{{0,{}}}", count());
                self.flag("Jing")
                    .if_else(self.matches(format!("{digits})?")), self.matches(format!("{digits}0*)?")))
            }
            FacetKind::TotalDigits => {
                let in_jing = self.matches(format!(r"[+\-0.]*([0-9]\.?){{0,{}}}", count()));
                let too_long = self.matches(format!(
                    r"[+\-]?0*([1-9]|\.[0-9])(\.?[0-9]){{{},}}\.?[1-9].*",
                    count().max(1) - 1
                ));
                let too_large = self.matches(format!(r"[+\-]?0*[1-9][0-9]{{{}}}.*", count()));
                self.flag("Jing").if_else(in_jing, !too_long.or(too_large))
            }
            FacetKind::MinLength => self.at_least(base, count()),
            FacetKind::MaxLength => !self.at_least(base, count() + 1),
            _ => self.at_least(base, count()).and(!self.at_least(base, count() + 1)),
        }
    }

    fn at_least(&mut self, base: Builtin, length: usize) -> Formula {
        let (unit, count) = match base {
            Builtin::HexBinary => ("..", length),
            Builtin::Base64Binary => ("[^= ] ?", (length * 4).div_ceil(3)),
            _ if base.item().is_some() && length > 0 => ("[^ ]+ ", length - 1),
            _ => (r"[\s\S]", length),
        };
        self.matches_after(base.white_space(), format!(r"({unit}){{{count}}}[\s\S]*"))
    }

    /// Of the order of floats, only the signs show in their spellings.
    fn compare_floats(&mut self, base: Builtin, kind: FacetKind, bound: &str) -> Formula {
        let fact = self.order(base, kind, bound);
        let order = Value::parse(base, bound).and_then(|bound| Value::Float(0).compare(&bound));
        let (has_other_sign, order) = match order {
            Some(Ordering::Less) => (self.matches("-.*"), Ordering::Less),
            Some(Ordering::Greater) => (!self.matches("-.*|NaN"), Ordering::Greater),
            _ => return fact,
        };
        if kind.allows(order) { has_other_sign.or(fact) } else { (!has_other_sign).and(fact) }
    }

    /// Whether the value of the text passes a facet of this kind with the value `bound`.
    fn compare(&mut self, base: Builtin, kind: FacetKind, bound: &str) -> Formula {
        if matches!(base, Builtin::Float | Builtin::Double) {
            return self.compare_floats(base, kind, bound);
        }
        let is_regular = base.primitive() == Builtin::Decimal && bound.len() <= MAX_TRACKED_COUNT;
        let Some(number) = Decimal::parse(bound).filter(|_| is_regular).map(|number| number.to_string())
        else {
            return self.order(base.primitive(), kind, bound);
        };
        let digits = number.trim_start_matches(['-', '0']);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let rest = if fraction.is_empty() { r"(\.0*)?".into() } else { format!(r"\.{fraction}0*") };
        let same_size = self.matches(format!(r"[+\-]?0*{whole}{rest}"));
        let (larger, minus) = (self.matches(larger_than(whole, fraction)), self.matches("-.*"));
        let (equal, greater) = if digits.is_empty() {
            (same_size, (!minus).and(larger))
        } else if number.starts_with('-') {
            (minus.clone().and(same_size.clone()), (!minus).or(!larger.or(same_size)))
        } else {
            ((!minus.clone()).and(same_size), (!minus).and(larger))
        };
        match kind {
            FacetKind::MinExclusive => greater,
            FacetKind::MinInclusive => greater.or(equal),
            FacetKind::MaxInclusive => !greater,
            FacetKind::MaxExclusive => !greater.or(equal),
            _ => equal,
        }
    }
}

/// A pattern for the decimals that are further from zero than a number: those with more digits before the
/// point, and those whose first digit that differs is greater.
fn larger_than(whole: &str, fraction: &str) -> String {
    let mut ways = vec![format!("[1-9][0-9]{{{}}}", whole.len()), format!(r"{whole}\.{fraction}0*[1-9]")];
    let above = |digit: char| format!("[{digit}-9-[{digit}]]");
    for (place, digit) in whole.char_indices() {
        ways.push(format!("{}{}[0-9]{{{}}}", &whole[..place], above(digit), whole.len() - place - 1));
    }
    for (place, digit) in fraction.char_indices() {
        ways.push(format!(r"{whole}\.{}{}", &fraction[..place], above(digit)));
    }
    format!(r"[+\-]?0*({}).*", ways.join("|"))
}
