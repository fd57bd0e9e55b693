//! Prints a test as XPath 2.0.
//!
//! Values are always read with `string()` or `normalize-space()`, since a node inside `xs:assert` has
//! a type and one inside Schematron has none.

use super::Prefixes;
use super::regex::{Letter, Letters};
use super::test::{Nodes, Sequence, Test, Token, ValueTest};
use crate::support::collections::distinct;
use crate::support::datatypes::{Builtin, Facet, FacetKind, Literal, WhiteSpace, portable_spelling, regex};
use crate::support::names::{Interner, NameClass, QName, Symbol};
use crate::support::occurs::Occurs;

/// Processors recurse once for each operand of a list, so a longer one is written in groups.
const LONGEST_LIST: usize = 40;

pub struct Printer<'a> {
    pub names: &'a Interner,
    pub prefixes: Prefixes<'a>,
}

impl Printer<'_> {
    pub fn test(&mut self, test: &Test) -> String {
        match test {
            Test::Not(inner) => format!("not({})", self.test(inner)),
            Test::All(parts) if !test.always_holds() => self.conjunction(parts),
            Test::All(_) | Test::Unchecked(_) => "true()".into(),
            Test::Any(parts) if parts.is_empty() => "false()".into(),
            Test::Any(parts) => list(parts.iter().map(|part| self.operand(part)).collect(), " or "),
            Test::Count(nodes, occurs) => self.count(nodes, *occurs),
            Test::Every(nodes, inner) => format!("empty({}[not({})])", self.step(nodes), self.test(inner)),
            Test::Some(nodes, inner) => format!("{}[{}]", self.step(nodes), self.test(inner)),
            Test::Sequence(sequence) => self.sequence(sequence),
            Test::Value(value) => self.value(value),
        }
    }

    fn operand(&mut self, test: &Test) -> String {
        let text = self.test(test);
        if matches!(test, Test::All(_) | Test::Any(_)) { format!("({text})") } else { text }
    }

    fn conjunction(&mut self, parts: &[Test]) -> String {
        let parts = Test::with_required_values(parts);
        match &parts[..] {
            [part] => self.test(part),
            _ => list(parts.iter().map(|part| self.operand(part)).collect(), " and "),
        }
    }

    fn count(&mut self, nodes: &Nodes, occurs: Occurs) -> String {
        let selection = self.selection(nodes);
        match (occurs.min, occurs.max) {
            (0, Some(0)) => format!("empty({selection})"),
            (1, None) if *nodes == Nodes::Items => format!("exists({selection})"),
            (1, None) => self.step(nodes),
            (min, None) => format!("count({selection}) >= {min}"),
            (0, Some(max)) => format!("count({selection}) <= {max}"),
            (min, Some(max)) if min == max => format!("count({selection}) = {max}"),
            (min, Some(max)) => format!("count({selection}) = ({min} to {max})"),
        }
    }

    /// A selection that a predicate or a path can follow.
    fn step(&mut self, nodes: &Nodes) -> String {
        parenthesized(self.members(nodes), " | ")
    }

    pub fn selection(&mut self, nodes: &Nodes) -> String {
        list(self.members(nodes), " | ")
    }

    fn members(&mut self, nodes: &Nodes) -> Vec<String> {
        match nodes {
            Nodes::Attributes(names) => self.named("@", names),
            Nodes::Children(names) => self.named("", names),
            Nodes::Descendants(names) => self.named("descendant::", names),
            Nodes::Itself(names) => self.named("self::", names),
            Nodes::Text => vec!["text()[normalize-space()]".into()],
            Nodes::Items => vec!["tokenize(normalize-space(), ' ')".into()],
            Nodes::Ancestor { skipped, names } if skipped.is_empty() => self.named("parent::", names),
            Nodes::Ancestor { skipped, names } => {
                let (skipped, names) = (self.each("self::", skipped), self.named("self::", names));
                vec![format!("ancestor::*[not({})][1][{}]", list(skipped, " | "), list(names, " | "))]
            }
        }
    }

    fn named(&mut self, axis: &str, class: &NameClass) -> Vec<String> {
        let mut members = self.each(axis, &class.names);
        let Some(wildcard) = &class.wildcard else { return members };
        let uris = wildcard.namespaces.listed().iter().map(|&uri| string(&self.names[uri])).collect();
        let mut text = match (wildcard.namespaces.is_negative(), wildcard.namespaces.listed()) {
            (true, []) => format!("{axis}*"),
            (true, _) => format!("{axis}*[not(namespace-uri() = {})]", parenthesized(uris, ", ")),
            (false, _) => format!("{axis}*[namespace-uri() = {}]", parenthesized(uris, ", ")),
        };
        if !wildcard.excluded.is_empty() {
            text = match axis {
                "@" => {
                    format!("({text} except {})", parenthesized(self.each("@", &wildcard.excluded), " | "))
                }
                _ => format!("{text}[not({})]", list(self.each("self::", &wildcard.excluded), " | ")),
            };
        }
        members.push(text);
        members
    }

    fn each(&mut self, axis: &str, names: &[QName]) -> Vec<String> {
        names.iter().map(|&name| format!("{axis}{}", self.name(name))).collect()
    }

    pub fn name(&mut self, name: QName) -> String {
        match name.namespace {
            Symbol::EMPTY => self.names[name.local].into(),
            namespace => format!("{}:{}", (self.prefixes)(namespace), &self.names[name.local]),
        }
    }

    /// Each node becomes a word, then a digit for each variant that says whether it passes, then a space.
    fn sequence(&mut self, sequence: &Sequence) -> String {
        let words = words(&sequence.tokens, self.names);
        let pattern = sequence.regex.written("", "|", &|letters| patterns(letters, sequence, &words));
        let selection = sequence.selection.iter().flat_map(|nodes| self.members(nodes)).collect();
        let selection = parenthesized(selection, " | ");
        // A token that is just one local name needs no test of its own.
        let is_own_name = |token: &Token, word: &str| token.variants.is_empty() && !word.starts_with('#');
        let mut tested: Vec<_> = sequence.tokens.iter().zip(&words).collect();
        tested.retain(|(token, word)| !is_own_name(token, word));
        let by_name = |node| format!("concat(local-name({node}), ' ')");
        let text = if tested.is_empty() {
            format!("{selection}/{}", by_name(""))
        } else {
            let last = tested.pop_if(|_| sequence.tokens.iter().zip(&words).all(|(t, w)| !is_own_name(t, w)));
            let mut text = format!("for $n in {selection} return ");
            for (token, word) in tested {
                let kind = match &token.nodes {
                    Nodes::Children(names) => self.step(&Nodes::Itself(names.clone())),
                    _ => "self::text()".into(),
                };
                text += &format!("if ($n/{kind}) then {} else ", self.token(token, word));
            }
            text + &last.map_or_else(|| by_name("$n"), |(token, word)| self.token(token, word))
        };
        format!("matches(string-join({text}, ''), {})", string(&format!("^{pattern}$")))
    }

    fn token(&mut self, token: &Token, word: &str) -> String {
        if token.variants.is_empty() {
            return format!("'{word} '");
        }
        let digits = token.variants.iter().map(|test| match test {
            _ if test.always_holds() => "1".into(),
            _ => format!("count($n[{}])", self.test(test)),
        });
        format!("concat('{word}:', {}, ' ')", digits.collect::<Vec<String>>().join(", "))
    }

    fn value(&mut self, test: &ValueTest) -> String {
        match test {
            ValueTest::OneOf(space, texts) => {
                let texts = distinct(texts).into_iter().map(|text| string(text)).collect();
                format!("{} = {}", normalized(*space), parenthesized(texts, ", "))
            }
            ValueTest::Equals(Literal { text, namespace: Some(namespace), .. }) => {
                let name = format!("QName({}, {})", string(&self.names[*namespace]), string(text.trim()));
                with_qname(&format!("resolve-QName($v, $e) = {name}"))
            }
            ValueTest::Equals(literal) => self.comparison(literal.base, "=", &literal.text),
            ValueTest::Castable(Builtin::QName | Builtin::Notation) => with_qname("true()"),
            // Some processors ignore spaces inside a decimal.
            ValueTest::Castable(Builtin::Decimal) => {
                r"matches(normalize-space(), '^[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)$')".into()
            }
            ValueTest::Castable(base) => format!("normalize-space() castable as {}", self.builtin(*base)),
            ValueTest::Facet(base, facet) => self.facet(*base, facet),
            ValueTest::Guard(space, pattern) => matches(*space, pattern),
        }
    }

    fn facet(&mut self, base: Builtin, facet: &Facet) -> String {
        use FacetKind::*;
        let (value, limit) = (normalized(base.white_space()), facet.value.trim());
        let operator = match facet.kind {
            Length => "=",
            MinLength | MinInclusive => ">=",
            MinExclusive => ">",
            MaxExclusive => "<",
            _ => "<=",
        };
        let fraction = format!(r"replace(substring-after({value}, '.'), '0+$', '')");
        let whole = format!(r"replace({value}, '^[+\-0]+|\..*', '')");
        let measure = match (facet.kind, base) {
            (Pattern, _) => return matches(base.white_space(), &facet.value),
            (MinInclusive | MinExclusive | MaxInclusive | MaxExclusive, _) => {
                return self.comparison(base, operator, limit);
            }
            (FractionDigits, _) => format!("string-length({fraction})"),
            (TotalDigits, _) => format!("string-length(concat({whole}, {fraction}))"),
            (_, Builtin::HexBinary) => format!("string-length({value}) idiv 2"),
            (_, Builtin::Base64Binary) => format!("string-length(translate({value}, ' =', '')) * 3 idiv 4"),
            _ if base.item().is_some() => format!("count({})", self.selection(&Nodes::Items)),
            _ => format!("string-length({value})"),
        };
        format!("{measure} {operator} {limit}")
    }

    /// Only `if` keeps a processor from trying a cast that would fail.
    fn comparison(&mut self, base: Builtin, operator: &str, text: &str) -> String {
        let (name, value) = (self.builtin(base), normalized(WhiteSpace::Collapse));
        let other = string(&portable_spelling(base, text).unwrap_or(text.into()));
        format!(
            "(if ({value} castable as {name}) then {name}({value}) {operator} {name}({other}) else false())"
        )
    }

    fn builtin(&mut self, base: Builtin) -> String {
        format!("{}:{}", (self.prefixes)(Symbol::XSD_NAMESPACE), base.name())
    }
}

