//! Says why a term rejects the content of an element: the first thing that a validator would stumble over.

use std::rc::Rc;

use super::{Comparer, Leaf};
use crate::support::collections::distinct;
use crate::support::document::{Child, Node, Part};
use crate::support::language::{Letters, Term};
use crate::support::names::QName;

pub struct Diagnosis {
    pub fault: Fault,
    /// An attribute without which the fault would be none.
    pub beside: Option<Mention>,
}

pub enum Fault {
    /// This attribute may not be there.
    Attribute(Mention),
    /// One of these attributes is needed.
    MissingAttribute(Vec<QName>),
    /// The child element or text at this index may not be there.
    Child(usize),
    /// An element of this name may stand in this place, but not with what it holds.
    Inside(Rc<Node>, Box<Diagnosis>),
    /// One of these children is needed at the end, unless the element has one of the attributes. If there are no
    /// children, it is text that is needed.
    MissingChild { children: Vec<QName>, or_attributes: Vec<QName> },
}

/// An attribute, with its value if that matters.
pub struct Mention {
    pub name: QName,
    pub value: Option<Rc<str>>,
}

impl Comparer<'_> {
    /// `term` must reject `part`.
    pub fn diagnose(&mut self, term: Term, part: &Part) -> Diagnosis {
        let (term, part) = self.without_satisfied(term, part);
        let fault = self.first_fault(term, &part);
        let beside = self.condition(term, &part, &fault).map(|name| self.mention(term, &part, name));
        Diagnosis { fault, beside }
    }

    /// The attribute that makes the fault one, if an element without attributes could have what it lacks or holds.
    fn condition(&mut self, mut term: Term, part: &Part, fault: &Fault) -> Option<QName> {
        let content = Part { attributes: Vec::new(), children: part.children.clone() };
        let is_fault = |comparer: &mut Self, term: Term| match fault {
            Fault::Attribute(Mention { name, .. }) => {
                comparer.after_attribute(term, *name, part.value(*name).unwrap_or_default()) == Term::NOTHING
            }
            Fault::MissingAttribute(names) => {
                let missing = names.iter().fold(Letters::default(), |all, &name| {
                    all.union(&comparer.alphabet.allowing(name, true))
                });
                comparer.terms.avoiding(term, &missing) == Term::NOTHING
            }
            _ => {
                let term = comparer.terms.replace_letters(term, &comparer.alphabet.attributes, Term::EMPTY);
                !comparer.accepts(term, &content)
            }
        };
        if part.attributes.is_empty() || is_fault(self, term) {
            return None;
        }
        let mut attributes = part
            .attributes
            .iter()
            .take_while(|(name, _)| !matches!(fault, Fault::Attribute(own) if own.name == *name));
        let cause = attributes.find(|(name, value)| {
            term = self.after_attribute(term, *name, value);
            is_fault(self, term)
        });
        cause.map(|(name, _)| *name)
    }

    fn first_fault(&mut self, whole: Term, part: &Part) -> Fault {
        let mut term = whole;
        for (name, value) in &part.attributes {
            term = self.after_attribute(term, *name, value);
            if term == Term::NOTHING {
                return Fault::Attribute(self.mention(whole, part, *name));
            }
        }
        let open = term;
        term = self.after_start_tag(open);
        if term == Term::NOTHING {
            return Fault::MissingAttribute(self.missing(open, true));
        } else if part.elements().next().is_none() && !part.children.is_empty() {
            return Fault::Child(0);
        }
        for (index, child) in part.children.iter().enumerate() {
            let rest = self.after_child(term, child);
            if rest == Term::NOTHING {
                return self.fault_of_child(term, child).unwrap_or(Fault::Child(index));
            }
            term = rest;
        }
        let or_attributes =
            if part.children.is_empty() { self.sufficient_attributes(open) } else { Vec::new() };
        Fault::MissingChild { children: self.missing(term, false), or_attributes }
    }

    /// What is wrong inside a child, if `term` can start with an element of its name.
    fn fault_of_child(&mut self, term: Term, child: &Child) -> Option<Fault> {
        let Child::Element(node) = child else { return None };
        let mut contents = Vec::new();
        for letter in self.terms.alphabet(term).iter() {
            if let Leaf::Element(ref name, content) = *self.leaf(letter)
                && name.contains(node.name)
                && self.terms.derivative(term, letter) != Term::NOTHING
            {
                contents.push(self.content_term(content));
            }
        }
        let allowed = Some(self.terms.choice(&contents)).filter(|_| !contents.is_empty())?;
        Some(Fault::Inside(node.clone(), self.diagnose(allowed, &node.content).into()))
    }

    /// The attributes, or else the children, of which one brings a term nearer to its end.
    fn missing(&mut self, term: Term, attributes: bool) -> Vec<QName> {
        let term = if attributes { self.erase(term, |leaf| !leaf.is_attribute()) } else { term };
        let mut names = Vec::new();
        for letter in self.terms.needed_letters(term, &Letters::default()).iter() {
            let rest = match attributes {
                true => self.terms.take_one(term, &Letters::single(letter)),
                false => self.terms.derivative(term, letter),
            };
            // Two attributes that are both needed are no alternatives, so only the first is named.
            let is_enough = !attributes || names.is_empty() || self.terms.is_nullable(rest);
            if self.terms.shortest_length(rest) < self.terms.shortest_length(term) && is_enough {
                names.extend(self.leaf(letter).exact_name());
            }
        }
        distinct(names)
    }

    /// The attributes with any one of which a term needs nothing else.
    fn sufficient_attributes(&mut self, term: Term) -> Vec<QName> {
        let needed =
            self.terms.needed_letters(term, &Letters::default()).intersection(&self.alphabet.attributes);
        let is_enough = |&letter: &_| {
            let rest = self.terms.take_one(term, &Letters::single(letter));
            self.terms.is_nullable(rest)
        };
        let letters: Vec<_> = needed.iter().filter(is_enough).collect();
        distinct(letters.into_iter().filter_map(|letter| self.leaf(letter).exact_name()))
    }

    fn mention(&mut self, term: Term, part: &Part, name: QName) -> Mention {
        let letters = self.alphabet.allowing(name, true).intersection(&self.terms.alphabet(term));
        let value =
            part.value(name).filter(|value| self.matching_attribute(&letters, name, value) != letters);
        Mention { name, value: value.map(Rc::from) }
    }
}
