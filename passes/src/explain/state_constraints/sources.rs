//! Finds the definition in which each part of a content is written.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{NodeId, PatternGraph};
use crate::ir::simplified::{DefineId, Grammar, PatternId, PatternKind};

pub struct Sources<'a> {
    grammar: &'a Grammar,
    owners: ArenaMap<PatternId, DefineId>,
}

impl<'a> Sources<'a> {
    pub fn of(grammar: &'a Grammar) -> Sources<'a> {
        let mut owners = ArenaMap::default();
        for define in grammar.live_defines() {
            let mut pending = vec![grammar.defines[define].body];
            while let Some(pattern) = pending.pop() {
                owners.insert(pattern, define);
                pending.extend(grammar[pattern].kind.children());
            }
        }
        Sources { grammar, owners }
    }

    /// How many live patterns the grammar has.
    pub fn patterns(&self) -> usize {
        self.owners.values().count()
    }

    /// For the operands of the contents of some `element` patterns, the innermost definition that has each.
    pub fn of_operands(
        &self,
        elements: &[PatternId],
        graph: &mut PatternGraph,
    ) -> FxHashMap<NodeId, DefineId> {
        let (mut found, mut seen) = Default::default();
        for &element in elements {
            for &content in self.grammar[self.grammar.resolve(element)].kind.children() {
                self.visit(content, graph, &mut found, &mut seen);
            }
        }
        found
    }

    /// What `(aria | attribute role { "cell" })?` asks is mostly written in `aria`.
    fn bulk_of(&self, pattern: PatternId, graph: &mut PatternGraph) -> PatternId {
        let kind = &self.grammar[pattern].kind;
        let mut size = |pattern| {
            let node = graph.of(pattern);
            graph.contents(node).size
        };
        let whole = size(pattern);
        let bulk = match kind {
            PatternKind::Optional(inner) => Some(*inner),
            PatternKind::Choice(_) => {
                kind.children().iter().copied().find(|&branch| 5 * size(branch) > 4 * whole)
            }
            _ => None,
        };
        bulk.map_or(pattern, |bulk| self.bulk_of(self.grammar.resolve(bulk), graph))
    }

    fn visit(
        &self,
        pattern: PatternId,
        graph: &mut PatternGraph,
        found: &mut FxHashMap<NodeId, DefineId>,
        seen: &mut FxHashSet<PatternId>,
    ) {
        let pattern = self.grammar.resolve(pattern);
        let kind = &self.grammar[pattern].kind;
        if !seen.insert(pattern)
            || matches!(kind, PatternKind::Element { .. } | PatternKind::Attribute { .. })
        {
            return;
        }
        kind.children().iter().for_each(|&child| self.visit(child, graph, found, seen));
        if let Some(&owner) = self.owners.get(self.bulk_of(pattern, graph)) {
            let node = graph.of(pattern);
            graph.operands(node).into_iter().for_each(|operand| _ = found.entry(operand).or_insert(owner));
        }
    }
}
