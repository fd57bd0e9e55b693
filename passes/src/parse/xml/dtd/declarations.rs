//! The DOCTYPE and the declarations of its internal subset.

use std::ops::Range;

use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashMap;

use super::content::quoted;
use super::cursor::{Cursor, Reference, malformed};
use super::entities::{Entity, Kind};
use super::{Expander, Result, Traced};
use crate::support::lexical::{is_space, is_xml_character};

const DOCTYPE: &str = "write `<!DOCTYPE name [ declarations ]>`";
const ENTITY: &str = "write `<!ENTITY name \"text\">`";
const ATTLIST: &str = "write `<!ATTLIST element attribute CDATA \"default\">`";
const ELEMENT: &str = "write `<!ELEMENT name (children)>`";
const NOTATION: &str = "write `<!NOTATION name SYSTEM \"URI\">`";
const PERCENT: &str = "in the internal subset, a parameter entity stands only between declarations; \
                       write a percent sign as `&#37;`";

/// What the DTD says about the attributes of one element.
#[derive(Default)]
pub struct AttributeList {
    /// For each, whether its type is other than CDATA, so that its spaces collapse.
    pub is_tokenized: FxHashMap<String, bool>,
    /// Each name with its text for a start tag.
    pub defaults: Vec<(String, Traced)>,
}

impl Expander {
    pub(super) fn doctype(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.eat("<!DOCTYPE");
        cursor.spaced_name(DOCTYPE)?;
        cursor.skip_space();
        self.entities.external_subset = cursor.external_identifier(false, DOCTYPE)?;
        cursor.skip_space();
        if cursor.eat("[") {
            self.declarations(cursor)?;
            let is_closed = cursor.eat("]");
            cursor.require(is_closed, "a declaration or `]`", DOCTYPE)?;
        }
        cursor.close(DOCTYPE)
    }

    /// Stops before the first thing that is no declaration.
    fn declarations(&mut self, cursor: &mut Cursor) -> Result<()> {
        loop {
            cursor.skip_space();
            let start = cursor.at;
            if cursor.eat("<!ENTITY") {
                self.entity(cursor)?;
            } else if cursor.eat("<!ATTLIST") {
                self.attribute_list(cursor)?;
            } else if cursor.eat("<!ELEMENT") {
                cursor.element_declaration()?;
            } else if cursor.eat("<!NOTATION") {
                cursor.notation_declaration()?;
            } else if cursor.eat("%") {
                self.parameter_reference(cursor, start)?;
            } else if let Some((_, end)) =
                [("<!--", "-->"), ("<?", "?>")].iter().find(|form| cursor.eat(form.0))
            {
                let unclosed =
                    || malformed(cursor.span_from(start), "this is not closed", &format!("add `{end}`"));
                cursor.at += cursor.rest().find(end).ok_or_else(unclosed)? + end.len();
                self.output.copy(cursor.input, start..cursor.at);
            } else {
                return Ok(());
            }
        }
    }

    fn parameter_reference(&mut self, cursor: &mut Cursor, start: usize) -> Result<()> {
        let name = cursor.name().filter(|_| cursor.eat(";"));
        let name = name.ok_or_else(|| cursor.expected("a name and `;`", "write `%name;`"))?;
        let text = self.entities.enter(Kind::Parameter, name, cursor.span_from(start))?;
        let mut inner = Cursor::new(&text);
        self.declarations(&mut inner)?;
        let help =
            "a parameter entity in the internal subset holds whole declarations, and no `<![` sections";
        inner.require(inner.rest().is_empty(), "a declaration", help)?;
        self.entities.leave();
        Ok(())
    }

    fn entity(&mut self, cursor: &mut Cursor) -> Result<()> {
        let mut ahead = *cursor;
        let kind = if ahead.skip_space() && ahead.eat("%") { Kind::Parameter } else { Kind::General };
        if let Kind::Parameter = kind {
            *cursor = ahead;
        }
        let name = cursor.spaced_name(ENTITY)?;
        cursor.space(ENTITY)?;
        let entity = match cursor.external_identifier(false, ENTITY)? {
            Some(identifier) => {
                if matches!(kind, Kind::General) && cursor.skip_space() && cursor.eat("NDATA") {
                    cursor.spaced_name(ENTITY)?;
                }
                Entity::External(identifier)
            }
            None => {
                Entity::Internal(replacement_text(cursor.input, cursor.required_literal(ENTITY)?)?.into())
            }
        };
        self.entities.declare(kind, name, entity);
        cursor.close(ENTITY)
    }

    fn attribute_list(&mut self, cursor: &mut Cursor) -> Result<()> {
        let element = cursor.spaced_name(ATTLIST)?;
        while cursor.skip_space() {
            let start = cursor.at;
            let Some(name) = cursor.name() else { break };
            let name_span = cursor.span_from(start);
            cursor.space(ATTLIST)?;
            let is_tokenized = cursor.attribute_type()?;
            cursor.space(ATTLIST)?;
            let mut default = None;
            if !cursor.eat("#REQUIRED") && !cursor.eat("#IMPLIED") {
                if cursor.eat("#FIXED") {
                    cursor.space(ATTLIST)?;
                }
                let range = cursor.required_literal(ATTLIST)?;
                let mut text = Traced::new(name_span.file);
                text.push(&format!(" {name}="), name_span);
                quoted(&mut self.entities, cursor.input, range, is_tokenized, &mut text)?;
                default = Some((name.to_owned(), text));
            }
            // The first declaration of an attribute counts.
            let list = self.attribute_lists.entry(element.into()).or_default();
            if !list.is_tokenized.contains_key(name) {
                list.is_tokenized.insert(name.into(), is_tokenized);
                list.defaults.extend(default);
            }
        }
        cursor.close(ATTLIST)
    }
}

