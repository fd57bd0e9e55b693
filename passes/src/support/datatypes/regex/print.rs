//! Writes regular expressions and literal text so that every XSD or XPath processor reads them alike.

use super::class::block_ranges;
use super::respell::{group_depth, respell};
use super::{Class, Regex};
use crate::support::quirks::datatypes::{self as quirks, LARGEST_COUNT};

/// An XSD pattern that matches just `text`.
pub fn escape(text: &str) -> String {
    escaped(text, SPECIAL)
}

/// The same for an XPath expression, without anchors.
pub fn escape_xpath(text: &str) -> String {
    escaped(text, SPECIAL_IN_XPATH)
}

/// The characters of `text` as the members of a class.
pub fn escape_in_class(text: &str) -> String {
    escaped(text, SPECIAL_IN_CLASS)
}

/// An XSD pattern as the second argument of XPath 2.0's `matches`, anchored. It needs no flags.
pub fn to_xpath(pattern: &str) -> Option<String> {
    let mut printer = Printer { special: SPECIAL_IN_XPATH, text: "^".into(), mended: false };
    printer.operand(&Regex::parse(pattern).ok()?);
    Some(printer.text + "$")
}

/// The pattern as it is, unless some processor refuses or misreads it: then an equal one.
pub fn portable(pattern: &str) -> String {
    let Ok(regex) = Regex::parse(pattern) else { return pattern.into() };
    let mut printer = Printer { special: SPECIAL, text: String::new(), mended: false };
    // Printing leaves out the needless groups.
    printer.mended = group_depth(pattern) > quirks::DEEPEST_GROUPS;
    printer.regex(&regex);
    respell(if printer.mended { &printer.text } else { pattern }, quirks::respelled_in_pattern)
}

const SPECIAL: &str = "\\|.?*+(){}[]";
const SPECIAL_IN_XPATH: &str = "\\|.?*+(){}[]^$";
const SPECIAL_IN_CLASS: &str = "\\[]^-";

fn escaped(text: &str, special: &str) -> String {
    let mut result = String::new();
    text.chars().for_each(|c| push_escaped(&mut result, c, special));
    result
}

fn push_escaped(text: &mut String, c: char, special: &str) {
    match c {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        _ if special.contains(c) => text.extend(['\\', c]),
        _ => text.push(c),
    }
}

/// Whether two of the members are such as `\s` and `\S`, which together hold every character.
fn has_complements(items: &[Class]) -> bool {
    let has = |letter| items.iter().any(|item| matches!(item, &Class::Escape(own) if own == letter));
    "sicdw".chars().any(|letter| has(letter) && has(letter.to_ascii_uppercase()))
}

/// The pattern for a range or a block that lies beyond U+FFFF.
fn supplementary(member: &Class) -> Option<String> {
    match *member {
        Class::Range(first, last) => quirks::supplementary_range(first, last),
        Class::Block { name, negated: false } => {
            let range = block_ranges(name).next()?;
            quirks::supplementary_range(char::from_u32(*range.start())?, char::from_u32(*range.end())?)
        }
        _ => None,
    }
}

struct Printer {
    special: &'static str,
    text: String,
    /// Whether it had to write something in another way.
    mended: bool,
}

impl Printer {
    fn regex(&mut self, regex: &Regex) {
        match regex {
            Regex::Class(class) if self.special == SPECIAL => self.portable_class(class),
            Regex::Class(class) => self.class(class, self.special),
            Regex::Sequence(parts) => parts.iter().for_each(|part| self.operand(part)),
            Regex::Choice(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    self.text.extend((index > 0).then_some('|'));
                    self.regex(branch);
                }
            }
            &Regex::Repeat { ref inner, min, max } => {
                match **inner {
                    Regex::Class(_) => self.regex(inner),
                    _ => self.group(inner),
                }
                self.mended |= max.unwrap_or(min) > LARGEST_COUNT;
                self.text += &match (min.min(LARGEST_COUNT), max.filter(|&max| max <= LARGEST_COUNT)) {
                    (0, Some(1)) => "?".into(),
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) if min == max => format!("{{{min}}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
            }
        }
    }

