//! Short strings that a pattern of data accepts.

use std::rc::Rc;

use super::classes::Leaf;
use super::{Items, Values, spelling};
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::budgets::MAX_PATTERN_SAMPLES;
use crate::support::datatypes::{Builtin, Datatype, WhiteSpace};
use crate::support::language::Term;

impl Values {
    /// Some strings that `pattern` accepts: the plainest of each of its branches first.
    pub fn samples(&mut self, grammar: &CheckedGrammar, pattern: PatternId) -> Vec<String> {
        let leaves = self.leaves(grammar, pattern);
        let all: Vec<_> =
            leaves.iter().take(MAX_PATTERN_SAMPLES).map(|leaf| self.leaf_samples(grammar, leaf)).collect();
        let in_turns =
            (0..MAX_PATTERN_SAMPLES).flat_map(|turn| all.iter().filter_map(move |samples| samples.get(turn)));
        in_turns.take(MAX_PATTERN_SAMPLES).cloned().collect()
    }

    pub(crate) fn leaf_samples(&mut self, grammar: &CheckedGrammar, leaf: Leaf) -> Rc<[String]> {
        let pattern = match leaf {
            Leaf::Any => {
                let samples = || self.checker.samples(&Datatype::from(Builtin::String)).collect();
                return self.samples_of_any.get_or_insert_with(samples).clone();
            }
            Leaf::Blank => return Rc::new([String::new(), " ".into()]),
            Leaf::Pattern(pattern) => pattern,
        };
        if let Some(known) = self.samples.get(&pattern) {
            return known.clone();
        }
        let samples: Rc<[String]> = match &grammar[pattern].kind {
            PatternKind::Value(literal) => {
                let text = spelling(grammar, literal);
                let padded = (literal.base.white_space() == WhiteSpace::Collapse).then(|| format!(" {text}"));
                std::iter::once(text.into_owned()).chain(padded).collect()
            }
            PatternKind::Data { datatype, except } => {
                let mut found: Vec<String> =
                    self.checker.samples(datatype).take(MAX_PATTERN_SAMPLES).collect();
                found.retain(|text| !except.is_some_and(|except| self.accepts(grammar, except, text)));
                found.into()
            }
            _ => self.list_samples(grammar, pattern).into(),
        };
        self.samples.insert(pattern, samples.clone());
        samples
    }

    /// The shortest lists of one or more items, of two or more and so on, and the empty one.
    fn list_samples(&mut self, grammar: &CheckedGrammar, list: PatternId) -> Vec<String> {
        let mut items = Items::default();
        let Some(whole) = items.term(grammar, list) else { return Vec::new() };
        let is_token = |text: &String| !text.is_empty() && !text.contains(WhiteSpace::CHARACTERS);
        let tokens: Vec<Vec<String>> = items
            .atoms
            .iter()
            .map(|&atom| self.samples(grammar, atom).into_iter().filter(is_token).collect())
            .collect();
        let (mut found, mut shorter) = (Vec::new(), Term::EMPTY);
        for _ in 0..3 {
            let Ok(Some(word)) = items.terms.excess(whole, shorter) else { break };
            for variant in 0..3 {
                let chosen =
                    word.iter().map(|&atom| tokens[atom as usize].iter().take(variant + 1).next_back());
                found.extend(
                    chosen.map(|token| token.cloned()).collect::<Option<Vec<_>>>().map(|all| all.join(" ")),
                );
            }
            let letters: Vec<Term> = word.iter().map(|&atom| items.terms.letter(atom)).collect();
            let seen = items.terms.sequence(&letters);
            shorter = items.terms.choice(&[shorter, seen]);
        }
        found.extend(items.terms.is_nullable(whole).then(String::new));
        found.dedup();
        found
    }
}
