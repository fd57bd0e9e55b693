//! What is known of a node where a test is evaluated: what its XSD type enforces, and what is assumed.
//!
//! The type accepts every valid element, so a test that is simplified with these facts still does.

mod simplify;

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::enforced::Enforced;
use crate::ir::legal::{Content, Schema, SimpleTypeId, SimpleTypeKind, TypeId};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Test, ValueTest};
use crate::support::collections::distinct;
use crate::support::datatypes::WhiteSpace;
use crate::support::name_classes::listing;
use crate::support::names::Wildcard;
use crate::support::occurs::Occurs;

/// Finds what the types of a schema enforce, once for each.
pub struct Types<'a> {
    schema: &'a Schema,
    complex: RefCell<FxHashMap<TypeId, Rc<Enforced>>>,
    simple: RefCell<FxHashMap<SimpleTypeId, Vec<Values>>>,
}

#[derive(Clone)]
pub struct Facts<'a> {
    types: &'a Types<'a>,
    pub enforced: Option<Rc<Enforced>>,
    counts: Vec<(Nodes, Occurs)>,
    /// At most one for each treatment of white space.
    values: Vec<Values>,
    /// What holds of each of some attributes or children.
    inner: Vec<(Nodes, Facts<'a>)>,
    /// Other tests, with their results.
    decided: Vec<(Test, bool)>,
}

/// The string value is among some texts, or is none of them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Values {
    space: WhiteSpace,
    texts: Rc<[Box<str>]>,
    is_among: bool,
}

