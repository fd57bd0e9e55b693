//! An order of nodes as a regular expression over a string that lists them.

use super::XPathPrinter;
use super::lists::string;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::regex::{Letter, Letters};
use crate::ir::rules::test::{Sequence, Test, Token, ValueTest};
use crate::support::collections::distinct;
use crate::support::datatypes::regex;
use crate::support::names::{Interner, NameClass};

/// A longer part of a sequence gets a variable, where there can be one.
const LONGEST_PART: usize = 60;
const LONGEST_STRING_OF_WORDS: usize = 400;
const LONGEST_PATTERN: usize = 400;

impl XPathPrinter<'_> {
    /// Each node becomes a word, then a digit for each variant that says whether it passes, then a space.
    pub(super) fn sequence(&mut self, sequence: &Sequence) -> String {
        if let Some(texts) = listed_items(sequence) {
            let items = |letters: &Letters| {
                let each = letters.iter().flat_map(|letter| texts[letter.variant]);
                each.map(|text| regex::escape_xpath(text) + " ").collect()
            };
            let nothing = if sequence.regex.is_nullable() { "^ $|" } else { "" };
            let pattern = self.pattern(&format!("{nothing}^{}$", sequence.regex.written("", "|", &items)));
            return format!("matches(concat(normalize-space(), ' '), {pattern})");
        }
        let words = words(&sequence.tokens, self.names);
        let pattern = sequence.regex.written("", "|", &|letters| patterns(letters, sequence, &words));
        let selection = self.step(&sequence.selection);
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
                let kind = self.on_axis("self::", std::slice::from_ref(&token.nodes));
                text += &format!("if ($n/{kind}) then {} else ", self.token(token, word));
            }
            text + &last.map_or_else(|| by_name("$n"), |(token, word)| self.token(token, word))
        };
        let mut joined = format!("string-join({text}, '')");
        if joined.len() > LONGEST_STRING_OF_WORDS {
            joined = self.local_variable("content", &joined).unwrap_or(joined);
        }
        format!("matches({joined}, {})", self.pattern(&format!("^{pattern}$")))
    }

    fn pattern(&mut self, pattern: &str) -> String {
        let text = string(pattern);
        (text.len() > LONGEST_PATTERN).then(|| self.global_variable("order", &text)).flatten().unwrap_or(text)
    }

    fn token(&mut self, token: &Token, word: &str) -> String {
        if token.variants.is_empty() {
            return format!("'{word} '");
        }
        let digits = token.variants.iter().map(|variant| {
            if variant.always_holds() {
                return "1".into();
            }
            let test = self.in_predicate(|printer| printer.test(variant));
            let passing = (test.len() > LONGEST_PART && token.nodes != Nodes::Items).then(|| {
                let value = format!("{}[{test}]", self.step(std::slice::from_ref(&token.nodes)));
                self.local_variable(&format!("{}-form", word.trim_start_matches('#')), &value)
            });
            match passing.flatten() {
                Some(variable) => format!("count($n intersect {variable})"),
                None => format!("count($n[{test}])"),
            }
        });
        format!("concat('{word}:', {}, ' ')", digits.collect::<Vec<String>>().join(", "))
    }
}

/// The texts of each variant, if the items of a list can stand for themselves since each is of just one.
fn listed_items(sequence: &Sequence) -> Option<Vec<&[Box<str>]>> {
    let [Token { nodes: Nodes::Items, variants }] = &sequence.tokens[..] else { return None };
    let lists = variants.iter().map(|variant| match variant {
        Test::Value(ValueTest::OneOf(_, texts)) => Some(&texts[..]),
        _ => None,
    });
    let lists: Vec<&[Box<str>]> = lists.collect::<Option<_>>()?;
    let all = lists.concat();
    let are_words = all.iter().all(|text| !text.is_empty() && !text.contains(char::is_whitespace));
    (are_words && !all.is_empty() && distinct(&all).len() == all.len()).then_some(lists)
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
