//! The literals and patterns that validators refuse or misread, and what to write instead.

use std::borrow::Cow;
use std::net::Ipv6Addr;

use super::Validator::DotNet;
use crate::support::datatypes::calendar::Duration;
use crate::support::datatypes::decimal::{Decimal, is_digits};
use crate::support::datatypes::regex::{self, Class, Place};
use crate::support::datatypes::{Builtin, Facet, FacetKind, Literal, uri};
use crate::support::target::Target;

quirks! {
    /// .NET rejects an element of `xs:token` that holds only white space.
    REJECTS_BLANK_TOKEN in DotNet { case: "allow-blank-tokens/plain.rnc",
        remedy: "Has `xs:string`, or a union with `empty`" }
    /// .NET tries the pattern of a list before it collapses white space.
    MATCHES_UNCOLLAPSED_LISTS in DotNet { case: "legalize-datatypes/spaces-in-a-list.rnc",
        remedy: "Has `\\s+` between the items" }
    /// .NET refuses a pattern with a range of characters beyond U+FFFF.
    REFUSES_SUPPLEMENTARY_RANGES in DotNet { case: "legalize-datatypes/supplementary-range.rnc",
        is_always_avoided: true, report: Some("https://github.com/usnistgov/OSCAL/issues/1127"),
        remedy: "Subtracts from a range that starts earlier" }
    /// Xerces-J and libxml2 misorder an `xs:time` with an offset, such as `17:00:00-08:00`.
    MISORDERS_OFFSETS in XercesJ, Libxml2 { case: "lower/times-with-an-offset.rnc",
        remedy: "Has bounds in UTC, checks none on such a time, and warns" }
    /// libxml2 refuses a pattern whose groups nest more than 50 deep.
    REFUSES_DEEP_PATTERNS in Libxml2 { case: "lower/pattern-nests-too-deep.rnc",
        remedy: "Leaves the pattern out, and warns" }
    /// libxml2 tries no further member of a union after a QName whose prefix is not declared.
    STOPS_AT_UNBOUND_PREFIX in Libxml2 { case: "put-qnames-last/before-a-uri.rnc", remedy: "Puts the QName last" }
    /// Xerces-C rejects an empty attribute whose type is a named list of `xs:NMTOKEN`, `xs:IDREF` or `xs:ENTITY`.
    REJECTS_EMPTY_NAMED_LIST in XercesC { case: "enclose-empty-lists/name-tokens.rnc",
        remedy: "Has an anonymous restriction of that type" }
    /// Xerces-C refuses a default with spaces around it on a reference to an attribute.
    REFUSES_PADDED_DEFAULTS in XercesC { case: "declare-components/spaced-default.rnc", is_always_avoided: true,
        remedy: "Leaves out the white space that the type ignores" }
    /// xmlschema takes `1 2` for an `xs:decimal`.
    JOINS_SPACED_DIGITS in Xmlschema { case: "legalize-datatypes/decimal-in-1-1.rnc",
        remedy: "Adds the pattern `\\S+`" }
    /// xmlschema forgets the facets of a redefined simple type.
    FORGETS_REDEFINED_FACETS in Xmlschema { case: "redefine-overrides/facets-in-1-1.rnc", remedy: "Repeats them" }
}

/// Xerces and .NET read a length, a number of digits or a count in a pattern as a 32-bit integer.
pub const LARGEST_COUNT: u32 = i32::MAX as u32;

/// The deepest groups that escape [`REFUSES_DEEP_PATTERNS`].
pub const DEEPEST_GROUPS: usize = 50;

/// libxml2 2.9 refuses a number with more digits, not counting leading zeros. .NET stops at 29.
const MOST_DIGITS: usize = 24;

/// .NET refuses a longer duration. It counts 365 days for a year and 30 for a further month.
const MOST_DAYS: i128 = 10_675_198;

/// A pattern that no string matches. xmlschema lets `[^\s\S]` match any character.
pub const NOTHING: &str = "[a-[a]]";

/// A pattern for XML's white space. In .NET and xmlschema, `\s` also matches a no-break space.
pub const WHITE_SPACE: &str = r"[ \t\n\r]*";

/// .NET collapses a text of only white space to one space, which is no token. xmlschema does not collapse it in
/// an element with attributes.
pub fn misses_white_space(value: &Literal) -> bool {
    value.base == Builtin::Token && value.text.is_empty()
}

