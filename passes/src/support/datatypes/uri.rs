//! The lexical space of `anyURI`: what is a URI reference once its odd characters are escaped.

use super::decimal::is_digits;

pub fn is_valid(text: &str) -> bool {
    let is_escape = |rest: &str| rest.get(..2).is_some_and(|hex| hex.bytes().all(|b| b.is_ascii_hexdigit()));
    let (reference, fragment) = text.split_once('#').unwrap_or((text, ""));
    let Some((scheme, rest)) = split_scheme(reference) else { return false };
    let (authority, path) = split_authority(rest);
    let is_opaque = scheme.is_some() && !rest.starts_with('/');
    text.split('%').skip(1).all(is_escape)
        && !fragment.contains('#')
        && (scheme.is_none() || !rest.is_empty())
        && (is_opaque || !path.contains(['[', ']']))
        && (!authority.contains(['[', ']']) || is_server(authority))
}

/// `None` if what stands before the colon is no scheme.
pub fn split_scheme(reference: &str) -> Option<(Option<&str>, &str)> {
    match reference.split_once(':').filter(|(before, _)| !before.contains(['/', '?'])) {
        None => Some((None, reference)),
        Some((scheme, rest)) => (scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c)))
        .then_some((Some(scheme), rest)),
    }
}

/// The authority and the path, without the query.
pub fn split_authority(rest: &str) -> (&str, &str) {
    let hierarchy = rest.split('?').next().unwrap_or(rest);
    match hierarchy.strip_prefix("//") {
        Some(after) => after.split_once('/').unwrap_or((after, "")),
        None => ("", hierarchy),
    }
}

/// The host and the port, without the user.
pub fn split_server(authority: &str) -> (&str, Option<&str>) {
    let address = authority.split_once('@').map_or(authority, |(_, address)| address);
    match address.rsplit_once(':') {
        Some((host, port)) if !port.contains(']') => (host, Some(port)),
        _ => (address, None),
    }
}

fn is_server(authority: &str) -> bool {
    let (host, port) = split_server(authority);
    port.is_none_or(is_digits)
        && match host.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
            Some(inner) => {
                inner.contains(':') && inner.chars().all(|c| c.is_ascii_hexdigit() || ":.".contains(c))
            }
            None => !host.contains(['[', ']', ':', '@']),
        }
}
