//! An evaluator for a part of XPath 2.0: no namespaces, and integers as the only numbers.
//!
//! What is a dynamic error in XPath, such as a failed cast, is a panic here.

mod parse;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex_lite::Regex;
use roxmltree::Node;

use parse::Expression;

#[derive(Clone, Debug, PartialEq)]
pub enum Item<'a> {
    Node(Node<'a, 'a>),
    /// An element, and the index of one of its attributes.
    Attribute(Node<'a, 'a>, usize),
    Text(String),
    Number(i64),
    Boolean(bool),
}

impl Item<'_> {
    fn string(&self) -> String {
        match self {
            Item::Node(node) => {
                node.descendants().filter(Node::is_text).filter_map(|one| one.text()).collect()
            }
            Item::Attribute(owner, index) => owner.attributes().nth(*index).unwrap().value().into(),
            Item::Text(text) => text.clone(),
            Item::Number(number) => number.to_string(),
            Item::Boolean(boolean) => boolean.to_string(),
        }
    }

    fn number(&self) -> i64 {
        self.string().trim().parse().unwrap()
    }

    fn name(&self) -> &str {
        match self {
            Item::Node(node) => node.tag_name().name(),
            Item::Attribute(owner, index) => owner.attributes().nth(*index).unwrap().name(),
            _ => panic!("{self:?} is no node"),
        }
    }

    /// Its place in document order, if it is a node.
    fn place(&self) -> Option<(u32, Option<usize>)> {
        match *self {
            Item::Node(node) => Some((node.id().get(), None)),
            Item::Attribute(owner, index) => Some((owner.id().get(), Some(index))),
            _ => None,
        }
    }
}

type Cache<T> = RefCell<HashMap<String, Rc<T>>>;

thread_local! {
    static EXPRESSIONS: Cache<Expression> = Cache::default();
    static REGEXES: Cache<Regex> = Cache::default();
}

fn cached<T>(cache: &Cache<T>, text: &str, make: fn(&str) -> T) -> Rc<T> {
    cache.borrow_mut().entry(text.into()).or_insert_with(|| make(text).into()).clone()
}

pub fn matches(text: &str, pattern: &str) -> bool {
    REGEXES.with(|cache| cached(cache, pattern, |pattern| Regex::new(pattern).unwrap())).is_match(text)
}

/// Whether a built-in type of XSD allows the text.
pub fn is_castable(text: &str, builtin: &str) -> bool {
    match builtin {
        "string" | "token" => true,
        "int" | "integer" => text.trim().parse::<i32>().is_ok(),
        "error" => false,
        other => panic!("unknown type: {other}"),
    }
}

/// The context item and the variables.
#[derive(Clone)]
pub struct Scope<'a> {
    context: Option<Item<'a>>,
    variables: Rc<HashMap<String, Vec<Item<'a>>>>,
}

