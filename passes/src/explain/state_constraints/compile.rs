//! Turns the content of an element into a test.
//!
//! The test of a term looks only at the names that the term has, and at text only if it has text. So
//! parts with different names are tested apart, and each branch of a choice also forbids what only
//! other branches have: `(@x, a) | b` gives `@x and count(a) = 1 and not(b) or count(b) = 1 and not(@x | a)`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::defaults::{default_tests, defaulting_types, with_alternatives};
use super::graph::{Node, NodeId, PatternGraph};
use super::variants::VariantKey;
use crate::analysis::enforced::{Allowed, Enforced};
use crate::ir::legal::{Content, Schema, SimpleTypeId, TypeId};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Gap, Test};
use crate::support::budgets::MAX_RULE_STEPS;
use crate::support::collections::{distinct, grouped};
use crate::support::graphs::Partition;
use crate::support::name_classes::{minus, partition, union};
use crate::support::names::{NameClass, QName};
use crate::support::occurs::Occurs;

pub struct Compiler<'a> {
    pub schema: &'a Schema,
    pub terms: PatternGraph<'a>,
    /// Whether the tests are `xs:assert`, which sees an element after the validator has added defaults.
    pub for_assertions: bool,
    /// The size of a test that looks several levels down and still is not exact. The types that may have one share
    /// the size of the grammar, so that such tests never outweigh it by much.
    pub partial_size: usize,
    /// The `xs:assertion` that a simple type with a loss gets, if it can have one.
    pub value_rules: FxHashMap<SimpleTypeId, Option<Test>>,
    pub variants: FxHashMap<VariantKey, Test>,
    lossy_types: FxHashMap<Validated, Rc<LossyType>>,
    /// The types that add a default before an assertion sees the element, with the names of their elements.
    defaulting: Vec<(QName, TypeId)>,
    fuel: usize,
}

/// What a validator does with an element before a test sees it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Validated {
    As(TypeId),
    /// No one type checks it, but any of these may have added its defaults.
    Perhaps(Vec<TypeId>),
}

