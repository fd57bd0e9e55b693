//! Whether it matters that XSD does not look at what a wildcard matches.

use rustc_hash::FxHashSet;

use super::children::TEXT;
use super::choices::can_be_void;
use super::{Analysis, Context};
use crate::ir::intermediate::{Loss, LossId, LossKind};
use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::datatypes::Builtin;
use crate::support::language::Letters;
use crate::support::names::{NameClass, Wildcard};

impl Analysis<'_> {
    /// The loss of an `element` or `attribute` pattern with a wildcard whose content rules something out.
    pub(super) fn unchecked_content(&mut self, id: PatternId) -> Option<LossId> {
        let is_open = match &self.grammar[id].kind {
            PatternKind::Element { name, content } => {
                name.wildcard.is_none() || self.sees_only_attributes || self.allows_any_content(*content)
            }
            PatternKind::Attribute { name, content } => {
                name.wildcard.is_none() || allows_any_string(self.grammar, *content)
            }
            _ => true,
        };
        (!is_open)
            .then(|| self.losses.alloc(Loss::new(LossKind::WildcardContent, self.grammar[id].span, vec![id])))
    }

    pub(super) fn root_wildcards(&mut self, start: PatternId, found: &mut Vec<LossId>) {
        let (mut stack, mut seen) = (vec![start], FxHashSet::default());
        while let Some(id) = stack.pop().map(|id| self.grammar.resolve(id)) {
            match &self.grammar[id].kind {
                _ if !seen.insert(id) => {}
                PatternKind::Element { name, .. } => {
                    let loss = name
                        .wildcard
                        .as_ref()
                        .map(|_| Loss::new(LossKind::WildcardRoot, self.grammar[id].span, vec![id]));
                    found.extend(loss.map(|loss| self.losses.alloc(loss)));
                }
                kind => stack.extend(kind.children()),
            }
        }
    }

    /// While a content is being judged it counts as allowing anything, which is right for a content that
    /// holds itself.
    fn allows_any_content(&mut self, content: PatternId) -> bool {
        let content = self.grammar.resolve(content);
        if let Some(&known) = self.allows_anything.get(&content) {
            return known;
        }
        let settled = self.allows_anything.insert_full(content, true).0;
        let verdict = can_be_void(self.grammar, content)
            && self.allows_any_attributes(content)
            && self.allows_any_children(content);
        if !verdict {
            // What passed since then may have relied on this one.
            let since = self.allows_anything.split_off(settled);
            self.allows_anything.extend(since.into_iter().filter(|&(_, passed)| !passed));
            self.allows_anything.insert(content, false);
        }
        verdict
    }

    fn allows_any_attributes(&mut self, content: PatternId) -> bool {
        let grammar = self.grammar;
        let profile = self.profiles.of(grammar, content);
        if profile.wildcards.is_empty() {
            return false;
        }
        let named = profile.attributes.values().flat_map(|entry| entry.patterns.iter().copied());
        let patterns = profile.wildcards.iter().map(|entry| entry.0).chain(named);
        if !hold_every_name(
            grammar,
            patterns.filter(|&pattern| allows_any_string(grammar, content_of(grammar, pattern))),
        ) {
            return false;
        }
        let mut found = Vec::new();
        self.sees_only_attributes = true;
        self.visit(content, Context::Once, &mut found);
        self.sees_only_attributes = false;
        found.iter().all(|&loss| self.losses[loss].kind == LossKind::WildcardContent)
    }

    fn allows_any_children(&mut self, content: PatternId) -> bool {
        let grammar = self.grammar;
        let term = self.children.term(content);
        let (mut letters, mut open) = (Letters::single(TEXT), Vec::new());
        for letter in self.children.terms.alphabet(term).iter() {
            if let Some(element) = self.children.element(letter)
                && self.allows_any_content(content_of(grammar, element))
            {
                letters.insert(letter);
                open.push(element);
            }
        }
        let everything = self.children.terms.any_of(letters);
        hold_every_name(grammar, open.into_iter()) && self.children.terms.is_covered(everything, term)
    }
}

fn hold_every_name(grammar: &CheckedGrammar, patterns: impl Iterator<Item = PatternId>) -> bool {
    let class = |pattern| match &grammar[pattern].kind {
        PatternKind::Element { name, .. } | PatternKind::Attribute { name, .. } => Some(name),
        _ => None,
    };
    let classes: Vec<&NameClass> = patterns.filter_map(class).collect();
    let union = classes.iter().filter_map(|class| class.wildcard.clone()).reduce(|a, b| a.union(&b));
    union.is_some_and(|union| {
        union.namespaces == Wildcard::any().namespaces
            && union.excluded.iter().all(|name| classes.iter().any(|class| class.names.contains(name)))
    })
}

pub(super) fn allows_any_string(grammar: &CheckedGrammar, pattern: PatternId) -> bool {
    grammar.flags[pattern].has(Flags::TEXT)
        || match &grammar[grammar.resolve(pattern)].kind {
            PatternKind::Data { datatype, except: None } => {
                datatype.facets.is_empty()
                    && matches!(datatype.base, Builtin::String | Builtin::NormalizedString | Builtin::Token)
            }
            kind @ (PatternKind::Choice(_) | PatternKind::Optional(_)) => {
                kind.children().iter().any(|&part| allows_any_string(grammar, part))
            }
            _ => false,
        }
}
