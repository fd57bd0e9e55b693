//! The content of a grammar, a `div` or an `include` as one list, with the blank lines in it.

use super::File;
use super::placed::{Note, Placed, is_comment};
use crate::ir::ast::{Component, ComponentKind, Side};
use crate::support::annotations::Annotation;

pub enum Entry<'a> {
    /// A comment or a foreign element that stands alone.
    Note(Note<'a>),
    Member(&'a Component, Placed<'a>),
}

impl<'a> File<'a> {
    /// `first`, the components and `last`, each with whether a blank line comes before it.
    pub fn entries(
        &self,
        first: Vec<Note<'a>>,
        components: &'a [Component],
        last: Vec<Note<'a>>,
    ) -> Vec<(bool, Entry<'a>)> {
        let mut entries: Vec<Entry> = first.into_iter().map(Entry::Note).collect();
        for component in components {
            if !matches!(component.kind, ComponentKind::Annotations) {
                entries.push(Entry::Member(component, Placed::of(&component.notes)));
                continue;
            }
            for note in component.notes.iter() {
                match entries.last_mut() {
                    Some(Entry::Member(member, placed))
                        if is_comment(&note) && self.hangs_below(note.span, member.span) =>
                    {
                        placed.end.push(note)
                    }
                    _ => entries.push(Entry::Note(note)),
                }
            }
        }
        entries.extend(last.into_iter().map(|note| Entry::Note(note.on(Side::End))));
        let gaps: Vec<bool> = entries.windows(2).map(|pair| self.are_apart(&pair[0], &pair[1])).collect();
        [false].into_iter().chain(gaps).zip(entries).collect()
    }

    fn are_apart(&self, first: &Entry, second: &Entry) -> bool {
        match (first, second) {
            (Entry::Note(note), _) if is_comment(note) => self.is_apart(note.span),
            (Entry::Note(_), Entry::Note(note)) => is_comment(note),
            (Entry::Member(one, its), Entry::Member(other, theirs)) => {
                let is_bare =
                    theirs.before.is_empty() && theirs.inside.is_empty() && !theirs.has_attributes();
                !(is_plain_include(one, its) && is_plain_include(other, theirs) && is_bare)
            }
            _ => true,
        }
    }
}

fn is_plain_include(component: &Component, placed: &Placed) -> bool {
    matches!(&component.kind, ComponentKind::Include { overrides, .. } if overrides.is_empty())
        && placed.inside.iter().all(|note| matches!(note.annotation, Annotation::Documentation { .. }))
        && placed.end.is_empty()
        && placed.after.len() < 2
}
