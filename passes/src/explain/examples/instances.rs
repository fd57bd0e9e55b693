//! Small matches of the source's patterns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fuel::Fuel;
use super::grammar_validator::is_only_data;
use super::node::{Node, Part, UnusedNames};
use super::walk::{Reach, Walk};
use crate::analysis::values::Values;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::budgets::{MAX_EXAMPLE_NODES, MAX_VARIED_LEAVES, MAX_VARIED_VALUES};

/// How deep required elements may nest in an instance, and how large it may be.
const DEPTHS: [usize; 8] = [0, 1, 2, 3, 4, 6, 12, 32];

pub struct Instances<'a> {
    grammar: &'a CheckedGrammar,
    pub unused_names: UnusedNames,
    pub values: Values,
    fuel: Fuel,
    /// An instance, or the greatest depth at which there is none.
    known: FxHashMap<PatternId, Result<Part, usize>>,
}

impl<'a> Instances<'a> {
    pub fn new(grammar: &'a CheckedGrammar, unused_names: UnusedNames, fuel: Fuel) -> Instances<'a> {
        Instances { grammar, unused_names, fuel, values: Values::default(), known: FxHashMap::default() }
    }

    /// The shallowest match, and among those one of the smallest.
    pub fn smallest(&mut self, pattern: PatternId) -> Option<Part> {
        DEPTHS.into_iter().find_map(|depth| self.within(pattern, depth))
    }

    fn within(&mut self, pattern: PatternId, depth: usize) -> Option<Part> {
        use PatternKind::*;
        let pattern = self.grammar.resolve(pattern);
        let kind = &self.grammar[pattern].kind;
        match self.known.get(&pattern) {
            _ if matches!(kind, Empty | Text | Optional(_) | ZeroOrMore(_)) => return Some(Part::default()),
            Some(Ok(part)) => return Some(part.clone()),
            Some(&Err(tried)) if depth <= tried => return None,
            _ => {}
        }
        let found = match kind {
            NotAllowed => None,
            _ if is_only_data(self.grammar, pattern) => {
                self.values.samples(self.grammar, pattern).first().map(|text| Part::text(text))
            }
            Element { content, .. } => depth
                .checked_sub(1)
                .and_then(|depth| self.within(*content, depth))
                .and_then(|part| self.wrap(pattern, part)),
            Attribute { content, .. } => {
                let value = self.values.samples(self.grammar, *content).into_iter().next();
                value.and_then(|value| self.wrap(pattern, Part::text(&value)))
            }
            Choice(branches) => self.least(branches, depth),
            _ => (kind.children().iter())
                .try_fold(Part::default(), |all, &part| Some(all.then(&self.within(part, depth)?))),
        };
        let found = found.filter(|part| part.size() <= MAX_EXAMPLE_NODES);
        self.known.insert(pattern, found.clone().ok_or(depth));
        found
    }

    fn least(&mut self, branches: &[PatternId], depth: usize) -> Option<Part> {
        let floor = usize::from(!branches.iter().any(|&branch| self.grammar.flags[branch].has(Flags::EMPTY)));
        let mut least: Option<Part> = None;
        for part in branches.iter().filter_map(|&branch| self.within(branch, depth)) {
            if part.size() <= floor {
                return Some(part);
            }
            least = least.filter(|least| least.size() <= part.size()).or(Some(part));
        }
        least
    }

    /// What an `element`, `attribute` or `list` pattern makes of its content.
    pub fn wrap(&self, pattern: PatternId, inner: Part) -> Option<Part> {
        Some(match &self.grammar[pattern].kind {
            PatternKind::Element { name, .. } => {
                Part::element(Node::new(self.unused_names.name_in(name)?, inner))
            }
            PatternKind::Attribute { name, .. } => {
                Part::attribute(self.unused_names.name_in(name)?, &inner.texts().collect::<String>())
            }
            PatternKind::List(_) => Part::text(&inner.texts().collect::<Vec<_>>().join(" ")),
            _ => inner,
        })
    }

    /// The patterns from `root` down to the first one that is wanted, without entering an element.
    pub fn path(&self, root: PatternId, is_wanted: impl Fn(PatternId) -> bool) -> Option<Vec<PatternId>> {
        let is_wanted = |pattern| self.fuel.burn(1).is_none() || is_wanted(pattern);
        Reach::new(self.grammar, is_wanted).path(root).filter(|_| self.fuel.is_left())
    }

    /// A small match of the path's first pattern, were its last pattern to match `inner`.
    pub fn along(&mut self, path: &[PatternId], mut inner: Part) -> Option<Part> {
        for step in path.windows(2).rev() {
            self.fuel.burn(1)?;
            inner = match &self.grammar[step[0]].kind {
                PatternKind::Group(parts) | PatternKind::Interleave(parts) => {
                    self.fuel.burn(parts.len())?;
                    parts.iter().try_fold(Part::default(), |all, &part| {
                        Some(match self.grammar[part].kind {
                            _ if part == step[1] => all.then(&inner),
                            PatternKind::Optional(_) | PatternKind::ZeroOrMore(_) => all,
                            _ => all.then(&self.smallest(part)?),
                        })
                    })?
                }
                _ => self.wrap(step[0], inner)?,
            };
        }
        Some(inner)
    }

    /// The elements, attributes, text and data that `root` is made of, in source order.
    pub fn leaves(&self, root: PatternId) -> impl Iterator<Item = PatternId> + use<'a> {
        let grammar = self.grammar;
        Walk::new(grammar, root, false).filter(move |&pattern| is_leaf(&grammar[pattern].kind))
    }

