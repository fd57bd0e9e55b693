//! The few source lines that one message shows, shortened and made printable.
//!
//! codespan-reporting prints whole lines as they are, and a minified schema is one line of a megabyte.
//! So it gets these excerpts as its files, which answer with the real line and column numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::terminal::{printable, visible};
use crate::source::char_start;
use crate::{FileId, SourceMap, Span};

/// A longer span is marked on its first line only.
const MOST_LINES: usize = 6;
/// In bytes. Of a longer line, only the surroundings of each end of a span are kept.
const LONGEST_LINE: usize = 160;
const SURROUNDINGS: usize = 40;

pub(super) struct Excerpts<'a> {
    sources: &'a SourceMap,
    files: BTreeMap<FileId, Excerpt>,
}

#[derive(Default)]
struct Excerpt {
    text: String,
    /// From the index of a line in the file to its place in `text`.
    lines: BTreeMap<usize, Range<usize>>,
    /// From each end of a span in the file to its place in `text`.
    marks: BTreeMap<usize, usize>,
}

impl<'a> Excerpts<'a> {
    /// Also returns where each span lies in the excerpt of its file.
    pub(super) fn around(spans: &[Span], sources: &'a SourceMap) -> (Excerpts<'a>, Vec<Range<usize>>) {
        let spans: Vec<_> = spans.iter().map(|&span| (span.file, marked_part(span, sources))).collect();
        let mut files = BTreeMap::<FileId, Excerpt>::new();
        let mut lines = BTreeSet::new();
        for (file, range) in &spans {
            files.entry(*file).or_default().marks.extend([(range.start, 0), (range.end, 0)]);
            // One more line, because a gap of a single line between two labels is printed.
            let shown = sources.line_index(*file, range.start)..=sources.line_index(*file, range.end) + 1;
            lines.extend(shown.map(|line| (*file, line)));
        }
        for (file, line) in lines {
            if let Some(range) = sources.line_range(file, line) {
                files.entry(file).or_default().push_line(line, range, &sources.file(file).text);
            }
        }
        let moved = |file, offset| files[file].marks[&offset];
        let ranges = spans.iter().map(|(file, range)| moved(file, range.start)..moved(file, range.end));
        let ranges = ranges.collect();
        (Excerpts { sources, files }, ranges)
    }
}

fn marked_part(span: Span, sources: &SourceMap) -> Range<usize> {
    let text = &sources.file(span.file).text;
    let start = char_start(text, span.range().start);
    let end = char_start(text, span.range().end).max(start);
    let end = start + text[start..end].trim_end_matches('\n').len();
    let first = sources.line_index(span.file, start);
    match sources.line_range(span.file, first) {
        Some(line) if sources.line_index(span.file, end) - first >= MOST_LINES => start..line.end,
        _ => start..end,
    }
}

impl Excerpt {
    fn push_line(&mut self, index: usize, line: Range<usize>, source: &str) {
        let start = self.text.len();
        let is_long = line.len() > LONGEST_LINE;
        let marks: Vec<usize> = self.marks.range(line.start..=line.end).map(|(&mark, _)| mark).collect();
        let mut done = line.start;
        for (count, &mark) in marks.iter().enumerate() {
            self.push_text(&source[done..mark], is_long, count > 0, true);
            self.marks.insert(mark, self.text.len());
            done = mark;
        }
        self.push_text(&source[done..line.end], is_long, true, false);
        self.text.push('\n');
        self.lines.insert(index, start..self.text.len());
    }

    /// Adds the text between two marks, or between a mark and an end of the line.
    fn push_text(&mut self, text: &str, shorten: bool, keep_head: bool, keep_tail: bool) {
        let head = char_start(text, if keep_head { SURROUNDINGS } else { 0 });
        let tail = char_start(text, text.len().saturating_sub(if keep_tail { SURROUNDINGS } else { 0 }));
        if shorten && head + SURROUNDINGS / 4 < tail {
            self.text.extend(text[..head].chars().chain(['…']).chain(text[tail..].chars()).map(visible));
        } else {
            self.text.extend(text.chars().map(visible));
        }
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<String, Error> {
        Ok(printable(&self.sources.file(file).name))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(&self.files[&file].text)
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, Error> {
        let line = self.files[&file].lines.iter().find(|(_, range)| range.contains(&offset));
        line.map(|(&index, _)| index).ok_or(Error::FileMissing)
    }

    fn line_range(&'a self, file: FileId, index: usize) -> Result<Range<usize>, Error> {
        self.files[&file].lines.get(&index).cloned().ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, file: FileId, _line: usize, offset: usize) -> Result<usize, Error> {
        let mark = self.files[&file].marks.iter().find(|&(_, &moved)| moved == offset);
        mark.map(|(&mark, _)| self.sources.position(file, mark).column).ok_or(Error::FileMissing)
    }
}
