//! Turns the content of an element into a test.
//!
//! The test of a term looks only at the names that the term has, and at text only if it has text. So
//! parts with different names are tested apart, and each branch of a choice also forbids what only
//! other branches have: `(@x, a) | b` gives `@x and count(a) = 1 and not(b) or count(b) = 1 and not(@x | a)`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::classes::{grouped, minus, partition, union};
use super::known::{Allowed, Known};
use super::term::{Term, TermId, Terms};
use super::test::{Gap, Nodes, Test};
use super::variants::VariantKey;
use crate::intermediate::{Content, Occurs, Schema, SimpleTypeId, TypeId};
use crate::names::NameClass;

/// How much work the tests of one type may take, in terms and names visited.
const FUEL: usize = 2_000_000;

pub struct Compiler<'a> {
    pub schema: &'a Schema,
    pub terms: Terms<'a>,
    /// Whether the tests are `xs:assert`, which sees an element after the validator has added defaults.
    pub for_assertions: bool,
    /// The `xs:assertion` that a simple type with a loss gets, if it can have one.
    pub value_rules: FxHashMap<SimpleTypeId, Option<Test>>,
    pub variants: FxHashMap<VariantKey, Test>,
    shapes: FxHashMap<Option<TypeId>, Rc<Shape>>,
    fuel: usize,
}

