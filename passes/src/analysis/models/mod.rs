//! Content models as languages over the names of children, and the way back to particles.

mod words;

use std::cell::OnceCell;

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::pattern_terms::PatternTerms;
use crate::analysis::writable_wildcards::WritableWildcards;
use crate::ir::intermediate::DefinitionId;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema, Stage, TypeId};
use crate::ir::simplified::PatternKind;
use crate::ir::simplified::content_of;
use crate::support::language::{Letter, Letters, Term, Terms, Writer};
use crate::support::names::{QName, Wildcard};
use crate::support::target::Target;

/// Wildcards are numbered from here, so that they come last in a set of letters.
const FIRST_WILDCARD: Letter = 1 << 31;

/// A letter for each name and each wildcard. Unlike the letters of a language, these can overlap.
#[derive(Default)]
pub struct Alphabet {
    names: IndexSet<QName, FxBuildHasher>,
    wildcards: IndexSet<Wildcard, FxBuildHasher>,
}

impl Alphabet {
    pub fn name_letter(&mut self, name: QName) -> Letter {
        self.names.insert_full(name).0 as Letter
    }

    pub fn wildcard_letter(&mut self, wildcard: &Wildcard) -> Letter {
        FIRST_WILDCARD + self.wildcards.insert_full(wildcard.clone()).0 as Letter
    }

    pub fn name(&self, letter: Letter) -> Option<QName> {
        self.names.get_index(letter as usize).copied()
    }

    pub fn names(&self, letters: &Letters) -> Vec<QName> {
        letters.iter().map_while(|letter| self.name(letter)).collect()
    }

    pub fn wildcards<'a>(&'a self, letters: &'a Letters) -> impl Iterator<Item = (Letter, &'a Wildcard)> {
        letters
            .starting_at(FIRST_WILDCARD)
            .map(|letter| (letter, &self.wildcards[(letter - FIRST_WILDCARD) as usize]))
    }

    pub fn union_of_wildcards(&self, letters: &Letters) -> Option<Wildcard> {
        self.wildcards(letters).map(|(_, wildcard)| wildcard.clone()).reduce(|a, b| a.union(&b))
    }

    pub fn overlaps(&self, wildcard: &Wildcard, letter: Letter) -> bool {
        match self.name(letter) {
            Some(name) => wildcard.contains(name),
            None => wildcard.overlaps(&self.wildcards[(letter - FIRST_WILDCARD) as usize]),
        }
    }

    /// The letters of either set that share a name with a different letter of the other.
    pub fn overlapping(&self, a: &Letters, b: &Letters) -> Letters {
        let mut found = Letters::default();
        for (own, others) in [(a, b), (b, a)] {
            for (letter, wildcard) in self.wildcards(own) {
                for other in others.iter().filter(|&other| other != letter && self.overlaps(wildcard, other))
                {
                    found.insert(letter);
                    found.insert(other);
                }
            }
        }
        found
    }
}

/// Each pass has its own. Letters and terms are numbered as they are met, and the branches of a rebuilt choice follow
/// those numbers. With shared models, that order would depend on what earlier passes have asked.
#[derive(Default)]
pub struct Models {
    pub terms: Terms,
    pub writer: Writer,
    pub alphabet: Alphabet,
    by_particle: ArenaMap<ParticleId, Term>,
    by_define: ArenaMap<DefinitionId, Term>,
    patterns: PatternTerms,
    writable: OnceCell<WritableWildcards>,
}

impl Models {
    /// A group keeps the term that it had when it was first asked for.
    pub fn of_group(&mut self, schema: &Schema<impl Stage>, define: DefinitionId) -> Term {
        let term =
            self.by_define.get(define).copied().unwrap_or_else(|| self.term(schema, schema.group(define)));
        self.by_define.insert(define, term);
        term
    }

    pub fn term(&mut self, schema: &Schema<impl Stage>, particle: ParticleId) -> Term {
        if let Some(&known) = self.by_particle.get(particle) {
            return known;
        }
        let kind = &schema[particle].kind;
        let mut parts = SmallVec::<[Term; 8]>::new();
        kind.children().iter().for_each(|&part| parts.push(self.term(schema, part)));
        let term = match kind {
            ParticleKind::Element(element) => {
                self.terms.letter(self.alphabet.name_letter(schema[*element].name))
            }
            ParticleKind::Any(wildcard) => self.terms.letter(self.alphabet.wildcard_letter(wildcard)),
            ParticleKind::Repeat(_, occurs) => self.terms.repeat(parts[0], *occurs),
            ParticleKind::Sequence(_) => self.terms.sequence(&parts),
            ParticleKind::Choice(_) => self.terms.choice(&parts),
            ParticleKind::Interleave(_) | ParticleKind::All(_) => self.terms.shuffle(&parts),
            ParticleKind::Ref(define) => self.of_group(schema, *define),
        };
        self.by_particle.insert(particle, term);
        term
    }

    /// The orders of children that the sources of a type allow.
    pub fn of_sources(&mut self, schema: &Schema<impl Stage>, type_id: TypeId, target: Target) -> Term {
        let (grammar, alphabet) = (&schema.grammar, &mut self.alphabet);
        let writable = &self.writable;
        let mut leaves = |terms: &mut Terms, leaf| {
            let PatternKind::Element { name, .. } = &grammar[leaf].kind else { return Term::EMPTY };
            let mut letters: Letters = name.names.iter().map(|&name| alphabet.name_letter(name)).collect();
            if let Some(wildcard) = &name.wildcard {
                let writable = writable.get_or_init(|| WritableWildcards::of(schema, target));
                letters.insert(alphabet.wildcard_letter(&writable.for_elements(wildcard)));
            }
            terms.letters(letters)
        };
        let contents = schema[type_id].sources.iter().map(|&source| content_of(grammar, source));
        let parts: Vec<Term> = contents
            .map(|content| self.patterns.term(grammar, &mut self.terms, content, &mut leaves))
            .collect();
        self.terms.choice(&parts)
    }
}
