//! Which strings a source pattern accepts as the whole text of an attribute or an element.
//!
//! A QName is taken as it is spelled, with the prefix that [`prefix_of`] gives its namespace.

mod classes;
mod items;
mod samples;

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use classes::ValueClass;
pub(crate) use items::Items;

use super::text_sets::Texts;
use crate::ir::simplified::{CheckedGrammar, DefineId, Flags, Grammar, PatternId, PatternKind};
use crate::support::datatypes::{Checker, Literal, LiteralSet};
use crate::support::lexical::is_blank;
use crate::support::names::Symbol;

#[derive(Default)]
pub struct Values {
    pub checker: Checker,
    texts: Texts,
    leaves: FxHashMap<PatternId, Rc<Leaves>>,
    samples: FxHashMap<PatternId, Rc<[String]>>,
    samples_of_any: Option<Rc<[String]>>,
    classes: FxHashMap<Vec<PatternId>, Rc<[classes::SparseClass]>>,
}

/// A pattern as a plain choice.
#[derive(Default)]
pub(crate) struct Leaves {
    /// Whether it accepts every string.
    pub any: bool,
    /// Whether it has a match without data, and so accepts white space.
    pub blank: bool,
    /// The `value` patterns, without repeats.
    pub values: Vec<PatternId>,
    /// The `data` and `list` patterns.
    pub others: Vec<PatternId>,
    literals: LiteralSet,
}

impl Values {
    /// Attributes in the pattern count as `empty`, and elements as `notAllowed`.
    pub fn accepts(&mut self, grammar: &CheckedGrammar, pattern: PatternId, text: &str) -> bool {
        let leaves = self.leaves(grammar, pattern);
        leaves.any
            || leaves.blank && is_blank(text)
            || leaves.literals.accepts(text)
            || leaves.others.iter().any(|&leaf| self.leaf_accepts(grammar, leaf, text))
    }

    /// Whether the pattern accepts `text` only as the name of an entity or a notation, which a DTD must declare.
    pub fn needs_declaration(&mut self, grammar: &CheckedGrammar, pattern: PatternId, text: &str) -> bool {
        let set = self.texts.of_pattern(grammar, pattern);
        self.texts.sets.contains_only_if_declared(set, text)
    }

    /// Whether the pattern has a branch whose strings depend on the prefixes in scope.
    pub fn holds_qname(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> bool {
        let leaves = self.leaves(grammar, pattern);
        leaves
            .values
            .iter()
            .any(|&value| literal_of(grammar, value).is_some_and(|one| one.namespace.is_some()))
    }

    fn leaf_accepts(&mut self, grammar: &CheckedGrammar, leaf: PatternId, text: &str) -> bool {
        match &grammar[leaf].kind {
            PatternKind::Data { datatype, except } => {
                self.checker.accepts(datatype, text)
                    && !except.is_some_and(|except| self.excludes(grammar, except, text))
            }
            _ => Items::default().accepts(grammar, self, leaf, text),
        }
    }

    /// Whether an `except` takes `text` in a document that declares no entity and no notation.
    fn excludes(&mut self, grammar: &CheckedGrammar, except: PatternId, text: &str) -> bool {
        let leaves = self.leaves(grammar, except);
        let is_free = |&leaf: &PatternId| !matches!(&grammar[leaf].kind, PatternKind::Data { datatype, .. } if datatype.base.needs_declaration());
        leaves.any
            || leaves.literals.accepts_undeclared(text)
            || leaves.others.iter().any(|leaf| is_free(leaf) && self.leaf_accepts(grammar, *leaf, text))
    }

    pub(crate) fn leaves(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Rc<Leaves> {
        let pattern = grammar.resolve(pattern);
        let leaves = self.leaves.entry(pattern).or_insert_with(|| {
            let mut leaves = Leaves { blank: grammar.flags[pattern].has(Flags::EMPTY), ..Leaves::default() };
            leaves.add(grammar, pattern, &mut FxHashSet::default());
            Rc::new(leaves)
        });
        leaves.clone()
    }
}

impl Leaves {
    fn add(&mut self, grammar: &CheckedGrammar, pattern: PatternId, seen: &mut FxHashSet<DefineId>) {
        if !grammar.flags[pattern].has(Flags::TEXT | Flags::DATA) {
            return;
        }
        match &grammar[pattern].kind {
            PatternKind::Text => self.any = true,
            PatternKind::Data { datatype, except: None } if datatype.is_any_string() => self.any = true,
            PatternKind::Data { .. } | PatternKind::List(_) => self.others.push(pattern),
            PatternKind::Value(literal) => {
                if self.literals.insert(literal.base, &spelling(grammar, literal)) {
                    self.values.push(pattern);
                }
            }
            &PatternKind::Ref(define) => {
                if seen.insert(define) {
                    self.add(grammar, grammar.defines[define].body, seen);
                }
            }
            kind => {
                // In a group, one part takes the text and the others must match nothing.
                let is_group = matches!(kind, PatternKind::Group(_) | PatternKind::Interleave(_));
                let mut needed = kind
                    .children()
                    .iter()
                    .filter(|&&part| is_group && !grammar.flags[part].has(Flags::EMPTY));
                match (needed.next(), needed.next()) {
                    (None, _) => kind.children().iter().for_each(|&part| self.add(grammar, part, seen)),
                    (Some(&only), None) => self.add(grammar, only, seen),
                    _ => {}
                }
            }
        }
    }
}

/// The literal of a `value` pattern.
pub(crate) fn literal_of(grammar: &CheckedGrammar, value: PatternId) -> Option<&Literal> {
    match &grammar[value].kind {
        PatternKind::Value(literal) => Some(literal),
        _ => None,
    }
}

/// A value as a document would have it.
pub fn spelling<'a>(grammar: &Grammar, literal: &'a Literal) -> Cow<'a, str> {
    match literal.namespace.filter(|&namespace| namespace != Symbol::EMPTY) {
        Some(namespace) => format!("{}:{}", prefix_of(grammar, namespace), literal.text.trim()).into(),
        None => literal.base.white_space().normalize(&literal.text),
    }
}

/// A prefix that no other namespace gets: the source's, if it has one.
pub fn prefix_of(grammar: &Grammar, namespace: Symbol) -> Cow<'_, str> {
    grammar.shown_prefixes().get(namespace).into()
}
