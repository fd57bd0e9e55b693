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
    lines_before_blocks: Vec<OnceLock<Vec<usize>>>,
    /// By file, the column from 0 at which each block starts. So a column costs no more on a very long line.
    columns_at_blocks: Vec<OnceLock<Vec<usize>>>,
}

impl SourceMap {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        self.lines_before_blocks.push(OnceLock::new());
        self.columns_at_blocks.push(OnceLock::new());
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
        let columns = self.columns_at_blocks[file.0 as usize].get_or_init(|| {
            let after_blocks = text.as_bytes().chunks(BLOCK).scan(0, |column, block| {
                *column = column_after(*column, block);
                Some(*column)
            });
            std::iter::once(0).chain(after_blocks).collect()
        });
        let column = column_after(columns[offset / BLOCK], &text.as_bytes()[offset / BLOCK * BLOCK..offset]);
        Position { line: line + 1, column: column + 1 }
    }

    /// The line, from 1, on which a span starts.
    pub fn line(&self, span: Span) -> usize {
        self.line_index(span.file, span.range().start) + 1
    }

    pub(crate) fn line_index(&self, file: FileId, offset: usize) -> usize {
        let text = self.file(file).text.as_bytes();
        let offset = offset.min(text.len());
        self.lines_before_blocks(file)[offset / BLOCK]
            + line_feeds(&text[offset / BLOCK * BLOCK..offset]).count()
    }

    /// The line without its line feed, or `None` past the last line.
    pub(crate) fn line_range(&self, file: FileId, index: usize) -> Option<Range<usize>> {
        let (text, before) = (self.file(file).text.as_bytes(), self.lines_before_blocks(file));
        let start = match before.partition_point(|&lines| lines < index).checked_sub(1) {
            Some(block) => {
                let from = text.len().min(block * BLOCK);
                from + line_feeds(&text[from..]).nth(index - before[block] - 1)? + 1
            }
            None => 0,
        };
        Some(start..line_feeds(&text[start..]).next().map_or(text.len(), |length| start + length))
    }

    /// Counting a block's line feeds is many times quicker than listing them.
    fn lines_before_blocks(&self, file: FileId) -> &[usize] {
        self.lines_before_blocks[file.0 as usize].get_or_init(|| {
            let mut lines = 0;
            let after_blocks = self.file(file).text.as_bytes().chunks(BLOCK).map(|block| {
                lines += line_feeds(block).count();
                lines
            });
            std::iter::once(0).chain(after_blocks).collect()
        })
    }
}

const BLOCK: usize = 1024;

fn line_feeds(text: &[u8]) -> memchr::Memchr<'_> {
    memchr::memchr_iter(b'\n', text)
}

/// The column after some UTF-8 that starts in `column`. It may start or end inside a character.
fn column_after(column: usize, text: &[u8]) -> usize {
    let characters = |text: &[u8]| text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    memchr::memrchr(b'\n', text)
        .map_or_else(|| column + characters(text), |line_feed| characters(&text[line_feed + 1..]))
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_found_across_blocks() {
        let lines: Vec<String> =
            [0, 5, BLOCK - 8, 0, 0, 3 * BLOCK, 7, BLOCK - 12].map(|n| "x".repeat(n)).into();
        let mut sources = SourceMap::default();
        let file = sources.add(SourceFile {
            name: String::new(),
            uri: String::new(),
            text: lines.join("\n").into(),
        });
        let mut start = 0;
        for (index, line) in lines.iter().enumerate() {
            let end = start + line.len();
            assert_eq!(sources.line_range(file, index), Some(start..end));
            assert_eq!(sources.position(file, end), Position { line: index + 1, column: line.len() + 1 });
            start = end + 1;
        }
        assert_eq!(sources.line_range(file, lines.len()), None);
    }
}