/// Section 4.5: references to characters are replaced at once, and those to entities where the text is used.
fn replacement_text(input: &Traced, range: Range<usize>) -> Result<Traced> {
    let mut text = Traced::new(input.span(range.clone()).file);
    let mut cursor = Cursor { input, at: range.start };
    while let Some(length) = input.text[cursor.at..range.end].find(['&', '%']) {
        let start = cursor.at + length;
        text.copy(input, cursor.at..start);
        cursor.at = start;
        if cursor.eat("%") {
            return Err(malformed(cursor.span_from(start), "`%` cannot stand in an entity's text", PERCENT));
        }
        match cursor.reference()? {
            Reference::Character(character) => text.push(&character.to_string(), cursor.span_from(start)),
            Reference::Entity(_) => text.copy(input, start..cursor.at),
        }
    }
    text.copy(input, cursor.at..range.end);
    Ok(text)
}

impl<'t> Cursor<'t> {
    fn require(&self, is_there: bool, what: &str, help: &str) -> Result<()> {
        let help = if self.rest().starts_with('%') { PERCENT } else { help };
        if is_there { Ok(()) } else { Err(self.expected(what, help)) }
    }

    fn space(&mut self, help: &str) -> Result<()> {
        let is_there = self.skip_space();
        self.require(is_there, "white space", help)
    }

    fn spaced_name(&mut self, help: &str) -> Result<&'t str> {
        self.space(help)?;
        let name = self.name();
        self.require(name.is_some(), "a name", help).map(|()| name.unwrap_or_default())
    }

    fn required_literal(&mut self, help: &str) -> Result<Range<usize>> {
        let range = self.literal();
        self.require(range.is_some(), "text between quotes", help)?;
        let range = range.unwrap_or_default();
        match self.input.text[range.clone()].find(|character| !is_xml_character(character)) {
            Some(offset) => {
                Err(Cursor { at: range.start + offset, ..*self }.expected("a character of XML", "remove it"))
            }
            None => Ok(range),
        }
    }

    fn close(&mut self, help: &str) -> Result<()> {
        self.skip_space();
        let is_there = self.eat(">");
        self.require(is_there, "`>`", help)
    }

    fn external_identifier(&mut self, may_lack_uri: bool, help: &str) -> Result<Option<Span>> {
        let (start, is_public) = (self.at, self.eat("PUBLIC"));
        if !is_public && !self.eat("SYSTEM") {
            return Ok(None);
        }
        self.space(help)?;
        let first = self.required_literal(help)?;
        let is_odd = |c: char| !c.is_ascii_alphanumeric() && !" \r\n-'()+,./:=?;!*#@$_%".contains(c);
        if is_public && let Some(offset) = self.input.text[first.clone()].find(is_odd) {
            let place = Cursor { at: first.start + offset, ..*self };
            return Err(place.expected("a character of a public identifier", "remove it"));
        }
        if is_public && !(may_lack_uri && self.rest().trim_start_matches(is_space).starts_with('>')) {
            self.space(help)?;
            self.required_literal(help)?;
        }
        Ok(Some(self.span_from(start)))
    }

    /// Whether it is other than CDATA.
    fn attribute_type(&mut self) -> Result<bool> {
        let before = *self;
        match self.name() {
            Some("CDATA") => return Ok(false),
            Some("ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS") => {
                return Ok(true);
            }
            Some("NOTATION") => self.space(ATTLIST)?,
            _ => *self = before,
        }
        let is_open = self.eat("(");
        self.require(is_open, "the type of the attribute", ATTLIST)?;
        loop {
            self.skip_space();
            let has_token = self.name_token().is_some();
            self.skip_space();
            if has_token && self.eat(")") {
                return Ok(true);
            }
            let goes_on = has_token && self.eat("|");
            self.require(goes_on, "names with `|` between them, and then `)`", ATTLIST)?;
        }
    }

    /// Nothing depends on the content model, so only its tokens and parentheses are checked.
    fn element_declaration(&mut self) -> Result<()> {
        self.spaced_name(ELEMENT)?;
        self.space(ELEMENT)?;
        if !self.eat("EMPTY") && !self.eat("ANY") {
            let mut depth = usize::from(self.eat("("));
            self.require(depth > 0, "a content model", ELEMENT)?;
            while depth > 0 {
                self.skip_space();
                let mark =
                    ["(", ")", "|", ",", "?", "*", "+", "#PCDATA"].into_iter().find(|mark| self.eat(mark));
                let is_token = mark.is_some() || self.name().is_some();
                self.require(is_token, "`)`", ELEMENT)?;
                depth = depth + usize::from(mark == Some("(")) - usize::from(mark == Some(")"));
            }
            _ = self.eat("?") || self.eat("*") || self.eat("+");
        }
        self.close(ELEMENT)
    }

    fn notation_declaration(&mut self) -> Result<()> {
        self.spaced_name(NOTATION)?;
        self.space(NOTATION)?;
        let identifier = self.external_identifier(true, NOTATION)?;
        self.require(identifier.is_some(), "`SYSTEM` or `PUBLIC`", NOTATION)?;
        self.close(NOTATION)
    }
}
