//! The canonical spelling of a value, to which Xerces turns a default before it checks or adds it.

use super::Builtin;

/// `text` must be valid. `None` where validators differ: for durations, the zero of a float, and times
/// that they move to another zone or day.
pub fn canonical_spelling(base: Builtin, text: &str) -> Option<String> {
    let text = base.white_space().normalize(text);
    Some(match base.primitive() {
        Builtin::Boolean => matches!(&*text, "true" | "1").to_string(),
        Builtin::Decimal => decimal(&text, base == Builtin::Decimal),
        Builtin::Float | Builtin::Double if matches!(&*text, "INF" | "-INF" | "NaN") => text.into(),
        Builtin::Float => with_point(&format!("{:E}", text.parse::<f32>().ok().filter(|x| x.is_normal())?)),
        Builtin::Double => with_point(&format!("{:E}", text.parse::<f64>().ok().filter(|x| x.is_normal())?)),
        Builtin::HexBinary => text.to_ascii_uppercase(),
        Builtin::Base64Binary => text.replace(' ', ""),
        Builtin::Duration => return None,
        _ if base.is_moment() && is_respelled(&text) => return None,
        _ => text.into(),
    })
}

fn decimal(text: &str, needs_point: bool) -> String {
    let unsigned = text.trim_start_matches(['+', '-']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if text.starts_with('-') && whole.len() + fraction.len() > 0 { "-" } else { "" };
    if needs_point { format!("{sign}{whole:0>1}.{fraction:0>1}") } else { format!("{sign}{whole:0>1}") }
}

fn with_point(scientific: &str) -> String {
    if scientific.contains('.') { scientific.into() } else { scientific.replace('E', ".0E") }
}

/// Whether a date or time has a zone other than `Z`, a fraction of a second, or the hour 24.
fn is_respelled(moment: &str) -> bool {
    let has_offset = matches!(moment.as_bytes(), [.., b'+' | b'-', _, _, b':', _, _]);
    has_offset || moment.contains('.') || moment.contains("24:00:00")
}

#[cfg(test)]
mod tests {
    use super::{Builtin::*, canonical_spelling};

    #[test]
    fn values_get_their_canonical_spelling() {
        for (base, text, expected) in [
            (Boolean, " 1", Some("true")),
            (Boolean, "0", Some("false")),
            (Decimal, "+01", Some("1.0")),
            (Decimal, "-.50", Some("-0.5")),
            (Int, "-00", Some("0")),
            (Byte, "+010", Some("10")),
            (Float, "100", Some("1.0E2")),
            (Double, "-0.025", Some("-2.5E-2")),
            (Double, "0", None),
            (HexBinary, "0a", Some("0A")),
            (Base64Binary, "QU JD", Some("QUJD")),
            (Date, "2000-01-02", Some("2000-01-02")),
            (Time, "10:00:00Z", Some("10:00:00Z")),
            (Time, "10:00:00-02:00", None),
            (Duration, "P1D", None),
            (Token, " a  b ", Some("a b")),
        ] {
            assert_eq!(canonical_spelling(base, text).as_deref(), expected, "{base:?} {text}");
        }
    }
}
