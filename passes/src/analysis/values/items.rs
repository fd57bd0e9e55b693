//! What a `list` accepts, as a language whose letters are patterns of one token each.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Values;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_LIST_PATTERNS;
use crate::support::datatypes::WhiteSpace;
use crate::support::language::{Letter, Term, Terms};
use crate::support::occurs::Occurs;

#[derive(Default)]
pub struct Items {
    pub terms: Terms,
    /// The largest patterns that match just one token. The index of each is its letter.
    pub atoms: IndexSet<PatternId, FxBuildHasher>,
    atomic: FxHashMap<DefineId, bool>,
    first_use: FxHashMap<DefineId, PatternId>,
    visited: usize,
}

impl Items {
    /// The language of a `list`, or of a pattern inside one. `None` if it is too large.
    pub fn term(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Option<Term> {
        self.visited += 1;
        if self.visited > MAX_LIST_PATTERNS {
            return None;
        } else if !grammar.flags[pattern].has(Flags::DATA) {
            return Some(Term::EMPTY);
        }
        let kind = &grammar[pattern].kind;
        if self.is_atom(grammar, pattern) {
            let atom = match *kind {
                PatternKind::Ref(define) => *self.first_use.entry(define).or_insert(pattern),
                _ => pattern,
            };
            return Some(self.terms.letter(self.atoms.insert_full(atom).0 as Letter));
        } else if let PatternKind::Ref(define) = *kind {
            return self.term(grammar, grammar.defines[define].body);
        }
        let parts =
            kind.children().iter().map(|&part| self.term(grammar, part)).collect::<Option<Vec<_>>>()?;
        Some(match kind {
            PatternKind::Choice(_) => self.terms.choice(&parts),
            PatternKind::Optional(_) => self.terms.repeat(parts[0], Occurs::OPTIONAL),
            PatternKind::ZeroOrMore(_) => self.terms.repeat(parts[0], Occurs::ZERO_OR_MORE),
            PatternKind::OneOrMore(_) => self.terms.repeat(parts[0], Occurs::ONE_OR_MORE),
            _ => self.terms.sequence(&parts),
        })
    }

    fn is_atom(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> bool {
        match &grammar[pattern].kind {
            PatternKind::Data { .. } | PatternKind::Value(_) => true,
            PatternKind::Choice(parts) => parts.iter().all(|&part| self.is_atom(grammar, part)),
            &PatternKind::Ref(define) => self.atomic.get(&define).copied().unwrap_or_else(|| {
                let is_atom = self.is_atom(grammar, grammar.defines[define].body);
                *self.atomic.entry(define).or_insert(is_atom)
            }),
            _ => false,
        }
    }

    pub(crate) fn accepts(
        mut self,
        grammar: &CheckedGrammar,
        values: &mut Values,
        list: PatternId,
        text: &str,
    ) -> bool {
        let Some(mut rest) = self.term(grammar, list) else { return false };
        for token in WhiteSpace::tokens(text) {
            let mut ways = Vec::new();
            for (letter, &atom) in self.atoms.iter().enumerate() {
                let way = self.terms.derivative(rest, letter as Letter);
                ways.extend((way != Term::NOTHING && values.accepts(grammar, atom, token)).then_some(way));
            }
            rest = self.terms.choice(&ways);
        }
        self.terms.is_nullable(rest)
    }

    /// The words as long as those of `term`, made of the first letter.
    pub fn lengths(&mut self, term: Term) -> Term {
        let any = self.terms.letter(0);
        self.terms.substitute(term, &mut |_, _| any)
    }
}
