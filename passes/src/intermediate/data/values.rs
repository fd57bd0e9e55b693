//! Which strings a pattern of data accepts.

use indexmap::IndexMap;

use crate::datatypes::WhiteSpace;
use crate::simplified::{Flags, Grammar, PatternId, PatternKind};

#[derive(Default)]
pub struct Values {}

pub struct ValueClass {
    pub members: Vec<bool>,
    pub sample: Option<Box<str>>,
}

fn leaves(grammar: &Grammar, pattern: PatternId, found: &mut Vec<PatternId>) {
    let pattern = grammar.resolve(pattern);
    match &grammar[pattern].kind {
        PatternKind::Element { .. } | PatternKind::Attribute { .. } => {}
        PatternKind::Text | PatternKind::Value(_) | PatternKind::Data { .. } | PatternKind::List(_) => {
            found.push(pattern)
        }
        kind => kind.children().iter().for_each(|&part| leaves(grammar, part, found)),
    }
}

impl Values {
    pub fn accepts(&mut self, grammar: &Grammar, pattern: PatternId, text: &str) -> bool {
        let mut found = Vec::new();
        leaves(grammar, pattern, &mut found);
        grammar.flags[pattern].has(Flags::EMPTY) && WhiteSpace::is_blank(text)
            || found.iter().any(|&leaf| match &grammar[leaf].kind {
                PatternKind::Value(literal) => *literal.text == *literal.base.white_space().normalize(text),
                _ => true,
            })
    }

    pub fn classes(&mut self, grammar: &Grammar, patterns: &[PatternId]) -> Vec<ValueClass> {
        let all: Vec<Vec<PatternId>> = patterns
            .iter()
            .map(|&pattern| {
                let mut found = Vec::new();
                leaves(grammar, pattern, &mut found);
                found
            })
            .collect();
        let includes = |a: PatternId, b: PatternId| match (&grammar[a].kind, &grammar[b].kind) {
            (PatternKind::Text, _) => true,
            (PatternKind::Value(x), PatternKind::Value(y)) => x == y,
            (PatternKind::Data { datatype: x, except: None }, PatternKind::Data { datatype: y, .. }) => {
                x == y || x.is_any_string()
            }
            _ => a == b,
        };
        let mut classes: IndexMap<Vec<bool>, Option<Box<str>>> = IndexMap::new();
        for &leaf in all.iter().flatten() {
            let members = all.iter().map(|others| others.iter().any(|&other| includes(other, leaf)));
            classes.entry(members.collect()).or_default();
        }
        let blank: Vec<bool> = patterns.iter().map(|&p| grammar.flags[p].has(Flags::EMPTY)).collect();
        if blank.contains(&true) {
            classes.entry(blank).or_default();
        }
        classes.into_iter().map(|(members, sample)| ValueClass { members, sample }).collect()
    }
}
