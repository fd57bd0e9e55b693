//! The white space in and around comments, documentation and annotations: which of it is only layout.

use rng2xsd_diagnostics::Span;

use super::File;
use crate::support::annotations::{XmlAttribute, XmlNode};
use crate::support::lexical;
use crate::support::names::XML_NAMESPACE;

const BLANKS: [char; 2] = [' ', '\t'];
/// Documentation that starts a line may indent a list or an example by so much, and mean it.
const DELIBERATE_INDENTATION: usize = 8;

pub fn lines(text: &str) -> Vec<&str> {
    text.split(['\n', '\r']).map(|line| line.trim_end_matches(BLANKS)).collect()
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(BLANKS).len()
}

fn common_indentation(lines: &[&str]) -> usize {
    lines.iter().filter(|line| !line.is_empty()).map(|line| indentation(line)).min().unwrap_or(0)
}

/// At least one line, without blank ones at either end or the indentation that all share. The first line
/// follows a tag, so its own indentation says nothing about the others.
pub fn dedented(text: &str) -> Vec<&str> {
    let mut lines = lines(text);
    let common = common_indentation(&lines[1..]);
    lines[0] = lines[0].trim_start_matches(BLANKS);
    lines[1..].iter_mut().for_each(|line| *line = line.get(common..).unwrap_or_default());
    trimmed(lines)
}

/// The same for a text whose first line is one like the others.
pub fn dedented_block(text: &str) -> Vec<&str> {
    let lines = lines(text);
    let common = common_indentation(&lines);
    trimmed(lines.into_iter().map(|line| line.get(common..).unwrap_or_default()).collect())
}

fn trimmed(lines: Vec<&str>) -> Vec<&str> {
    let first = lines.iter().position(|line| !line.is_empty()).unwrap_or(0);
    let last = lines.iter().rposition(|line| !line.is_empty()).unwrap_or(0);
    lines[first..=last].to_vec()
}

/// Whether the content is elements and comments, with no text but line breaks and indentation.
pub fn is_element_content(attributes: &[XmlAttribute], children: &[XmlNode]) -> bool {
    let is_layout = |child: &XmlNode| match child {
        XmlNode::Text(text) => text.is_empty() || (lexical::trim(text).is_empty() && text.contains('\n')),
        _ => true,
    };
    let preserves = |XmlAttribute { name, value, .. }: &XmlAttribute| {
        (&*name.namespace, &*name.local, value.as_str()) == (XML_NAMESPACE, "space", "preserve")
    };
    children.iter().all(is_layout) && !children.iter().all(is_text) && !attributes.iter().any(preserves)
}

pub fn is_text(node: &XmlNode) -> bool {
    matches!(node, XmlNode::Text(_))
}

impl File<'_> {
    /// Whether a blank line follows in the source.
    pub fn is_apart(&self, span: Span) -> bool {
        has_blank_line(self.source[span.range().end..].chars())
    }

    /// Whether `comment` hangs directly below the member at `member`, further indented than it.
    pub fn hangs_below(&self, comment: Span, member: Span) -> bool {
        let line_of = |span: Span| {
            let before = &self.source[..span.range().start];
            &before[before.rfind('\n').map_or(0, |end| end + 1)..]
        };
        !self.is_from_xml()
            && !has_blank_line(self.source[..comment.range().start].chars().rev())
            && indentation(line_of(comment)) > indentation(line_of(member))
    }

    /// The lines of the documentation at `span`.
    pub fn documentation_lines<'t>(&self, text: &'t str, span: Span) -> Vec<&'t str> {
        let lines = lines(text);
        if !self.is_from_xml() {
            return lines;
        }
        // Lines to the left of their tag were not indented to suit the XML.
        let before = self.source[..span.range().start].bytes().rev().take(DELIBERATE_INDENTATION);
        let column = before.take_while(|&byte| byte == b' ').count();
        let starts_at_tag = !lines[0].is_empty() && indentation(lines[0]) == 0;
        if starts_at_tag && common_indentation(&lines[1..]) < column {
            trimmed(lines)
        } else {
            dedented(text)
        }
    }
}

fn has_blank_line(text: impl Iterator<Item = char>) -> bool {
    text.take_while(|&c| lexical::is_space(c)).filter(|&c| c == '\n').nth(1).is_some()
}
