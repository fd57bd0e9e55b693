//! The texts of a document on which Jing, Xerces-J and libxml2 disagree. No example may rest on one.

use super::datatypes::readable_value;
use crate::support::datatypes::{Builtin, Datatype, FacetKind, Value, WhiteSpace};
use crate::support::target::Target;

/// Whether validators may differ on whether `datatype` accepts `text`.
pub fn is_disputed(datatype: &Datatype, text: &str) -> bool {
    let (base, trimmed) = (datatype.base, text.trim_matches(WhiteSpace::CHARACTERS));
    let is_disputed_by = |kind: FacetKind, value: &str| match kind {
        // Each validator has its own version of Unicode, and Xerces-J takes U+2028 for the end of a line.
        FacetKind::Pattern => text.contains(|c| c > '~' && !('À'..='ſ').contains(&c) && !value.contains(c)),
        // Jing counts the zeros at the end of a fraction, but not those at its start.
        FacetKind::TotalDigits | FacetKind::FractionDigits => {
            trimmed.contains('.') && trimmed.ends_with('0')
                || kind == FacetKind::TotalDigits
                    && trimmed.trim_start_matches(['+', '-', '0']).starts_with(".0")
        }
        _ => kind.is_bound() && is_disputed_as(base, value, text),
    };
    Value::parse(base, text).is_some()
        && (is_odd_spelling(base, text)
            || datatype.facets.iter().any(|facet| is_disputed_by(facet.kind, &facet.value)))
}

/// Whether validators may differ on how `text` compares with `value`.
pub fn is_disputed_as(base: Builtin, value: &str, text: &str) -> bool {
    let Some(own) = Value::parse(base, text) else { return false };
    let is_equal = Value::parse(base, value).as_ref() == Some(&own);
    (is_equal || base.is_qualified_name()) && is_odd_spelling(base, text)
        || text != value
            && match base {
                // Jing does not take `PT24H` for `P1D`.
                Builtin::Duration => is_equal && text.replace("P0", "P") != value,
                // Xerces-J has two zeros.
                Builtin::Float | Builtin::Double => text.starts_with('-') && own == Value::Float(0),
                // `a` is the same as `p:a` in a document whose default namespace is that of `p`.
                Builtin::QName | Builtin::Notation => {
                    value.split_once(':').is_some_and(|(_, local)| local == text.trim())
                }
                _ => false,
            }
}

/// Whether XSD validators may misjudge `text` against a bound or a value of the type, though Jing does not.
pub fn is_misordered(base: Builtin, text: &str) -> bool {
    base == Builtin::Time && text.contains(['+', '-']) && Value::parse(base, text).is_some()
}

/// Whether some validator refuses this valid spelling, or needs a declaration for it.
fn is_odd_spelling(base: Builtin, text: &str) -> bool {
    use Builtin::*;
    let normal = base.white_space().normalize(text);
    let takes_padding = base.is_textual()
        || matches!(base, Boolean | HexBinary)
        || base.primitive() == Decimal && !base.derives_from(Long) && !base.derives_from(UnsignedLong);
    // Jing knows neither the hour 24, which is not readable, nor the zones west of -13:00.
    let is_far_west = base.is_moment() && (text.contains("-13:") || text.contains("-14:"));
    let needs_prefix = base.is_qualified_name() && text.contains(':') && !text.starts_with("xml:");
    normal != text && !takes_padding
        || is_far_west
        || needs_prefix
        || readable_value(Target::XSD_1_0, base, text).is_none_or(|readable| readable != normal)
}