/// A distinct word for each token: its local name, or something that starts with `#`.
fn words(tokens: &[Token], names: &Interner) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for token in tokens {
        let word = match (&token.nodes, token.nodes.names()) {
            (_, Some(class)) if class.single().is_some() => names[class.names[0].local].into(),
            (_, Some(NameClass { names: listed, wildcard: None })) => format!("#{}", &names[listed[0].local]),
            (Nodes::Text, _) => "#text".into(),
            (Nodes::Items, _) => "#item".into(),
            _ => "#other".into(),
        };
        words.push(if words.contains(&word) { format!("#{}", words.len()) } else { word });
    }
    words
}

/// Patterns for the words that the letters accept. No word matches two of them.
fn patterns(letters: &Letters, sequence: &Sequence, words: &[String]) -> Vec<String> {
    let pattern = |letter: &Letter| {
        let digit = |variant: usize| match variant.cmp(&letter.variant) {
            std::cmp::Ordering::Equal => '1',
            std::cmp::Ordering::Less if letters.contains(&Letter { variant, ..*letter }) => '0',
            _ => '.',
        };
        let digits: String = (0..sequence.tokens[letter.token].variants.len()).map(digit).collect();
        let colon = if digits.is_empty() { "" } else { ":" };
        format!("{}{colon}{digits} ", regex::escape_xpath(&words[letter.token]))
    };
    letters.iter().map(pattern).collect()
}

