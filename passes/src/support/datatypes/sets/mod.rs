//! Sets of strings, built from datatypes, values and lists, and the search for a string that tells them apart.

mod candidates;
mod find;
mod formula;
mod search;
mod spellings;

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Answer, Builtin, Checker, Datatype, LiteralSet, WhiteSpace};
use crate::support::language::{Letter, Term, Terms};
use crate::support::occurs::Occurs;

/// Equal constructions give equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TextSet(u32);

impl TextSet {
    pub const ANY: TextSet = TextSet(0);
    pub const NOTHING: TextSet = TextSet(1);
    /// White space only, also the empty string.
    pub const BLANK: TextSet = TextSet(2);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Datatype(Rc<Datatype>),
    /// The text is normalized.
    Value(Builtin, Rc<str>),
    Union(Rc<[TextSet]>),
    Intersection(TextSet, TextSet),
    Difference(TextSet, TextSet),
    /// Each letter is the number of a set, and stands for one token of it.
    List(Term),
    /// A set of which nothing is known. The number tells it from other such sets.
    Opaque(usize),
}

/// A set as a plain choice.
#[derive(Default)]
struct Members {
    /// None is a union.
    all: IndexSet<TextSet, FxBuildHasher>,
    values: LiteralSet,
    first_values: IndexMap<Builtin, TextSet, FxBuildHasher>,
    /// The members that are not values.
    others: Vec<TextSet>,
}

pub struct TextSets {
    pub checker: Checker,
    /// The languages of lists, which are made of [`TextSets::item`]s.
    pub terms: Terms,
    nodes: IndexSet<Node, FxBuildHasher>,
    members: FxHashMap<TextSet, Rc<Members>>,
    samples: FxHashMap<TextSet, Rc<[String]>>,
    /// Exceptions can share their parts, which would then be asked again and again.
    differences: FxHashMap<(TextSet, Box<str>, bool), Option<bool>>,
    answers: FxHashMap<(TextSet, TextSet), Answer<Rc<str>>>,
    /// Whether any set has a type such as `ENTITY`, whose values depend on what a document declares.
    needs_declarations: bool,
    /// The searches that have run out of their budget.
    failed_searches: usize,
}

impl Default for TextSets {
    fn default() -> TextSets {
        let any = Node::Datatype(Rc::new(Builtin::String.into()));
        let constants = [any, Node::Union(Rc::new([])), Node::Value(Builtin::Token, "".into())];
        TextSets {
            checker: Checker::default(),
            terms: Terms::default(),
            nodes: constants.into_iter().collect(),
            members: FxHashMap::default(),
            samples: FxHashMap::default(),
            differences: FxHashMap::default(),
            answers: FxHashMap::default(),
            needs_declarations: false,
            failed_searches: 0,
        }
    }
}

impl TextSets {
    pub fn datatype(&mut self, datatype: &Datatype) -> TextSet {
        if datatype.is_any_string() {
            return TextSet::ANY;
        }
        self.needs_declarations |= datatype.base.needs_declaration();
        self.intern(Node::Datatype(Rc::new(datatype.clone())))
    }

    /// Every spelling of a value. A QName has the one prefix that stands for its namespace in all sets.
    pub fn value(&mut self, base: Builtin, text: &str) -> TextSet {
        self.needs_declarations |= base.needs_declaration();
        self.intern(Node::Value(base, base.white_space().normalize(text).into()))
    }

