//! A pattern or a name class as text, with the comments at its edges still loose.
//!
//! A comment runs to the end of its line, so whoever joins pieces decides where theirs go: after the comma,
//! above the `|`, or further out.

use super::tokens::marked;
use crate::ir::ast::Operator;
use crate::translate::page::{Doc, Page};

pub struct Comment<'a> {
    pub lines: Vec<&'a str>,
    /// Whether a blank line divides it from a comment that follows.
    pub is_apart: bool,
}

/// What the rules about parentheses need to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Primary,
    /// `a*`
    Repeated,
    /// `a >> b [ ]`
    Followed,
    /// `a - b`
    Except,
    /// `a | b`
    Join,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Between braces, or after `=`.
    Whole,
    /// Beside `,`, `|` or `&`.
    Operand,
    /// Before `?`, `*` or `+`, or after `-`.
    Primary,
}

pub struct Piece<'a> {
    pub above: Vec<Comment<'a>>,
    pub doc: Doc<'a>,
    /// The lines of the comment that starts on its last line.
    pub beside: Vec<&'a str>,
    pub below: Vec<Comment<'a>>,
    pub shape: Shape,
}

/// Comments on lines of their own, with no line break at either end.
pub fn stacked<'a>(page: Page<'a>, comments: &[Comment<'a>]) -> Doc<'a> {
    let mut doc = page.nil();
    for (index, comment) in comments.iter().enumerate() {
        if index > 0 {
            doc += page.gap(comments[index - 1].is_apart);
        }
        doc += page.join(comment.lines.iter().map(|line| page.text(marked("#", line))), page.new_line());
    }
    doc
}

/// Comments above what follows.
pub fn above<'a>(page: Page<'a>, comments: &[Comment<'a>]) -> Doc<'a> {
    if comments.is_empty() { page.nil() } else { stacked(page, comments) + page.new_line() }
}

/// A comment at the end of a line. A line break must follow.
pub fn beside<'a>(page: Page<'a>, lines: &[&str]) -> Doc<'a> {
    if lines.is_empty() {
        return page.nil();
    }
    let lines: Vec<String> = lines.iter().map(|line| marked(" #", line)).collect();
    page.margin(lines.join("\n")) + page.force_break()
}

impl<'a> Piece<'a> {
    pub fn new(doc: Doc<'a>) -> Piece<'a> {
        Piece { above: Vec::new(), doc, beside: Vec::new(), below: Vec::new(), shape: Shape::Primary }
    }

    pub fn map(self, shape: Shape, change: impl FnOnce(Doc<'a>) -> Doc<'a>) -> Piece<'a> {
        Piece { doc: change(self.doc), shape, ..self }
    }

    pub fn ends_in_comment(&self) -> bool {
        !self.beside.is_empty() || !self.below.is_empty()
    }

    pub fn add_beside(&mut self, comment: Comment<'a>) {
        if self.below.is_empty() { self.beside.extend(comment.lines) } else { self.below.push(comment) }
    }

    /// Takes the comments at its end. If there are any, a line break must follow.
    pub fn take_tail(&mut self, page: Page<'a>) -> Doc<'a> {
        let (lines, below) = (std::mem::take(&mut self.beside), std::mem::take(&mut self.below));
        let doc = beside(page, &lines);
        if below.is_empty() { doc } else { doc + page.new_line() + stacked(page, &below) }
    }

    pub fn with_comments(mut self, page: Page<'a>) -> Doc<'a> {
        let tail = self.take_tail(page);
        above(page, &self.above) + self.doc + tail
    }

    /// The comments of the first and the last operand stay inside. Those of a single pattern go outside.
    pub fn parenthesized(self, page: Page<'a>) -> Piece<'a> {
        let around = |inner: Doc<'a>, end: Doc<'a>| (page.text("(") + inner.nest(1) + end + ")").align();
        if self.shape != Shape::Join {
            return self.map(Shape::Primary, |doc| around(doc, page.nil()));
        }
        let end = if self.ends_in_comment() { page.new_line() } else { page.nil() };
        Piece::new(around(self.with_comments(page), end))
    }

    /// `self - except`
    pub fn minus(mut self, mut except: Piece<'a>, page: Page<'a>) -> Piece<'a> {
        self.above.append(&mut except.above);
        let rest = (page.line() + "- " + except.doc.nest(2)).group();
        Piece { above: self.above, doc: self.doc + rest, shape: Shape::Except, ..except }
    }

    /// On one line if they fit. Otherwise a line ends in `,`, and starts with `|` or `&`.
    pub fn joined(operator: Operator, parts: Vec<Piece<'a>>, page: Page<'a>) -> Piece<'a> {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_else(|| Piece::new(page.nil()));
        for mut next in parts {
            let (end, start) = match operator {
                Operator::Group => (",", ""),
                Operator::Choice => ("", "| "),
                Operator::Interleave => ("", "& "),
            };
            all.below.append(&mut next.above);
            let between = page.text(end) + beside(page, &all.beside) + page.line() + above(page, &all.below);
            let doc = all.doc + between + start + next.doc.nest(start.len() as isize);
            all = Piece { above: all.above, doc, ..next };
        }
        all.map(Shape::Join, Doc::group)
    }
}
