//! The only ways from a string to HTML.

use rng2xsd_diagnostics::render::printable;

/// Text that is safe between tags and in a quoted attribute. Control characters become visible.
pub(super) fn text(raw: &str) -> String {
    let mut escaped = String::with_capacity(raw.len());
    for character in printable(raw).chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The same for a message, in which backticks enclose code.
pub(super) fn prose(raw: &str) -> String {
    let part = |(index, part)| if index % 2 == 1 { code(part) } else { text(part) };
    raw.split('`').enumerate().map(part).collect()
}

pub(super) fn code(raw: &str) -> String {
    format!("<code>{}</code>", text(raw))
}

pub(super) fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
