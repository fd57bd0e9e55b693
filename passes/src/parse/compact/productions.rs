//! The grammar of the compact syntax, one function for each production.

use rng2xsd_diagnostics::Diagnostic;

use super::lexer::Kind::{self, *};
use super::parser::{Mark, Parser};

/// What the rules about parentheses need to know of a pattern or a name class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Plain,
    /// It ends in `- something`.
    Except,
}

impl Parser<'_> {
    pub fn top_level(&mut self) {
        while self.at_declaration() {
            self.recovering(|p| p.node(Declaration, Self::declaration));
        }
        if self.at_grammar() {
            return self.node(Body, |p| p.members(End, false));
        }
        self.recovering(|p| {
            p.pattern();
            if !p.at(End) {
                p.expected(
                    "the end of the file",
                    "a file holds either one pattern or definitions, such as `start = ...`",
                );
            }
        });
        self.node(Skipped, |p| p.members(End, false));
    }

    fn at_declaration(&self) -> bool {
        matches!(self.current(), NamespaceKeyword | DatatypesKeyword | DefaultKeyword)
            && !self.at_definition()
    }

    /// Whether definitions follow, rather than a pattern.
    fn at_grammar(&self) -> bool {
        let mut depth = 0usize;
        let mut rest = self.lookahead().skip_while(|&kind| {
            let was_inside = depth > 0;
            depth =
                (depth + usize::from(kind == OpenBracket)).saturating_sub(usize::from(kind == CloseBracket));
            was_inside || matches!(kind, OpenBracket | Documentation)
        });
        match (rest.next().unwrap_or(End), rest.next().unwrap_or(End)) {
            (
                End | StartKeyword | DivKeyword | IncludeKeyword | NamespaceKeyword | DatatypesKeyword
                | DefaultKeyword,
                _,
            ) => true,
            (Identifier | PrefixedName, OpenBracket) => true,
            (_, second) => second.is_assignment(),
        }
    }

    fn declaration(&mut self) {
        const HELP: &str =
            "write `namespace p = \"URI\"`, `default namespace = \"URI\"` or `datatypes p = \"URI\"`";
        let (is_default, is_namespace) = (self.eat(DefaultKeyword), self.at(NamespaceKeyword));
        self.expect(is_namespace || !is_default, "`namespace`", HELP);
        if !(is_default && self.at(Equals)) {
            self.expect(self.current().is_word(), "a prefix", HELP);
        }
        self.expect(self.at(Equals), "`=`", HELP);
        if !(is_namespace && self.eat(InheritKeyword)) {
            self.literal();
        }
    }

    fn literal(&mut self) {
        self.node(Literal, |p| {
            loop {
                p.expect(p.at(Quoted), "a string", "put it between quotes");
                if !p.eat(Tilde) {
                    break;
                }
            }
        });
    }

    fn body(&mut self, in_include: bool) {
        self.node(Body, |p| p.delimited(OpenBrace, |p| p.members(CloseBrace, in_include)));
    }

    fn members(&mut self, end: Kind, in_include: bool) {
        while !self.at(end) && !self.at(End) {
            self.recovering(|p| match (p.current(), p.nth(1)) {
                (Identifier | PrefixedName, OpenBracket) => p.annotation_element(),
                _ => p.annotated(|p| p.component(in_include)),
            });
        }
    }

    fn component(&mut self, in_include: bool) {
        match self.current() {
            Identifier | StartKeyword => self.node(Define, Self::definition),
            _ if self.at_definition() => self.keyword_as_name(),
            DivKeyword => self.node(Div, |p| {
                p.bump();
                p.body(in_include);
            }),
            IncludeKeyword if in_include => {
                self.expected("a definition", "move this `include` out of the other one")
            }
            IncludeKeyword => self.node(Include, |p| {
                p.link();
                if p.at(OpenBrace) {
                    p.body(true);
                }
            }),
            _ if self.at_declaration() => self.expected(
                "a definition",
                "declarations come first in a file, before all definitions, annotations and `##` lines",
            ),
            _ => self
                .expected("a definition", "write `name = pattern`, and join patterns with `,`, `|` or `&`"),
        }
    }

    fn keyword_as_name(&mut self) {
        let name = self.current_text();
        let help = format!("write `\\{name}` to use it as the name of a definition");
        self.fail(self.error(format!("`{name}` is a keyword"), "not a name", &help));
    }

    fn definition(&mut self) {
        self.bump();
        let help = "write `name = pattern`, and join patterns with `,`, `|` or `&`";
        self.expect(self.current().is_assignment(), "`=`, `|=` or `&=`", help);
        self.pattern();
    }

    /// `include` or `external`, with its URI and what that inherits.
    fn link(&mut self) {
        self.bump();
        self.literal();
        if self.at(InheritKeyword) {
            self.node(Inherit, |p| {
                p.bump();
                p.expect(p.at(Equals), "`=`", "write `inherit = prefix`");
                p.expect(p.current().is_word(), "a prefix", "write `inherit = prefix`");
            });
        }
    }

    fn pattern(&mut self) {
        self.joined(&[Comma, Pipe, Ampersand], Self::particle);
    }

    /// Operands with one and the same of `operators` between them.
    fn joined(&mut self, operators: &[Kind], operand: fn(&mut Self, bool) -> Ending) {
        let mark = self.mark();
        let shape = operand(self, true);
        let (operator, first, text) = (self.current(), self.span(), self.current_text());
        if !operators.contains(&operator) {
            return;
        }
        if shape == Ending::Except {
            self.needs_parentheses("-");
        }
        while self.eat(operator) {
            operand(self, false);
        }
        if operators.contains(&self.current()) {
            self.fail(self.mixed_operators(text).with_label(first, format!("`{text}` is used here")));
        }
        self.wrap(mark, Join);
    }

    fn needs_parentheses(&mut self, other: &str) {
        self.fail(self.mixed_operators(other));
    }

    fn mixed_operators(&self, other: &str) -> Diagnostic {
        self.error(
            format!("`{other}` and `{}` cannot be used together without parentheses", self.current_text()),
            "operators have no precedence",
            "add parentheses, as in `(a, b) | c` or `(a - b) | c`",
        )
    }

    fn particle(&mut self, may_except: bool) -> Ending {
        let mark = self.mark();
        let shape = self.followed(|p| p.annotated(|p| p.primary(may_except)));
        if matches!(self.current(), Question | Star | Plus) {
            if shape == Ending::Except {
                self.needs_parentheses("-");
            }
            let suffix = self.current_text();
            self.bump();
            self.wrap(mark, Repeat);
            if matches!(self.current(), Question | Star | Plus) {
                self.needs_parentheses(suffix);
            }
            self.follow(mark);
        }
        shape
    }

    fn primary(&mut self, may_except: bool) -> Ending {
        match self.current() {
            _ if self.at_definition() => {
                self.expected("a pattern", "finish the pattern before this definition")
            }
            ElementKeyword | AttributeKeyword => self.node(Named, |p| {
                p.bump();
                p.name_class();
                p.delimited(OpenBrace, Self::pattern);
            }),
            ListKeyword | MixedKeyword if self.nth(1) == OpenBrace => self.node(Wrapped, |p| {
                p.bump();
                p.delimited(OpenBrace, Self::pattern);
            }),
            Identifier | EmptyKeyword | TextKeyword | NotAllowedKeyword => self.node(Leaf, Self::bump),
            ParentKeyword => self.node(Parent, |p| {
                p.bump();
                p.expect(
                    p.at(Identifier),
                    "the name of a definition",
                    "write `parent name`, with `\\` before a keyword",
                );
            }),
            ExternalKeyword => self.node(External, Self::link),
            GrammarKeyword => self.node(Grammar, |p| {
                p.bump();
                p.body(false);
            }),
            OpenParenthesis => self.node(Parenthesized, |p| p.delimited(OpenParenthesis, Self::pattern)),
            Quoted => self.node(Value, Self::literal),
            StringKeyword | TokenKeyword | PrefixedName if self.nth(1) == Quoted => self.node(Value, |p| {
                p.bump();
                p.literal();
            }),
            StringKeyword | TokenKeyword | PrefixedName => return self.data(may_except),
            kind if kind.is_keyword() => self.keyword_as_name(),
            _ => self.expected(
                "a pattern",
                "write a pattern here, such as `empty`, `text` or a definition's name",
            ),
        }
        Ending::Plain
    }

    fn data(&mut self, may_except: bool) -> Ending {
        let mark = self.mark();
        self.bump();
        if self.at(OpenBrace) {
            self.delimited(OpenBrace, |p| {
                while !p.at(CloseBrace) && !p.at(End) {
                    p.annotated(|p| p.assignment(Parameter, p.current().is_word(), "a parameter"));
                }
            });
        }
        let shape = self.except(may_except, Self::primary);
        self.wrap(mark, Data);
        shape
    }

    fn except(&mut self, allowed: bool, operand: fn(&mut Self, bool) -> Ending) -> Ending {
        if !self.at(Minus) {
            return Ending::Plain;
        }
        if !allowed {
            let help = "add parentheses, as in `a | (b - c)` or `a - (b | c)`";
            self.fail(self.error("this `-` needs parentheses", "operators have no precedence", help));
        }
        self.bump();
        self.annotated(|p| operand(p, false));
        Ending::Except
    }

    /// `name = "value"`, as a parameter or an attribute of an annotation.
    fn assignment(&mut self, kind: Kind, at_name: bool, what: &str) {
        const HELP: &str = "write `name = \"value\"`, with only white space before the next";
        self.node(kind, |p| {
            p.expect(at_name, what, HELP);
            p.expect(p.at(Equals), "`=`", HELP);
            p.literal();
        });
    }

    fn name_class(&mut self) {
        self.joined(&[Pipe], |p, may_except| {
            p.followed(|p| p.annotated(|p| p.simple_name_class(may_except)))
        });
    }

    fn simple_name_class(&mut self, may_except: bool) -> Ending {
        let (mark, mut shape) = (self.mark(), Ending::Plain);
        match self.current() {
            OpenParenthesis => {
                self.node(Parenthesized, |p| p.delimited(OpenParenthesis, Self::name_class));
                return shape;
            }
            Star | PrefixedStar => {
                self.bump();
                shape = self.except(may_except, Self::simple_name_class);
            }
            kind => self.expect(kind.is_name(), "a name", "write a name, `prefix:*` or `*`"),
        }
        self.wrap(mark, Name);
        shape
    }

    /// `subject`, with any documentation and annotations before it.
    fn annotated<T>(&mut self, subject: impl FnOnce(&mut Self) -> T) -> T {
        if !matches!(self.current(), Documentation | OpenBracket) {
            return subject(self);
        }
        let mark = self.mark();
        while self.eat(Documentation) {}
        if self.at(OpenBracket) {
            self.annotation_content(false);
        }
        self.wrap(mark, Lead);
        let result = subject(self);
        self.wrap(mark, Annotated);
        result
    }

    /// `subject`, with any `>>` annotations after it.
    fn followed(&mut self, subject: impl FnOnce(&mut Self) -> Ending) -> Ending {
        let mark = self.mark();
        let shape = subject(self);
        self.follow(mark);
        shape
    }

    fn follow(&mut self, mark: Mark) {
        if self.at(Follow) {
            while self.eat(Follow) {
                self.annotation_element();
            }
            self.wrap(mark, Followed);
        }
    }

    fn annotation_element(&mut self) {
        self.node(AnnotationElement, |p| {
            let help =
                "an annotation holds attributes, `name = \"value\"`, and then elements, `name [ ... ]`";
            p.expect(p.current().is_name(), "the name of an annotation", help);
            p.annotation_content(true);
        });
    }

    fn annotation_content(&mut self, allows_text: bool) {
        self.delimited(OpenBracket, |p| {
            while p.current().is_name() && p.nth(1) == Equals {
                p.assignment(AnnotationAttribute, true, "an attribute");
            }
            while !p.at(CloseBracket) && !p.at(End) {
                if allows_text && p.at(Quoted) { p.literal() } else { p.annotation_element() }
            }
        });
    }
}