    /// A part of a sequence.
    fn operand(&mut self, regex: &Regex) {
        if let Regex::Choice(_) = regex { self.group(regex) } else { self.regex(regex) }
    }

    fn group(&mut self, regex: &Regex) {
        self.text.push('(');
        self.regex(regex);
        self.text.push(')');
    }

    /// Takes the members that a validator would misread out of their brackets.
    fn portable_class(&mut self, class: &Class) {
        let (items, negated) = match class {
            Class::Brackets { items, negated, subtracted: None } if !has_complements(items) => {
                (&items[..], *negated)
            }
            Class::Block { negated: false, .. } => (std::slice::from_ref(class), false),
            _ => return self.class(class, SPECIAL),
        };
        let (apart, rest): (Vec<Class>, Vec<Class>) = items
            .iter()
            .cloned()
            .partition(|item| quirks::misreads_in_brackets(item) || supplementary(item).is_some());
        let rest =
            (!rest.is_empty()).then_some(Class::Brackets { items: rest, negated: false, subtracted: None });
        match (&apart[..], negated) {
            ([_, ..], false) => {
                self.text.push('(');
                for (index, branch) in rest.iter().chain(&apart).enumerate() {
                    self.text.extend((index > 0).then_some('|'));
                    match supplementary(branch) {
                        Some(pattern) => self.text += &pattern,
                        None => self.class(branch, SPECIAL),
                    }
                }
                self.text.push(')');
            }
            (&[Class::Category { name, .. }], true) => {
                let items = vec![Class::Category { name, negated: false }];
                self.class(
                    &Class::Brackets { items, negated: false, subtracted: rest.map(Box::new) },
                    SPECIAL,
                );
            }
            _ => return self.class(class, SPECIAL),
        }
        self.mended = true;
    }

    fn class(&mut self, class: &Class, special: &str) {
        let property = |negated: bool| if negated { "\\P" } else { "\\p" };
        match *class {
            Class::Char(c) => push_escaped(&mut self.text, c, special),
            Class::Range(first, last) => self.range(first, last),
            // XPath 2.0 lets the dot match a carriage return.
            Class::Dot if special == SPECIAL_IN_XPATH => self.text += "[^\\n\\r]",
            Class::Dot => self.text.push('.'),
            Class::Escape(letter) => self.text.extend(['\\', letter]),
            Class::Category { name, negated } => self.text.extend([property(negated), "{", name, "}"]),
            Class::Block { name, negated } => self.text.extend([property(negated), "{Is", name, "}"]),
            Class::Brackets { ref items, negated: true, .. } if has_complements(items) => {
                self.mended = true;
                self.text += quirks::NOTHING;
            }
            Class::Brackets { ref items, negated, ref subtracted } => {
                self.text += if negated { "[^" } else { "[" };
                items.iter().for_each(|item| self.class(item, SPECIAL_IN_CLASS));
                if let Some(subtracted) = subtracted {
                    self.text.push('-');
                    self.class(subtracted, SPECIAL_IN_CLASS);
                }
                self.text.push(']');
            }
        }
    }

    /// The ends that a validator would misread stand alone.
    fn range(&mut self, first: char, last: char) {
        let needs_escape = quirks::misreads_as_range_end;
        let is_xml = |c: &char| *c >= ' ' || matches!(c, '\t' | '\n' | '\r');
        let start = (first..=last).find(|&c| !needs_escape(c));
        let end = (first..=last).rfind(|&c| !needs_escape(c));
        let alone =
            |range: &mut dyn Iterator<Item = char>| escape_in_class(&String::from_iter(range.filter(is_xml)));
        self.mended |= start != Some(first) || end != Some(last);
        match start.zip(end) {
            None => self.text += &alone(&mut (first..=last)),
            Some((start, end)) => {
                self.text += &alone(&mut (first..start));
                self.text.extend([start, '-', end]);
                self.text += &alone(&mut (end..=last).skip(1));
            }
        }
    }
}
