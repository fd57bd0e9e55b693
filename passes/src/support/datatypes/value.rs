//! From the text of a built-in type to its value.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::calendar::{Duration, Moment};
use super::decimal::Decimal;
use super::xml_names::{is_name, is_ncname, is_nmtoken};
use super::{Builtin, WhiteSpace, uri};
use crate::support::quirks::datatypes as quirks;
use crate::support::target::Target;

/// Two values of one primitive type are equal if XSD says so.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Normalized. A QName is kept as it is spelled.
    Text(Box<str>),
    Boolean(bool),
    Decimal(Decimal),
    /// The bits of an `f64`.
    Float(u64),
    Duration(Duration),
    Moment(Moment),
    /// One spelling of the bytes, and their number.
    Binary(Box<str>, usize),
}

impl Value {
    pub fn parse(base: Builtin, text: &str) -> Option<Value> {
        let text = &*base.white_space().normalize(text);
        match base.primitive() {
            Builtin::Boolean => match text {
                "true" | "1" => Some(Value::Boolean(true)),
                "false" | "0" => Some(Value::Boolean(false)),
                _ => None,
            },
            Builtin::Decimal => {
                let number = Decimal::parse(text)?;
                let fits =
                    |(least, most)| !text.contains('.') && (least..=most).contains(&number.truncated());
                base.integer_range().is_none_or(fits).then_some(Value::Decimal(number))
            }
            Builtin::Float | Builtin::Double => float(base, text),
            Builtin::Duration => Duration::parse(text).map(Value::Duration),
            _ if base.is_moment() => Moment::parse(base, text).map(Value::Moment),
            Builtin::HexBinary => (text.len().is_multiple_of(2)
                && text.bytes().all(|b| b.is_ascii_hexdigit()))
            .then(|| Value::Binary(text.to_ascii_uppercase().into(), text.len() / 2)),
            Builtin::Base64Binary => base64(text),
            _ => is_text_of(base, text).then(|| Value::Text(text.into())),
        }
    }

    /// `None` if the two have no order.
    pub fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            _ if self == other => Some(Ordering::Equal),
            (Value::Decimal(a), Value::Decimal(b)) => Some(a.cmp(b)),
            (&Value::Float(a), &Value::Float(b)) => f64::from_bits(a).partial_cmp(&f64::from_bits(b)),
            (&Value::Duration(a), &Value::Duration(b)) => a.compare(b),
            (&Value::Moment(a), &Value::Moment(b)) => a.compare(b),
            _ => None,
        }
    }

    /// A pattern for just the spellings of one value, if it is a truth value, a decimal, `NaN` or a plain date.
    pub fn spellings(base: Builtin, text: &str) -> Option<String> {
        match Value::parse(base, text)? {
            Value::Boolean(true) => Some("true|1".into()),
            Value::Boolean(false) => Some("false|0".into()),
            Value::Decimal(number) => number.spellings(base == Builtin::Decimal),
            Value::Float(bits) => f64::from_bits(bits).is_nan().then(|| "NaN".into()),
            Value::Moment(moment) if !moment.is_zoned() && !text.contains(':') => Some(text.trim().into()),
            _ => None,
        }
    }

    /// What the length facets measure.
    pub fn length(&self, base: Builtin) -> usize {
        match self {
            Value::Text(text) if base.item().is_some() => WhiteSpace::tokens(text).count(),
            Value::Text(text) => text.chars().count(),
            &Value::Binary(_, bytes) => bytes,
            _ => 0,
        }
    }
}

fn is_text_of(base: Builtin, text: &str) -> bool {
    if let Some(item) = base.item() {
        return !text.is_empty() && WhiteSpace::tokens(text).all(|token| is_text_of(item, token));
    }
    match base {
        Builtin::Language => text.split('-').enumerate().all(|(index, part)| {
            (1..=8).contains(&part.len())
                && part.bytes().all(|b| b.is_ascii_alphabetic() || index > 0 && b.is_ascii_digit())
        }),
        Builtin::Name => is_name(text),
        Builtin::NmToken => is_nmtoken(text),
        Builtin::QName | Builtin::Notation => text.splitn(2, ':').all(is_ncname),
        Builtin::AnyUri => uri::is_valid(text),
        _ => base.is_any_string() || is_ncname(text),
    }
}

fn float(base: Builtin, text: &str) -> Option<Value> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    if !is_plain && !matches!(text, "INF" | "-INF" | "NaN") {
        return None;
    }
    let number =
        if base == Builtin::Float { f64::from(text.parse::<f32>().ok()?) } else { text.parse().ok()? };
    // Adding zero makes the two zeros one.
    Some(Value::Float((number + 0.0).to_bits()))
}

fn base64(text: &str) -> Option<Value> {
    let packed = text.replace(' ', "");
    let digits = packed.trim_end_matches('=');
    // The bits that padding leaves over must be zero.
    let is_padded_well = match packed.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(|c| "AQgw".contains(c)),
        _ => false,
    };
    let is_valid = packed.len().is_multiple_of(4)
        && is_padded_well
        && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(&byte));
    is_valid.then(|| Value::Binary(digits.into(), digits.len() * 3 / 4))
}

/// A spelling of a valid value that the validators of both versions load, if there is one.
pub fn portable_spelling(base: Builtin, text: &str) -> Option<Cow<'_, str>> {
    quirks::readable_value(Target::XSD_1_0, base, text)
}