impl<'a> Scope<'a> {
    pub fn without_context() -> Scope<'a> {
        Scope { context: None, variables: Rc::default() }
    }

    pub fn at(item: Item<'a>) -> Scope<'a> {
        Scope::without_context().moved_to(&item)
    }

    pub fn with(&self, name: &str, value: Vec<Item<'a>>) -> Scope<'a> {
        let mut scope = self.clone();
        Rc::make_mut(&mut scope.variables).insert(name.into(), value);
        scope
    }

    pub fn select(&self, xpath: &str) -> Vec<Item<'a>> {
        self.evaluate(&EXPRESSIONS.with(|cache| cached(cache, xpath, parse::parse)))
    }

    pub fn holds(&self, xpath: &str) -> bool {
        is_true(&self.select(xpath))
    }

    pub fn moved_to(&self, item: &Item<'a>) -> Scope<'a> {
        Scope { context: Some(item.clone()), variables: self.variables.clone() }
    }

    fn context(&self) -> &Item<'a> {
        self.context.as_ref().expect("there is no context item")
    }

    fn test(&self, expression: &Expression) -> bool {
        is_true(&self.evaluate(expression))
    }

    fn evaluate(&self, expression: &Expression) -> Vec<Item<'a>> {
        match expression {
            Expression::Text(text) => vec![Item::Text(text.clone())],
            Expression::Number(number) => vec![Item::Number(*number)],
            Expression::Variable(name) => self.variables[name].clone(),
            Expression::Context => vec![self.context().clone()],
            Expression::Root => along("ancestor-or-self", self.context()).pop().into_iter().collect(),
            Expression::Step(axis, test) => {
                along(axis, self.context()).into_iter().filter(|item| passes(item, axis, test)).collect()
            }
            Expression::Sequence(parts) => parts.iter().flat_map(|part| self.evaluate(part)).collect(),
            Expression::Call(name, arguments) => {
                self.call(name, &arguments.iter().map(|one| self.evaluate(one)).collect::<Vec<_>>())
            }
            Expression::Filter(base, predicate) => {
                let stays =
                    |(position, item): &(i64, Item<'a>)| match &self.moved_to(item).evaluate(predicate)[..] {
                        [Item::Number(wanted)] => wanted == position,
                        value => is_true(value),
                    };
                (1..).zip(self.evaluate(base)).filter(stays).map(|(_, item)| item).collect()
            }
            Expression::Binary("and", left, right) => boolean(self.test(left) && self.test(right)),
            Expression::Binary("or", left, right) => boolean(self.test(left) || self.test(right)),
            Expression::Binary("/", left, right) => {
                let starts = self.evaluate(left);
                assert!(starts.iter().all(|item| item.place().is_some()), "a path starts at {starts:?}");
                in_document_order(
                    starts.iter().flat_map(|item| self.moved_to(item).evaluate(right)).collect(),
                )
            }
            Expression::Binary(operator, left, right) => {
                binary(operator, self.evaluate(left), self.evaluate(right))
            }
            Expression::Castable(value, name) => boolean(
                matches!(&self.evaluate(value)[..], [one] if is_castable(&one.string(), &name["xs:".len()..])),
            ),
            Expression::If(parts) => self.evaluate(&parts[if self.test(&parts[0]) { 1 } else { 2 }]),
            Expression::Binding(keyword, name, range, body) => {
                let items = self.evaluate(range).into_iter();
                let mut results = items.map(|item| self.with(name, vec![item]).evaluate(body));
                match keyword.as_str() {
                    "some" => boolean(results.any(|result| is_true(&result))),
                    "every" => boolean(results.all(|result| is_true(&result))),
                    _ => results.flatten().collect(),
                }
            }
        }
    }

    fn call(&self, name: &str, arguments: &[Vec<Item<'a>>]) -> Vec<Item<'a>> {
        // A function of one argument takes the context item if it gets none.
        let item = |index: usize| match arguments.get(index).map(Vec::as_slice) {
            None => Some(self.context()),
            Some(items @ ([] | [_])) => items.first(),
            Some(items) => panic!("{name} got several items: {items:?}"),
        };
        let string = |index| item(index).map(Item::string).unwrap_or_default();
        let text = |text: String| vec![Item::Text(text)];
        match name.trim_start_matches("fn:") {
            "true" | "false" => boolean(name.ends_with("true")),
            "not" => boolean(!is_true(&arguments[0])),
            "empty" => boolean(arguments[0].is_empty()),
            "exists" => boolean(!arguments[0].is_empty()),
            "count" => vec![Item::Number(arguments[0].len() as i64)],
            "string" => text(string(0)),
            "xs:token" if item(0).is_none() => Vec::new(),
            "normalize-space" | "xs:token" => {
                text(string(0).split_whitespace().collect::<Vec<_>>().join(" "))
            }
            "local-name" | "name" => text(item(0).map(Item::name).unwrap_or_default().into()),
            "namespace-uri" => text(String::new()),
            "concat" => text((0..arguments.len()).map(string).collect()),
            "string-join" => text(arguments[0].iter().map(Item::string).collect::<Vec<_>>().join(&string(1))),
            "tokenize" => {
                string(0).split_terminator(&string(1)).map(|token| Item::Text(token.into())).collect()
            }
            "string-length" => vec![Item::Number(string(0).chars().count() as i64)],
            "contains" => boolean(string(0).contains(&string(1))),
            "translate" if string(1).len() == 1 => text(string(0).replace(&string(1), &string(2))),
            "matches" => boolean(matches(&string(0), &string(1))),
            "xs:int" | "xs:integer" => item(0).map(|one| Item::Number(one.number())).into_iter().collect(),
            other => panic!("unknown function: {other}"),
        }
    }
}

fn boolean<'a>(value: bool) -> Vec<Item<'a>> {
    vec![Item::Boolean(value)]
}

/// The effective boolean value.
fn is_true(items: &[Item]) -> bool {
    match items {
        [] => false,
        [Item::Node(_) | Item::Attribute(..), ..] => true,
        [Item::Boolean(value)] => *value,
        [Item::Number(number)] => *number != 0,
        [Item::Text(text)] => !text.is_empty(),
        _ => panic!("{items:?} is neither true nor false"),
    }
}

/// Sorts nodes and drops repeats. Other items stay as they are.
fn in_document_order(mut items: Vec<Item>) -> Vec<Item> {
    items.sort_by_key(Item::place);
    items.dedup_by(|a, b| a.place().is_some() && a.place() == b.place());
    items
}

fn binary<'a>(operator: &str, left: Vec<Item<'a>>, right: Vec<Item<'a>>) -> Vec<Item<'a>> {
    let compares = |a: &Item, b: &Item| {
        let is_numeric = matches!((a, b), (Item::Number(_), _) | (_, Item::Number(_)));
        let order = if is_numeric { a.number().cmp(&b.number()) } else { a.string().cmp(&b.string()) };
        match operator {
            "=" | "eq" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" | "lt" => order.is_lt(),
            "<=" | "le" => order.is_le(),
            ">" | "gt" => order.is_gt(),
            _ => order.is_ge(),
        }
    };
    match operator {
        "|" => in_document_order([left, right].concat()),
        "except" => left.into_iter().filter(|item| !right.contains(item)).collect(),
        "intersect" => left.into_iter().filter(|item| right.contains(item)).collect(),
        "to" => (left[0].number()..=right[0].number()).map(Item::Number).collect(),
        "+" => vec![Item::Number(left[0].number() + right[0].number())],
        "-" => vec![Item::Number(left[0].number() - right[0].number())],
        _ => boolean(left.iter().any(|a| right.iter().any(|b| compares(a, b)))),
    }
}

/// The nodes on an axis, nearest first.
fn along<'a>(axis: &str, item: &Item<'a>) -> Vec<Item<'a>> {
    let nodes: Vec<Node> = match (axis, item) {
        ("self", Item::Node(_) | Item::Attribute(..)) => return vec![item.clone()],
        ("attribute", &Item::Node(node)) => {
            return (0..node.attributes().len()).map(|index| Item::Attribute(node, index)).collect();
        }
        ("parent", &Item::Attribute(owner, _)) => vec![owner],
        ("parent", Item::Node(node)) => node.parent().into_iter().collect(),
        ("child", Item::Node(node)) => node.children().collect(),
        ("ancestor", Item::Node(node)) => node.ancestors().skip(1).collect(),
        ("ancestor-or-self", Item::Node(node)) => node.ancestors().collect(),
        ("descendant", Item::Node(node)) => node.descendants().skip(1).collect(),
        ("descendant-or-self", Item::Node(node)) => node.descendants().collect(),
        ("following-sibling", Item::Node(node)) => node.next_siblings().skip(1).collect(),
        ("preceding-sibling", Item::Node(node)) => node.prev_siblings().skip(1).collect(),
        _ => panic!("unknown axis: {axis} of {item:?}"),
    };
    nodes.into_iter().map(Item::Node).collect()
}

fn passes(item: &Item, axis: &str, test: &str) -> bool {
    let is_named = axis == "attribute" || matches!(item, Item::Node(node) if node.is_element());
    match test {
        "node()" => true,
        "text()" => matches!(item, Item::Node(node) if node.is_text()),
        _ => is_named && (test == "*" || test == item.name()),
    }
}
