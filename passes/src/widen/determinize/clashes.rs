//! Finds clashes from the sets of children that can come first and that can follow a last one. It needs
//! no automaton, and looks at each group once.

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::analysis::models::Alphabet;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::Letters;

#[derive(Clone, Default)]
pub struct FirstAndFollow {
    pub nullable: bool,
    pub first: Letters,
    /// What can follow a whole match and go on within the particle, at a place that can also come first.
    looping: Letters,
    /// The same, at a place that cannot come first. A repetition makes these compete with `first`.
    trailing: Letters,
    /// The letters for which two places compete.
    pub repeated: Letters,
    /// The wildcards that compete with a different letter, and those letters.
    pub overlapping: Letters,
}

impl FirstAndFollow {
    pub fn is_deterministic(&self) -> bool {
        self.repeated.is_empty() && self.overlapping.is_empty()
    }

    /// Whether it clashes with something that follows it and starts with `next`.
    pub fn clashes_with_next(&self, next: &Letters, alphabet: &Alphabet) -> bool {
        self.rivals_of_next().any(|own| compete(own, next, alphabet))
    }

    fn rivals_of_next(&self) -> impl Iterator<Item = &Letters> {
        [&self.looping, &self.trailing].into_iter().chain(self.nullable.then_some(&self.first))
    }

    fn note_clash(&mut self, (repeated, overlapping): (Letters, Letters)) {
        self.repeated.add(&repeated);
        self.overlapping.add(&overlapping);
    }

    fn add_alternative(&mut self, other: &FirstAndFollow, alphabet: &Alphabet) {
        self.note_clash(clash(&self.first, &other.first, alphabet));
        self.nullable |= other.nullable;
        self.first.add(&other.first);
        self.looping.add(&other.looping);
        self.trailing.add(&other.trailing);
    }

    fn append(&mut self, next: &FirstAndFollow, alphabet: &Alphabet) {
        if self.clashes_with_next(&next.first, alphabet) {
            let rivals = self.rivals_of_next().fold(Letters::default(), |all, own| all.union(own));
            self.note_clash(clash(&rivals, &next.first, alphabet));
        }
        if !next.nullable {
            (self.looping, self.trailing) = Default::default();
        }
        self.trailing.add(&next.trailing);
        let onward = if self.nullable { &mut self.looping } else { &mut self.trailing };
        onward.add(&next.looping);
        if next.nullable {
            onward.add(&next.first);
        }
        if self.nullable {
            self.first.add(&next.first);
        }
        self.nullable &= next.nullable;
    }
}

pub fn compete(a: &Letters, b: &Letters, alphabet: &Alphabet) -> bool {
    a.intersects(b) || !alphabet.overlapping(a, b).is_empty()
}

fn clash(a: &Letters, b: &Letters, alphabet: &Alphabet) -> (Letters, Letters) {
    (if a.intersects(b) { a.intersection(b) } else { Letters::default() }, alphabet.overlapping(a, b))
}

#[derive(Default)]
pub struct Clashes {
    known: ArenaMap<ParticleId, Rc<FirstAndFollow>>,
    /// The particles of `known` that are no whole group, as far as was seen.
    inner: FxHashSet<ParticleId>,
}

impl Clashes {
    /// Keeps only what other types are likely to ask for.
    pub fn forget_all_but_groups(&mut self) {
        std::mem::take(&mut self.inner).into_iter().for_each(|particle| _ = self.known.remove(particle));
    }

    pub fn summary(
        &mut self,
        schema: &Schema,
        alphabet: &mut Alphabet,
        particle: ParticleId,
    ) -> Rc<FirstAndFollow> {
        if let Some(known) = self.known.get(particle) {
            return known.clone();
        }
        let leaf =
            |letter| Rc::new(FirstAndFollow { first: Letters::single(letter), ..FirstAndFollow::default() });
        let summary = match &schema[particle].kind {
            ParticleKind::Element(element) => leaf(alphabet.name_letter(schema[*element].name)),
            ParticleKind::Any(wildcard) => leaf(alphabet.wildcard_letter(wildcard)),
            ParticleKind::Ref(define) => {
                let summary = self.summary(schema, alphabet, schema.group(*define));
                self.inner.remove(&schema.group(*define));
                summary
            }
            ParticleKind::Repeat(inner, occurs) => {
                let mut summary = FirstAndFollow::clone(&self.summary(schema, alphabet, *inner));
                summary.nullable |= occurs.min == 0;
                if occurs.max != Some(1) {
                    summary.note_clash(clash(&summary.trailing, &summary.first, alphabet));
                    summary.looping = summary.first.clone();
                }
                summary.into()
            }
            kind => {
                let is_sequence = matches!(kind, ParticleKind::Sequence(_));
                let mut summary = FirstAndFollow { nullable: is_sequence, ..FirstAndFollow::default() };
                for &part in kind.children() {
                    let part = self.summary(schema, alphabet, part);
                    summary.repeated.add(&part.repeated);
                    summary.overlapping.add(&part.overlapping);
                    if is_sequence {
                        summary.append(&part, alphabet)
                    } else {
                        summary.add_alternative(&part, alphabet)
                    }
                }
                summary.into()
            }
        };
        self.known.insert(particle, summary.clone());
        self.inner.insert(particle);
        summary
    }
}
