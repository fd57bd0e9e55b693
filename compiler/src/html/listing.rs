//! Numbered lines of a file, with some parts marked and the rest cut short.

use std::ops::Range;

use super::markup::text;

/// Of a longer listing, the lines around the marks are shown.
const MOST_LINES: usize = 22;
/// Of a longer line, the part from shortly before its mark is shown.
const MOST_CHARACTERS: usize = 300;
const CHARACTERS_AHEAD_OF_MARK: usize = 40;

/// A file with its lines found, so that a figure costs only what it shows.
pub(super) struct Listing<'a> {
    name: &'a str,
    file: &'a str,
    /// Without those of an `xs:annotation`, which often outweigh what they describe.
    lines: Vec<Line>,
}

pub(super) struct Line {
    number: usize,
    /// Without the line feed.
    pub(super) range: Range<usize>,
    /// Where its indentation ends.
    pub(super) ink: usize,
}

impl<'a> Listing<'a> {
    pub(super) fn new(name: &'a str, file: &'a str) -> Listing<'a> {
        let (mut lines, mut start, mut is_documentation) = (Vec::new(), 0, false);
        for (number, line) in (1..).zip(file.split('\n')) {
            let range = start..start + line.len();
            start = range.end + 1;
            is_documentation |= line.trim() == "<xs:annotation>";
            if !is_documentation {
                let ink = range.end - line.trim_start_matches([' ', '\t']).len();
                lines.push(Line { number, range, ink });
            }
            is_documentation &= line.trim() != "</xs:annotation>";
        }
        Listing { name, file, lines }
    }

    pub(super) fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// A line without its indentation.
    pub(super) fn text_of(&self, line: &Line) -> &str {
        &self.file[line.ink..line.range.end]
    }

    /// The indexes of the lines that a range of bytes touches.
    pub(super) fn touched_by(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.lines.partition_point(|line| line.range.end < range.start);
        let last = self.lines.partition_point(|line| line.range.start < range.end.max(range.start + 1));
        first..last.max(first)
    }

    /// The lines with these indexes.
    pub(super) fn figure(&self, indexes: Range<usize>, marks: &[Range<usize>]) -> String {
        let lines: Vec<&Line> = self.shortened(indexes, marks).map(|index| &self.lines[index]).collect();
        let filled = lines.iter().filter(|line| line.ink < line.range.end);
        let margin = filled.map(|line| line.ink - line.range.start).min().unwrap_or(0);
        let mut next = lines.first().map_or(1, |line| line.number);
        let mut html = format!("<figure><figcaption>{}:{next}</figcaption><pre>", text(self.name));
        for line in lines {
            if std::mem::replace(&mut next, line.number + 1) != line.number {
                html += "<span class=\"gap\" data-line=\"⋮\">\n</span>";
            }
            html +=
                &format!("<span data-line=\"{}\">{}\n</span>", line.number, self.line(line, margin, marks));
        }
        html + "</pre></figure>"
    }

    /// The first two lines, a run around the marks, and the last line.
    fn shortened(&self, all: Range<usize>, marks: &[Range<usize>]) -> impl Iterator<Item = usize> + use<> {
        if all.len() <= MOST_LINES {
            return all.chain(0..0).chain(None);
        }
        let (head_end, last) = (all.start + 2, all.end - 1);
        let marked = || marks.iter().map(|mark| self.touched_by(mark));
        let first_mark = marked().map(|lines| lines.start).min().unwrap_or(0);
        let start = first_mark.saturating_sub(2).clamp(head_end, last);
        let after_marks = marked().map(|lines| (lines.end + 2).max(start + 8)).max().unwrap_or(usize::MAX);
        let end = after_marks.min(start + MOST_LINES - 3).min(last);
        (all.start..head_end).chain(start..end).chain(Some(last))
    }

    fn line(&self, line: &Line, margin: usize, marks: &[Range<usize>]) -> String {
        let (start, end) = ((line.range.start + margin).min(line.ink), line.range.end);
        let split = |mark: Range<usize>| {
            Some([
                self.file.get(start..mark.start)?,
                self.file.get(mark.clone())?,
                self.file.get(mark.end..end)?,
            ])
        };
        let mut own = marks.iter().map(|mark| mark.start.max(line.ink)..mark.end.min(end));
        let Some([before, marked, after]) = own.find(|mark| !mark.is_empty()).and_then(split) else {
            return clipped(&self.file[start..end]);
        };
        let from_end = |count: usize| before.char_indices().nth_back(count).map(|(offset, _)| offset);
        let before = match from_end(MOST_CHARACTERS).and(from_end(CHARACTERS_AHEAD_OF_MARK - 1)) {
            Some(offset) => format!("…{}", text(&before[offset..])),
            None => text(before),
        };
        format!("{before}<mark>{}</mark>{}", clipped(marked), clipped(after))
    }
}

fn clipped(part: &str) -> String {
    match part.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => text(&part[..end]) + "…",
        None => text(part),
    }
}
