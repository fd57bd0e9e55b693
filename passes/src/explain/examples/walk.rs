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

    /// One walk below several roots.
    pub fn of_all(
        grammar: &'a CheckedGrammar,
        roots: &'a [PatternId],
    ) -> impl Iterator<Item = PatternId> + 'a {
        let (path, seen) = Default::default();
        Walk { grammar, backwards: false, path, pending: vec![roots], root: None, seen }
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

/// Finds the way to wanted patterns from many roots. It enters a definition without any only once.
pub struct Reach<'a, F> {
    grammar: &'a CheckedGrammar,
    is_wanted: F,
    barren: FxHashSet<DefineId>,
}

impl<'a, F: Fn(PatternId) -> bool> Reach<'a, F> {
    pub fn new(grammar: &'a CheckedGrammar, is_wanted: F) -> Reach<'a, F> {
        Reach { grammar, is_wanted, barren: FxHashSet::default() }
    }

    /// The patterns from `root` down to the first one that is wanted, without entering an element.
    pub fn path(&mut self, root: PatternId) -> Option<Vec<PatternId>> {
        let mut path = self.path_upwards(root)?;
        path.reverse();
        Some(path)
    }

    fn path_upwards(&mut self, id: PatternId) -> Option<Vec<PatternId>> {
        let grammar = self.grammar;
        let define = if let PatternKind::Ref(define) = grammar[id].kind { Some(define) } else { None };
        if (self.is_wanted)(id) {
            return Some(vec![id]);
        } else if define.is_some_and(|define| self.barren.contains(&define)) {
            return None;
        }
        let mut path = grammar.operands(id).iter().find_map(|&operand| self.path_upwards(operand));
        match &mut path {
            Some(path) => path.push(id),
            None => self.barren.extend(define),
        }
        path
    }
}
