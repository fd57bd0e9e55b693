//! A walk through a pattern that knows the way to where it is.

use rustc_hash::FxHashSet;

use crate::ir::simplified::{CheckedGrammar, DefineId, PatternId, PatternKind};

/// The patterns below a root, each before its operands, entering a definition once and no element.
pub struct Walk<'a> {
    grammar: &'a CheckedGrammar,
    backwards: bool,
    /// From the root to the pattern that was given last.
    pub path: Vec<PatternId>,
    /// For each pattern of the path, the operands that are yet to come.
    pending: Vec<&'a [PatternId]>,
    root: Option<PatternId>,
    seen: FxHashSet<DefineId>,
}

impl<'a> Walk<'a> {
    pub fn new(grammar: &'a CheckedGrammar, root: PatternId, backwards: bool) -> Walk<'a> {
        let (path, pending, seen) = Default::default();
        Walk { grammar, backwards, path, pending, root: Some(root), seen }
    }
}

impl Iterator for Walk<'_> {
    type Item = PatternId;

    fn next(&mut self) -> Option<PatternId> {
        let mut next = self.root.take();
        while next.is_none() {
            let operands = self.pending.last_mut()?;
            next =
                if self.backwards { operands.split_off_last() } else { operands.split_off_first() }.copied();
            if next.is_none() {
                self.pending.pop();
                self.path.pop();
            }
        }
        let pattern = next?;
        self.path.push(pattern);
        self.pending.push(match self.grammar[pattern].kind {
            PatternKind::Ref(define) if !self.seen.insert(define) => &[],
            _ => self.grammar.operands(pattern),
        });
        next
    }
}
