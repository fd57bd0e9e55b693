//! Hands out a file's `#` comments in order, so that each goes to exactly one neighbour.

use std::collections::VecDeque;
use std::ops::Range;

use crate::parse::builder::is_adjacent;
use crate::parse::compact::escapes::unescape;
use crate::parse::compact::lexer::{Kind, Token};
use crate::support::annotations::Annotation;

pub struct Comments<'t> {
    text: &'t str,
    runs: VecDeque<Run>,
}

/// Comments on consecutive lines, without their marks.
pub struct Run {
    start: usize,
    end: usize,
    pub content: String,
}

impl Run {
    /// Adds a comment or a line of documentation to the last run if it continues that.
    pub fn add(runs: &mut Vec<Run>, kind: Kind, token: Range<usize>, text: &str) {
        let line = unescape(&text[token.clone()]);
        let line = line.trim_start_matches('#');
        let line = line.strip_prefix(' ').unwrap_or(line).trim_end_matches([' ', '\t']);
        let continues = |run: &&mut Run| {
            let gap = &text[run.end..token.start];
            gap.trim_start().is_empty() && is_adjacent(gap)
        };
        match runs.last_mut().filter(continues) {
            Some(run)
                if kind == Kind::Documentation
                    || !run.follows_code(text)
                    || run.is_aligned(token.start, text) =>
            {
                run.content.extend(["\n", line]);
                run.end = token.end;
            }
            _ => runs.push(Run { start: token.start, end: token.end, content: line.into() }),
        }
    }

    fn follows_code(&self, text: &str) -> bool {
        !matches!(text[..self.start].trim_end_matches([' ', '\t']).bytes().last(), None | Some(b'\n'))
    }

    /// Whether `start`, on the next line, is in the same column.
    fn is_aligned(&self, start: usize, text: &str) -> bool {
        let column = start - self.end - 1;
        self.start.checked_sub(column).is_some_and(|line| line == 0 || text.as_bytes()[line - 1] == b'\n')
    }
}

impl<'t> Comments<'t> {
    pub fn of(tokens: &[Token], text: &'t str) -> Comments<'t> {
        let mut runs = Vec::new();
        for token in tokens.iter().filter(|token| token.kind == Kind::Comment) {
            Run::add(&mut runs, token.kind, token.range(), text);
        }
        Comments { text, runs: runs.into() }
    }

    fn take(&mut self, count: usize) -> Vec<Annotation> {
        self.runs.drain(..count).map(|run| Annotation::Comment(run.content)).collect()
    }

    fn count_before(&self, offset: usize) -> usize {
        self.runs.iter().take_while(|run| run.start < offset).count()
    }

    pub fn before(&mut self, offset: usize) -> Vec<Annotation> {
        match self.count_before(offset) {
            0 => Vec::new(),
            count => self.take(count),
        }
    }

    /// Those before `offset`, except one that ends on the line above it.
    pub fn detached_before(&mut self, offset: usize) -> Vec<Annotation> {
        let count = self.count_before(offset);
        let is_attached = count > 0 && is_adjacent(&self.text[self.runs[count - 1].end..offset]);
        self.take(count - usize::from(is_attached))
    }

    /// Those before `offset`, and one that follows it on its line with at most an operator between.
    pub fn through_line_of(&mut self, offset: usize) -> Vec<Annotation> {
        let is_near = |run: &&Run| {
            run.start < offset
                || self.text[offset..run.start]
                    .bytes()
                    .all(|byte| matches!(byte, b' ' | b'\t' | b'|' | b',' | b'&'))
        };
        match self.runs.iter().take_while(is_near).count() {
            0 => Vec::new(),
            count => self.take(count),
        }
    }
}
