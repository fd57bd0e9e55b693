//! The small productions of XML, read from a file or from the replacement text of an entity.

use rng2xsd_diagnostics::codes::grammar::MALFORMED_XML;
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::{Result, Traced};
use crate::support::lexical::{is_space, is_xml_character};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub input: &'t Traced,
    pub at: usize,
}

pub enum Reference<'t> {
    Character(char),
    Entity(&'t str),
}

pub fn malformed(span: Span, label: impl Into<String>, help: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error(&MALFORMED_XML, "this file is not well-formed XML");
    error.with_label(span, label).with_help(help).into()
}

impl<'t> Cursor<'t> {
    pub fn new(input: &'t Traced) -> Cursor<'t> {
        Cursor { input, at: 0 }
    }

    pub fn rest(&self) -> &'t str {
        &self.input.text[self.at..]
    }

    pub fn span_from(&self, start: usize) -> Span {
        self.input.span(start..self.at)
    }

    /// An error at the next character.
    pub fn expected(&self, what: &str, help: &str) -> Box<Diagnostic> {
        let width = self.rest().chars().next().map_or(0, char::len_utf8);
        malformed(self.input.span(self.at..self.at + width), format!("expected {what}"), help)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Whether there was any.
    pub fn skip_space(&mut self) -> bool {
        !self.take_while(is_space).is_empty()
    }

    /// Moves past the next `end`, if there is one.
    pub fn skip_through(&mut self, end: &str) -> Option<()> {
        self.at += self.rest().find(end)? + end.len();
        Some(())
    }

    /// Takes in everything beyond ASCII, which the XML parser checks where it matters.
    pub fn name_token(&mut self) -> Option<&'t str> {
        let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | ':' | '.' | '-' | '\u{80}'..);
        Some(self.take_while(is_part)).filter(|name| !name.is_empty())
    }

    pub fn name(&mut self) -> Option<&'t str> {
        let starts_badly = self.rest().starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '-'));
        if starts_badly { None } else { self.name_token() }
    }

    /// The range between two quotes.
    pub fn literal(&mut self) -> Option<std::ops::Range<usize>> {
        let quote = self.rest().chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let start = self.at + 1;
        let end = start + self.rest()[1..].find(quote)?;
        self.at = end + 1;
        Some(start..end)
    }

    /// At a `&`.
    pub fn reference(&mut self) -> Result<Reference<'t>> {
        let start = self.at;
        let radix = if self.eat("&#x") { Some(16) } else { self.eat("&#").then_some(10) };
        let reference = match radix {
            Some(radix) => u32::from_str_radix(self.take_while(|digit| digit.is_digit(radix)), radix)
                .ok()
                .and_then(char::from_u32)
                .filter(|&character| is_xml_character(character))
                .map(Reference::Character),
            None => {
                self.at += 1;
                self.name().map(Reference::Entity)
            }
        };
        let is_closed = self.eat(";");
        reference.filter(|_| is_closed).ok_or_else(|| match radix {
            Some(_) => malformed(
                self.span_from(start),
                "this is no reference to a character of XML",
                "write it as in `&#233;` or `&#xE9;`",
            ),
            None => malformed(self.span_from(start), "malformed entity reference", "write `&` as `&amp;`"),
        })
    }
}
