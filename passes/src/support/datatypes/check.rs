//! The checks of parameters and values as a schema writes them.

use rng2xsd_diagnostics::Code;
use rng2xsd_diagnostics::codes::datatype::{
    INVALID_PARAMETER, INVALID_REGEX, INVALID_VALUE, UNKNOWN_PARAMETER,
};

use super::regex::Regex;
use super::{Builtin, Datatype, Facet, FacetKind, Value, WhiteSpace};

/// Why a parameter or a value is wrong.
#[derive(Debug)]
pub struct Problem {
    pub code: &'static Code,
    pub message: String,
    pub help: String,
}

/// Checks one parameter of `datatype`, whose facets are the parameters before it.
pub fn check_parameter(datatype: &Datatype, name: &str, value: &str) -> Result<Facet, Problem> {
    let kind = FacetKind::from_name(name)
        .filter(|&kind| datatype.base.has_facet(kind))
        .ok_or_else(|| unknown_parameter(datatype.base, name))?;
    if kind == FacetKind::Pattern {
        return match Regex::parse(value) {
            Ok(_) => Ok(Facet::new(kind, value)),
            Err(error) => Err(Problem {
                code: &INVALID_REGEX,
                message: format!("{} at character {} of this pattern", error.message, error.position + 1),
                help: error.help.into(),
            }),
        };
    }
    let facet = Facet::new(kind, WhiteSpace::Collapse.normalize(value));
    if kind.is_bound() { check_bound(datatype, &facet) } else { check_count(&facet) }?;
    Ok(facet)
}

/// Checks the text of a `value`. The caller checks that a QName's prefix is bound.
pub fn check_value(base: Builtin, text: &str) -> Result<(), Problem> {
    // Most values are tokens, and those need no copy.
    if base.is_any_string() || Value::parse(base, text).is_some() {
        return Ok(());
    }
    let message = format!("{} is not a valid `{}`", quoted(text), base.name());
    Err(Problem { code: &INVALID_VALUE, message, help: format!("write {}", expected(base)) })
}

fn unknown_parameter(base: Builtin, name: &str) -> Problem {
    let known = || FacetKind::ALL.iter().filter(|&&kind| base.has_facet(kind)).map(|kind| kind.name());
    let similar = known().find(|other| name.len() < 20 && strsim::osa_distance(name, other) <= 2);
    let help = match (name, similar) {
        ("enumeration", _) => "write the values as a choice, such as `\"a\" | \"b\"`".into(),
        ("whiteSpace", _) => "the type decides: pick `string`, `normalizedString` or `token`".into(),
        (_, Some(similar)) if FacetKind::from_name(name).is_none() => format!("did you mean `{similar}`?"),
        _ => format!("it has only `{}`", known().collect::<Vec<_>>().join("`, `")),
    };
    let message = format!("the datatype `{}` has no parameter {}", base.name(), quoted(name));
    Problem { code: &UNKNOWN_PARAMETER, message, help }
}

fn check_count(facet: &Facet) -> Result<(), Problem> {
    let least = usize::from(facet.kind == FacetKind::TotalDigits);
    match facet.count() {
        Some(count) if count >= least => Ok(()),
        _ => Err(Problem {
            code: &INVALID_PARAMETER,
            message: format!("`{}` cannot be {}", facet.kind.name(), quoted(&facet.value)),
            help: format!("write a whole number of {least} or more"),
        }),
    }
}

fn check_bound(datatype: &Datatype, facet: &Facet) -> Result<(), Problem> {
    let (base, name, shown) = (datatype.base, facet.kind.name(), quoted(&facet.value));
    let Some(value) = Value::parse(base, &facet.value) else {
        let message = format!("`{name}` is {shown}, which is not a valid `{}`", base.name());
        return Err(Problem { code: &INVALID_PARAMETER, message, help: format!("write {}", expected(base)) });
    };
    let is_exclusive = |kind| matches!(kind, FacetKind::MinExclusive | FacetKind::MaxExclusive);
    let admits = |earlier: &Facet| {
        let order = Value::parse(base, &earlier.value).and_then(|bound| value.compare(&bound));
        order.is_some_and(|order| earlier.kind.allows(order) || order.is_eq() && is_exclusive(facet.kind))
    };
    // Each bound lies within those before it, so only the last of each side matters.
    let last = |side: fn(FacetKind) -> bool| datatype.facets.iter().rfind(|earlier| side(earlier.kind));
    let sides = [last(FacetKind::is_lower_bound), last(FacetKind::is_upper_bound)];
    match sides.into_iter().flatten().find(|earlier| !admits(earlier)) {
        None => Ok(()),
        Some(earlier) => Err(Problem {
            code: &INVALID_PARAMETER,
            message: format!(
                "`{name}` is {shown}, which the `{}` of {} before it rules out",
                earlier.kind.name(),
                quoted(&earlier.value)
            ),
            help: "change or remove one of the two bounds".into(),
        }),
    }
}

fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None if text.is_empty() => "the empty string".into(),
        None => format!("`{text}`"),
    }
}

fn expected(base: Builtin) -> String {
    use Builtin::*;
    match (base, base.integer_range()) {
        (_, Some((i128::MIN, i128::MAX))) => "a whole number".into(),
        (_, Some((i128::MIN, most))) => format!("a whole number of {most} or less"),
        (_, Some((least, i128::MAX))) => format!("a whole number of {least} or more"),
        (_, Some((least, most))) => format!("a whole number from {least} to {most}"),
        (Boolean, _) => "`true`, `false`, `1` or `0`".into(),
        (Decimal, _) => "a number without an exponent, such as `-1.5`".into(),
        (Float | Double, _) => "a number such as `-1.5` or `2e3`, or `INF`, `-INF` or `NaN`".into(),
        (AnyUri, _) => "a URI reference; a `%`, a bracket or a second `#` needs a percent escape".into(),
        (HexBinary, _) => "pairs of hexadecimal digits".into(),
        (Base64Binary, _) => "Base64 with its padding, such as `YQ==`".into(),
        (Language, _) => "a language tag, such as `en` or `de-CH`".into(),
        (NmToken, _) => "one word of letters, digits, `.`, `-`, `_` and `:`".into(),
        (NmTokens, _) => "one or more words of letters, digits, `.`, `-`, `_` and `:`".into(),
        (Name, _) => "an XML name, which starts with a letter and has no spaces".into(),
        (QName | Notation, _) => "an XML name with at most one prefix".into(),
        (IdRefs | Entities, _) => "one or more XML names without colons".into(),
        _ if base.is_textual() => {
            "an XML name, which starts with a letter and has no spaces or colons".into()
        }
        _ => format!("it in the form of `{}`", super::samples::plain(base)[0]),
    }
}
