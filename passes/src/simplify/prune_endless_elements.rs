//! `prune-endless-elements`: removes the elements that must hold themselves, which no finite document does.
//!
//! Needs `notAllowed` pruned, and leaves it so. Their losses would be warnings about nothing, and merged with
//! another element they would let documents through. A schema that has no document at all is left as it is.
//!
//! ```text
//! a, b?   b = element b { c, b }   =>   a
//! ```

use la_arena::ArenaMap;
use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::ENDLESS_ELEMENT;
use rustc_hash::FxHashMap;

use super::prune_not_allowed::prune;
use crate::ir::simplified::PatternKind::*;
use crate::ir::simplified::{Grammar, PatternId, content_of};
use crate::support::session::Session;

pub fn run(grammar: &mut Grammar, session: &mut Session) {
    let mut search = Search { grammar, finite: ArenaMap::default(), waiting: FxHashMap::default() };
    let is_element = |&id: &PatternId| matches!(grammar[id].kind, Element { .. });
    if grammar.patterns.iter().map(|(id, _)| id).filter(is_element).all(|element| search.is_finite(element)) {
        return;
    }
    let live = grammar.live_defines().flat_map(|define| grammar.descendants(grammar.defines[define].body));
    let endless: Vec<PatternId> = live.filter(|id| is_element(id) && !search.is_finite(*id)).collect();
    let has_documents = grammar.start.is_none_or(|start| search.is_finite(grammar.defines[start].body));
    for &element in &endless {
        let label = if has_documents { "this is left out" } else { "the schema has no valid document" };
        let note = Diagnostic::note(&ENDLESS_ELEMENT, "this element needs children without end")
            .with_label(grammar[element].span, label)
            .with_help("make one of the references in the loop optional");
        session.report(note);
    }
    if has_documents {
        for element in endless {
            let content = content_of(grammar, element);
            grammar.patterns[content].kind = NotAllowed;
        }
        prune(grammar, true);
    }
}

/// Proves patterns finite from their operands. It meets each at most once, and stops at what is optional.
struct Search<'a> {
    grammar: &'a Grammar,
    /// For each pattern that was met, whether it is proved so far.
    finite: ArenaMap<PatternId, bool>,
    /// For one that is not, those that go on once it is.
    waiting: FxHashMap<PatternId, Vec<Step>>,
}

/// A pattern, and the index of the operand that it is at.
type Step = (PatternId, usize);

impl Search<'_> {
    fn is_finite(&mut self, root: PatternId) -> bool {
        let grammar = self.grammar;
        let mut steps = Vec::from_iter((!self.finite.contains_idx(root)).then_some((root, 0)));
        while let Some(step @ (id, index)) = steps.pop() {
            let (operands, is_choice) = match &grammar[id].kind {
                _ if *self.finite.entry(id).or_default() => continue,
                Element { content, .. } => (std::slice::from_ref(content), false),
                Choice(branches) => (&branches[..], true),
                Group(_) | Interleave(_) | OneOrMore(_) | Ref(_) => (grammar.operands(id), false),
                _ => (&[][..], false),
            };
            match operands.get(index).map(|&next| (next, self.finite.get(next).copied())) {
                Some((next, None)) => steps.extend([step, (next, 0)]),
                Some((next, Some(false))) => {
                    self.waiting.entry(next).or_default().push(step);
                    steps.extend((is_choice && index + 1 < operands.len()).then_some((id, index + 1)));
                }
                Some(_) if !is_choice => steps.push((id, index + 1)),
                _ => {
                    self.finite[id] = true;
                    steps.extend(self.waiting.remove(&id).into_iter().flatten());
                }
            }
        }
        self.finite[root]
    }
}
