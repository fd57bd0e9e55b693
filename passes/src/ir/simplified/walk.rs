//! The traversals that the passes of this level share. None recurses, so none depends on a limit.

use std::collections::VecDeque;

use la_arena::ArenaMap;

use super::{DefineId, Grammar, PatternId, PatternKind};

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
        let (mut first, mut stack) = (Some(root), Vec::new());
        std::iter::from_fn(move || {
            let pattern = first.take().or_else(|| stack.pop())?;
            stack.extend(self[pattern].kind.children().iter().rev());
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

    /// The patterns of `bottom_up`, once there are no loops.
    pub(crate) fn live_patterns(&self) -> Vec<PatternId> {
        self.bottom_up().patterns
    }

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

/// The content of an `element` or `attribute` pattern.
pub fn content_of(grammar: &Grammar, pattern: PatternId) -> PatternId {
    match grammar[pattern].kind {
        PatternKind::Element { content, .. } | PatternKind::Attribute { content, .. } => content,
        _ => pattern,
    }
}
