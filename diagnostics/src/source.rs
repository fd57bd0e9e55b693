//! The text of every file that was read, and places in it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// From its own start to the end of both, unless the other starts ahead of it or in another file.
    pub fn extended_to(self, other: Span) -> Option<Span> {
        (self.file == other.file && self.start <= other.start)
            .then(|| Span { end: self.end.max(other.end), ..self })
    }
}

#[derive(Debug)]
pub struct SourceFile {
    /// The path as messages show it.
    pub name: String,
    /// The absolute URI, against which the file's hrefs are resolved.
    pub uri: String,
    /// Decoded, without a byte-order mark, and with every line ending turned into a line feed.
    pub text: Arc<str>,
}

/// A place as an editor shows it. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
    /// By file. Made when first needed, since most files never appear in a message.
    line_starts: Vec<OnceLock<Vec<usize>>>,
}

impl SourceMap {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        self.line_starts.push(OnceLock::new());
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index as u32), file))
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.range()]
    }

    pub fn position(&self, file: FileId, offset: usize) -> Position {
        let text = &self.file(file).text;
        let offset = char_start(text, offset);
        let line = self.line_index(file, offset);
        let column = text[self.line_starts(file)[line]..offset].chars().count();
        Position { line: line + 1, column: column + 1 }
    }

    pub(crate) fn line_index(&self, file: FileId, offset: usize) -> usize {
        self.line_starts(file).partition_point(|&start| start <= offset) - 1
    }

    /// The line without its line feed, or `None` past the last line.
    pub(crate) fn line_range(&self, file: FileId, index: usize) -> Option<Range<usize>> {
        let starts = self.line_starts(file);
        let end = starts.get(index + 1).map_or(self.file(file).text.len(), |next| next - 1);
        Some(*starts.get(index)?..end)
    }

    fn line_starts(&self, file: FileId) -> &[usize] {
        self.line_starts[file.0 as usize].get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.file(file).text.as_bytes()).map(|offset| offset + 1);
            std::iter::once(0).chain(breaks).collect()
        })
    }
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}
