//! The content of a pattern as a language. The caller chooses the letters.

use la_arena::ArenaMap;
use smallvec::SmallVec;

use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, PatternId, PatternKind};
use crate::support::language::{Term, Terms};
use crate::support::occurs::Occurs;

/// Gives the term of an `element`, `text`, `data`, `value` or `list` pattern.
pub type Leaves<'a> = &'a mut dyn FnMut(&mut Terms, PatternId) -> Term;

#[derive(Default)]
pub struct PatternTerms {
    by_define: ArenaMap<DefineId, Term>,
}

impl PatternTerms {
    /// Attributes count as empty.
    pub fn term(
        &mut self,
        grammar: &CheckedGrammar,
        terms: &mut Terms,
        pattern: PatternId,
        leaves: Leaves,
    ) -> Term {
        use PatternKind::*;
        if !grammar.flags[pattern].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA) {
            return Term::EMPTY;
        }
        let kind = &grammar[pattern].kind;
        match *kind {
            Element { .. } | Text | Data { .. } | Value(_) | List(_) => return leaves(terms, pattern),
            Ref(define) => {
                if !self.by_define.contains_idx(define) {
                    let term = self.term(grammar, terms, grammar.defines[define].body, leaves);
                    self.by_define.insert(define, term);
                }
                return self.by_define[define];
            }
            _ => {}
        }
        let mut parts = SmallVec::<[Term; 8]>::new();
        kind.children().iter().for_each(|&part| parts.push(self.term(grammar, terms, part, leaves)));
        match kind {
            Choice(_) => terms.choice(&parts),
            Interleave(_) => terms.shuffle(&parts),
            Optional(_) => terms.repeat(parts[0], Occurs::OPTIONAL),
            ZeroOrMore(_) => terms.repeat(parts[0], Occurs::ZERO_OR_MORE),
            OneOrMore(_) => terms.repeat(parts[0], Occurs::ONE_OR_MORE),
            _ => terms.sequence(&parts),
        }
    }
}