/// An XSD type beside what it stands for.
pub struct LossyType {
    pub enforced: Enforced,
    /// The contents of its sources, and the choice of them.
    pub sources: Vec<NodeId>,
    pub content: Option<NodeId>,
    /// The attribute leaves of `content`.
    pub attribute_leaves: Vec<NodeId>,
    /// The defaults that the validator may have added by the time of the test, each with a test for its value.
    pub defaults: Vec<(QName, Test)>,
}

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub lossy_type: &'s LossyType,
    /// Whether every element of the type matches the term, so that the type says of it all that XSD can.
    pub certain: bool,
    /// How many levels of descendants may be tested. `None` if their own types say all.
    pub depth: Option<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(schema: &'a Schema, for_assertions: bool, partial_size: usize) -> Compiler<'a> {
        let (value_rules, variants, lossy_types) = Default::default();
        let terms = PatternGraph::new(&schema.grammar);
        let defaulting = if for_assertions { defaulting_types(schema) } else { Vec::new() };
        Compiler {
            schema,
            terms,
            for_assertions,
            partial_size,
            value_rules,
            variants,
            lossy_types,
            defaulting,
            fuel: 0,
        }
    }

    /// How a child with one of these names is validated in the scope.
    pub fn validated(&self, names: &NameClass, scope: Scope) -> Validated {
        let declared = names.single().and_then(|name| scope.lossy_type.enforced.children.type_of(name));
        match declared {
            Some(id) => Validated::As(id),
            None => {
                let fitting = self.defaulting.iter().filter(|&&(name, _)| names.contains(name));
                Validated::Perhaps(distinct(fitting.map(|&(_, id)| id)))
            }
        }
    }

    /// What an element that is valid against the type must pass to match one of the type's sources. Each test
    /// comes with the operand of their content that it is about.
    pub fn remainder(&mut self, type_id: TypeId, depth: Option<usize>) -> Vec<(Test, NodeId)> {
        self.fuel = MAX_RULE_STEPS;
        let lossy_type = self.lossy_type(&Validated::As(type_id));
        let Some(content) = lossy_type.content.filter(|&content| content != NodeId::TOO_LARGE) else {
            return vec![(Test::Unchecked(Gap::TooLarge), NodeId::TOO_LARGE)];
        };
        let scope = Scope { lossy_type: &lossy_type, certain: true, depth };
        let operands = self.terms.operands(content);
        let mut tests = self.interleave(&operands, scope);
        let mut rest = self.nothing_else(&lossy_type.enforced.allowed, content, scope);
        // Surplus attributes come from a widened wildcard, which many types may share.
        if let Some(&open) =
            operands.iter().find(|&&one| self.terms.contents(one).attributes.wildcard.is_some())
        {
            let is_on_attributes = |test: &Test| matches!(test, Test::Count(Nodes::Attributes(_), _));
            let (surplus, others): (Vec<_>, Vec<_>) =
                rest.into_conjuncts().into_iter().partition(is_on_attributes);
            tests.push((Test::all(surplus), open));
            rest = Test::all(others);
        }
        tests.push((rest, content));
        tests
    }

    pub fn lossy_type(&mut self, validated: &Validated) -> Rc<LossyType> {
        if let Some(lossy_type) = self.lossy_types.get(validated) {
            return lossy_type.clone();
        }
        let (type_id, defaulting) = match validated {
            &Validated::As(id) if self.for_assertions => {
                (Some(id), with_alternatives(self.schema, id).collect())
            }
            &Validated::As(id) => (Some(id), Vec::new()),
            Validated::Perhaps(types) => (None, types.clone()),
        };
        let sources = type_id.map(|id| self.terms.contents_of(&self.schema[id].sources)).unwrap_or_default();
        let content = (!sources.is_empty()).then(|| self.terms.choice(&sources));
        let mut attribute_leaves =
            distinct(content.map(|content| self.terms.leaves(content)).unwrap_or_default());
        attribute_leaves.retain(|&leaf| matches!(self.terms[leaf], Node::Attribute(..)));
        let enforced = type_id.map_or_else(Enforced::nothing, |id| Enforced::of(self.schema, id));
        let defaults = default_tests(self.schema, &defaulting);
        let lossy_type = Rc::new(LossyType { enforced, sources, content, attribute_leaves, defaults });
        self.lossy_types.insert(validated.clone(), lossy_type.clone());
        lossy_type
    }

    pub fn spend(&mut self, amount: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(amount);
        self.fuel > 0
    }

    pub fn allowed_by(&self, term: NodeId) -> Allowed {
        let contents = self.terms.contents(term);
        let (attributes, children) = (contents.attributes.clone(), contents.elements.clone());
        Allowed { attributes, children, text: contents.has_characters() }
    }

    /// Forbids what `allowed` has and the term does not.
    pub fn nothing_else(&mut self, allowed: &Allowed, term: NodeId, scope: Scope) -> Test {
        if !self.spend(allowed.attributes.names.len() + allowed.children.names.len()) {
            return Test::Unchecked(Gap::TooLarge);
        }
        let contents = self.terms.contents(term);
        let no_text = allowed.text && !contents.has_characters();
        Test::all([
            self.count_attributes(minus(&allowed.attributes, &contents.attributes), Occurs::NEVER, scope),
            Test::none(Nodes::Children(minus(&allowed.children, &contents.elements))),
            if no_text { Test::none(Nodes::Text) } else { Test::TRUE },
        ])
    }

    pub fn part(&mut self, term: NodeId, scope: Scope) -> Test {
        if term == NodeId::TOO_LARGE || !self.spend(self.terms.contents(term).size) {
            return Test::Unchecked(Gap::TooLarge);
        }
        let contents = self.terms.contents(term);
        let (attributes, elements) = (contents.has_attributes(), !contents.elements.is_empty());
        if !attributes && !elements {
            return self.characters(term, scope);
        }
        let only_elements = !attributes && !contents.has_characters();
        if only_elements && scope.enforces_order() && scope.depth.is_none() {
            return Test::TRUE;
        }
        let regular = !attributes && !contents.data && !contents.interleaves;
        match (self.terms.counted(term), self.terms[term].clone()) {
            (Some(occurs), _) if only_elements => self.children(term, occurs, scope),
            (Some(occurs), _) if !contents.has_content() => self.attributes(term, occurs, scope),
            _ if regular && scope.enforces_order() && !self.depends_on_place(term, scope) => {
                self.order(term, scope)
            }
            (_, Node::Interleave(operands)) => {
                Test::all(self.interleave(&operands, scope).into_iter().map(|part| part.0))
            }
            (_, Node::Group(parts)) => self.group(term, &parts, scope),
            (_, Node::Choice(branches)) => self.choice(term, &branches, scope),
            _ => self.order(term, scope),
        }
    }

    fn characters(&mut self, term: NodeId, scope: Scope) -> Test {
        let enforced = match scope.lossy_type.enforced.content {
            Some(Content::Simple(simple_type)) => scope.certain && self.is_exact(simple_type),
            _ => false,
        };
        if enforced || !self.terms.contents(term).data { Test::TRUE } else { self.value(term) }
    }

    fn children(&mut self, term: NodeId, occurs: Occurs, scope: Scope) -> Test {
        let (names, enforced) = (self.terms.contents(term).elements.clone(), &scope.lossy_type.enforced);
        let is_counted = occurs == Occurs::ZERO_OR_MORE
            || scope.enforces_order()
            || occurs.or(enforced.count(self.schema, &names)) == occurs;
        let nodes = Nodes::Children(names);
        let count = if is_counted { Test::TRUE } else { Test::count(nodes, occurs) };
        let leaves = self.terms.leaves(term);
        let demands = self.demands(&leaves, scope);
        Test::all([count, scope.every_child(demands)])
    }

    /// A test for each cluster of operands, with the first of them.
    fn interleave(&mut self, operands: &[NodeId], scope: Scope) -> Vec<(Test, NodeId)> {
        let tests = self.clusters(operands).into_iter().map(|cluster| {
            let operands: Vec<NodeId> = cluster.iter().map(|&index| operands[index]).collect();
            let joined = self.terms.interleave(&operands);
            let test =
                if operands.len() == 1 { self.part(joined, scope) } else { self.entangled(joined, scope) };
            (test, operands[0])
        });
        tests.collect()
    }

    /// Runs of parts that share nothing with the others are tested apart, and then their order.
    fn group(&mut self, term: NodeId, parts: &[NodeId], scope: Scope) -> Test {
        let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
        for cluster in self.clusters(parts) {
            let (start, end) = (cluster[0], cluster[cluster.len() - 1] + 1);
            match runs.last_mut() {
                Some(run) if start < run.end => run.end = run.end.max(end),
                _ => runs.push(start..end),
            }
        }
        if runs.len() == 1 {
            return self.entangled(term, scope);
        }
        let runs: Vec<NodeId> = runs.into_iter().map(|run| self.terms.group(&parts[run])).collect();
        let order = self.order_of_runs(&runs, scope);
        Test::all(runs.iter().map(|&run| self.part(run, scope)).chain([order]))
    }

    /// A group or interleave whose parts share names. A regular expression can say it once no
    /// attributes are left in it.
    fn entangled(&mut self, term: NodeId, scope: Scope) -> Test {
        if !self.terms.contents(term).has_attributes() {
            return self.order(term, scope);
        }
        match self.terms.cases(term) {
            Some(cases) => self.choice(term, &cases, scope),
            None => Test::Unchecked(Gap::Inexpressible),
        }
    }

    fn choice(&mut self, term: NodeId, branches: &[NodeId], scope: Scope) -> Test {
        let mut branches = branches.to_vec();
        let kinds: [fn(&Node) -> bool; 3] = [
            |term| matches!(term, Node::Attribute(..)),
            |term| matches!(term, Node::Element(..)),
            |term| matches!(term, Node::Data(..) | Node::Value(_) | Node::List(_)),
        ];
        // The leaves of one kind make a single test.
        for is_kind in kinds {
            let alike: Vec<NodeId> = branches.extract_if(.., |leaf| is_kind(&self.terms[*leaf])).collect();
            if !alike.is_empty() {
                branches.insert(0, self.terms.choice(&alike));
            }
        }
        let (allowed, scope) = (self.allowed_by(term), Scope { certain: false, ..scope });
        Test::any(
            branches.iter().map(|&branch| {
                Test::all([self.part(branch, scope), self.nothing_else(&allowed, branch, scope)])
            }),
        )
    }

    /// The indices of the parts, in sorted sets that share no name and no text with each other.
    fn clusters(&self, parts: &[NodeId]) -> Vec<Vec<usize>> {
        let contents_of_parts = || parts.iter().map(|&part| self.terms.contents(part));
        let attributes: Vec<&NameClass> = contents_of_parts().map(|contents| &contents.attributes).collect();
        let elements: Vec<&NameClass> = contents_of_parts().map(|contents| &contents.elements).collect();
        let with_text =
            contents_of_parts().enumerate().filter(|(_, part)| part.has_characters()).map(|(i, _)| i);
        let by_name = partition(&attributes).into_iter().chain(partition(&elements)).map(|(_, users)| users);
        let mut clusters = Partition::default();
        for users in by_name.chain([with_text.collect()]) {
            users.windows(2).for_each(|pair| clusters.unite(pair[0], pair[1]));
        }
        grouped((0..parts.len()).map(|part| (clusters.leader(part), part))).into_values().collect()
    }
}

impl Scope<'_> {
    pub fn enforces_order(&self) -> bool {
        self.certain && self.lossy_type.enforced.order_is_exact
    }

    /// The children in each class pass its test.
    pub fn every_child(&self, demands: Vec<(NameClass, Test)>) -> Test {
        let by_test = grouped(demands.into_iter().map(|(names, test)| (test, names)));
        Test::all(
            by_test.into_iter().map(|(test, classes)| Test::every(Nodes::Children(union(&classes)), test)),
        )
    }
}
