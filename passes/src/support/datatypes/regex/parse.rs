//! The grammar of appendix F of XSD 1.0, second edition.

use super::blocks::BLOCKS;
use super::class::CATEGORIES;
use super::{Class, Regex};

const DEEPEST: usize = 100;

#[derive(Debug)]
pub struct Error {
    /// In characters, from zero.
    pub position: usize,
    pub message: String,
    pub help: &'static str,
}

impl Regex {
    pub fn parse(text: &str) -> Result<Regex, Error> {
        let mut parser = Parser { text, rest: text, depth: 0 };
        let regex = parser.choice()?;
        match parser.rest {
            "" => Ok(regex),
            at => parser.fail(at, "a `)` closes nothing", "write `\\)` for the character itself"),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// `at` is the rest of the text from the place of the mistake.
    fn fail<T>(&self, at: &str, message: impl Into<String>, help: &'static str) -> Result<T, Error> {
        let position = self.text[..self.text.len() - at.len()].chars().count();
        Err(Error { position, message: message.into(), help })
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn nested<T>(&mut self, at: &str, parse: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.depth == DEEPEST {
            return self.fail(at, format!("groups nest more than {DEEPEST} deep"), "use fewer parentheses");
        }
        self.depth += 1;
        let inner = parse(self);
        self.depth -= 1;
        inner
    }

    fn choice(&mut self) -> Result<Regex, Error> {
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(if branches.len() == 1 { branches.remove(0) } else { Regex::Choice(branches) })
    }

    fn sequence(&mut self) -> Result<Regex, Error> {
        let mut parts = Vec::new();
        while !self.rest.starts_with(['|', ')']) {
            let Some(atom) = self.atom()? else { break };
            parts.push(match self.quantifier()? {
                Some((min, max)) => Regex::Repeat { inner: atom.into(), min, max },
                None => atom,
            });
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Regex::Sequence(parts) })
    }

    fn atom(&mut self) -> Result<Option<Regex>, Error> {
        let at = self.rest;
        let Some(c) = self.next() else { return Ok(None) };
        let class = match c {
            '(' if self.rest.starts_with('?') => {
                return self.fail(at, "XSD has no `(?` groups, but one starts", "use plain parentheses");
            }
            '(' => {
                let inner = self.nested(at, Parser::choice)?;
                return match self.eat(")") {
                    true => Ok(Some(inner)),
                    false => self.fail(at, "nothing closes the `(`", "add a `)`, or write `\\(`"),
                };
            }
            '[' => self.brackets(at)?,
            '\\' => self.escape(at)?,
            '.' => Class::Dot,
            '?' | '*' | '+' | '{' => {
                let help = "put a backslash before it to match it; XSD has no lazy or double quantifiers";
                return self.fail(at, format!("there is nothing to repeat for the `{c}`"), help);
            }
            ']' | '}' => {
                return self.fail(at, format!("a `{c}` closes nothing"), "put a backslash before it");
            }
            _ => Class::Char(c),
        };
        Ok(Some(Regex::Class(class)))
    }

    fn quantifier(&mut self) -> Result<Option<(u32, Option<u32>)>, Error> {
        let at = self.rest;
        for (mark, range) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
            if self.eat(mark) {
                return Ok(Some(range));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let min = self.count();
        let max = if self.eat(",") { self.count() } else { min };
        match min {
            Some(min) if max.is_some_and(|max| max < min) => {
                self.fail(at, "the greater count comes first", "swap the two numbers")
            }
            Some(min) if self.eat("}") => Ok(Some((min, max))),
            _ => {
                self.fail(at, "a count is malformed", "write `{2}`, `{2,}` or `{0,2}`, or `\\{` for a brace")
            }
        }
    }

    fn count(&mut self) -> Option<u32> {
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// After the backslash.
    fn escape(&mut self, at: &str) -> Result<Class, Error> {
        let Some(c) = self.next() else {
            return self.fail(at, "nothing follows the backslash", "write `\\\\` for the character itself");
        };
        let help = match c {
            'n' => return Ok(Class::Char('\n')),
            'r' => return Ok(Class::Char('\r')),
            't' => return Ok(Class::Char('\t')),
            'p' | 'P' => return self.property(at, c == 'P'),
            _ if "\\|.?*+(){}-[]^".contains(c) => return Ok(Class::Char(c)),
            _ if "sSiIcCdDwW".contains(c) => return Ok(Class::Escape(c)),
            'u' | 'x' => "write the character itself, or `&#x41;` in XML or `\\x{41}` in the compact syntax",
            'b' | 'B' | 'A' | 'Z' | 'z' => "a pattern always matches the whole string, and has no anchors",
            '0'..='9' => "XSD has no back references",
            _ if c.is_alphanumeric() => "XSD has `\\s`, `\\i`, `\\c`, `\\d`, `\\w` and `\\p{...}`",
            _ => "remove the backslash: the character needs none",
        };
        self.fail(at, format!("XSD does not know the escape `\\{c}`"), help)
    }

    fn property(&mut self, at: &str, negated: bool) -> Result<Class, Error> {
        let Some((name, rest)) = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) else {
            return self.fail(at, "a name in braces must follow the `\\p`", "write it as in `\\p{L}`");
        };
        self.rest = rest;
        let (found, help) = match name.strip_prefix("Is") {
            Some(block) => (
                BLOCKS
                    .iter()
                    .find(|known| known.0 == block)
                    .map(|&(name, ..)| Class::Block { name, negated }),
                "XSD 1.0 knows the blocks of Unicode 3.1, such as `IsGreek`; for others, write a range",
            ),
            None => (
                CATEGORIES
                    .into_iter()
                    .find(|&known| known == name)
                    .map(|name| Class::Category { name, negated }),
                "name a general category such as `L` or `Nd`, or a block such as `IsGreek`",
            ),
        };
        found.map_or_else(|| self.fail(at, format!("XSD does not know the property `{name:.60}`"), help), Ok)
    }

    /// After the opening bracket.
    fn brackets(&mut self, open: &str) -> Result<Class, Error> {
        let negated = self.eat("^");
        let (mut items, mut subtracted) = (Vec::new(), None);
        loop {
            let at = self.rest;
            if !items.is_empty() && self.eat("]") {
                return Ok(Class::Brackets { items, negated, subtracted });
            } else if subtracted.is_some() && !at.is_empty() {
                return self.fail(at, "a class goes on after its subtraction", "put the subtraction last");
            } else if !items.is_empty() && self.eat("-[") {
                subtracted = Some(self.nested(at, |parser| parser.brackets(&at[1..]))?.into());
            } else if (items.is_empty() || at.starts_with("-]")) && self.eat("-") {
                items.push(Class::Char('-'));
            } else {
                items.push(self.range(open)?);
            }
        }
    }

    fn range(&mut self, open: &str) -> Result<Class, Error> {
        let at = self.rest;
        let first = self.member(open)?;
        if self.rest.starts_with("-[") || self.rest.starts_with("-]") || !self.eat("-") {
            return Ok(first);
        }
        match (first, self.member(open)?) {
            (Class::Char(first), Class::Char(last)) if first <= last => Ok(Class::Range(first, last)),
            (Class::Char(_), Class::Char(_)) => self.fail(at, "a range runs backwards", "swap its ends"),
            _ => self.fail(at, "an end of a range is no single character", "write `\\-` for a hyphen"),
        }
    }

    fn member(&mut self, open: &str) -> Result<Class, Error> {
        let at = self.rest;
        match self.next() {
            None => self.fail(open, "nothing closes the `[`", "add a `]`, or write `\\[`"),
            Some('\\') => self.escape(at),
            Some(c @ ('[' | ']' | '-')) => {
                self.fail(at, format!("a `{c}` is out of place in a class"), "put a backslash before it")
            }
            Some(c) => Ok(Class::Char(c)),
        }
    }
}