    pub fn union(&mut self, parts: &[TextSet]) -> TextSet {
        let mut parts: Vec<TextSet> =
            parts.iter().copied().filter(|&part| part != TextSet::NOTHING).collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] | [only @ TextSet::ANY, ..] => only,
            _ => self.intern(Node::Union(parts.into())),
        }
    }

    pub fn intersection(&mut self, a: TextSet, b: TextSet) -> TextSet {
        match (a.min(b), a.max(b)) {
            (TextSet::ANY, other) => other,
            (TextSet::NOTHING, _) => TextSet::NOTHING,
            _ if a == b => a,
            (a, b) => self.intern(Node::Intersection(a, b)),
        }
    }

    pub fn difference(&mut self, a: TextSet, b: TextSet) -> TextSet {
        match (a, b) {
            (_, TextSet::NOTHING) => a,
            _ if a == b || a == TextSet::NOTHING || b == TextSet::ANY => TextSet::NOTHING,
            _ => self.intern(Node::Difference(a, b)),
        }
    }

    /// The language of one token of `set`. Each member is a letter, but all values share one.
    pub fn item(&mut self, set: TextSet) -> Term {
        let members = self.members(set);
        let is_value = |&member: &TextSet| matches!(self.node(member), Node::Value(..));
        let values: Vec<TextSet> = members.all.iter().copied().filter(is_value).collect();
        let values = (!values.is_empty()).then(|| self.union(&values));
        self.terms.letters(members.others.iter().chain(&values).map(|item| item.0).collect())
    }

    /// The texts whose tokens make a word of `items`.
    pub fn list(&mut self, items: Term) -> TextSet {
        match items {
            Term::NOTHING => TextSet::NOTHING,
            Term::EMPTY => TextSet::BLANK,
            _ => self.intern(Node::List(items)),
        }
    }

    /// The lists of so many tokens of `item`.
    pub fn list_of(&mut self, item: TextSet, length: Occurs) -> TextSet {
        let item = self.item(item);
        let items = counted(&mut self.terms, item, length);
        self.list(items)
    }

    /// A new set that stands for one which is too large to build. No answer relies on what it holds.
    pub fn opaque(&mut self) -> TextSet {
        self.intern(Node::Opaque(self.nodes.len()))
    }

    /// Whether the set provably has `text`, in a document that declares the entities in it or in one that
    /// does not.
    pub fn contains(&mut self, set: TextSet, text: &str) -> bool {
        set == TextSet::ANY
            || self.decide(set, text, true) == Some(true)
            || self.needs_declarations && self.decide(set, text, false) == Some(true)
    }

    /// Whether the set has `text` only in a document that declares an entity or a notation for it.
    pub fn contains_only_if_declared(&mut self, set: TextSet, text: &str) -> bool {
        self.needs_declarations && self.decide(set, text, false) == Some(false) && self.contains(set, text)
    }

    /// Whether the set provably lacks `text` in both kinds of document.
    fn lacks(&mut self, set: TextSet, text: &str) -> bool {
        [true, false].into_iter().all(|is_declared| self.decide(set, text, is_declared) == Some(false))
    }

    /// `None` if a budget ran out.
    fn decide(&mut self, set: TextSet, text: &str, is_declared: bool) -> Option<bool> {
        match self.node(set) {
            Node::Datatype(datatype) if datatype.base.needs_declaration() && !is_declared => Some(false),
            Node::Datatype(datatype) => self.checker.decide(&datatype, text),
            Node::Value(..) | Node::Union(_) => {
                let members = self.members(set);
                let values = &members.values;
                let mut verdict =
                    Some(if is_declared { values.accepts(text) } else { values.accepts_undeclared(text) });
                for &other in &members.others {
                    if verdict == Some(true) {
                        break;
                    }
                    let own = self.decide(other, text, is_declared);
                    verdict = if own == Some(false) { verdict } else { own };
                }
                verdict
            }
            Node::Intersection(a, b) => {
                Some(self.decide(a, text, is_declared)? && self.decide(b, text, is_declared)?)
            }
            Node::Difference(a, b) => {
                let key = (set, text.into(), is_declared);
                self.differences.get(&key).copied().unwrap_or_else(|| {
                    let verdict = self
                        .decide(a, text, is_declared)
                        .and_then(|has| Some(has && !self.decide(b, text, is_declared)?));
                    *self.differences.entry(key).or_insert(verdict)
                })
            }
            Node::List(items) => {
                let mut tokens = WhiteSpace::tokens(text);
                let rest = tokens.try_fold(items, |rest, token| self.after(rest, token, is_declared))?;
                Some(self.terms.is_nullable(rest))
            }
            Node::Opaque(_) => None,
        }
    }

    /// What may follow `token` in the lists of `items` that start with it.
    fn after(&mut self, items: Term, token: &str, is_declared: bool) -> Option<Term> {
        let mut ways = Vec::new();
        for letter in self.terms.alphabet(items).iter() {
            let way = self.terms.derivative(items, letter);
            if way != Term::NOTHING && self.decide(TextSet(letter), token, is_declared)? {
                ways.push(way);
            }
        }
        Some(self.terms.choice(&ways))
    }

    /// What may follow a token that fits just these items.
    fn after_items(&mut self, list: Term, items: &[Letter]) -> Term {
        let ways: Vec<Term> = items.iter().map(|&item| self.terms.derivative(list, item)).collect();
        self.terms.choice(&ways)
    }

    fn members(&mut self, set: TextSet) -> Rc<Members> {
        let nodes = &self.nodes;
        let members = self.members.entry(set).or_insert_with(|| {
            let (mut members, mut pending, mut seen) = (Members::default(), vec![set], FxHashSet::default());
            while let Some(set) = pending.pop() {
                match &nodes[set.0 as usize] {
                    Node::Union(parts) if seen.insert(set) => pending.extend(parts.iter().rev()),
                    Node::Union(_) => {}
                    _ if !members.all.insert(set) => {}
                    Node::Value(base, text) => {
                        members.values.insert(*base, text);
                        members.first_values.entry(*base).or_insert(set);
                    }
                    _ => members.others.push(set),
                }
            }
            Rc::new(members)
        });
        members.clone()
    }

    fn node(&self, set: TextSet) -> Node {
        self.nodes[set.0 as usize].clone()
    }

    fn intern(&mut self, node: Node) -> TextSet {
        TextSet(self.nodes.insert_full(node).0 as u32)
    }
}

/// A repetition whose optional rounds nest, as in `(a, a?)?`, so that each derivative has only one way.
fn counted(terms: &mut Terms, term: Term, Occurs { min, max }: Occurs) -> Term {
    let Some(max) = max else { return terms.repeat(term, Occurs { min, max }) };
    (0..max).rev().fold(Term::EMPTY, |rest, round| {
        let more = terms.then(term, rest);
        if round < min { more } else { terms.repeat(more, Occurs::OPTIONAL) }
    })
}

#[cfg(test)]
mod tests;
