//! The constants of a Java enum. xjc makes a string of an enumeration in which it cannot name them all.

use crate::ir::xsd::{Customization, Enumerated};
use crate::support::identifiers::{Claim, Scopes, constant_case, is_identifier, is_word_char};

/// The most that xjc makes an enum of by itself.
const MOST_CONSTANTS: usize = 256;

const SYMBOLS: [(char, &str); 9] = [
    ('+', "PLUS"),
    ('-', "MINUS"),
    ('*', "STAR"),
    ('/', "SLASH"),
    ('<', "LESS"),
    ('>', "GREATER"),
    ('=', "EQUALS"),
    ('!', "NOT"),
    ('%', "PERCENT"),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// What an enumeration needs, if anything. `class` is its name if that is not the default.
pub fn customization(values: &[Enumerated], class: Option<String>) -> Option<Customization> {
    if values.len() > MOST_CONSTANTS {
        return None;
    }
    let texts = || values.iter().map(|value| &*value.literal.text);
    let claims: Vec<Claim> =
        texts().map(|text| Claim { scopes: vec![0], candidates: candidates(text) }).collect();
    let names = Scopes::default().settle(&claims);
    // xjc keeps the signs that it does not take for punctuation, and Java refuses them.
    let is_plain = |text: &str| text.chars().all(|c| is_word_char(c) || "-._: ".contains(c));
    let are_default = texts().zip(&names).all(|(text, name)| is_plain(text) && *name == constant_case(text));
    let constants = texts().map(Box::from).zip(names).collect();
    (class.is_some() || !are_default).then_some(Customization::Enum { class, constants })
}

fn candidates(text: &str) -> Vec<String> {
    let text: &str = &text.chars().map(on_the_line).collect::<String>();
    let mut spelled = String::new();
    for (index, c) in text.chars().enumerate() {
        let is_hyphen = c == '-' && index > 0;
        match SYMBOLS.iter().find(|&&(symbol, _)| symbol == c && !is_hyphen) {
            Some((_, word)) => spelled += &format!(" {word} "),
            None => spelled.push(c),
        }
    }
    let own = constant_case(text);
    let spelled = if text.trim().is_empty() { "EMPTY".into() } else { constant_case(&spelled) };
    let last = if is_identifier(&spelled) { spelled } else { constant_case(&format!("VALUE {spelled}")) };
    vec![if is_identifier(&own) { own } else { last.clone() }, last]
}

/// The plain digit for a raised or lowered one, so that `m²` and `m³` become `M_2` and `M_3`.
fn on_the_line(c: char) -> char {
    let mut digits = [SUPERSCRIPTS, SUBSCRIPTS].into_iter().flat_map(|row| row.chars().zip('0'..='9'));
    digits.find(|&(other, _)| other == c).map_or(c, |(_, digit)| digit)
}
