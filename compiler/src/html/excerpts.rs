//! Finds the source text of a loss, and the XSD text that it has become. The files are indexed once, so that many
//! losses do not each search them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use rng2xsd_diagnostics::{FileId, SourceMap, Span};
use rng2xsd_passes::emit::{Origin, Output};

use super::listing::{Line, Listing};

/// So many lines show what a construct belongs to.
const LINES_AHEAD: usize = 2;

pub(super) struct Excerpts<'a> {
    sources: HashMap<FileId, Listing<'a>>,
    outputs: Vec<Listing<'a>>,
    /// Sorted by their place in the source.
    pieces: Vec<Piece<'a>>,
}

/// A part of the XSD that was made from a pattern.
#[derive(Clone, Copy)]
struct Piece<'a> {
    span: Span,
    file: usize,
    origin: &'a Origin,
    /// The smallest declaration that it is a part of, or itself if it is one.
    declaration: Option<&'a Origin>,
}

impl<'a> Excerpts<'a> {
    pub(super) fn new(sources: &'a SourceMap, output: &'a Output) -> Excerpts<'a> {
        let mut pieces = Vec::new();
        for (file, origins) in output.origins.iter().enumerate() {
            // An origin is listed after those inside it, so from the end each declaration precedes its parts.
            let mut around: Vec<&Origin> = Vec::new();
            for origin in origins.iter().rev() {
                while around.pop_if(|outer| !holds(outer, origin)).is_some() {}
                around.extend(origin.is_declaration.then_some(origin));
                pieces.extend(origin.span.map(|span| Piece {
                    span,
                    file,
                    origin,
                    declaration: around.last().copied(),
                }));
            }
        }
        pieces.sort_by_key(|piece| (piece.span, piece.file, piece.origin.range.end));
        Excerpts {
            sources: sources.files().map(|(id, file)| (id, Listing::new(&file.name, &file.text))).collect(),
            outputs: output.files.iter().map(|file| Listing::new(&file.name, &file.text)).collect(),
            pieces,
        }
    }

    /// The construct at `place`, whose last pattern ends with `extent`, and the lines that close it.
    pub(super) fn source(&self, place: Span, extent: Span) -> String {
        let listing = &self.sources[&place.file];
        let (lines, Range { start, end }) = (listing.lines(), listing.touched_by(&extent.range()));
        let closes =
            |line: &Line| ["</", "}", ")"].iter().any(|closer| listing.text_of(line).starts_with(closer));
        let margin = |line: &Line| line.ink - line.range.start;
        let ahead = lines[..start].iter().rev().take(LINES_AHEAD);
        let ahead = ahead.take_while(|line| !listing.text_of(line).is_empty() && !closes(line)).count();
        let own = lines.get(start).map_or(0, margin);
        let closing = lines[end..].iter().take_while(|line| closes(line) && margin(line) >= own).count();
        listing.figure(start - ahead..end + closing, &[place.range()])
    }

    /// The declaration that holds what was made from the patterns in `extent`, or else that of an element which
    /// uses it. `elements` are the places of that element's patterns.
    pub(super) fn xsd(&self, extent: Span, elements: &[Span]) -> String {
        let is_element: HashSet<&Span> = elements.iter().collect();
        let mut made: Vec<&Piece> = self.starting_in(extent).iter().collect();
        made.retain(|piece| extent.contains(piece.span) && !is_element.contains(&piece.span));
        let of_elements = elements.iter().flat_map(|&element| self.made_from(element));
        let declarations = of_elements.filter(|piece| piece.origin.is_declaration);
        let mut shown: Vec<(usize, &Origin)> =
            declarations.map(|one| (one.file, one.origin)).take(2).collect();
        let is_in = |piece: &Piece, &(file, outer): &(usize, &Origin)| {
            piece.file == file && holds(outer, piece.origin)
        };
        if !made.iter().any(|piece| shown.iter().any(|outer| is_in(piece, outer)))
            && let Some(first) = made.iter().min_by_key(|piece| (piece.origin.is_declaration, piece.span))
            && let Some(declaration) = first.declaration
        {
            shown = vec![(first.file, declaration)];
        }
        let figure = |outer: &(usize, &Origin)| {
            let inside = made.iter().filter(|piece| is_in(piece, outer));
            let marks: Vec<_> = inside.map(|piece| piece.origin.range.clone()).collect();
            let listing = &self.outputs[outer.0];
            listing.figure(listing.touched_by(&outer.1.range), &marks)
        };
        shown.iter().map(figure).collect()
    }

    fn starting_in(&self, span: Span) -> &[Piece<'a>] {
        let index =
            |offset| self.pieces.partition_point(|one| (one.span.file, one.span.start) < (span.file, offset));
        &self.pieces[index(span.start)..index(span.end)]
    }

    fn made_from(&self, span: Span) -> &[Piece<'a>] {
        let rest = &self.pieces[self.pieces.partition_point(|one| one.span < span)..];
        &rest[..rest.partition_point(|one| one.span == span)]
    }
}

fn holds(outer: &Origin, inner: &Origin) -> bool {
    outer.range.start <= inner.range.start && inner.range.end <= outer.range.end
}
