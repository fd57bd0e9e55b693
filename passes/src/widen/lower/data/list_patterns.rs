//! The pattern that says which item of a list may stand where.
//!
//! The list's item type already checks that each token fits some place. So the pattern for a place only
//! has to tell its own tokens from those of the other places.

use crate::analysis::values::{Items, Values};
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::budgets::{MAX_LIST_REGEX_ITEMS, MAX_LIST_REGEX_LENGTH};
use crate::support::datatypes::regex::{Regex, escape, portable};
use crate::support::datatypes::{Builtin, Datatype, FacetKind, WhiteSpace};
use crate::support::language::{Node, Term, Terms};

pub const ANY_TOKEN: &str = "[^ ]+";

/// For each atom, a pattern that matches just its tokens among those of all atoms. Each can stand in a
/// sequence without parentheses.
pub fn token_patterns(grammar: &CheckedGrammar, values: &mut Values, items: &Items) -> Option<Vec<String>> {
    if items.atoms.len() > MAX_LIST_REGEX_ITEMS {
        return None;
    }
    let pattern_of = |&atom: &PatternId| {
        let others: Vec<PatternId> =
            items.atoms.iter().copied().filter(|&other| !values.includes(grammar, atom, other)).collect();
        if others.is_empty() {
            return Some(ANY_TOKEN.into());
        }
        let leaves = values.leaves(grammar, atom);
        let mut branches = Vec::new();
        for &leaf in leaves.values.iter().chain(&leaves.others) {
            let form = form(grammar, leaf)?;
            let regex = Regex::parse(&form.pattern).ok()?;
            let is_apart =
                form.is_exact || others.iter().all(|&other| is_apart(grammar, values, &regex, other));
            branches.push(is_apart.then_some(form.pattern)?);
        }
        match &branches[..] {
            [only] if !only.contains('|') => Some(only.clone()),
            _ => Some(format!("({})", branches.join("|"))),
        }
    };
    items.atoms.iter().map(pattern_of).collect()
}

/// A pattern for the tokens of a `data` or `value` pattern.
struct Form {
    pattern: String,
    /// If not, it matches more tokens, but only such as start with an ASCII character.
    is_exact: bool,
}

fn form(grammar: &CheckedGrammar, leaf: PatternId) -> Option<Form> {
    match &grammar[leaf].kind {
        PatternKind::Value(literal) if literal.base.is_textual() => {
            let text = literal.base.white_space().normalize(&literal.text);
            let is_token = !text.is_empty() && !text.contains(WhiteSpace::CHARACTERS);
            is_token.then(|| Form { pattern: escape(&text), is_exact: true })
        }
        PatternKind::Value(literal) => Some(Form { is_exact: false, ..builtin_form(literal.base)? }),
        PatternKind::Data { datatype, except: None } if datatype.facets.is_empty() => {
            builtin_form(datatype.base)
        }
        PatternKind::Data { datatype, except: None } if datatype.base.is_any_string() => {
            own_pattern(datatype)
        }
        PatternKind::Data { datatype, except: None } if !datatype.base.is_textual() => {
            Some(Form { is_exact: false, ..builtin_form(datatype.base)? })
        }
        _ => None,
    }
}

/// The only facet of a string type, if that is a pattern for single tokens.
fn own_pattern(datatype: &Datatype) -> Option<Form> {
    let [facet] = &datatype.facets[..] else { return None };
    let regex = Regex::parse(&facet.value).ok().filter(|_| facet.kind == FacetKind::Pattern)?;
    let is_token = !regex.is_nullable() && !regex.may_contain(' ');
    is_token.then(|| Form { pattern: portable(&facet.value), is_exact: true })
}

