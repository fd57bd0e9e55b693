//! Tests on a string: the value of an attribute, the text of an element or an item of a list.

use super::compile::Compiler;
use super::graph::{Node, NodeId};
use crate::analysis::enforced::lossy_parts;
use crate::ir::legal::{LossKind, SimpleTypeId, SimpleTypeKind};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Gap, Test, ValueTest};
use crate::support::budgets::MAX_RULE_SIZE;
use crate::support::collections::grouped;
use crate::support::datatypes::regex::with_listed_name_characters;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, Literal, WhiteSpace};
use crate::support::occurs::Occurs;
use crate::support::quirks::datatypes as quirks;

const UNCHECKED: Test = Test::Unchecked(Gap::Inexpressible);

impl Compiler<'_> {
    pub fn value(&mut self, term: NodeId) -> Test {
        if self.terms.contents(term).text {
            return Test::TRUE;
        }
        match self.terms[term].clone() {
            Node::TooLarge => Test::Unchecked(Gap::TooLarge),
            Node::Empty => Test::Value(ValueTest::OneOf(WhiteSpace::Collapse, vec!["".into()])),
            // Xerces cannot read every duration in an assertion.
            Node::Value(Literal { base: Builtin::Duration, .. }) if self.for_assertions => {
                Test::all([Test::Value(ValueTest::Castable(Builtin::Duration)), UNCHECKED])
            }
            Node::Value(literal) if self.lacks_prefixes(literal.base) => {
                let local = literal.text.trim().replace('.', r"\.").replace('-', r"\-");
                spelled_as_qname(&format!(r"([\i-[:]][\c-[:]]*:)?{local}"))
            }
            Node::Data(datatype, _) if self.lacks_prefixes(datatype.base) => {
                spelled_as_qname(r"([\i-[:]][\c-[:]]*:)?[\i-[:]][\c-[:]]*")
            }
            Node::Value(literal) => equals(literal),
            Node::Data(datatype, except) => {
                let outside = except.map_or(Test::TRUE, |except| self.outside(except));
                // XSD 1.1 takes any text for a URI, so an assertion that does the same leaves no gap.
                let has_gap = datatype.base == Builtin::AnyUri && !self.for_assertions;
                let gap = has_gap.then_some(Test::Unchecked(Gap::UriSyntax));
                Test::all([fits(&datatype), outside].into_iter().chain(gap))
            }
            Node::List(items) => self.list(items),
            Node::Choice(branches) => {
                let (mut texts, mut others) = (Vec::new(), Vec::new());
                for branch in branches {
                    match self.value(branch) {
                        Test::Value(ValueTest::OneOf(space, more)) => texts.push((space, more)),
                        other => others.push(other),
                    }
                }
                let listed =
                    grouped(texts).into_iter().map(|(space, all)| ValueTest::OneOf(space, all.concat()));
                Test::any(listed.map(Test::Value).chain(others))
            }
            _ => UNCHECKED,
        }
    }

    /// Whether a test cannot resolve the values of a type. In an assertion, Xerces knows only the prefixes that the
    /// element declares itself, and not those of its ancestors.
    fn lacks_prefixes(&self, base: Builtin) -> bool {
        self.for_assertions && base.is_qualified_name()
    }

    /// A test that is too wide here would fire on a valid string, so each branch must be exact or left out.
    fn outside(&mut self, except: NodeId) -> Test {
        let (mut plain, mut guarded, mut rest) = (Vec::new(), Vec::new(), Test::TRUE);
        for leaf in self.terms.leaves(except) {
            let guards = match &self.terms[leaf] {
                Node::Value(literal) if !literal.base.is_textual() => guards(&literal.base.into()),
                Node::Data(datatype, _) => guards(datatype),
                _ => Test::TRUE,
            };
            // `fits` takes any string for a URI, as XSD 1.1 does, and XPath cannot see declarations.
            let is_uri =
                matches!(self.terms[leaf], Node::Data(..)) && self.mentions(leaf, &[Builtin::AnyUri]);
            if is_uri || self.mentions(leaf, &[Builtin::Entity, Builtin::Entities, Builtin::Notation]) {
                rest = UNCHECKED;
            } else if guards == Test::TRUE {
                plain.push(leaf);
            } else {
                guarded.push(Test::all([self.value(leaf), guards]));
            }
        }
        let plain = (!plain.is_empty()).then(|| self.terms.choice(&plain)).map(|choice| self.value(choice));
        Test::all(plain.into_iter().chain(guarded).map(Test::negated).chain([rest]))
    }

    fn mentions(&self, term: NodeId, types: &[Builtin]) -> bool {
        self.terms.leaves(term).into_iter().any(|leaf| match &self.terms[leaf] {
            Node::Value(literal) => types.contains(&literal.base),
            Node::Data(datatype, except) => {
                types.contains(&datatype.base) || except.is_some_and(|except| self.mentions(except, types))
            }
            _ => false,
        })
    }

    fn list(&mut self, items: NodeId) -> Test {
        // An item is a string, which has no element to look up a prefix in.
        if self.mentions(items, &[Builtin::QName, Builtin::Notation]) {
            return UNCHECKED;
        }
        let Some(occurs) = self.terms.counted(items) else {
            return self.order_of_items(items);
        };
        let leaves = self.terms.leaves(items);
        let item = self.terms.choice(&leaves);
        Test::all([Test::count(Nodes::Items, occurs), Test::every(Nodes::Items, self.value(item))])
    }

    /// Whether the simple type, with the assertions that it gets, accepts just what its pattern does.
    pub fn is_exact(&mut self, simple_type: SimpleTypeId) -> bool {
        let mut exact = true;
        for lossy in lossy_parts(self.schema, simple_type) {
            if !self.value_rules.contains_key(&lossy) {
                let rule = self.value_rule(lossy);
                self.value_rules.insert(lossy, rule);
            }
            exact &= self.value_rules[&lossy].is_some();
        }
        exact
    }

    /// An `xs:assertion` sees the value and not its spelling, so it suits only a type of strings, and
    /// only tests that do not mind what the type has done to the white space.
    fn value_rule(&mut self, simple_type: SimpleTypeId) -> Option<Test> {
        let node = &self.schema[simple_type];
        let loss = &self.schema[node.loss?];
        let (SimpleTypeKind::Restriction(declared), &[original]) = (&node.kind, &loss.original[..]) else {
            return None;
        };
        let original = self.terms.of(original);
        let Node::Data(datatype, Some(except)) = self.terms[original].clone() else { return None };
        let test = self.outside(except);
        let mut sees_enough = !self.mentions(except, &[Builtin::QName, Builtin::Notation]);
        test.walk(&mut |part| {
            let needed = match part {
                Test::Value(ValueTest::OneOf(space, _) | ValueTest::Guard(space, _)) => *space,
                Test::Value(ValueTest::Facet(base, _)) => base.white_space(),
                _ => WhiteSpace::Collapse,
            };
            sees_enough &= needed >= declared.base.white_space();
        });
        let suits = self.for_assertions
            && loss.kind == LossKind::DataExcept
            && declared.base == datatype.base
            && declared.base.primitive() == Builtin::String;
        (suits && sees_enough && test.gaps().is_empty() && test.size() <= MAX_RULE_SIZE).then_some(test)
    }
}