/// Whether [`REJECTS_EMPTY_NAMED_LIST`] holds for lists of this type.
pub fn is_item_of_rejected_list(item: Builtin) -> bool {
    matches!(item, Builtin::NmToken | Builtin::IdRef | Builtin::Entity)
}

/// The pattern of a list, with `\s+` for each space outside brackets if the target needs that.
pub fn list_pattern(target: Target, pattern: &str) -> String {
    let (mut written, mut depth, mut is_escaped) = (String::new(), 0, false);
    for c in pattern.chars() {
        match c {
            ' ' if depth == 0 && target.avoids(MATCHES_UNCOLLAPSED_LISTS) => written += r"\s+",
            _ => written.push(c),
        }
        depth += if is_escaped { 0 } else { i32::from(c == '[') - i32::from(c == ']') };
        is_escaped = c == '\\' && !is_escaped;
    }
    written
}

/// A pattern that keeps xmlschema from taking `1 2` for the decimal 12.
pub fn decimal_guard(target: Target) -> Option<Facet> {
    target.avoids(JOINS_SPACED_DIGITS).then(|| Facet::new(FacetKind::Pattern, r"\S+"))
}

/// .NET finds no `NaN` in an enumeration, and it and xmlschema disagree with the others on such a bound.
pub fn misreads_as_facet(base: Builtin, text: &str) -> bool {
    matches!(base, Builtin::Float | Builtin::Double) && text == "NaN"
}

/// libxml2 and xmlschema misread a range of characters with an escape at an end.
pub fn misreads_as_range_end(c: char) -> bool {
    c < ' ' || "\\[]^-".contains(c)
}

/// libxml2 reads `\P` in brackets as `\p`. `\S` cannot be respelled there.
pub fn misreads_in_brackets(member: &Class) -> bool {
    matches!(
        member,
        Class::Category { negated: true, .. } | Class::Block { negated: true, .. } | Class::Escape('S')
    )
}

/// .NET matches UTF-16 code units, so it refuses a range that starts beyond them. The pattern given for
/// such a range starts before the surrogates and subtracts the excess.
pub fn supplementary_range(first: char, last: char) -> Option<String> {
    let before = match u32::from(first) {
        ..0x10000 => return None,
        0x10000 => '\u{FFFD}',
        code => char::from_u32(code - 1)?,
    };
    Some(format!("[\u{D7FF}-{last}-[\u{D7FF}-{before}]]"))
}

/// Whether the validators of this target load the pattern, once it is made portable.
pub fn is_readable_pattern(target: Target, pattern: &str) -> bool {
    !target.avoids(REFUSES_DEEP_PATTERNS)
        || pattern.len() < DEEPEST_GROUPS
        || regex::group_depth(&regex::portable(pattern)) <= DEEPEST_GROUPS
}

/// What to write for a character or an escape of a pattern, if some validator would reject a match.
pub fn respelled_in_pattern(piece: &str, place: Place) -> Option<&'static str> {
    match (piece, place) {
        // Xerces does not let the dot match U+2028 and U+2029.
        (".", Place::Outside) => Some(r"[^\n\r]"),
        // .NET takes these for anchors.
        ("$", Place::Outside) => Some("[$]"),
        ("^", Place::Outside) => Some(r"\^"),
        // .NET and xmlschema count all of Unicode's spaces as `\s`, such as the no-break space.
        (r"\S", Place::Outside) => Some(r"[^ \t\n\r]"),
        (r"\s", Place::Excluded) => Some(r" \t\n\r"),
        _ => None,
    }
}

