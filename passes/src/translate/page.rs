//! The pretty printer's documents, and how they become text.

use std::borrow::Cow;
use std::convert::Infallible;

use pretty::{DocAllocator, DocBuilder, Render, RenderAnnotated};

use crate::support::options::Layout;

const DEFAULT_WIDTH: usize = 80;
/// Beyond this column nothing is indented further, so the text stays in proportion to the schema.
const DEEPEST_COLUMN: usize = 256;

/// Marks a text whose further lines start in the column of its first.
#[derive(Clone)]
pub struct Aligned;

pub type Arena<'a> = pretty::Arena<'a, Aligned>;
pub type Doc<'a> = DocBuilder<'a, Arena<'a>, Aligned>;

#[derive(Clone, Copy)]
pub struct Page<'a> {
    arena: &'a Arena<'a>,
    pub indent: isize,
    width: usize,
}

impl<'a> Page<'a> {
    pub fn new(arena: &'a Arena<'a>, layout: &Layout) -> Page<'a> {
        Page { arena, indent: layout.indent as isize, width: layout.line_length.unwrap_or(DEFAULT_WIDTH) }
    }

    pub fn nil(self) -> Doc<'a> {
        self.arena.nil()
    }

    pub fn text(self, text: impl Into<Cow<'a, str>>) -> Doc<'a> {
        self.arena.text(text)
    }

    /// A space if the group around it fits on the line, and else a new line.
    pub fn line(self) -> Doc<'a> {
        self.arena.line()
    }

    pub fn new_line(self) -> Doc<'a> {
        self.arena.hardline()
    }

    /// A new line, after a blank one if `is_apart`.
    pub fn gap(self, is_apart: bool) -> Doc<'a> {
        if is_apart { self.new_line() + self.new_line() } else { self.new_line() }
    }

    /// Writes nothing, but no group around it fits on one line.
    pub fn force_break(self) -> Doc<'a> {
        self.nil().flat_alt(self.new_line())
    }

    /// A comment after the code of a line. It does not count towards the line's length.
    pub fn margin(self, text: String) -> Doc<'a> {
        self.weightless(text).annotate(Aligned)
    }

    /// Text that no line break could shorten, and so no reason to break what comes before it.
    pub fn weightless(self, text: String) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::OwnedText(text.into()));
        DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
    }

    pub fn join(self, parts: impl IntoIterator<Item = Doc<'a>>, separator: Doc<'a>) -> Doc<'a> {
        self.arena.intersperse(parts, separator)
    }

    /// `content` on the line of its brackets if it fits there, and else indented between them.
    pub fn bracketed(self, open: Doc<'a>, content: Doc<'a>, close: &'static str) -> Doc<'a> {
        (open + (self.line() + content).nest(self.indent) + self.line() + close).group()
    }

    pub fn render(self, doc: Doc<'a>) -> String {
        let mut sink = Sink::default();
        let Ok(()) = (doc + self.new_line()).render_raw(self.width, &mut sink);
        sink.text
    }
}

/// Holds indentation back until something follows it, so that blank lines are empty.
#[derive(Default)]
struct Sink {
    text: String,
    /// Some at the start of a line.
    indentation: Option<usize>,
    is_aligned: bool,
}

impl Sink {
    fn pad(&mut self, columns: usize) {
        self.text.extend(std::iter::repeat_n(' ', columns.min(DEEPEST_COLUMN)));
    }
}

impl Render for Sink {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        match (text, self.indentation.take()) {
            ("\n", _) => {
                self.text.push('\n');
                self.indentation = Some(0);
            }
            (_, Some(columns)) if text.bytes().all(|byte| byte == b' ') => {
                self.indentation = Some(columns + text.len());
            }
            _ if self.is_aligned && text.contains('\n') => {
                let column = self.text.chars().rev().take(DEEPEST_COLUMN).take_while(|&c| c != '\n').count();
                self.text.push_str(&text.replace('\n', &format!("\n{:column$}", "")));
            }
            (_, indentation) => {
                self.pad(indentation.unwrap_or(0));
                self.text.push_str(text);
            }
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("the printers make no document that can fail")
    }
}

impl RenderAnnotated<'_, Aligned> for Sink {
    fn push_annotation(&mut self, _: &Aligned) -> Result<(), Infallible> {
        self.is_aligned = true;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.is_aligned = false;
        Ok(())
    }
}
