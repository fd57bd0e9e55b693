//! Decimal numbers of any size.

use std::cmp::Ordering;
use std::fmt;

/// Zero is not negative, and no digits are redundant, so equal numbers are equal field by field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    negative: bool,
    whole: Box<str>,
    fraction: Box<str>,
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Decimal {
    pub fn parse(text: &str) -> Option<Decimal> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if !is_digits(whole) || !is_digits(fraction) || whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let negative = text.starts_with('-') && !(whole.is_empty() && fraction.is_empty());
        Some(Decimal { negative, whole: whole.into(), fraction: fraction.into() })
    }

    pub fn total_digits(&self) -> usize {
        self.whole.len() + self.fraction.len()
    }

    pub fn fraction_digits(&self) -> usize {
        self.fraction.len()
    }

    /// The part before the point, or the nearest number that fits.
    pub fn truncated(&self) -> i128 {
        let size = if self.whole.is_empty() { 0 } else { self.whole.parse().unwrap_or(i128::MAX) };
        if self.negative { -size } else { size }
    }

    /// The nearest number on one side that has at most so many digits, which must be under 38.
    pub fn rounded(&self, digits: usize, upward: bool) -> Option<Decimal> {
        let (sign, is_outward) = (if self.negative { "-" } else { "" }, upward != self.negative);
        let Some(places) = digits.checked_sub(self.whole.len()) else {
            return Decimal::parse(&format!("{sign}{}", "9".repeat(digits))).filter(|_| !is_outward);
        };
        let kept: u128 = format!("{}{:0<places$.places$}", self.whole, self.fraction).parse().ok()?;
        let text = format!("{:0digits$}", kept + u128::from(is_outward && self.fraction.len() > places));
        let (whole, fraction) = text.split_at(text.len() - places);
        Decimal::parse(&format!("{sign}{whole}.{fraction}")).filter(|near| near.total_digits() <= digits)
    }

    /// A pattern for all the ways to write it, unless it is zero.
    pub fn spellings(&self, allows_point: bool) -> Option<String> {
        let start = format!("{}0*{}", if self.negative { "-" } else { r"\+?" }, self.whole);
        (self.total_digits() > 0).then(|| match &*self.fraction {
            "" if allows_point => format!(r"{start}(\.0*)?"),
            "" => start,
            fraction => format!(r"{start}\.{fraction}0*"),
        })
    }

    fn magnitude(&self) -> (usize, &str, &str) {
        (self.whole.len(), &self.whole, &self.fraction)
    }
}

/// The shortest spelling with a digit before the point.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.negative { "-" } else { "" };
        let point = if self.fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{:0>1}{point}{}", self.whole, self.fraction)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        let by_magnitude = self.magnitude().cmp(&other.magnitude());
        other.negative.cmp(&self.negative).then(if self.negative {
            by_magnitude.reverse()
        } else {
            by_magnitude
        })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