/// A pattern that all strings of the type match, but none of those that only XPath can cast to it.
///
/// Processors follow XSD 1.1, which has `+INF`, the year 0 and more characters in names. They also take the
/// hour 24, zones west of -13:00 and years of nine digits, which Jing does not, and they count the leap years
/// before the year 1 otherwise. xmlschema takes Python's numbers, such as `1_0`, and errs on long leap years.
pub fn xpath_guard(base: Builtin) -> Option<String> {
    use Builtin::*;
    const YEAR: &str = "-?0*[1-9][0-9]{0,7}";
    const TIME: &str = "([01][0-9]|2[0-3]):[0-9:.]+";
    let zoned = |local: &str| Some(format!(r"{local}(Z|\+[0-9:]+|-(0[0-9]|1[0-2]):[0-9]+|-13:00)?"));
    let date = || format!("({YEAR}-(02-([01][0-9]|2[0-8])|(0[^2]|1[0-2])-[0-9]+)|0*[1-9][0-9]{{0,3}}-02-29)");
    Some(str::to_owned(match base {
        Float | Double => r"[0-9.eE+\-]+|-?INF|NaN",
        Date => return zoned(&date()),
        DateTime => return zoned(&format!("{}T{TIME}", date())),
        Time => return zoned(TIME),
        GYear => return zoned(YEAR),
        GYearMonth => return zoned(&format!("{YEAR}-[0-9]+")),
        GMonthDay | GDay | GMonth => return zoned("--[0-9]*(-[0-9]+)?"),
        NmToken => r"\c+",
        NmTokens | IdRefs => r"[\c ]+",
        QName => r"\i\c*",
        _ if base.derives_from(Name) => r"\i\c*",
        _ => base.integer_range().map(|_| r"[+\-]?[0-9]+")?,
    }))
}

/// A spelling of a valid value that the validators of this target load, if there is one.
pub fn readable_value(target: Target, base: Builtin, text: &str) -> Option<Cow<'_, str>> {
    let text = base.white_space().normalize(text);
    let is_for_dotnet = target.serves(DotNet);
    match base.primitive() {
        Builtin::AnyUri => is_readable_uri(&text).then_some(text),
        Builtin::Decimal if is_for_dotnet => readable_number(base, text),
        Builtin::Float | Builtin::Double if is_for_dotnet => Some(without_overflow(base, text)),
        Builtin::Duration => {
            let fits =
                !has_huge_field(&text) && (!is_for_dotnet || Duration::parse(&text)?.days() <= MOST_DAYS);
            fits.then(|| with_plain_seconds(&text).into())
        }
        _ if base.is_moment() => {
            let fits = !is_leap_second(&text) && (!is_for_dotnet || is_in_dotnet_calendar(base, &text));
            fits.then(|| with_plain_seconds(&without_hour_24(&text)).into())
        }
        _ => Some(text),
    }
}

/// The same for a bound.
pub fn readable_bound(target: Target, base: Builtin, bound: &Facet) -> Option<Facet> {
    let text = readable_value(target, base, &bound.value).filter(|text| !wraps_around(base, text))?;
    let text = if misorders_offsets(target, base) { without_offset(&text)? } else { text.into() };
    Some(Facet::new(bound.kind, text))
}

/// Xerces-J drops the day into which an offset moves a time, so `17:00:00-08:00` comes before `02:00:00Z`. libxml2
/// puts a time with an offset a day after those without. Both compare the others correctly.
pub fn misorders_offsets(target: Target, base: Builtin) -> bool {
    target.avoids(MISORDERS_OFFSETS) && base == Builtin::Time
}

/// A pattern for the times that have an offset.
pub const WITH_OFFSET: &str = r"[^+\-]*[+\-][0-9:]*";

/// The same time in UTC, unless that lies in another day.
fn without_offset(time: &str) -> Option<String> {
    let Some((local, offset)) = time.split_once(['+', '-']) else { return Some(time.into()) };
    let minutes =
        |text: &str| Some(text.get(..2)?.parse::<i32>().ok()? * 60 + text.get(3..5)?.parse::<i32>().ok()?);
    let utc = minutes(local)? + if time.contains('+') { -minutes(offset)? } else { minutes(offset)? };
    (0..24 * 60).contains(&utc).then(|| format!("{:02}:{:02}{}Z", utc / 60, utc % 60, &local[5..]))
}

/// The nearest bound that allows more than an unreadable one and is readable, if there is one.
pub fn looser_bound(base: Builtin, bound: &Facet) -> Option<Facet> {
    let number = Decimal::parse(&bound.value).filter(|_| base.primitive() == Builtin::Decimal)?;
    let is_upper = bound.kind.is_upper_bound();
    let kind = if is_upper { FacetKind::MaxInclusive } else { FacetKind::MinInclusive };
    Some(Facet::new(kind, number.rounded(MOST_DIGITS, is_upper)?))
}