fn builtin_form(base: Builtin) -> Option<Form> {
    use Builtin::*;
    const DECIMAL: &str = r"[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)";
    let (pattern, is_exact) = match base {
        NmToken | NmTokens => (r"\c+".into(), true),
        Name => (r"\i\c*".into(), true),
        NcName | Id | IdRef | IdRefs | Entity | Entities => (r"[\i-[:]][\c-[:]]*".into(), true),
        Language => ("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*".into(), true),
        Boolean => ("true|false|1|0".into(), true),
        Decimal => (DECIMAL.into(), true),
        Float | Double => (format!(r"{DECIMAL}([eE][+\-]?[0-9]+)?|-?INF|NaN"), true),
        NonNegativeInteger => (r"\+?[0-9]+|-0+".into(), true),
        PositiveInteger => (r"\+?0*[1-9][0-9]*".into(), true),
        Duration => ("-?P[^ ]+".into(), false),
        _ if base.is_moment() => (r"[\-0-9][^ ]+".into(), false),
        _ => (base.integer_range().map(|_| r"[+\-]?[0-9]+".into())?, base == Integer),
    };
    Some(Form { pattern, is_exact })
}

/// Whether `regex`, whose matches start with an ASCII character, matches no token of `atom`.
fn is_apart(grammar: &CheckedGrammar, values: &mut Values, regex: &Regex, atom: PatternId) -> bool {
    let leaves = values.leaves(grammar, atom);
    let leaf_is_apart = |&leaf: &PatternId| match &grammar[leaf].kind {
        PatternKind::Value(literal) if literal.base.is_textual() => {
            regex.matches(&literal.base.white_space().normalize(&literal.text)) == Some(false)
        }
        _ => form(grammar, leaf)
            .and_then(|form| Regex::parse(&form.pattern).ok())
            .is_some_and(|other| !('!'..='~').any(|c| regex.may_start_with(c) && other.may_start_with(c))),
    };
    !leaves.any && leaves.values.iter().chain(&leaves.others).all(leaf_is_apart)
}

/// The words of `term` with a space between their tokens, if that is short enough.
pub fn list_pattern(terms: &Terms, term: Term, tokens: &[String]) -> Option<String> {
    let pattern = Writer { terms, tokens }.write(term, false)?;
    Some(if terms.is_nullable(term) { format!("({pattern})?") } else { pattern })
}

struct Writer<'a> {
    terms: &'a Terms,
    tokens: &'a [String],
}

impl Writer<'_> {
    /// After an earlier token, all words with a space before each token. Else those that are not empty.
    fn write(&self, term: Term, is_later: bool) -> Option<String> {
        let pattern = match *self.terms.node(term) {
            Node::Letters(ref atoms) => {
                let token = either(atoms.iter().map(|atom| self.tokens[atom as usize].clone()).collect());
                if is_later { format!(" {token}") } else { token }
            }
            Node::Sequence(head, tail) => {
                let both = self.write(head, is_later)? + &self.write(tail, true)?;
                let may_skip_head = !is_later && self.terms.is_nullable(head);
                if may_skip_head { either(vec![both, self.write(tail, false)?]) } else { both }
            }
            Node::Choice(ref parts) => {
                let filled = parts.iter().filter(|&&part| part != Term::EMPTY);
                let branches = filled.map(|&part| self.write(part, is_later)).collect::<Option<Vec<_>>>()?;
                if is_later && parts.contains(&Term::EMPTY) {
                    format!("({})?", branches.join("|"))
                } else {
                    either(branches)
                }
            }
            Node::Star(inner) => {
                let first = if is_later { String::new() } else { self.write(inner, false)? };
                format!("{first}({})*", self.write(inner, true)?)
            }
            Node::Nothing | Node::Empty | Node::Shuffle(_) => return None,
        };
        (pattern.len() <= MAX_LIST_REGEX_LENGTH).then_some(pattern)
    }
}

fn either(mut branches: Vec<String>) -> String {
    branches.dedup();
    if branches.len() == 1 { branches.remove(0) } else { format!("({})", branches.join("|")) }
}
