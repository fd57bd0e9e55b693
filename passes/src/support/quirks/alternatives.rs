//! What Xerces-J makes of `xs:alternative`.
//!
//! At its default settings it reads only the subset of XPath that XSD 1.1 requires, and not all of that. It takes
//! an empty attribute for an absent one, and a whole test fails if it compares an attribute that is absent. So a
//! test can ask only for attributes that are there, and the other elements must fall to a later alternative.

quirks! {
    /// Xerces-J reads only a subset of XPath in `xs:alternative`, and takes an empty attribute for an absent one.
    READS_FEW_TESTS in XercesJ11 { case: "merge-elements/alternatives-for-xerces.rnc",
        remedy: "Tests `@k = @k` and `xs:token(@k) = xs:token('x')`" }
    /// In `xs:alternative`, Xerces-J reads no empty value, no character beyond Latin-1, and no name that is a
    /// keyword, is not ASCII or has the prefix `xml`.
    READS_FEW_WORDS in XercesJ11 { case: "merge-elements/alternatives-unreadable.rnc",
        remedy: "Puts that variant last, or uses an assertion" }
}

/// Its parser takes only ASCII for names, and none of XPath's keywords.
pub fn reads_name(name: &str) -> bool {
    name.is_ascii() && !["and", "or", "cast", "as"].contains(&name)
}

/// It finds no attribute with the prefix `xml`, declared or not.
pub fn reads_prefix(prefix: &str) -> bool {
    reads_name(prefix) && prefix != "xml"
}

/// Its parser takes neither an empty literal, nor an escaped quote, nor every character beyond Latin-1.
pub fn reads_literal(text: &str) -> bool {
    let has_both_quotes = text.contains('\'') && text.contains('"');
    !text.is_empty() && !has_both_quotes && text.chars().all(|c| c <= '\u{FF}')
}

/// A test that holds for an empty attribute too.
pub fn is_present(attribute: &str) -> String {
    format!("{attribute} = {attribute}")
}

/// The subset has no `normalize-space`, and Xerces-J finds no token equal to a string.
pub fn has_value(attribute: &str, value: &str) -> String {
    let quote = if value.contains('\'') { '"' } else { '\'' };
    format!("xs:token({attribute}) = xs:token({quote}{value}{quote})")
}

/// Joins one or more tests in pairs, since its parser takes no third operand of `and` or `or`.
pub fn joined(tests: &[String], operator: &str, is_operand: bool) -> String {
    if let [only] = tests {
        return only.clone();
    }
    let (first, rest) = tests.split_at(tests.len() / 2);
    let both = format!("{} {operator} {}", joined(first, operator, true), joined(rest, operator, true));
    if is_operand { format!("({both})") } else { both }
}
