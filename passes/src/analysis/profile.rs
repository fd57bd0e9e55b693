//! What a pattern says about each attribute by itself.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::ir::simplified::content_of;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::names::{QName, Symbol, Wildcard};
use crate::support::session::Session;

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
    known: Rc<RefCell<ArenaMap<PatternId, Rc<Profile>>>>,
    /// The only names that are listed, if not all are.
    wanted: Option<FxHashSet<QName>>,
    empty: Rc<Profile>,
}

impl Profiles {
    /// The profiles that all passes of a session share, so that each is computed once.
    pub fn shared(session: &mut Session) -> Profiles {
        Profiles { known: session.analyses.get(RefCell::default), ..Profiles::default() }
    }

    /// Profiles that list only these names, and all wildcards.
    pub fn only(names: FxHashSet<QName>) -> Profiles {
        Profiles { wanted: Some(names), ..Profiles::default() }
    }

    pub fn of_element(&mut self, grammar: &CheckedGrammar, element: PatternId) -> Rc<Profile> {
        self.of(grammar, content_of(grammar, element))
    }

    pub fn of(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Rc<Profile> {
        let pattern = grammar.resolve(pattern);
        if let Some(known) = self.known.borrow().get(pattern) {
            return known.clone();
        }
        let mut profile = Profile::default();
        self.add(grammar, pattern, true, &mut profile);
        let profile = if profile.is_empty() { self.empty.clone() } else { profile.into() };
        self.known.borrow_mut().insert(pattern, profile.clone());
        profile
    }

    /// `required` says whether every match of the whole goes through `pattern`.
    fn add(&mut self, grammar: &CheckedGrammar, pattern: PatternId, required: bool, profile: &mut Profile) {
        if !grammar.flags[pattern].has(Flags::ATTRIBUTE) {
            return;
        }
        match &grammar[pattern].kind {
            PatternKind::Attribute { name, .. } => {
                let required = required && name.single().is_some();
                for name in name.names.iter().filter(|name| name.namespace != Symbol::XSI_NAMESPACE) {
                    if self.wanted.as_ref().is_none_or(|wanted| wanted.contains(name)) {
                        profile.add_attribute(*name, required, &[pattern].into());
                    }
                }
                name.wildcard.iter().for_each(|wildcard| profile.add_wildcard(pattern, wildcard));
            }
            PatternKind::Ref(_) => match grammar.resolve(pattern) {
                // One attribute is quicker to add than a profile of its own.
                body if matches!(grammar[body].kind, PatternKind::Attribute { .. }) => {
                    self.add(grammar, body, required, profile)
                }
                body => profile.add_all(&self.of(grammar, body), |_| required),
            },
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

    fn is_empty(&self) -> bool {
        self.attributes.is_empty() && self.wildcards.is_empty()
    }

    fn add_all(&mut self, other: &Profile, stays_required: impl Fn(QName) -> bool) {
        if self.attributes.len() < other.attributes.len() {
            self.attributes.reserve(other.attributes.len());
        }
        for (&name, entry) in &other.attributes {
            self.add_attribute(name, entry.required && stays_required(name), &entry.patterns);
        }
        other.wildcards.iter().for_each(|(pattern, wildcard)| self.add_wildcard(*pattern, wildcard));
    }

    fn add_wildcard(&mut self, pattern: PatternId, wildcard: &Wildcard) {
        if self.wildcards.iter().all(|known| known.0 != pattern) {
            self.wildcards.push((pattern, wildcard.clone()));
        }
    }

    fn add_attribute(&mut self, name: QName, required: bool, patterns: &Rc<[PatternId]>) {
        let old =
            self.attributes.entry(name).or_insert_with(|| Entry { required, patterns: patterns.clone() });
        old.required |= required;
        if !Rc::ptr_eq(&old.patterns, patterns) && old.patterns != *patterns {
            let added = patterns.iter().filter(|pattern| !old.patterns.contains(pattern));
            old.patterns = old.patterns.iter().chain(added).copied().collect();
        }
    }
}