/// Refuses the strings that `fits` takes only because XPath's datatypes are wider than those of XSD 1.0.
fn guards(datatype: &Datatype) -> Test {
    let matches =
        |pattern: String| Test::Value(ValueTest::Guard(datatype.base.white_space(), pattern.into()));
    let listed = |pattern| Some(with_listed_name_characters(pattern)).filter(|listed| listed != pattern);
    let of_base = quirks::xpath_guard(datatype.base).as_deref().map(with_listed_name_characters);
    Test::all(of_base.into_iter().chain(datatype.patterns().filter_map(listed)).map(matches))
}

/// A test of the spelling of a QName, which leaves its namespace unchecked.
fn spelled_as_qname(pattern: &str) -> Test {
    Test::all([
        Test::Value(ValueTest::Facet(Builtin::Token, Facet::new(FacetKind::Pattern, pattern))),
        UNCHECKED,
    ])
}

fn equals(literal: Literal) -> Test {
    let base = literal.base;
    if base.is_textual() || literal.text.trim() == "NaN" {
        let space = base.white_space();
        return Test::Value(ValueTest::OneOf(space, vec![space.normalize(&literal.text).into()]));
    }
    compared(base, ValueTest::Equals(literal))
}

/// XPath gives a date without a time zone the local one, and so accepts a few more than XSD does.
fn compared(base: Builtin, test: ValueTest) -> Test {
    use Builtin::*;
    let zoned = matches!(base, DateTime | Date | Time | GYearMonth | GYear | GMonthDay | GDay | GMonth);
    Test::all([Test::Value(test), if zoned { UNCHECKED } else { Test::TRUE }])
}

fn fits(datatype: &Datatype) -> Test {
    let base = datatype.base;
    let facets = Test::all(datatype.facets.iter().map(|facet| obeys(base, facet)));
    let lexical = match base.item() {
        Some(item) => Test::all([
            Test::count(Nodes::Items, Occurs::ONE_OR_MORE),
            Test::every(Nodes::Items, fits(&item.into())),
        ]),
        None if base.is_any_string() || base == Builtin::AnyUri => Test::TRUE,
        // XPath cannot see whether the document declares the entity.
        None if base == Builtin::Entity => {
            Test::all([Test::Value(ValueTest::Castable(Builtin::NcName)), UNCHECKED])
        }
        None if base.derives_from(Builtin::NcName) => Test::Value(ValueTest::Castable(Builtin::NcName)),
        None => Test::Value(ValueTest::Castable(base)),
    };
    Test::all([lexical, facets])
}

fn obeys(base: Builtin, facet: &Facet) -> Test {
    use Builtin::*;
    use FacetKind::*;
    let test = ValueTest::Facet(base, facet.clone());
    match (facet.kind, base.primitive()) {
        (Pattern | TotalDigits | FractionDigits, _) => Test::Value(test),
        (Length | MinLength | MaxLength, QName | Notation) => Test::TRUE,
        (Length | MinLength | MaxLength, _) => Test::Value(test),
        (_, Decimal | Float | Double | DateTime | Date | Time) => compared(base, test),
        // XPath has no order for durations and for parts of dates.
        _ => UNCHECKED,
    }
}
