//! Finds the source text of a loss, and the XSD text that it has become.

use std::ops::Range;

use rng2xsd_diagnostics::{SourceMap, Span};
use rng2xsd_passes::emit::{Origin, Output};

use super::listing;

/// So many lines show what a construct belongs to.
const LINES_AHEAD: usize = 2;

/// The construct at `place`, whose last pattern ends with `extent`.
pub(super) fn source(sources: &SourceMap, place: Span, extent: Span) -> String {
    let file = sources.file(place.file);
    let mut start = file.text[..place.range().start].rfind('\n').map_or(0, |end| end + 1);
    let ahead = file.text[..start].split_inclusive('\n').rev().take(LINES_AHEAD);
    start -= ahead.take_while(|line| !line.trim().is_empty() && !closes(line)).map(str::len).sum::<usize>();
    let first = sources.position(place.file, start).line;
    let range = start..with_closing_lines(&file.text, extent.range());
    listing::figure(&file.name, &file.text, first, range, &[place.range()])
}

fn closes(line: &str) -> bool {
    ["</", "}", ")"].iter().any(|closer| line.trim_start().starts_with(closer))
}

/// The end of the range, or of the lines after it that close what it has opened.
fn with_closing_lines(text: &str, range: Range<usize>) -> usize {
    let margin = |line: &str| line.len() - line.trim_start().len();
    let (Some(ahead), Some(rest)) = (text.get(..range.start), text.get(range.end..)) else {
        return range.end;
    };
    let own = margin(&text[ahead.rfind('\n').map_or(0, |end| end + 1)..]);
    let mut lines = rest.split_inclusive('\n');
    let mut end = range.end + lines.next().map_or(0, str::len);
    for line in lines {
        if !closes(line) || margin(line) < own {
            break;
        }
        end += line.len();
    }
    end
}

/// The declaration that holds what was made from the patterns in `extent`, or else that of an element which
/// uses it. `elements` are the places of that element's patterns.
pub(super) fn xsd(output: &Output, extent: Span, elements: &[Span]) -> String {
    let all =
        || output.origins.iter().enumerate().flat_map(|(file, own)| own.iter().map(move |one| (file, one)));
    let of_element =
        all().filter(|(_, one)| one.is_declaration && one.span.is_some_and(|at| elements.contains(&at)));
    let mut shown: Vec<(usize, &Origin)> = of_element.take(2).collect();
    let is_made = |one: &Origin| one.span.is_some_and(|at| extent.contains(at) && !elements.contains(&at));
    let is_shown = |shown: &[(usize, &Origin)], file: usize, one: &Origin| {
        shown.iter().any(|&(other, outer)| other == file && holds(outer, one))
    };
    let made = || all().filter(|(_, one)| is_made(one));
    if !made().any(|(file, one)| is_shown(&shown, file, one))
        && let Some((file, first)) = made().min_by_key(|(_, one)| (one.is_declaration, one.span))
    {
        let holders = output.origins[file].iter().filter(|one| one.is_declaration && holds(one, first));
        shown = holders.min_by_key(|one| one.range.len()).map_or(shown, |holder| vec![(file, holder)]);
    }
    let figure = |&(index, declaration): &(usize, &Origin)| {
        let (file, range) = (&output.files[index], declaration.range.clone());
        let inside = output.origins[index].iter().filter(|one| is_made(one) && holds(declaration, one));
        let marks: Vec<_> = inside.map(|one| one.range.clone()).collect();
        let first = file.text[..range.start].matches('\n').count() + 1;
        listing::figure(&file.name, &file.text, first, range, &marks)
    };
    shown.iter().map(figure).collect()
}

fn holds(outer: &Origin, inner: &Origin) -> bool {
    outer.range.start <= inner.range.start && inner.range.end <= outer.range.end
}