/// Evaluates `test` if the string `$v` is a name whose prefix the element `$e` knows.
fn with_qname(test: &str) -> String {
    let is_name = r"matches($v, '^([\i-[:]][\c-[:]]*:)?[\i-[:]][\c-[:]]*$')";
    let is_bound = "substring-before($v, ':') = ('', in-scope-prefixes($e))";
    format!(
        "(some $v in normalize-space(), $e in ancestor-or-self::*[1] \
         satisfies if ({is_name} and {is_bound}) then {test} else false())"
    )
}

fn matches(space: WhiteSpace, pattern: &str) -> String {
    let call = |pattern: String| format!("matches({}, {})", normalized(space), string(&pattern));
    regex::to_xpath(pattern).map_or_else(|| "true()".into(), call)
}

fn normalized(space: WhiteSpace) -> &'static str {
    match space {
        WhiteSpace::Preserve => "string()",
        WhiteSpace::Replace => r"replace(string(), '\s', ' ')",
        WhiteSpace::Collapse => "normalize-space()",
    }
}

/// The ISO skeleton copies a test into an attribute in which XSLT evaluates whatever stands in braces. So
/// they are spelled by their numbers, unless they hold just a count or a property.
fn string(text: &str) -> String {
    let quoted = format!("'{}'", text.replace('\'', "''"));
    let is_inert = |inside: &str| {
        let is_number = |part: &str| part.parse::<u32>().is_ok();
        inside.split(',').all(is_number)
            || !inside.is_empty() && inside.chars().all(|c| c.is_ascii_alphabetic())
    };
    let is_safe = |part: &str| {
        part.split_once('}').is_some_and(|(inside, rest)| is_inert(inside) && !rest.contains('}'))
    };
    let mut parts = text.split('{');
    if parts.next().is_some_and(|first| !first.contains('}')) && parts.all(is_safe) {
        return quoted;
    }
    let spelled = quoted
        .replace('{', "', codepoints-to-string(123), '")
        .replace('}', "', codepoints-to-string(125), '");
    format!("concat({spelled})")
}

fn list(items: Vec<String>, separator: &str) -> String {
    if items.len() <= LONGEST_LIST {
        return items.join(separator);
    }
    list(items.chunks(LONGEST_LIST).map(|group| format!("({})", group.join(separator))).collect(), separator)
}

fn parenthesized(items: Vec<String>, separator: &str) -> String {
    if items.len() == 1 { list(items, separator) } else { format!("({})", list(items, separator)) }
}
