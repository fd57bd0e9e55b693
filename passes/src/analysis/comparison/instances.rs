//! Small pieces of XML that a pattern accepts.

use rustc_hash::FxHashSet;

use super::Comparer;
use super::leaves::is_only_data;
use crate::ir::simplified::{Flags, PatternId, PatternKind};
use crate::support::budgets::MAX_EXAMPLE_NODES;
use crate::support::document::{Node, Part};

/// The depths of required elements that are tried in turn. A bound keeps the search out of recursive elements.
const DEPTHS: [usize; 8] = [0, 1, 2, 3, 4, 6, 12, 32];

impl Comparer<'_> {
    /// The shallowest instance of a pattern, and among those one of the smallest. `None` if that is too large.
    pub fn smallest(&mut self, pattern: PatternId) -> Option<Part> {
        DEPTHS.into_iter().find_map(|depth| self.smallest_within(pattern, depth))
    }

    /// A small instance of `pattern` with `inner` in the place of its first wanted part. No element is entered.
    pub fn smallest_around(
        &mut self,
        pattern: PatternId,
        is_wanted: &dyn Fn(PatternId) -> bool,
        inner: &Part,
    ) -> Option<Part> {
        self.around(pattern, is_wanted, inner, &mut FxHashSet::default())
    }

    fn around(
        &mut self,
        pattern: PatternId,
        is_wanted: &dyn Fn(PatternId) -> bool,
        inner: &Part,
        seen: &mut FxHashSet<PatternId>,
    ) -> Option<Part> {
        let (grammar, pattern) = (self.grammar, self.grammar.resolve(pattern));
        if is_wanted(pattern) {
            return Some(inner.clone());
        } else if !grammar.flags[pattern].has(Flags::ELEMENT) || !seen.insert(pattern) || !self.burn(1) {
            return None;
        }
        let parts = grammar.operands(pattern);
        let mut found =
            (0..parts.len()).map(|index| Some((index, self.around(parts[index], is_wanted, inner, seen)?)));
        let (place, found) = found.find_map(|found| found)?;
        if !matches!(grammar[pattern].kind, PatternKind::Group(_) | PatternKind::Interleave(_)) {
            return Some(found);
        }
        (0..parts.len()).try_fold(Part::default(), |all, index| {
            Some(if index == place { all.then(&found) } else { all.then(&self.smallest(parts[index])?) })
        })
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

    fn plain_text(&mut self, pattern: PatternId) -> Option<std::rc::Rc<str>> {
        let values = self.texts.of_pattern(self.grammar, pattern);
        self.texts.sets.find(values, &[]).found()
    }
}
