//! The notation of the dumps of levels 1 and 2: close to the compact syntax.

use std::fmt::{self, Write};

use super::ast::Operator;
use crate::support::annotations::{Annotation, Annotations, XmlAttribute, XmlElement, XmlName, XmlNode};

const WIDTH: usize = 100;

/// Text that is put on one line if it fits, and else broken at its outermost level.
pub enum Layout {
    Word(String),
    /// Parts with nothing between them.
    Row(Vec<Layout>),
    /// Parts with a separator between them, and brackets around them.
    Block {
        open: &'static str,
        separator: &'static str,
        parts: Vec<Layout>,
        close: &'static str,
    },
    /// Parts on lines of their own, between braces.
    Lines(Vec<Layout>),
}

impl<T: Into<String>> From<T> for Layout {
    fn from(word: T) -> Layout {
        Layout::Word(word.into())
    }
}

impl Layout {
    /// `head { content }`
    pub fn braces(head: impl Into<Layout>, content: Layout) -> Layout {
        let (separator, parts) = match content {
            Layout::Block { open: "(", separator, parts, .. } => (separator, parts),
            content => ("", vec![content]),
        };
        Layout::Row(vec![head.into(), Layout::Block { open: " { ", separator, parts, close: " }" }])
    }

    pub fn join(operator: Operator, parts: impl IntoIterator<Item = Layout>) -> Layout {
        let separator = match operator {
            Operator::Group => ", ",
            Operator::Interleave => " & ",
            Operator::Choice => " | ",
        };
        Layout::Block { open: "(", separator, parts: parts.into_iter().collect(), close: ")" }
    }

    pub fn suffixed(self, suffix: impl Into<Layout>) -> Layout {
        Layout::Row(vec![self, suffix.into()])
    }

    /// `(self - except)`
    pub fn except(self, except: Option<Layout>) -> Layout {
        match except {
            Some(except) => {
                Layout::Block { open: "(", separator: " - ", parts: vec![self, except], close: ")" }
            }
            None => self,
        }
    }

    /// `name = body`, or `|=` or `&=`.
    pub fn definition(name: &str, combine: Option<Operator>, body: Layout) -> Layout {
        let assignment = match combine {
            None => "=",
            Some(Operator::Choice) => "|=",
            Some(_) => "&=",
        };
        let body = match body {
            Layout::Block { open: "(", separator, parts, .. } => {
                Layout::Block { open: " ", separator, parts, close: "" }
            }
            body => Layout::Row(vec![" ".into(), body]),
        };
        Layout::Row(vec![format!("{name} {assignment}").into(), body])
    }

    /// `name { parameter = "value" }`
    pub fn datatype<'a>(name: String, parameters: impl Iterator<Item = (&'a str, &'a str)>) -> Layout {
        let parts: Vec<Layout> =
            parameters.map(|(name, value)| format!("{name} = {}", quoted(value)).into()).collect();
        if parts.is_empty() {
            return name.into();
        }
        Layout::from(name).suffixed(Layout::Block { open: " { ", separator: " ", parts, close: " }" })
    }

    pub fn annotations(annotations: &Annotations) -> Layout {
        Layout::Block {
            open: "[",
            separator: " ",
            parts: annotations.iter().map(annotation).collect(),
            close: "]",
        }
    }

    pub fn annotated(self, annotations: &Annotations) -> Layout {
        if annotations.is_empty() {
            self
        } else {
            Layout::Row(vec![Layout::annotations(annotations), " ".into(), self])
        }
    }

    /// What is left of `room` after this, on one line.
    fn fits(&self, room: usize) -> Option<usize> {
        let all = |parts: &[Layout], room| parts.iter().try_fold(room, |room, part| part.fits(room));
        match self {
            Layout::Word(word) => room.checked_sub(word.chars().count()),
            Layout::Row(parts) => all(parts, room),
            Layout::Block { open, separator, parts, close } => all(
                parts,
                room.checked_sub(open.len() + separator.len() * parts.len().saturating_sub(1) + close.len())?,
            ),
            Layout::Lines(_) => None,
        }
    }

    fn write(&self, out: &mut String, indent: usize) {
        let new_line = |out: &mut String, indent: usize| {
            out.truncate(out.trim_end_matches(' ').len());
            out.push('\n');
            out.extend(std::iter::repeat_n(' ', indent.min(WIDTH)));
        };
        let column = out.chars().rev().take(WIDTH).take_while(|&c| c != '\n').count();
        match self {
            Layout::Word(word) => out.push_str(word),
            Layout::Row(parts) => parts.iter().for_each(|part| part.write(out, indent)),
            Layout::Block { open, separator, parts, close } => {
                let is_broken = self.fits(WIDTH - column).is_none();
                for (index, part) in parts.iter().enumerate() {
                    out.push_str(if index == 0 { open } else { separator });
                    if is_broken {
                        new_line(out, indent + 2);
                    }
                    part.write(out, indent + 2);
                }
                if is_broken && !close.is_empty() {
                    new_line(out, indent);
                }
                out.push_str(if is_broken { close.trim_start() } else { close });
            }
            Layout::Lines(lines) => {
                out.push_str(" {");
                for line in lines {
                    new_line(out, indent + 2);
                    line.write(out, indent + 2);
                }
                new_line(out, indent);
                out.push('}');
            }
        }
    }
}

/// The layout and a line feed.
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::new();
        self.write(&mut out, 0);
        writeln!(f, "{out}")
    }
}

pub fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        if character == '"' || character.is_control() {
            let _ = write!(out, "\\x{{{:X}}}", u32::from(character));
        } else {
            out.push(character);
        }
    }
    out + "\""
}

/// `{namespace}local`, or only `local` in no namespace.
pub fn expanded(namespace: &str, local: &str) -> String {
    match namespace {
        "" if local != "*" => local.into(),
        _ => format!("{{{}}}{local}", quoted(namespace).trim_matches('"')),
    }
}

fn annotation(annotation: &Annotation) -> Layout {
    match annotation {
        Annotation::Comment(text) => comment(text),
        Annotation::Documentation { attributes, content } => match &content[..] {
            [XmlNode::Text(text)] if attributes.is_empty() => format!("##{}", quoted(text)).into(),
            _ => markup("##".into(), attributes, content),
        },
        Annotation::Element(foreign) => element(foreign),
        Annotation::Attribute(foreign) => attribute(foreign),
    }
}

fn comment(text: &str) -> Layout {
    format!("#{}", quoted(text)).into()
}

fn prefixed(name: &XmlName) -> String {
    if name.prefix.is_empty() {
        expanded(&name.namespace, &name.local)
    } else {
        format!("{}:{}", name.prefix, name.local)
    }
}

fn attribute(attribute: &XmlAttribute) -> Layout {
    format!("{}={}", prefixed(&attribute.name), quoted(&attribute.value)).into()
}

fn element(element: &XmlElement) -> Layout {
    markup(prefixed(&element.name), &element.attributes, &element.children)
}

fn markup(name: String, attributes: &[XmlAttribute], children: &[XmlNode]) -> Layout {
    let children = children.iter().map(|child| match child {
        XmlNode::Element(child) => element(child),
        XmlNode::Text(text) => quoted(text).into(),
        XmlNode::Comment(text) => comment(text),
    });
    let parts: Vec<Layout> = attributes.iter().map(attribute).chain(children).collect();
    if parts.is_empty() {
        return (name + "[]").into();
    }
    Layout::from(name).suffixed(Layout::Block { open: "[", separator: " ", parts, close: "]" })
}
