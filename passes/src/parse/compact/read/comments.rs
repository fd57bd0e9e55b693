//! Hands out a file's `#` comments in order, so that each goes to exactly one neighbour.

use std::collections::VecDeque;
use std::ops::Range;

use rng2xsd_diagnostics::{FileId, Span};

use crate::ir::ast::{Note, Side};
use crate::parse::builder::is_adjacent;
use crate::parse::compact::escapes::unescape;
use crate::parse::compact::lexer::{Kind, Token};
use crate::support::annotations::Annotation;

pub struct Comments<'t> {
    text: &'t str,
    file: FileId,
    runs: VecDeque<Run>,
}

/// Comments on consecutive lines, without their marks.
pub struct Run {
    pub start: usize,
    pub end: usize,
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
        text[..self.start].chars().rev().take(column + 1).take_while(|&c| c != '\n').count() == column
    }
}

impl<'t> Comments<'t> {
    pub fn of(tokens: &[Token], text: &'t str, file: FileId) -> Comments<'t> {
        let mut runs = Vec::new();
        for token in tokens.iter().filter(|token| token.kind == Kind::Comment) {
            Run::add(&mut runs, token.kind, token.range(), text);
        }
        Comments { text, file, runs: runs.into() }
    }

    fn take(&mut self, count: usize) -> Vec<Note> {
        let note = |run: Run| Note {
            side: Side::Before,
            span: Span::new(self.file, run.start..run.end),
            annotation: Annotation::Comment(run.content),
        };
        self.runs.drain(..count).map(note).collect()
    }

    fn count_before(&self, offset: usize) -> usize {
        self.runs.iter().take_while(|run| run.start < offset).count()
    }

    pub fn before(&mut self, offset: usize) -> Vec<Note> {
        match self.count_before(offset) {
            0 => Vec::new(),
            count => self.take(count),
        }
    }

    /// Those before `offset`, except one that ends on the line above it.
    pub fn detached_before(&mut self, offset: usize) -> Vec<Note> {
        let count = self.count_before(offset);
        let is_attached = count > 0 && is_adjacent(&self.text[self.runs[count - 1].end..offset]);
        self.take(count - usize::from(is_attached))
    }

    /// Those before `offset`, and one that follows it on its line with at most an operator between.
    pub fn through_line_of(&mut self, offset: usize) -> Vec<Note> {
        let is_near = |run: &&Run| {
            run.start < offset
                || self.text[offset..run.start]
                    .bytes()
                    .all(|byte| matches!(byte, b' ' | b'\t' | b'|' | b',' | b'&'))
        };
        match self.runs.iter().take_while(is_near).count() {
            0 => Vec::new(),
            count => {
                let side =
                    |note: &Note| if note.span.range().start < offset { Side::End } else { Side::SameLine };
                self.take(count).into_iter().map(|note| Note { side: side(&note), ..note }).collect()
            }
        }
    }
}
