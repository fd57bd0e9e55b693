//! Tests on a child whose XSD type stands for more than the place allows, or which has no type.
//!
//! The rules of the child's type see to it that the child matches one of the type's sources. Often an
//! attribute or a child then tells which. Otherwise its whole content is tested, a few levels down.

use rustc_hash::FxHashSet;

use super::compile::{Compiler, Scope, Validated};
use super::graph::{Node, NodeId};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Gap, Test, ValueTest};
use crate::ir::simplified::PatternId;
use crate::support::budgets::MAX_CHILD_TEST_SIZE;
use crate::support::collections::distinct;
use crate::support::datatypes::WhiteSpace;
use crate::support::name_classes::partition;
use crate::support::names::{NameClass, QName, Wildcard};
use crate::support::occurs::Occurs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct VariantKey {
    /// The contents that the place allows.
    wanted: Vec<NodeId>,
    validated: Validated,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Member {
    Attribute(QName),
    Child(QName),
}

impl Compiler<'_> {
    /// What a place that offers these leaves asks of a child, for disjoint sets of names.
    pub fn demands(&mut self, leaves: &[NodeId], scope: Scope) -> Vec<(NameClass, Test)> {
        let (classes, contents): (Vec<&NameClass>, Vec<PatternId>) = (leaves.iter())
            .filter_map(|&leaf| match &self.terms[leaf] {
                Node::Element(names, content) => Some((names, *content)),
                _ => None,
            })
            .unzip();
        let demands = partition(&classes).into_iter().map(|(names, holders)| {
            let Some(depth) = scope.depth else { return (names, Test::TRUE) };
            let wanted = distinct(holders.iter().map(|&index| self.terms.of(contents[index])));
            let validated = self.validated(&names, scope);
            (names, self.variant(VariantKey { wanted, validated, depth }))
        });
        demands.collect()
    }

    fn variant(&mut self, key: VariantKey) -> Test {
        if let Some(test) = self.variants.get(&key) {
            return test.clone();
        }
        let mut test = self.find_variant(&key);
        // Looking further down is worth much only if it makes the test exact.
        let is_partial = key.depth > 1 && test.gaps().contains(&Gap::TooDeep);
        let size = test.size();
        if size > MAX_CHILD_TEST_SIZE || is_partial && size > self.partial_size {
            let shallower = key.depth.checked_sub(1).map(|depth| VariantKey { depth, ..key.clone() });
            test = shallower.map_or(Test::Unchecked(Gap::TooDeep), |key| self.variant(key));
        }
        self.variants.insert(key, test.clone());
        test
    }

    fn find_variant(&mut self, key: &VariantKey) -> Test {
        let lossy_type = self.lossy_type(&key.validated);
        let others: Vec<NodeId> =
            lossy_type.sources.iter().copied().filter(|one| !key.wanted.contains(one)).collect();
        if lossy_type.content.is_some() && others.is_empty()
            || key.wanted.iter().any(|&content| self.by_names_alone(content) == Some(Test::TRUE))
        {
            return Test::TRUE;
        }
        let wanted = self.terms.choice(&key.wanted);
        if wanted == NodeId::TOO_LARGE || lossy_type.content == Some(NodeId::TOO_LARGE) {
            return Test::Unchecked(Gap::TooLarge);
        }
        let scope = Scope { lossy_type: &lossy_type, certain: false, depth: key.depth.checked_sub(1) };
        self.told_apart(wanted, &others, scope).unwrap_or_else(|| {
            Test::any(key.wanted.iter().map(|&content| self.one_variant(content, &others, scope)))
        })
    }

    /// Rules out the others that something simple tells apart, and tests the content only against the rest.
    fn one_variant(&mut self, content: NodeId, others: &[NodeId], scope: Scope) -> Test {
        let (mut tests, mut alike) = (Vec::new(), Vec::new());
        for &other in others {
            match self.difference(content, other, scope) {
                Some(test) => tests.push(test),
                None => alike.push(other),
            }
        }
        if others.is_empty() || !alike.is_empty() {
            tests.push(Test::any([
                self.has_own_value(content, &alike, scope),
                self.whole(content, &alike, scope),
            ]));
        }
        Test::all(tests)
    }

    /// Whether an attribute has a value that the content lists and none of the others allows.
    fn has_own_value(&self, content: NodeId, others: &[NodeId], scope: Scope) -> Test {
        let own_values = |member: Member| {
            let Member::Attribute(name) = member else { return None };
            scope.lossy_type.enforced.attributes.get(&name).filter(|declared| declared.default.is_none())?;
            let mut texts = self.literals(content, name)?;
            for &other in others {
                let taken = self.literals(other, name)?;
                texts.retain(|text| !taken.contains(text));
            }
            let listed = (!texts.is_empty()).then(|| Test::one_of(WhiteSpace::Collapse, texts))?;
            Some(Test::some(Nodes::Attributes(name.into()), listed))
        };
        self.required(content)
            .into_iter()
            .filter(|_| !others.is_empty())
            .find_map(own_values)
            .unwrap_or(Test::FALSE)
    }

    /// The test of a content, less what it shares with the others that the element may match instead.
    fn whole(&mut self, content: NodeId, others: &[NodeId], scope: Scope) -> Test {
        if let Some(test) = self.by_names_alone(content) {
            return test;
        }
        if scope.depth.is_none() {
            return Test::Unchecked(Gap::TooDeep);
        }
        let union = (!others.is_empty()).then(|| self.terms.choice(&[others, &[content]].concat()));
        let union = union.filter(|&union| union != NodeId::TOO_LARGE);
        let allowed =
            union.map_or_else(|| scope.lossy_type.enforced.allowed.clone(), |union| self.allowed_by(union));
        let shared = union.map(|union| self.terms.operands(union)).unwrap_or_default();
        let own = self.terms.without(content, &shared);
        Test::all([self.part(own, scope), self.nothing_else(&allowed, content, scope)])
    }

    /// A test that every match of `wanted` passes and no match of the others does.
    fn told_apart(&mut self, wanted: NodeId, others: &[NodeId], scope: Scope) -> Option<Test> {
        let tests: Option<Vec<Test>> =
            others.iter().map(|&other| self.difference(wanted, other, scope)).collect();
        tests.filter(|tests| !tests.is_empty()).map(Test::all)
    }

    fn difference(&mut self, wanted: NodeId, other: NodeId, scope: Scope) -> Option<Test> {
        self.spend(self.terms.contents(wanted).size + self.terms.contents(other).size).then_some(())?;
        let (needed, needed_by_other) = (self.required(wanted), self.required(other));
        let count = |compiler: &Self, member, occurs| match member {
            Member::Attribute(name) => compiler.count_attributes(name.into(), occurs, scope),
            Member::Child(name) => Test::count(Nodes::Children(name.into()), occurs),
        };
        for &member in needed.iter().chain(&needed_by_other) {
            let Member::Attribute(name) = member else { continue };
            let (Some(own), Some(others)) = (self.literals(wanted, name), self.literals(other, name)) else {
                continue;
            };
            if own.iter().all(|text| !others.contains(text)) {
                let least = if needed.contains(&member) { Occurs::ONE_OR_MORE } else { Occurs::ZERO_OR_MORE };
                let listed = Test::Value(ValueTest::OneOf(WhiteSpace::Collapse, own));
                return Some(Test::all([
                    count(self, member, least),
                    self.every_attribute(name.into(), listed, scope),
                ]));
            }
        }
        let lacks = |term: NodeId, member: &Member| match *member {
            Member::Attribute(name) => !self.terms.contents(term).attributes.contains(name),
            Member::Child(name) => !self.terms.contents(term).elements.contains(name),
        };
        let present =
            needed.iter().find(|member| lacks(other, member)).map(|&one| (one, Occurs::ONE_OR_MORE));
        let absent =
            needed_by_other.iter().find(|member| lacks(wanted, member)).map(|&one| (one, Occurs::NEVER));
        present.or(absent).map(|(member, occurs)| count(self, member, occurs))
    }

    /// The attributes and children that every match has.
    fn required(&self, term: NodeId) -> Vec<Member> {
        let parts = self.terms[term].parts().iter().map(|&part| self.required(part));
        match &self.terms[term] {
            _ if self.terms.contents(term).nullable => Vec::new(),
            Node::Attribute(names, _) => Vec::from_iter(names.single().map(Member::Attribute)),
            Node::Element(names, _) => Vec::from_iter(names.single().map(Member::Child)),
            Node::Choice(_) => parts
                .reduce(|shared, part| shared.into_iter().filter(|member| part.contains(member)).collect())
                .unwrap_or_default(),
            _ => parts.flatten().collect(),
        }
    }

    /// The values that an attribute can have in a match, with white space collapsed, if they are listed.
    fn literals(&self, term: NodeId, name: QName) -> Option<Vec<Box<str>>> {
        let leaves = self.terms.leaves(term);
        let values = self.attribute_leaves(&leaves).filter(|(names, _)| names.contains(name));
        let branches = values.flat_map(|(_, value)| match &self.terms[value] {
            Node::Choice(branches) => branches.clone(),
            _ => vec![value],
        });
        let texts = branches.map(|branch| match &self.terms[branch] {
            Node::Value(literal) if literal.base.is_textual() => {
                Some(WhiteSpace::Collapse.normalize(&literal.text).into())
            }
            _ => None,
        });
        Some(distinct(texts.collect::<Option<Vec<Box<str>>>>()?)).filter(|texts| !texts.is_empty())
    }

    /// The test of the usual recursive pattern for any attributes, text and elements of some names.
    fn by_names_alone(&mut self, content: NodeId) -> Option<Test> {
        let contents = self.terms.contents(content);
        contents.elements.wildcard.as_ref()?;
        let others = NameClass::from(Wildcard::any()).difference(&contents.elements);
        self.forbids_only(content, &others, &mut FxHashSet::default())
            .then(|| Test::none(Nodes::Descendants(others)))
    }

    /// Whether all that a content forbids is elements with these names, and that at every depth.
    fn forbids_only(&mut self, content: NodeId, names: &NameClass, assumed: &mut FxHashSet<NodeId>) -> bool {
        let contents = self.terms.contents(content);
        if contents.attributes.wildcard != Some(Wildcard::any())
            || contents.elements.overlaps(names)
            || contents.elements.union(names).wildcard != Some(Wildcard::any())
        {
            return false;
        }
        let operands = self.terms.operands(content);
        let is_free = |&operand: &NodeId| {
            operand == NodeId::TEXT || self.terms.counted(operand) == Some(Occurs::ZERO_OR_MORE)
        };
        if !operands.contains(&NodeId::TEXT) || !operands.iter().all(is_free) {
            return false;
        }
        !assumed.insert(content)
            || self.terms.leaves(content).into_iter().all(|leaf| match self.terms[leaf] {
                Node::Attribute(_, value) => self.value(value) == Test::TRUE,
                Node::Element(_, inner) => {
                    let inner = self.terms.of(inner);
                    self.forbids_only(inner, names, assumed)
                }
                _ => true,
            })
    }
}