fn readable_number(base: Builtin, text: Cow<'_, str>) -> Option<Cow<'_, str>> {
    // .NET and libxml2 2.9 refuse any sign on an unsigned type.
    let has_odd_sign = base.derives_from(Builtin::UnsignedLong) && text.starts_with(['+', '-']);
    if !has_odd_sign && text.bytes().filter(u8::is_ascii_digit).count() <= MOST_DIGITS {
        return Some(text);
    }
    let number = Decimal::parse(&text)?;
    (number.total_digits() <= MOST_DIGITS).then(|| number.to_string().into())
}

/// .NET refuses a number that rounds to infinity.
fn without_overflow(base: Builtin, text: Cow<'_, str>) -> Cow<'_, str> {
    let overflows = match base {
        Builtin::Float => text.parse().is_ok_and(f32::is_infinite),
        _ => text.parse().is_ok_and(f64::is_infinite),
    };
    match overflows {
        true if text.starts_with('-') => "-INF".into(),
        true => "INF".into(),
        false => text,
    }
}

/// Xerces reads each field of a duration as a 32-bit integer, and xmlschema the sum of its months.
fn has_huge_field(duration: &str) -> bool {
    let whole = duration.split('.').next().unwrap_or(duration);
    whole.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() >= 10)
        || whole.split_once('Y').is_some_and(|(years, _)| years.trim_start_matches(['-', 'P']).len() >= 9)
}

/// Only Jing knows leap seconds.
fn is_leap_second(moment: &str) -> bool {
    moment.split(':').nth(2).is_some_and(|seconds| seconds.starts_with("60"))
}

/// .NET knows the years 1 to 9999, rounds seconds to seven places, and has no hour 24 to end a date.
fn is_in_dotnet_calendar(base: Builtin, moment: &str) -> bool {
    let has_year = matches!(base, Builtin::DateTime | Builtin::Date | Builtin::GYearMonth | Builtin::GYear);
    (!has_year || moment.bytes().take_while(u8::is_ascii_digit).count() == 4)
        && !moment.starts_with("9999-12-31T23:59:59.99999999")
        && !moment.contains("T24")
}

/// .NET refuses the time `24:00:00`, which is the same value as `00:00:00`.
fn without_hour_24(moment: &str) -> String {
    moment.strip_prefix("24:").map_or(moment.into(), |rest| format!("00:{rest}"))
}

/// Only Jing allows a point without digits on one side.
fn with_plain_seconds(text: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    match text.split_once('.') {
        Some((before, after)) if !after.starts_with(is_digit) => format!("{before}{after}"),
        Some((before, after)) if !before.ends_with(is_digit) => format!("{before}0.{after}"),
        _ => text.into(),
    }
}

/// Xerces-J sorts the first day of a month or a year last if it starts east of Greenwich.
fn wraps_around(base: Builtin, moment: &str) -> bool {
    let first = match base {
        Builtin::GDay => "---01+",
        Builtin::GMonth => "--01+",
        Builtin::GMonthDay => "--01-01+",
        _ => return false,
    };
    moment.strip_prefix(first).is_some_and(|offset| offset != "00:00")
}

fn is_readable_uri(text: &str) -> bool {
    let reference = text.split('#').next().unwrap_or(text);
    let Some((scheme, rest)) = uri::split_scheme(reference) else { return false };
    let (scheme, (authority, path)) = (scheme.unwrap_or("").to_ascii_lowercase(), uri::split_authority(rest));
    // .NET takes one letter before a colon, or whatever stands before a bar, for a drive.
    let is_drive = scheme.len() == 1 || text.contains('|');
    // libxml2 allows brackets only around a host.
    let has_stray_bracket = text.matches(['[', ']']).count() != authority.matches(['[', ']']).count();
    let has_readable_host = match scheme.as_str() {
        // .NET reads an address as a user and a host.
        "mailto" => !path.contains('@') || is_readable_server(path),
        // Xerces-J wants something after the slashes, and .NET a host unless it is a file.
        "file" if authority.is_empty() => rest != "//" && !rest.starts_with("//?"),
        _ => !rest.starts_with("//") || is_readable_server(authority),
    };
    !is_drive && !has_stray_bracket && has_readable_host
}

/// libxml2 knows no authority but a server, and no empty port. .NET wants a 16-bit port and a DNS name.
fn is_readable_server(authority: &str) -> bool {
    let (host, port) = uri::split_server(authority);
    let is_label = |label: &str| {
        !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
    };
    port.is_none_or(|port| is_digits(port) && port.parse::<u16>().is_ok())
        && match host.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
            Some(address) => address.parse::<Ipv6Addr>().is_ok(),
            None => host.strip_suffix('.').unwrap_or(host).split('.').all(is_label),
        }
}
