//! The traversals that the passes of this level share.

use std::collections::VecDeque;

use la_arena::ArenaMap;
use smallvec::SmallVec;

use super::{Define, DefineId, Grammar, PatternId, PatternKind};
use crate::support::id_set::IdSet;

/// How many of a loop's references are kept.
const LOOP_SAMPLE: usize = 5;

/// The live patterns, each after the patterns that its meaning is made of.
pub struct BottomUp {
    /// A reference comes after its definition's body. An element may come before its content.
    pub patterns: Vec<PatternId>,
    pub loops: Vec<Loop>,
}

/// References that lead from a definition back to it without entering an element.
pub struct Loop {
    pub define: DefineId,
    /// The reference to `define`. It is the one that comes too early in the order.
    pub closing: PatternId,
    /// The first few of the others.
    pub path: Vec<PatternId>,
}

#[derive(Clone, Copy)]
enum Progress {
    /// Its body is at this height of the stack.
    Open(u32),
    Done,
}

impl Grammar {
    pub fn name(&self, define: DefineId) -> &str {
        &self.names[self.defines[define].name]
    }

    /// `root` and the patterns inside it, in source order. References are not followed.
    pub fn descendants(&self, root: PatternId) -> impl Iterator<Item = PatternId> + '_ {
        let (mut first, mut stack) = (Some(root), SmallVec::<[PatternId; 32]>::new());
        std::iter::from_fn(move || {
            let pattern = first.take().or_else(|| stack.pop())?;
            self[pattern].kind.children().iter().rev().for_each(|&child| stack.push(child));
            Some(pattern)
        })
    }

    /// The references in a definition, each with its target.
    pub fn references(&self, define: DefineId) -> impl Iterator<Item = (PatternId, DefineId)> + '_ {
        self.descendants(self.defines[define].body).filter_map(|pattern| match self[pattern].kind {
            PatternKind::Ref(target) => Some((pattern, target)),
            _ => None,
        })
    }

    /// The children of a pattern, or the body behind a reference. An element has none.
    pub fn operands(&self, pattern: PatternId) -> &[PatternId] {
        match &self[pattern].kind {
            PatternKind::Element { .. } => &[],
            PatternKind::Ref(define) => std::slice::from_ref(&self.defines[*define].body),
            kind => kind.children(),
        }
    }

    /// The patterns that some contents are made of, each once. It follows references, and enters no element.
    pub fn patterns_of_content(&self, contents: &[PatternId]) -> impl Iterator<Item = PatternId> + use<'_> {
        let (mut pending, mut seen) = (contents.to_vec(), rustc_hash::FxHashSet::default());
        std::iter::from_fn(move || {
            let pattern = std::iter::from_fn(|| pending.pop()).find(|&pattern| seen.insert(pattern))?;
            pending.extend(self.operands(pattern));
            Some(pattern)
        })
    }

    /// The patterns of `bottom_up`, once the references are checked. It recurses through them.
    pub(crate) fn live_patterns(&self) -> Vec<PatternId> {
        let order = Vec::with_capacity(self.patterns.len());
        let mut walk =
            PostOrder { grammar: self, order, entered: IdSet::default(), contents: VecDeque::new() };
        self.live_defines().for_each(|define| walk.define(define));
        while let Some(content) = walk.contents.pop_front() {
            walk.pattern(content);
        }
        walk.order
    }

    /// It does not recurse, so it depends on no limit.
    pub(crate) fn bottom_up(&self) -> BottomUp {
        let mut order = BottomUp { patterns: Vec::with_capacity(self.patterns.len()), loops: Vec::new() };
        let mut progress = ArenaMap::with_capacity(self.defines.len());
        let (mut stack, mut contents) = (Vec::new(), VecDeque::new());
        let mut defines = self.live_defines();
        loop {
            let Some((pattern, _, visited)) = stack.last_mut() else {
                if let Some(define) = defines.find(|&define| !progress.contains_idx(define)) {
                    progress.insert(define, Progress::Open(0));
                    stack.push((self.defines[define].body, Some(define), 0));
                } else if let Some(content) = contents.pop_front() {
                    stack.push((content, None, 0));
                } else {
                    return order;
                }
                continue;
            };
            let (pattern, index) = (*pattern, std::mem::replace(visited, *visited + 1));
            let next = match self[pattern].kind {
                PatternKind::Element { content, .. } => {
                    contents.push_back(content);
                    None
                }
                PatternKind::Ref(define) if index == 0 => match progress.get(define) {
                    None => {
                        progress.insert(define, Progress::Open(stack.len() as u32));
                        Some((self.defines[define].body, Some(define), 0))
                    }
                    Some(&Progress::Open(height)) => {
                        let around =
                            stack[height as usize..stack.len() - 1].iter().map(|&(pattern, ..)| pattern);
                        let references =
                            around.filter(|&pattern| matches!(self[pattern].kind, PatternKind::Ref(_)));
                        order.loops.push(Loop {
                            define,
                            closing: pattern,
                            path: references.take(LOOP_SAMPLE).collect(),
                        });
                        None
                    }
                    Some(Progress::Done) => None,
                },
                ref kind => kind.children().get(index).map(|&child| (child, None, 0)),
            };
            if let Some(next) = next {
                stack.push(next);
                continue;
            }
            order.patterns.push(pattern);
            if let Some((_, Some(define), _)) = stack.pop() {
                progress.insert(define, Progress::Done);
            }
        }
    }
}

struct PostOrder<'g> {
    grammar: &'g Grammar,
    order: Vec<PatternId>,
    entered: IdSet<Define>,
    contents: VecDeque<PatternId>,
}

impl PostOrder<'_> {
    fn define(&mut self, define: DefineId) {
        if self.entered.insert(define) {
            self.pattern(self.grammar.defines[define].body);
        }
    }

    fn pattern(&mut self, id: PatternId) {
        match &self.grammar[id].kind {
            &PatternKind::Ref(define) => self.define(define),
            &PatternKind::Element { content, .. } => self.contents.push_back(content),
            kind => kind.children().iter().for_each(|&child| self.pattern(child)),
        }
        self.order.push(id);
    }
}

/// The content of an `element` or `attribute` pattern.
pub fn content_of(grammar: &Grammar, pattern: PatternId) -> PatternId {
    match grammar[pattern].kind {
        PatternKind::Element { content, .. } | PatternKind::Attribute { content, .. } => content,
        _ => pattern,
    }
}
