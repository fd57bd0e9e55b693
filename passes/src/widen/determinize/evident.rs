//! Whether a model's determinism shows in the paths to its same-named children.
//!
//! A validator may judge by those paths alone. Where they do not show it, an assertion says the order instead.

use std::collections::BTreeSet;
use std::rc::Rc;

use la_arena::ArenaMap;

use super::clashes::compete;
use crate::analysis::models::Alphabet;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::{Letter, Letters};
use crate::support::occurs::Occurs;

/// The way from a particle down to some of its children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    /// Whether some other child must come before, and whether one must come after.
    preceded: bool,
    followed: bool,
    /// Whether every group on the way occurs once, and whether the child does.
    groups_once: bool,
    child_once: bool,
}

impl Path {
    const DIRECT: Path = Path { preceded: false, followed: false, groups_once: true, child_once: true };

    /// Whether the child cannot come again right after the particle has matched.
    fn is_spent(self) -> bool {
        (self.preceded || self.groups_once) && (self.child_once || self.followed)
    }

    fn stays_apart_in_a_loop(self) -> bool {
        self.preceded && (self.followed || self.groups_once && self.child_once)
    }
}

#[derive(Clone, Default)]
struct FirstPaths {
    paths: Vec<(Path, Letters)>,
    nullable: bool,
    is_obscure: bool,
    is_obscure_if_repeated: bool,
}

#[derive(Default)]
pub struct Evidence {
    known: ArenaMap<ParticleId, Rc<FirstPaths>>,
}

impl Evidence {
    pub fn is_evident(&mut self, schema: &Schema, alphabet: &mut Alphabet, particle: ParticleId) -> bool {
        !self.summary(schema, alphabet, particle).is_obscure
    }

    fn summary(&mut self, schema: &Schema, alphabet: &mut Alphabet, particle: ParticleId) -> Rc<FirstPaths> {
        if let Some(known) = self.known.get(particle) {
            return known.clone();
        }
        let leaf = |letter: Letter| FirstPaths {
            paths: vec![(Path::DIRECT, Letters::single(letter))],
            ..FirstPaths::default()
        };
        let summary = match &schema[particle].kind {
            ParticleKind::Element(element) => leaf(alphabet.name_letter(schema[*element].name)).into(),
            ParticleKind::Any(wildcard) => leaf(alphabet.wildcard_letter(wildcard)).into(),
            ParticleKind::Ref(define) => self.summary(schema, alphabet, schema.group(*define)),
            ParticleKind::Repeat(inner, occurs) => {
                repeated(&self.summary(schema, alphabet, *inner), *occurs).into()
            }
            kind => {
                let parts: Vec<_> =
                    kind.children().iter().map(|&part| self.summary(schema, alphabet, part)).collect();
                joined(&parts, matches!(kind, ParticleKind::Sequence(_)), alphabet).into()
            }
        };
        self.known.insert(particle, Rc::clone(&summary));
        summary
    }
}

fn repeated(inner: &FirstPaths, occurs: Occurs) -> FirstPaths {
    let mut summary = inner.clone();
    summary.nullable |= occurs.min == 0;
    summary.is_obscure |= occurs.max != Some(1) && inner.is_obscure_if_repeated;
    // A single child or a choice of them may or may not stay a group in the XSD.
    for (path, _) in &mut summary.paths {
        (path.groups_once, path.child_once) = (false, path.child_once && *path != Path::DIRECT);
    }
    summary
}

fn joined(parts: &[Rc<FirstPaths>], is_sequence: bool, alphabet: &Alphabet) -> FirstPaths {
    let required: BTreeSet<usize> = (0..parts.len()).filter(|&index| !parts[index].nullable).collect();
    let nullable = if is_sequence { required.is_empty() } else { required.len() < parts.len() };
    let mut summary = FirstPaths { nullable, ..FirstPaths::default() };
    // The paths of the earlier parts, as seen from the part at hand.
    let mut earlier: Vec<(Path, Letters)> = Vec::new();
    let (mut near, mut is_preceded) = (Vec::new(), false);
    for (index, part) in parts.iter().enumerate() {
        let is_followed = is_sequence && required.range(index + 1..).next().is_some();
        summary.is_obscure |= part.is_obscure;
        for (paths, is_divided) in [(&earlier, true), (&near, false)] {
            for (first, second) in rivals(paths, &part.paths, alphabet) {
                let (once, looped) = if is_sequence {
                    let first = Path { followed: first.followed || is_divided, ..first };
                    let second = Path {
                        preceded: second.preceded || is_divided,
                        followed: second.followed || is_followed,
                        ..second
                    };
                    (second.preceded || first.is_spent(), first.preceded || second.is_spent())
                } else {
                    let both = first.preceded && second.preceded;
                    (
                        first.preceded || second.preceded,
                        both || first.stays_apart_in_a_loop() || second.stays_apart_in_a_loop(),
                    )
                };
                summary.is_obscure |= !once;
                summary.is_obscure_if_repeated |= !looped;
            }
        }
        if is_sequence && !part.nullable {
            near.drain(..).for_each(|(path, letters)| add(&mut earlier, path, &letters));
        }
        for (path, letters) in &part.paths {
            let path = Path { preceded: path.preceded || is_preceded, ..*path };
            add(&mut near, path, letters);
            let groups_once = path.groups_once && (is_sequence || !nullable);
            add(
                &mut summary.paths,
                Path { followed: path.followed || is_followed, groups_once, ..path },
                letters,
            );
        }
        is_preceded |= is_sequence && !part.nullable;
    }
    summary
}

fn add(paths: &mut Vec<(Path, Letters)>, path: Path, letters: &Letters) {
    match paths.iter_mut().find(|(own, _)| *own == path) {
        Some((_, own)) => own.add(letters),
        None => paths.push((path, letters.clone())),
    }
}

/// The pairs of paths that lead to children with a name in common.
fn rivals(firsts: &[(Path, Letters)], seconds: &[(Path, Letters)], alphabet: &Alphabet) -> Vec<(Path, Path)> {
    let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
    let pairs = pairs.filter(|(first, second)| compete(&first.1, &second.1, alphabet));
    pairs.map(|(first, second)| (first.0, second.0)).collect()
}