    /// The smallest match, and small ones that use each leaf, down to `depth` levels of elements.
    pub fn varied(&mut self, root: PatternId, depth: usize) -> Vec<Part> {
        let mut found = Vec::from_iter(self.smallest(root));
        for path in self.spread(root).iter() {
            for inner in self.varied_leaf(path[path.len() - 1], depth) {
                found.extend(self.along(path, inner));
            }
        }
        found
    }

    /// Paths to the first and the last leaves. Attributes come first in most contents.
    fn spread(&self, root: PatternId) -> Vec<Vec<PatternId>> {
        let (mut paths, mut reached) = (Vec::new(), FxHashSet::default());
        for backwards in [false, true] {
            let (first, mut walk) = (paths.len(), Walk::new(self.grammar, root, backwards));
            while paths.len() < first + MAX_VARIED_LEAVES / 2
                && self.fuel.burn(1).is_some()
                && let Some(pattern) = walk.next()
            {
                if is_leaf(&self.grammar[pattern].kind) && reached.insert(pattern) {
                    paths.insert(if backwards { first } else { paths.len() }, walk.path.clone());
                }
            }
        }
        paths
    }

    pub fn varied_leaf(&mut self, leaf: PatternId, depth: usize) -> Vec<Part> {
        let inners = match self.grammar[leaf].kind {
            PatternKind::Element { content, .. } if depth > 0 => self.varied(content, depth - 1),
            PatternKind::Element { .. } => return Vec::from_iter(self.smallest(leaf)),
            PatternKind::Attribute { content, .. } => self.texts(content),
            PatternKind::Text => return vec![Part::text("text")],
            _ => return self.texts(leaf),
        };
        inners.into_iter().filter_map(|inner| self.wrap(leaf, inner)).collect()
    }

    fn texts(&mut self, pattern: PatternId) -> Vec<Part> {
        self.values
            .samples(self.grammar, pattern)
            .iter()
            .take(MAX_VARIED_VALUES)
            .map(|text| Part::text(text))
            .collect()
    }
}

fn is_leaf(kind: &PatternKind) -> bool {
    use PatternKind::*;
    matches!(kind, Element { .. } | Attribute { .. } | Text | Data { .. } | Value(_) | List(_))
}
