//! What a pattern says about each attribute by itself.

use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::FxBuildHasher;

use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::names::{QName, Symbol, Wildcard};

/// Attributes in the `xsi` namespace are left out: they belong to the validator.
#[derive(Default)]
pub struct Profile {
    pub attributes: IndexMap<QName, Entry, FxBuildHasher>,
    /// Each with its `attribute` pattern.
    pub wildcards: Vec<(PatternId, Wildcard)>,
}

#[derive(Clone)]
pub struct Entry {
    pub required: bool,
    /// The `attribute` patterns with this name.
    pub patterns: Rc<[PatternId]>,
}

#[derive(Default)]
pub struct Profiles {
    known: ArenaMap<PatternId, Rc<Profile>>,
}

impl Profiles {
    pub fn of_element(&mut self, grammar: &CheckedGrammar, element: PatternId) -> Rc<Profile> {
        self.of(grammar, content_of(grammar, element))
    }

    pub fn of(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Rc<Profile> {
        let pattern = grammar.resolve(pattern);
        if !self.known.contains_idx(pattern) {
            let mut profile = Profile::default();
            self.add(grammar, pattern, true, &mut profile);
            self.known.insert(pattern, profile.into());
        }
        self.known[pattern].clone()
    }

    /// `required` says whether every match of the whole goes through `pattern`.
    fn add(&mut self, grammar: &CheckedGrammar, pattern: PatternId, required: bool, profile: &mut Profile) {
        if !grammar.flags[pattern].has(Flags::ATTRIBUTE) {
            return;
        }
        match &grammar[pattern].kind {
            PatternKind::Attribute { name, .. } => {
                let entry =
                    Entry { required: required && name.single().is_some(), patterns: [pattern].into() };
                for &name in name.names.iter().filter(|name| name.namespace != Symbol::XSI_NAMESPACE) {
                    profile.add_attribute(name, entry.clone());
                }
                profile.wildcards.extend(name.wildcard.clone().map(|wildcard| (pattern, wildcard)));
            }
            PatternKind::Ref(_) => profile.add_all(&self.of(grammar, pattern), |_| required),
            PatternKind::Choice(parts) if required => {
                let branches: Vec<Rc<Profile>> = parts.iter().map(|&part| self.of(grammar, part)).collect();
                for branch in &branches {
                    profile.add_all(branch, |name| branches.iter().all(|other| other.requires(name)));
                }
            }
            kind => {
                let required =
                    required && !matches!(kind, PatternKind::Optional(_) | PatternKind::ZeroOrMore(_));
                kind.children().iter().for_each(|&part| self.add(grammar, part, required, profile));
            }
        }
    }
}

impl Profile {
    pub fn requires(&self, name: QName) -> bool {
        self.attributes.get(&name).is_some_and(|entry| entry.required)
    }

    /// The `attribute` patterns that can match a name, by the name itself or by a wildcard.
    pub fn patterns_for(&self, name: QName) -> impl Iterator<Item = PatternId> + '_ {
        let named = self.attributes.get(&name).into_iter().flat_map(|entry| entry.patterns.iter().copied());
        named.chain(
            self.wildcards.iter().filter(move |(_, wildcard)| wildcard.contains(name)).map(|entry| entry.0),
        )
    }

    fn add_all(&mut self, other: &Profile, stays_required: impl Fn(QName) -> bool) {
        self.attributes.reserve(other.attributes.len());
        for (&name, entry) in &other.attributes {
            self.add_attribute(
                name,
                Entry { required: entry.required && stays_required(name), ..entry.clone() },
            );
        }
        for wildcard in &other.wildcards {
            if !self.wildcards.contains(wildcard) {
                self.wildcards.push(wildcard.clone());
            }
        }
    }

    fn add_attribute(&mut self, name: QName, new: Entry) {
        let old = self.attributes.entry(name).or_insert_with(|| new.clone());
        old.required |= new.required;
        if !Rc::ptr_eq(&old.patterns, &new.patterns) && old.patterns != new.patterns {
            let added = new.patterns.iter().filter(|pattern| !old.patterns.contains(pattern));
            old.patterns = old.patterns.iter().chain(added).copied().collect();
        }
    }
}
