//! Strings, and lists of names and values.

use super::{Dialect, XPathPrinter};
use crate::support::collections::distinct;

/// Processors recurse once for each operand of a list, so a longer one is written in groups.
const LONGEST_LIST: usize = 40;
/// More values are written as one string, which is shorter and much quicker to parse.
const MOST_LISTED_VALUES: usize = 12;
/// The same in XPath 1.0, where each value takes a comparison.
const MOST_COMPARED_VALUES: usize = 2;

impl XPathPrinter<'_> {
    /// Whether `subject` is one of the texts, as an operand. A long list goes into a variable named like `stem`.
    pub(super) fn among_values(&mut self, subject: &str, texts: &[Box<str>], stem: &str) -> String {
        let texts = distinct(texts.iter().map(|text| &**text));
        // In XPath 1.0, a space in the subject would match the space between two words.
        self.among(subject, &format!("translate({subject}, ' ', '|')"), &texts, stem)
    }

    /// `word` is `subject` without spaces.
    pub(super) fn among(&mut self, subject: &str, word: &str, texts: &[&str], stem: &str) -> String {
        let is_xpath1 = self.dialect == Dialect::XPath1;
        let are_words =
            texts.iter().all(|text| !text.is_empty() && !text.contains([' ', '|', '\t', '\n', '\r']));
        if are_words && texts.len() > if is_xpath1 { MOST_COMPARED_VALUES } else { MOST_LISTED_VALUES } {
            let mut words = match is_xpath1 {
                true => self.literal(&format!(" {} ", texts.join(" "))),
                false => format!("tokenize({}, ' ')", string(&texts.join(" "))),
            };
            if texts.len() > MOST_LISTED_VALUES {
                words = self.global_variable(stem, &words).unwrap_or(words);
            }
            return match is_xpath1 {
                true => format!("contains({words}, concat(' ', {word}, ' '))"),
                false => format!("{subject} = {words}"),
            };
        }
        let literals: Vec<String> = texts.iter().map(|text| self.literal(text)).collect();
        if is_xpath1 {
            return parenthesized(
                literals.iter().map(|text| format!("{subject} = {text}")).collect(),
                " or ",
            );
        }
        let list = parenthesized(literals, ", ");
        let variable = (texts.len() > MOST_LISTED_VALUES).then(|| self.global_variable(stem, &list));
        format!("{subject} = {}", variable.flatten().unwrap_or(list))
    }

    pub(super) fn literal(&mut self, text: &str) -> String {
        if self.dialect != Dialect::XPath1 {
            return string(text);
        }
        let quoted = match (text.contains('\''), text.contains('"')) {
            (false, _) => format!("'{text}'"),
            (true, false) => format!("\"{text}\""),
            (true, true) => format!("concat('{}')", text.replace('\'', "', \"'\", '")),
        };
        // XPath 1.0 cannot spell a brace by its number, but the skeleton leaves those in a variable alone.
        let variable = text.contains(['{', '}']).then(|| self.global_variable("text", &quoted));
        variable.flatten().unwrap_or(quoted)
    }
}

/// The ISO skeleton copies a test into an attribute in which XSLT evaluates whatever stands in braces. So
/// they are spelled by their numbers, unless they hold just a count or a property.
pub(super) fn string(text: &str) -> String {
    let quoted = format!("'{}'", text.replace('\'', "''"));
    let is_inert = |inside: &str| {
        let is_number = |part: &str| part.parse::<u32>().is_ok();
        inside.split(',').all(is_number)
            || !inside.is_empty() && inside.chars().all(|c| c.is_ascii_alphabetic())
    };
    let is_safe = |part: &str| {
        part.split_once('}').is_some_and(|(inside, rest)| is_inert(inside) && !rest.contains('}'))
    };
    let mut parts = text.split('{');
    if parts.next().is_some_and(|first| !first.contains('}')) && parts.all(is_safe) {
        return quoted;
    }
    let spelled = quoted
        .replace('{', "', codepoints-to-string(123), '")
        .replace('}', "', codepoints-to-string(125), '");
    format!("concat({spelled})")
}

pub(super) fn list(items: Vec<String>, separator: &str) -> String {
    if items.len() <= LONGEST_LIST {
        return items.join(separator);
    }
    list(items.chunks(LONGEST_LIST).map(|group| format!("({})", group.join(separator))).collect(), separator)
}

pub(super) fn parenthesized(items: Vec<String>, separator: &str) -> String {
    if items.len() == 1 { list(items, separator) } else { format!("({})", list(items, separator)) }
}