impl<'a> Types<'a> {
    pub fn of(schema: &'a Schema) -> Types<'a> {
        Types { schema, complex: RefCell::default(), simple: RefCell::default() }
    }

    pub fn nothing_known(&'a self) -> Facts<'a> {
        Facts { types: self, enforced: None, counts: vec![], values: vec![], inner: vec![], decided: vec![] }
    }

    /// What holds of every element of a type.
    pub fn facts(&'a self, type_id: TypeId) -> Facts<'a> {
        let (own, mut facts) = (&self.schema[type_id], self.nothing_known());
        // An element that is nil, or names another type, need not have the content of this one.
        if !own.alternatives.is_empty() || own.xsi.nillable || own.xsi.is_typed {
            return facts;
        }
        let enforced = || Rc::new(Enforced::of(self.schema, type_id));
        facts.enforced = Some(self.complex.borrow_mut().entry(type_id).or_insert_with(enforced).clone());
        if let Content::Simple(simple_type) = own.content {
            facts.values = self.values(simple_type);
        }
        // The keys on attributes are no facts, since Xerces enforces them only in part.
        for key in &own.keys {
            let occurs = if key.required { Occurs::ONCE } else { Occurs::OPTIONAL };
            facts.counts.push((Nodes::Children(listing(key.children.iter().copied())), occurs));
        }
        facts
    }

    /// The values of a type that lists them all as strings.
    fn values(&self, simple_type: SimpleTypeId) -> Vec<Values> {
        let list = || {
            let (mut literals, mut is_preserved) = (Vec::new(), true);
            for branch in self.schema.simple_branches(simple_type) {
                let SimpleTypeKind::Enumeration(base, values) = &self.schema[branch].kind else {
                    return None;
                };
                base.is_textual().then_some(())?;
                is_preserved &= base.white_space() == WhiteSpace::Preserve;
                literals.extend(values.iter().map(|value| &*value.literal.text));
            }
            let spaces =
                [WhiteSpace::Collapse].into_iter().chain(is_preserved.then_some(WhiteSpace::Preserve));
            let texts =
                |space: WhiteSpace| distinct(literals.iter().map(|text| space.normalize(text).into()));
            Some(spaces.map(|space| Values { space, texts: texts(space).into(), is_among: true }).collect())
        };
        self.simple.borrow_mut().entry(simple_type).or_insert_with(|| list().unwrap_or_default()).clone()
    }
}

impl<'a> Facts<'a> {
    /// What holds of each of some attributes or children.
    pub fn inside(&self, nodes: &Nodes) -> Cow<'_, Facts<'a>> {
        if let Some((_, facts)) = self.inner.iter().find(|(known, _)| known == nodes) {
            return Cow::Borrowed(facts);
        }
        let declared = || {
            let (enforced, name) = (self.enforced.as_ref()?, nodes.names()?.single()?);
            match nodes {
                Nodes::Children(_) => Some(self.types.facts(enforced.children.type_of(name)?)),
                Nodes::Attributes(_) => {
                    let values = self.types.values(enforced.attributes.get(&name)?.simple_type?);
                    Some(Facts { values, ..self.types.nothing_known() })
                }
                _ => None,
            }
        };
        Cow::Owned(declared().unwrap_or_else(|| self.types.nothing_known()))
    }

    /// What is known of the string value.
    pub fn values(&self) -> &[Values] {
        &self.values
    }

    /// All that the string value can be, if that is a list.
    pub fn possible_values(&self, space: WhiteSpace) -> Option<&[Box<str>]> {
        self.values.iter().find(|known| known.space == space && known.is_among).map(|known| &*known.texts)
    }

    /// The same nodes, without the names that cannot occur.
    pub fn narrow(&self, nodes: &Nodes) -> Nodes {
        let mut names = match (nodes, &self.enforced) {
            (Nodes::Children(names), Some(enforced)) => enforced.allowed_among(names),
            (Nodes::Attributes(names) | Nodes::Children(names), _) => names.clone(),
            _ => return nodes.clone(),
        };
        let absent = self.counts.iter().filter(|(_, occurs)| *occurs == Occurs::NEVER);
        for (_, absent) in absent.filter_map(|(known, _)| nodes.names_beside(known)) {
            names.names.retain(|name| !absent.contains(*name));
            names
                .wildcard
                .take_if(|wildcard| absent.wildcard.as_ref().is_some_and(|any| any.includes(wildcard)));
        }
        nodes.with_names(names)
    }

    /// How many of the nodes there can be.
    pub fn bounds(&self, nodes: &Nodes) -> Occurs {
        let narrowed = self.narrow(nodes);
        let mut bounds = Occurs { min: 0, max: narrowed.most().map(|most| most as u32) };
        let mut limit = |Occurs { min, max }: Occurs| {
            bounds = Occurs { min: bounds.min.max(min), max: bounds.max.into_iter().chain(max).min() };
        };
        match (&self.enforced, nodes, &narrowed) {
            (Some(enforced), Nodes::Children(names), Nodes::Children(fewer)) => {
                [names, fewer].into_iter().for_each(|names| limit(enforced.count(self.types.schema, names)));
            }
            (Some(enforced), Nodes::Attributes(names), _) => {
                let required = names.names.iter().filter(|&&name| enforced.requires(name));
                limit(Occurs { min: required.count() as u32, max: None });
            }
            (Some(enforced), Nodes::Text, _) if !enforced.allowed.text => limit(Occurs::NEVER),
            _ => {}
        }
        for (known, occurs) in &self.counts {
            if occurs.min > 0 && includes(&narrowed, &self.narrow(known)) {
                limit(Occurs { min: occurs.min, max: None });
            }
            if let Some(max) = occurs.max.filter(|_| includes(known, &narrowed)) {
                let is_apart = |other| narrowed.names_beside(other).is_some_and(|(a, b)| !a.overlaps(b));
                let rivals =
                    self.counts.iter().filter(|(other, _)| is_apart(other) && includes(known, other));
                let taken = rivals.map(|(_, occurs)| occurs.min).max().unwrap_or(0);
                limit(Occurs { min: 0, max: Some(max.saturating_sub(taken)) });
            }
        }
        bounds
    }

    pub fn has_at_most_one(&self, nodes: &Nodes) -> bool {
        nodes.most() == Some(1) || self.bounds(nodes).max.is_some_and(|max| max <= 1)
    }

    pub fn assuming(&self, test: &Test) -> Facts<'a> {
        let mut facts = self.clone();
        facts.assume(test);
        facts
    }

    pub fn assume(&mut self, test: &Test) {
        match test {
            Test::All(parts) => parts.iter().for_each(|part| self.assume(part)),
            Test::Count(nodes, occurs) => self.counts.push((nodes.clone(), *occurs)),
            Test::Every(nodes, inner) => {
                let facts = self.inside(nodes).assuming(inner);
                self.inner.retain(|(known, _)| known != nodes);
                self.inner.push((nodes.clone(), facts));
            }
            Test::Some(nodes, inner) if self.has_at_most_one(nodes) => {
                self.assume(&Test::present(nodes.clone()));
                self.assume(&Test::Every(nodes.clone(), inner.clone()));
            }
            Test::Value(ValueTest::OneOf(space, texts)) => self.assume_value(*space, texts, true),
            Test::Not(inner) => self.assume_not(inner),
            _ => self.decided.push((test.clone(), true)),
        }
    }

    fn assume_not(&mut self, test: &Test) {
        match test {
            Test::Any(parts) => parts.iter().for_each(|part| self.assume(&part.clone().negated())),
            &Test::Count(ref nodes, Occurs { min: 0, max: Some(max) }) => {
                self.counts.push((nodes.clone(), Occurs { min: max + 1, max: None }));
            }
            Test::Every(nodes, inner) if self.has_at_most_one(nodes) => {
                self.assume(&Test::some(nodes.clone(), Test::clone(inner).negated()));
            }
            Test::Value(ValueTest::OneOf(space, texts)) => self.assume_value(*space, texts, false),
            _ => self.decided.push((test.clone(), false)),
        }
    }

    fn assume_value(&mut self, space: WhiteSpace, texts: &[Box<str>], is_among: bool) {
        let added = Values { space, texts: texts.into(), is_among };
        let Some(known) = self.values.iter_mut().find(|known| known.space == space) else {
            return self.values.push(added);
        };
        let texts = match (known.is_among, is_among) {
            (true, _) => known.texts.iter().filter(|text| added.allows(text)).cloned().collect(),
            (_, true) => texts.iter().filter(|text| known.allows(text)).cloned().collect(),
            _ => known.texts.iter().chain(texts).cloned().collect(),
        };
        *known = Values { space, texts, is_among: is_among || known.is_among };
    }
}

impl Values {
    fn allows(&self, text: &str) -> bool {
        self.texts.iter().any(|own| **own == *text) == self.is_among
    }
}

/// Whether each of `part` is one of `whole`.
fn includes(whole: &Nodes, part: &Nodes) -> bool {
    let Some((whole, part)) = whole.names_beside(part) else { return whole == part };
    let has_wildcard = match (&whole.wildcard, &part.wildcard) {
        (Some(outer), Some(inner)) => {
            let [wide, narrow] = [outer, inner].map(|any| Wildcard::of(any.namespaces.clone()));
            wide.includes(&narrow) && outer.excluded.iter().all(|&name| !inner.contains(name))
        }
        (_, inner) => inner.is_none(),
    };
    has_wildcard && part.names.iter().all(|&name| whole.contains(name))
}
