//! Copies what follows the DOCTYPE, with entities replaced and default attributes added.
//!
//! The XML parser checks the result. Only what it could no longer see is checked here: that each entity holds
//! whole elements.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, Reference, malformed};
use super::entities::{Entities, Kind, predefined};
use super::{Expander, Result, Traced};

impl Expander {
    pub(super) fn document(&mut self, mut cursor: Cursor) -> Result<()> {
        self.content(&mut cursor, false)?;
        self.output.copy(cursor.input, cursor.at..cursor.input.text.len());
        Ok(())
    }

    /// Stops before broken markup. Returns whether it got to the end with all elements closed.
    fn content(&mut self, cursor: &mut Cursor, in_entity: bool) -> Result<bool> {
        let mut depth = 0usize;
        loop {
            let start = cursor.at;
            cursor.take_while(|character| !matches!(character, '<' | '&' | '\r'));
            self.output.copy(cursor.input, start..cursor.at);
            let (start, mut ahead) = (cursor.at, *cursor);
            let verbatim = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("</", ">")];
            if let Some((open, end)) = verbatim.into_iter().find(|(open, _)| ahead.eat(open)) {
                let is_end_tag = open == "</";
                if ahead.skip_through(end).is_none() || (is_end_tag && depth == 0) {
                    return Ok(false);
                }
                depth -= usize::from(is_end_tag);
                self.output.copy(cursor.input, start..ahead.at);
            } else if ahead.eat("\r") {
                // It came from a character reference, and must not be taken for the end of a line.
                self.output.push("&#13;", ahead.span_from(start));
            } else if ahead.rest().starts_with('&') && (in_entity || depth > 0) {
                self.reference(&mut ahead)?;
            } else if let Some(tag) = StartTag::read(&mut ahead) {
                depth += usize::from(!tag.is_empty);
                self.start_tag(cursor.input, &tag)?;
            } else {
                return Ok(cursor.rest().is_empty() && depth == 0);
            }
            *cursor = ahead;
        }
    }

    fn reference(&mut self, cursor: &mut Cursor) -> Result<()> {
        let start = cursor.at;
        match cursor.reference()? {
            Reference::Entity(name) if predefined(name).is_none() => {
                let span = cursor.span_from(start);
                let text = self.entities.enter(Kind::General, name, span)?;
                if !self.content(&mut Cursor::new(&text), true)? {
                    let help =
                        "what starts in an entity must end in it; write a `<` that starts no tag as `&lt;`";
                    return Err(malformed(
                        span,
                        format!("the markup in the entity `{name}` is incomplete"),
                        help,
                    ));
                }
                self.entities.leave();
            }
            _ => self.output.copy(cursor.input, start..cursor.at),
        }
        Ok(())
    }

    fn start_tag(&mut self, input: &Traced, tag: &StartTag) -> Result<()> {
        let Expander { output, entities, attribute_lists } = self;
        let (list, mut copied) = (attribute_lists.get(tag.name), tag.range.start);
        for (name, value) in &tag.attributes {
            let is_tokenized = list.is_some_and(|list| list.is_tokenized.get(*name) == Some(&true));
            if is_tokenized || input.text[value.clone()].contains(['&', '\r']) {
                output.copy(input, copied..value.start - 1);
                quoted(entities, input, value.clone(), is_tokenized, output)?;
                copied = value.end + 1;
            }
        }
        let closing = tag.range.end - 1 - usize::from(tag.is_empty);
        output.copy(input, copied..closing);
        if let Some(list) = list {
            let given: FxHashSet<&str> = tag.attributes.iter().map(|&(name, _)| name).collect();
            for (_, default) in list.defaults.iter().filter(|(name, _)| !given.contains(name.as_str())) {
                entities.count(default.text.len(), input.span(tag.range.clone()))?;
                output.copy(default, 0..default.text.len());
            }
        }
        output.copy(input, closing..tag.range.end);
        Ok(())
    }
}

struct StartTag<'t> {
    range: Range<usize>,
    name: &'t str,
    /// Each name, and the range of its value.
    attributes: Vec<(&'t str, Range<usize>)>,
    is_empty: bool,
}

impl<'t> StartTag<'t> {
    fn read(cursor: &mut Cursor<'t>) -> Option<StartTag<'t>> {
        let start = cursor.at;
        cursor.eat("<").then_some(())?;
        let (name, mut attributes) = (cursor.name()?, Vec::new());
        while cursor.skip_space()
            && let Some(attribute) = cursor.name()
        {
            cursor.skip_space();
            cursor.eat("=").then_some(())?;
            cursor.skip_space();
            attributes.push((attribute, cursor.literal()?));
        }
        let is_empty = cursor.eat("/");
        cursor.eat(">").then_some(StartTag { range: start..cursor.at, name, attributes, is_empty })
    }
}

/// Writes the value that stands at `range`, between quotes, so that the XML parser reads it as it is meant.
pub fn quoted(
    entities: &mut Entities,
    input: &Traced,
    range: Range<usize>,
    is_tokenized: bool,
    output: &mut Traced,
) -> Result<()> {
    let mut value = String::new();
    entities.attribute_value(input, range.clone(), &mut value)?;
    if is_tokenized {
        value = value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ");
    }
    let mut escaped = String::with_capacity(value.len());
    for character in value.chars() {
        match character {
            '&' | '<' | '"' | '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    output.push("\"", input.span(range.start - 1..range.start));
    output.push(&escaped, input.span(range.clone()));
    output.push("\"", input.span(range.end..range.end + 1));
    Ok(())
}
