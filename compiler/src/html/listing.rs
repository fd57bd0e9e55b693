//! Numbered lines of a file, with some parts marked and the rest cut short.

use std::ops::Range;

use super::markup::text;

/// Of a longer listing, the lines around the marks are shown.
const MOST_LINES: usize = 22;
/// Of a longer line, the part from shortly before its mark is shown.
const MOST_CHARACTERS: usize = 300;

struct Line<'a> {
    number: usize,
    /// Before the mark, the mark, and after it.
    parts: [&'a str; 3],
}

/// The lines that `range` touches. The first has this number.
pub(super) fn figure(
    name: &str,
    file: &str,
    number: usize,
    range: Range<usize>,
    marks: &[Range<usize>],
) -> String {
    let lines = without_documentation(lines(file, number, range, marks));
    let lines = shortened(lines);
    let margin = |line: &Line| line.parts[0].len() - line.parts[0].trim_start_matches([' ', '\t']).len();
    let filled = lines.iter().filter(|line| line.parts.iter().any(|part| !part.trim().is_empty()));
    let shared = filled.map(margin).min().unwrap_or(0);
    let mut next = lines.first().map_or(number, |line| line.number);
    let mut html = format!("<figure><figcaption>{}:{next}</figcaption><pre>", text(name));
    for Line { number, parts: [before, marked, after] } in &lines {
        if std::mem::replace(&mut next, number + 1) != *number {
            html += "<span class=\"gap\" data-line=\"⋮\">\n</span>";
        }
        let before = before.get(shared..).unwrap_or_default();
        let skipped = before.chars().count().saturating_sub(MOST_CHARACTERS);
        let before = if skipped > 0 && !marked.is_empty() {
            format!("…{}", before.chars().skip(skipped + MOST_CHARACTERS - 40).collect::<String>())
        } else {
            before.to_owned()
        };
        let marked =
            if marked.is_empty() { String::new() } else { format!("<mark>{}</mark>", clipped(marked)) };
        html +=
            &format!("<span data-line=\"{number}\">{}{marked}{}\n</span>", clipped(&before), clipped(after));
    }
    html + "</pre></figure>"
}

fn clipped(part: &str) -> String {
    match part.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => text(&part[..end]) + "…",
        None => text(part),
    }
}

fn lines<'a>(file: &'a str, first: usize, range: Range<usize>, marks: &[Range<usize>]) -> Vec<Line<'a>> {
    let mut start = file.get(..range.start).and_then(|ahead| ahead.rfind('\n')).map_or(0, |end| end + 1);
    let mut lines = Vec::new();
    for (number, line) in (first..).zip(file[start..].split('\n')) {
        let (ink, end) = (start + line.len() - line.trim_start().len(), start + line.len());
        let mark =
            marks.iter().map(|mark| mark.start.max(ink)..mark.end.min(end)).find(|mark| !mark.is_empty());
        let split = |mark: Range<usize>| {
            Some([file.get(start..mark.start)?, file.get(mark.clone())?, file.get(mark.end..end)?])
        };
        lines.push(Line { number, parts: mark.and_then(split).unwrap_or([line, "", ""]) });
        start = end + 1;
        if start >= range.end {
            break;
        }
    }
    lines
}

/// The annotations of an XSD often outweigh what they describe.
fn without_documentation(mut lines: Vec<Line>) -> Vec<Line> {
    let mut is_inside = false;
    lines.retain(|line| {
        let is = |tag: &str| line.parts.iter().any(|part| part.trim() == tag);
        is_inside |= is("<xs:annotation>");
        let is_kept = !is_inside;
        is_inside &= !is("</xs:annotation>");
        is_kept
    });
    lines
}

/// The first two lines, a run around the marks, and the last line.
fn shortened(mut lines: Vec<Line>) -> Vec<Line> {
    let is_marked = |line: &Line| !line.parts[1].is_empty();
    if lines.len() > MOST_LINES {
        let start = lines.iter().position(is_marked).unwrap_or(0).saturating_sub(2).max(2);
        let after_marks =
            lines.iter().rposition(is_marked).map_or(usize::MAX, |last| (last + 3).max(start + 8));
        let last = lines.len() - 1;
        lines.drain(after_marks.min(start + MOST_LINES - 3).min(last)..last);
        lines.drain(2..start);
    }
    lines
}
