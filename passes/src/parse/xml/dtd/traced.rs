//! Text that was pieced together, and the way back from its ranges to the file.

use std::ops::Range;

use rng2xsd_diagnostics::{FileId, Span};

pub struct Traced {
    pub text: String,
    file: FileId,
    pieces: Vec<Piece>,
    /// Where the DOCTYPE ends in the file. No span reaches across it.
    pub(super) body_start: usize,
}

/// It reaches to the start of the next.
#[derive(Clone, Copy)]
struct Piece {
    start: u32,
    source: (u32, u32),
    /// Whether it is a copy of its source. If not, all of it stands for all of its source.
    is_copy: bool,
}

impl Traced {
    pub(super) fn new(file: FileId) -> Traced {
        Traced { text: String::new(), file, pieces: Vec::new(), body_start: 0 }
    }

    pub(super) fn of_file(text: &str, file: FileId) -> Traced {
        let pieces = vec![Piece { start: 0, source: (0, text.len() as u32), is_copy: true }];
        Traced { text: text.into(), pieces, ..Traced::new(file) }
    }

    /// Appends text that stands for `source`.
    pub(super) fn push(&mut self, text: &str, source: Span) {
        self.append(text, (source.start, source.end), false);
    }

    pub(super) fn copy(&mut self, from: &Traced, Range { mut start, end }: Range<usize>) {
        while start < end {
            let index = from.piece_at(start);
            let stop = from.pieces.get(index + 1).map_or(end, |next| end.min(next.start as usize));
            self.append(&from.text[start..stop], from.within(index, start..stop), from.pieces[index].is_copy);
            start = stop;
        }
    }

    fn append(&mut self, text: &str, source: (u32, u32), is_copy: bool) {
        match self.pieces.last_mut() {
            _ if text.is_empty() => return,
            Some(last) if is_copy && last.is_copy && last.source.1 == source.0 => last.source.1 = source.1,
            _ => self.pieces.push(Piece { start: self.text.len() as u32, source, is_copy }),
        }
        self.text.push_str(text);
    }

    /// The place in the file of a range of the text. One that crosses the edge of an entity is cut there.
    pub fn span(&self, range: Range<usize>) -> Span {
        if self.pieces.is_empty() {
            return Span::new(self.file, 0..0);
        }
        let (first, last) = (self.piece_at(range.start), self.piece_at(range.end.max(range.start + 1) - 1));
        let ((start, cut), (_, end)) = (self.within(first, range.clone()), self.within(last, range));
        let is_torn = end < start || (start as usize + 1..end as usize).contains(&self.body_start);
        Span { file: self.file, start, end: if is_torn { cut } else { end } }
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.start as usize <= offset) - 1
    }

    /// The source of the part of `range` that is in one piece.
    fn within(&self, index: usize, range: Range<usize>) -> (u32, u32) {
        let Piece { start, source, is_copy } = self.pieces[index];
        let shifted = |offset: usize| source.1.min(source.0 + (offset as u32).saturating_sub(start));
        if is_copy { (shifted(range.start), shifted(range.end)) } else { source }
    }
}
