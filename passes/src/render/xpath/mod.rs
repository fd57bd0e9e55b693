//! Prints a test as XPath 2.0 or, if it is within that, as XPath 1.0.

mod lists;
mod paths;
mod sequences;
mod values;
pub mod variables;

use self::lists::list;
use self::variables::Variables;
use super::Prefixes;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Order, Test, ValueTest};
use crate::support::datatypes::WhiteSpace;
use crate::support::names::Interner;
use crate::support::occurs::Occurs;
use crate::support::options::SchematronBinding;

/// While the operands of `and` or `or` are longer together, the longest gets a variable, where there can be one.
const LONGEST_OPERANDS: usize = 700;
/// Up to this length an operand reads better than a variable.
const LONGEST_PLAIN_OPERAND: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// XPath 2.0 on nodes that have types.
    Assertion,
    XPath2,
    XPath1,
}

pub struct XPathPrinter<'a> {
    pub names: &'a Interner,
    prefixes: Prefixes<'a>,
    dialect: Dialect,
    /// `None` where there can be none: in an assertion, and in the context of a Schematron rule.
    pub variables: Option<Variables>,
    /// Whether the context is another node than that of the rule.
    is_in_predicate: bool,
}

impl<'a> XPathPrinter<'a> {
    pub fn for_assertions(names: &'a Interner, prefixes: Prefixes<'a>) -> XPathPrinter<'a> {
        XPathPrinter { names, prefixes, dialect: Dialect::Assertion, variables: None, is_in_predicate: false }
    }

    pub fn for_schematron(
        names: &'a Interner,
        prefixes: Prefixes<'a>,
        binding: SchematronBinding,
    ) -> XPathPrinter<'a> {
        let dialect = if binding == SchematronBinding::Xslt1 { Dialect::XPath1 } else { Dialect::XPath2 };
        XPathPrinter {
            names,
            prefixes,
            dialect,
            variables: Some(Variables::default()),
            is_in_predicate: false,
        }
    }

    pub fn test(&mut self, test: &Test) -> String {
        match test {
            Test::Not(inner) => self.negation(inner),
            Test::All(parts) if !test.always_holds() => match &Test::joined(parts)[..] {
                [part] => self.test(part),
                parts => self.operands(parts, " and "),
            },
            Test::All(_) | Test::Unchecked(_) => "true()".into(),
            Test::Any(parts) if parts.is_empty() => "false()".into(),
            Test::Any(parts) => self.operands(parts, " or "),
            Test::When(condition, demand) => {
                self.operands(&[Test::clone(condition).negated(), Test::clone(demand)], " or ")
            }
            Test::Count(nodes, occurs) => self.count(nodes, *occurs),
            Test::Every(Nodes::Items, inner) => format!("empty({})", self.failing(&Nodes::Items, inner)),
            Test::Every(nodes, inner) => format!("not({})", self.failing(nodes, inner)),
            Test::Some(nodes, inner) => self.some(nodes, inner),
            Test::Order(order) => format!("not({})", self.misplaced(order)),
            Test::Sequence(sequence) => self.sequence(sequence),
            Test::Value(value) => self.value(value),
        }
    }

    /// The opposite of a test, without two `not` that cancel. Only that of a `When` needs parentheses.
    fn negation(&mut self, test: &Test) -> String {
        match test {
            Test::Not(inner) => self.operand(inner),
            Test::Count(_, Occurs::NEVER) => self.test(&test.clone().negated()),
            Test::Every(nodes, inner) if *nodes != Nodes::Items => self.failing(nodes, inner),
            Test::Order(order) => self.misplaced(order),
            Test::When(condition, demand) => {
                self.test(&Test::all([Test::clone(condition), Test::clone(demand).negated()]))
            }
            _ => format!("not({})", self.test(test)),
        }
    }

    fn operands(&mut self, parts: &[Test], operator: &str) -> String {
        let mut operands = Vec::from_iter(parts.iter().map(|part| self.operand(part)));
        let mut length: usize = operands.iter().map(|operand| operand.len() + operator.len()).sum();
        let mut longest_first = Vec::from_iter(&mut operands);
        longest_first.sort_by_key(|operand| std::cmp::Reverse(operand.len()));
        for operand in longest_first {
            let is_worth_a_name = length > LONGEST_OPERANDS && operand.len() > LONGEST_PLAIN_OPERAND;
            let Some(variable) = is_worth_a_name.then(|| self.local_variable("part", operand)).flatten()
            else {
                break;
            };
            length = length + variable.len() - operand.len();
            *operand = variable;
        }
        list(operands, operator)
    }

    fn operand(&mut self, test: &Test) -> String {
        let is_list = match test {
            Test::All(parts) => match &Test::joined(parts)[..] {
                [part] => return self.operand(part),
                parts => !parts.is_empty(),
            },
            Test::Not(inner) => matches!(**inner, Test::When(..)),
            _ => matches!(test, Test::Any(_) | Test::When(..)),
        };
        let text = self.test(test);
        if is_list { format!("({text})") } else { text }
    }

    fn count(&mut self, nodes: &Nodes, occurs: Occurs) -> String {
        let are_items = *nodes == Nodes::Items;
        let nodes = std::slice::from_ref(nodes);
        let selection = self.union(nodes);
        match (occurs.min, occurs.max) {
            (0, Some(0)) if are_items => format!("empty({selection})"),
            (1, None) if are_items => format!("exists({selection})"),
            (0, Some(0)) => format!("not({selection})"),
            (1, None) => self.step(nodes),
            (min, None) => format!("count({selection}) >= {min}"),
            (0, Some(max)) => format!("count({selection}) <= {max}"),
            (min, Some(max)) if min == max => format!("count({selection}) = {max}"),
            (min, Some(max)) => format!("(count({selection}) >= {min} and count({selection}) <= {max})"),
        }
    }

    fn some(&mut self, nodes: &Nodes, inner: &Test) -> String {
        let step = self.step(std::slice::from_ref(nodes));
        match (nodes.single_attribute(), inner) {
            // The value of an absent attribute is empty too.
            (Some(name), Test::Value(ValueTest::OneOf(space, texts)))
                if self.dialect != Dialect::Assertion
                    && *space != WhiteSpace::Replace
                    && texts.iter().all(|text| !text.is_empty()) =>
            {
                let value =
                    if *space == WhiteSpace::Collapse { format!("normalize-space({step})") } else { step };
                self.among_values(&value, texts, &format!("{}-values", &self.names[name.local]))
            }
            _ => format!("{step}[{}]", self.in_predicate(|printer| printer.test(inner))),
        }
    }

    /// The nodes that fail a test.
    fn failing(&mut self, nodes: &Nodes, test: &Test) -> String {
        let step = self.step(std::slice::from_ref(nodes));
        format!("{step}[{}]", self.in_predicate(|printer| printer.negation(test)))
    }

    /// The nodes that come too late.
    fn misplaced(&mut self, Order { first, then }: &Order) -> String {
        format!("{}[1]/{}", self.step(then), self.on_axis("following-sibling::", first))
    }

    fn in_predicate(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.is_in_predicate, true);
        let text = write(self);
        self.is_in_predicate = outer;
        text
    }
}
