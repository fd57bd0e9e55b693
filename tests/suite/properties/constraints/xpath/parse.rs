//! From the text of an XPath expression to its tree.

pub enum Expression {
    Text(String),
    Number(i64),
    Variable(String),
    Context,
    Root,
    /// An axis and a node test: a name, `*`, `text()` or `node()`.
    Step(String, String),
    Call(String, Vec<Expression>),
    Sequence(Vec<Expression>),
    Filter(Box<Expression>, Box<Expression>),
    Binary(&'static str, Box<Expression>, Box<Expression>),
    Castable(Box<Expression>, String),
    If(Box<[Expression; 3]>),
    /// `for`, `some` or `every`, its variable, what that ranges over, and the body.
    Binding(String, String, Box<Expression>, Box<Expression>),
}

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 8] = [
    &["or"],
    &["and"],
    &["=", "!=", "<", "<=", ">", ">=", "eq", "lt", "le", "gt", "ge"],
    &["to"],
    &["+", "-"],
    &["|"],
    &["except", "intersect"],
    &["/"],
];

pub fn parse(text: &str) -> Expression {
    let mut parser = Parser { tokens: tokens(text) };
    let expression = parser.expression();
    assert!(parser.tokens.is_empty(), "unknown XPath at `{}` in {text}", parser.peek(0));
    expression
}

/// The tokens, last first. A name takes its axis along, as in `self::a`.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let is_in_name = |c: char| c.is_alphanumeric() || "-_:$".contains(c);
        let length = match first {
            '\'' => rest[1..].find('\'').unwrap() + 2,
            _ if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            _ if ["!=", "<=", ">=", "//", ".."].iter().any(|pair| rest.starts_with(pair)) => 2,
            _ => 1,
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens.reverse();
    tokens
}

struct Parser<'a> {
    tokens: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.iter().rev().nth(ahead).copied().unwrap_or_default()
    }

    fn next(&mut self) -> &'a str {
        self.tokens.pop().expect("the XPath ends too soon")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn after(&mut self, keyword: &str) -> Expression {
        assert_eq!(self.next(), keyword);
        self.expression()
    }

    fn expression(&mut self) -> Expression {
        match (self.peek(0), self.peek(1)) {
            ("if", "(") => Expression::If([self.after("if"), self.after("then"), self.after("else")].into()),
            ("for" | "some" | "every", variable) if variable.starts_with('$') => {
                let (keyword, variable, range) = (self.next(), &self.next()[1..], self.after("in"));
                let body = self.after(if keyword == "for" { "return" } else { "satisfies" });
                Expression::Binding(keyword.into(), variable.into(), range.into(), body.into())
            }
            _ => self.binary(0),
        }
    }

    fn binary(&mut self, level: usize) -> Expression {
        let Some(operators) = OPERATORS.get(level) else { return self.filtered() };
        let mut left = self.binary(level + 1);
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            left = Expression::Binary(operator, left.into(), self.binary(level + 1).into());
        }
        if operators == &["/"] && self.eat("castable") && self.eat("as") {
            return Expression::Castable(left.into(), self.next().into());
        }
        left
    }

    fn filtered(&mut self) -> Expression {
        let mut base = self.primary();
        while self.eat("[") {
            base = Expression::Filter(base.into(), self.expression().into());
            assert_eq!(self.next(), "]");
        }
        base
    }

    /// What follows an opening parenthesis.
    fn list(&mut self) -> Vec<Expression> {
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(if items.is_empty() { self.expression() } else { self.after(",") });
        }
        items
    }

    fn primary(&mut self) -> Expression {
        let step = |axis: &str, test: &str| Expression::Step(axis.into(), test.into());
        let from_root = |path: Expression| Expression::Binary("/", Expression::Root.into(), path.into());
        match self.next() {
            "(" => Expression::Sequence(self.list()),
            "." => Expression::Context,
            ".." => step("parent", "node()"),
            "@" => step("attribute", self.next()),
            "/" => from_root(self.filtered()),
            "//" => {
                let anywhere = from_root(step("descendant-or-self", "node()"));
                Expression::Binary("/", anywhere.into(), self.filtered().into())
            }
            token if token.starts_with('\'') => Expression::Text(token.trim_matches('\'').into()),
            token if token.starts_with('$') => Expression::Variable(token[1..].into()),
            token if token.parse::<i64>().is_ok() => Expression::Number(token.parse().unwrap()),
            token => match token.split_once("::").unwrap_or(("child", token)) {
                (axis, "") => step(axis, self.next()),
                (axis, test @ ("text" | "node")) if self.eat("(") && self.eat(")") => {
                    step(axis, &format!("{test}()"))
                }
                (_, name) if self.eat("(") => Expression::Call(name.into(), self.list()),
                (axis, name) => step(axis, name),
            },
        }
    }
}
