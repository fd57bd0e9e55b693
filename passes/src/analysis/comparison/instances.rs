//! Small pieces of XML that a pattern accepts.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Comparer;
use super::leaves::is_only_data;
use crate::ir::simplified::{Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_EXAMPLE_NODES;
use crate::support::document::{Node, Part};
use crate::support::names::QName;

/// The depths of required elements that are tried in turn. A bound keeps the search out of recursive elements.
const DEPTHS: [usize; 8] = [0, 1, 2, 3, 4, 6, 12, 32];

pub(super) type Routes = FxHashMap<PatternId, Rc<RoutesOfContent>>;

/// The way from each child element of a content up to that content.
#[derive(Default)]
pub(super) struct RoutesOfContent {
    by_name: FxHashMap<QName, Vec<PatternId>>,
    /// For each pattern on such a way, the next one out.
    outer: FxHashMap<PatternId, PatternId>,
}

impl Comparer<'_> {
    /// The shallowest instance of a pattern, and among those one of the smallest. `None` if that is too large.
    pub fn smallest(&mut self, pattern: PatternId) -> Option<Part> {
        DEPTHS.into_iter().find_map(|depth| self.smallest_within(pattern, depth))
    }

    /// The `element` patterns for one name in a content.
    pub fn children_named(&mut self, content: PatternId, name: QName) -> Vec<PatternId> {
        self.routes(content).by_name.get(&name).cloned().unwrap_or_default()
    }

    /// A small instance of `content` with `inner` in the place of one of its `element` patterns.
    pub fn smallest_around(
        &mut self,
        content: PatternId,
        mut place: PatternId,
        mut inner: Part,
    ) -> Option<Part> {
        let (grammar, routes) = (self.grammar, self.routes(content));
        while let Some(&outer) = routes.outer.get(&place) {
            if let PatternKind::Group(parts) | PatternKind::Interleave(parts) = &grammar[outer].kind {
                self.burn(parts.len());
                inner = parts.iter().try_fold(Part::default(), |all, &part| {
                    Some(if part == place { all.then(&inner) } else { all.then(&self.smallest(part)?) })
                })?;
            }
            place = outer;
        }
        Some(inner)
    }

    fn routes(&mut self, content: PatternId) -> Rc<RoutesOfContent> {
        let grammar = self.grammar;
        let find = || {
            let (mut routes, mut pending) = (RoutesOfContent::default(), VecDeque::from([content]));
            while let Some(pattern) = pending.pop_front() {
                if let PatternKind::Element { name, .. } = &grammar[pattern].kind {
                    name.names.iter().for_each(|&name| routes.by_name.entry(name).or_default().push(pattern));
                }
                for &inner in grammar
                    .operands(pattern)
                    .iter()
                    .filter(|&&inner| grammar.flags[inner].has(Flags::ELEMENT))
                {
                    routes.outer.entry(inner).or_insert_with(|| {
                        pending.push_back(inner);
                        pattern
                    });
                }
            }
            Rc::new(routes)
        };
        self.routes.entry(content).or_insert_with(find).clone()
    }

    fn smallest_within(&mut self, pattern: PatternId, depth: usize) -> Option<Part> {
        use PatternKind::*;
        let (grammar, pattern) = (self.grammar, self.grammar.resolve(pattern));
        let kind = &grammar[pattern].kind;
        match self.instances.get(pattern) {
            _ if matches!(kind, Empty | Text | Optional(_) | ZeroOrMore(_)) => return Some(Part::default()),
            Some(Ok(part)) => return Some(part.clone()),
            Some(&Err(tried)) if depth <= tried => return None,
            _ => {}
        }
        let found = match kind {
            NotAllowed => None,
            Element { name, content } => {
                let content = depth.checked_sub(1).and_then(|depth| self.smallest_within(*content, depth));
                self.unused_names
                    .name_in(name)
                    .zip(content)
                    .map(|(name, content)| Part::element(Node::new(name, content)))
            }
            Attribute { name, content } => {
                let (name, value) = (self.unused_names.name_in(name), self.plain_text(*content));
                name.zip(value).map(|(name, value)| Part::attribute(name, &value))
            }
            _ if is_only_data(grammar, pattern) => self.plain_text(pattern).map(|text| Part::text(&text)),
            Choice(branches) => self.smallest_of_any(branches, depth),
            _ => kind.children().iter().try_fold(Part::default(), |all, &part| {
                Some(all.then(&self.smallest_within(part, depth)?))
                    .filter(|all| all.attributes.len() <= MAX_EXAMPLE_NODES)
            }),
        };
        let found = found.filter(|part| part.size() <= MAX_EXAMPLE_NODES);
        self.instances.insert(pattern, found.clone().ok_or(depth));
        found
    }

    fn smallest_of_any(&mut self, branches: &[PatternId], depth: usize) -> Option<Part> {
        let floor = usize::from(!branches.iter().any(|&branch| self.grammar.flags[branch].has(Flags::EMPTY)));
        let mut least: Option<Part> = None;
        for part in branches.iter().filter_map(|&branch| self.smallest_within(branch, depth)) {
            if part.size() <= floor {
                return Some(part);
            }
            least = least.filter(|least| least.size() <= part.size()).or(Some(part));
        }
        least
    }

    fn plain_text(&mut self, pattern: PatternId) -> Option<Rc<str>> {
        let values = self.texts.of_pattern(self.grammar, pattern);
        self.texts.sets.find(values, &[]).found()
    }
}