/// An XSD type beside what it stands for.
pub struct Shape {
    pub known: Known,
    /// The contents of its sources, and the choice of them.
    pub sources: Vec<TermId>,
    pub content: Option<TermId>,
    /// The attribute leaves of `content`.
    pub attribute_leaves: Vec<TermId>,
}

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub shape: &'s Shape,
    /// Whether every element of the type matches the term, so that the type says of it all that XSD can.
    pub certain: bool,
    /// How many levels of descendants may be tested. `None` if their own types say all.
    pub depth: Option<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(schema: &'a Schema, for_assertions: bool) -> Compiler<'a> {
        let (value_rules, variants, shapes) = Default::default();
        let terms = Terms::new(&schema.grammar);
        Compiler { schema, terms, for_assertions, value_rules, variants, shapes, fuel: 0 }
    }

    /// What an element that is valid against the type must pass to match one of the type's sources.
    pub fn remainder(&mut self, type_id: TypeId, depth: Option<usize>) -> Test {
        self.fuel = FUEL;
        let shape = self.shape(Some(type_id));
        let Some(content) = shape.content.filter(|&content| content != TermId::TOO_LARGE) else {
            return Test::Unchecked(Gap::TooLarge);
        };
        let scope = Scope { shape: &shape, certain: true, depth };
        Test::all([self.part(content, scope), self.nothing_else(&shape.known.allowed, content, scope)])
    }

    pub fn shape(&mut self, type_id: Option<TypeId>) -> Rc<Shape> {
        if let Some(shape) = self.shapes.get(&type_id) {
            return shape.clone();
        }
        let sources = type_id.map(|id| self.terms.contents_of(&self.schema[id].sources)).unwrap_or_default();
        let content = (!sources.is_empty()).then(|| self.terms.choice(&sources));
        let mut attribute_leaves = content.map(|content| self.terms.leaves(content)).unwrap_or_default();
        attribute_leaves.retain(|&leaf| matches!(self.terms[leaf], Term::Attribute(..)));
        let known = type_id.map_or_else(Known::nothing, |id| Known::of(self.schema, id));
        let shape = Rc::new(Shape { known, sources, content, attribute_leaves });
        self.shapes.insert(type_id, shape.clone());
        shape
    }

    pub fn spend(&mut self, amount: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(amount);
        self.fuel > 0
    }

    pub fn allowed_by(&self, term: TermId) -> Allowed {
        let summary = self.terms.summary(term);
        let (attributes, children) = (summary.attributes.clone(), summary.elements.clone());
        Allowed { attributes, children, text: summary.has_characters() }
    }

    /// Forbids what `allowed` has and the term does not.
    pub fn nothing_else(&mut self, allowed: &Allowed, term: TermId, scope: Scope) -> Test {
        if !self.spend(allowed.attributes.names.len() + allowed.children.names.len()) {
            return Test::Unchecked(Gap::TooLarge);
        }
        let (summary, known) = (self.terms.summary(term), &scope.shape.known);
        let no_text = allowed.text && !summary.has_characters();
        Test::all([
            self.count_attributes(minus(&allowed.attributes, &summary.attributes), Occurs::NEVER, scope),
            Test::none(Nodes::Children(known.shortest(minus(&allowed.children, &summary.elements)))),
            if no_text { Test::none(Nodes::Text) } else { Test::TRUE },
        ])
    }

    pub fn part(&mut self, term: TermId, scope: Scope) -> Test {
        if term == TermId::TOO_LARGE || !self.spend(self.terms.summary(term).size) {
            return Test::Unchecked(Gap::TooLarge);
        }
        let summary = self.terms.summary(term);
        let (attributes, elements) = (summary.has_attributes(), !summary.elements.is_empty());
        if !attributes && !elements {
            return self.characters(term, scope);
        }
        let only_elements = !attributes && !summary.has_characters();
        if only_elements && scope.enforces_order() && scope.depth.is_none() {
            return Test::TRUE;
        }
        let regular = !attributes && !summary.data && !summary.interleaves;
        match (self.terms.counted(term), self.terms[term].clone()) {
            (Some(occurs), _) if only_elements => self.children(term, occurs, scope),
            (Some(occurs), _) if !summary.has_content() => self.attributes(term, occurs, scope),
            _ if regular => self.order(term, scope),
            (_, Term::Interleave(operands)) => self.interleave(&operands, scope),
            (_, Term::Group(parts)) => self.group(term, &parts, scope),
            (_, Term::Choice(branches)) => self.choice(term, &branches, scope),
            _ => self.order(term, scope),
        }
    }

    fn characters(&mut self, term: TermId, scope: Scope) -> Test {
        let enforced = match scope.shape.known.content {
            Some(Content::Simple(simple_type)) => scope.certain && self.is_exact(simple_type),
            _ => false,
        };
        if enforced || !self.terms.summary(term).data { Test::TRUE } else { self.value(term) }
    }

    fn children(&mut self, term: TermId, occurs: Occurs, scope: Scope) -> Test {
        let (names, known) = (self.terms.summary(term).elements.clone(), &scope.shape.known);
        let enforced = occurs == Occurs::ZERO_OR_MORE
            || scope.enforces_order()
            || occurs.or(known.count(self.schema, &names)) == occurs;
        let nodes = Nodes::Children(known.shortest(names));
        let count = if enforced { Test::TRUE } else { Test::count(nodes, occurs) };
        let leaves = self.terms.leaves(term);
        let demands = self.demands(&leaves, scope);
        Test::all([count, scope.every_child(demands)])
    }

    fn interleave(&mut self, operands: &[TermId], scope: Scope) -> Test {
        let mut tests = Vec::new();
        for cluster in self.clusters(operands) {
            let operands: Vec<TermId> = cluster.iter().map(|&index| operands[index]).collect();
            let joined = self.terms.interleave(&operands);
            tests.push(match operands[..] {
                [_] => self.part(joined, scope),
                _ => self.entangled(joined, scope),
            });
        }
        Test::all(tests)
    }

    /// Runs of parts that share nothing with the others are tested apart, and then their order.
    fn group(&mut self, term: TermId, parts: &[TermId], scope: Scope) -> Test {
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
        let runs: Vec<TermId> = runs.into_iter().map(|run| self.terms.group(&parts[run])).collect();
        let order = self.order_of_runs(&runs, scope);
        Test::all(runs.iter().map(|&run| self.part(run, scope)).chain([order]))
    }

    /// A group or interleave whose parts share names. A regular expression can say it once no
    /// attributes are left in it.
    fn entangled(&mut self, term: TermId, scope: Scope) -> Test {
        if !self.terms.summary(term).has_attributes() {
            return self.order(term, scope);
        }
        match self.terms.cases(term) {
            Some(cases) => self.choice(term, &cases, scope),
            None => Test::Unchecked(Gap::Inexpressible),
        }
    }

    fn choice(&mut self, term: TermId, branches: &[TermId], scope: Scope) -> Test {
        let mut branches = branches.to_vec();
        let kinds: [fn(&Term) -> bool; 3] = [
            |term| matches!(term, Term::Attribute(..)),
            |term| matches!(term, Term::Element(..)),
            |term| matches!(term, Term::Data(..) | Term::Value(_) | Term::List(_)),
        ];
        // The leaves of one kind make a single test.
        for is_kind in kinds {
            let alike: Vec<TermId> = branches.extract_if(.., |leaf| is_kind(&self.terms[*leaf])).collect();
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
    fn clusters(&self, parts: &[TermId]) -> Vec<Vec<usize>> {
        let summaries = || parts.iter().map(|&part| self.terms.summary(part));
        let attributes: Vec<&NameClass> = summaries().map(|summary| &summary.attributes).collect();
        let elements: Vec<&NameClass> = summaries().map(|summary| &summary.elements).collect();
        let with_text = summaries().enumerate().filter(|(_, part)| part.has_characters()).map(|(i, _)| i);
        let by_name = partition(&attributes).into_iter().chain(partition(&elements)).map(|(_, users)| users);
        let mut leaders: Vec<usize> = (0..parts.len()).collect();
        for users in by_name.chain([with_text.collect()]) {
            for pair in users.windows(2) {
                let (kept, merged) = (leaders[pair[0]], leaders[pair[1]]);
                if kept != merged {
                    leaders.iter_mut().filter(|leader| **leader == merged).for_each(|leader| *leader = kept);
                }
            }
        }
        grouped(leaders.into_iter().zip(0..)).into_values().collect()
    }
}

impl Scope<'_> {
    pub fn enforces_order(&self) -> bool {
        self.certain && self.shape.known.order_is_exact
    }

    /// The children in each class pass its test.
    pub fn every_child(&self, demands: Vec<(NameClass, Test)>) -> Test {
        let by_test = grouped(demands.into_iter().map(|(names, test)| (test, names)));
        Test::all(by_test.into_iter().map(|(test, classes)| {
            Test::every(Nodes::Children(self.shape.known.shortest(union(&classes))), test)
        }))
    }
}
