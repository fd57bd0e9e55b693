//! Whether a term accepts some given XML. This is RELAX NG validation by derivatives.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Comparer, Content, Leaf};
use crate::support::datatypes::TextSet;
use crate::support::document::{Child, Node, Part};
use crate::support::language::{Letters, Term};
use crate::support::lexical::is_blank;
use crate::support::names::QName;

/// Whether a node has some content, by the node's address. Each entry keeps its node alive, so that no other node
/// can get that address.
pub(super) type Verdicts = FxHashMap<(Content, *const Node), (bool, Rc<Node>)>;

impl Comparer<'_> {
    pub fn accepts(&mut self, term: Term, part: &Part) -> bool {
        self.accepts_with(term, part, &|comparer, letters, child| comparer.matching_element(letters, child))
    }

    /// The same, but it is `matches` that says whether a leaf takes a child element.
    pub fn accepts_children_by(
        &mut self,
        term: Term,
        part: &Part,
        matches: &dyn Fn(&Leaf, &Rc<Node>) -> bool,
    ) -> bool {
        self.accepts_with(term, part, &|comparer, letters, child| {
            letters.iter().filter(|&letter| matches(comparer.leaf(letter), child)).collect()
        })
    }

    fn accepts_with(
        &mut self,
        term: Term,
        part: &Part,
        matching: &dyn Fn(&mut Self, &Letters, &Rc<Node>) -> Letters,
    ) -> bool {
        let term = self.for_names_of(term, part);
        let (mut term, part) = self.without_satisfied(term, part);
        for (name, value) in &part.attributes {
            term = self.after_attribute(term, *name, value);
        }
        term = self.after_start_tag(term);
        if part.elements().next().is_none() {
            let texts = self.texts_alone(term);
            return self.texts.sets.contains(texts, &part.texts().collect::<String>());
        }
        for child in &part.children {
            term = match child {
                Child::Text(_) => self.after_child(term, child),
                Child::Element(node) => {
                    let letters = self.terms.alphabet(term);
                    let matched = matching(self, &letters, node);
                    self.after_one_of(term, &matched)
                }
            };
        }
        self.terms.is_nullable(term)
    }

    /// Drops the remembered verdicts, and with them the nodes that nothing else holds.
    pub fn forget_nodes(&mut self) {
        self.verdicts = Verdicts::default();
    }

    /// A term with only the names that a part has. It is much smaller, and gives that part the same verdict.
    pub(super) fn for_names_of(&mut self, term: Term, part: &Part) -> Term {
        let mut letters = self.alphabet.texts.clone();
        part.attributes.iter().for_each(|(name, _)| letters.add(&self.alphabet.allowing(*name, true)));
        part.elements().for_each(|child| letters.add(&self.alphabet.allowing(child.name, false)));
        let letters = letters.intersection(&self.terms.alphabet(term));
        self.terms.restricted_to(term, &letters)
    }

    pub(super) fn after_attribute(&mut self, term: Term, name: QName, value: &str) -> Term {
        let letters = self.alphabet.allowing(name, true).intersection(&self.terms.alphabet(term));
        let matched = self.matching_attribute(&letters, name, value);
        self.burn(10);
        self.terms.take_one(term, &matched)
    }

    /// What is left of a term when there are no more attributes.
    pub(super) fn after_start_tag(&mut self, term: Term) -> Term {
        self.terms.avoiding(term, &self.alphabet.attributes)
    }

    /// What is left of a term after one child of an element that has child elements.
    pub(super) fn after_child(&mut self, term: Term, child: &Child) -> Term {
        let matched = match child {
            Child::Text(text) if is_blank(text) => return term,
            Child::Text(_) => Letters::single(self.letter(Leaf::Text)),
            Child::Element(node) => {
                let letters = self.terms.alphabet(term);
                self.matching_element(&letters, node)
            }
        };
        self.after_one_of(term, &matched)
    }

    pub(super) fn after_one_of(&mut self, term: Term, letters: &Letters) -> Term {
        let ways: SmallVec<[Term; 4]> =
            letters.iter().map(|letter| self.terms.derivative(term, letter)).collect();
        self.terms.choice(&ways)
    }

    /// The texts that a term accepts as all the content of an element.
    pub(super) fn texts_alone(&mut self, term: Term) -> TextSet {
        let mut sets = Vec::from_iter(self.terms.is_nullable(term).then_some(TextSet::BLANK));
        for letter in self.terms.alphabet(term).intersection(&self.alphabet.texts).iter() {
            if self.terms.has_word(term, [letter]) {
                sets.push(if let Leaf::Data(set) = *self.leaf(letter) { set } else { TextSet::ANY });
            }
        }
        self.texts.sets.union(&sets)
    }

    /// Those of `letters` that allow the name of an attribute and not its value.
    pub fn refusing(&mut self, letters: &Letters, name: QName, value: &str) -> Letters {
        let allowing = self.alphabet.allowing(name, true).intersection(letters);
        allowing.difference(&self.matching_attribute(&allowing, name, value))
    }

    /// Those of `letters` that match an attribute.
    pub(super) fn matching_attribute(&mut self, letters: &Letters, name: QName, value: &str) -> Letters {
        let matches = |&letter: &_| match *self.alphabet.leaf(letter) {
            Leaf::Attribute(ref own, values) => own.contains(name) && self.texts.sets.contains(values, value),
            _ => false,
        };
        letters.iter().filter(matches).collect()
    }

    /// Those of `letters` that match a child element.
    pub(super) fn matching_element(&mut self, letters: &Letters, node: &Rc<Node>) -> Letters {
        let matches = |&letter: &_| match *self.leaf(letter) {
            Leaf::Element(ref own, content) => own.contains(node.name) && self.has_content(node, content),
            _ => false,
        };
        letters.iter().filter(matches).collect()
    }

    pub fn has_content(&mut self, node: &Rc<Node>, content: Content) -> bool {
        let key = (content, Rc::as_ptr(node));
        if content == Content::Any {
            return true;
        } else if let Some((known, _)) = self.verdicts.get(&key) {
            return *known;
        }
        let term = self.content_term(content);
        let verdict = self.accepts(term, &node.content);
        self.verdicts.insert(key, (verdict, node.clone()));
        verdict
    }
}
