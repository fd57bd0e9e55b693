//! Tests on the order of children, text and list items, as regular expressions over tokens.
//!
//! Names that the same places accept share a token: `(a | b)*, c, (a | b)` has two.

use super::compile::{Compiler, Scope};
use super::term::{Node, NodeId};
use crate::ir::rules::regex::{Letter, Letters, Regex};
use crate::ir::rules::test::{Gap, Nodes, Sequence, Test, Token};
use crate::support::collections::distinct;
use crate::support::collections::grouped;
use crate::support::name_classes::{partition, union};
use crate::support::names::NameClass;

/// The tokens of a term, and the letters that each of its places accepts.
struct Alphabet {
    tokens: Vec<Token>,
    /// The leaves that are alternatives at one place.
    places: Vec<Vec<NodeId>>,
    letters: Vec<Letters>,
}

impl Alphabet {
    /// Adds a token with what each place that accepts it asks of it. If all ask the same, the token
    /// needs no variants and that test is returned.
    fn add(&mut self, nodes: Nodes, demands: &[(usize, Test)]) -> Test {
        let mut variants = distinct(demands.iter().map(|(_, test)| test.clone()));
        for (place, test) in demands {
            let variant = variants.iter().position(|other| other == test).unwrap_or_default();
            self.letters[*place].insert(Letter { token: self.tokens.len(), variant });
        }
        let shared = if variants.len() == 1 { variants.remove(0) } else { Test::TRUE };
        self.tokens.push(Token { nodes, variants });
        shared
    }
}

impl Compiler<'_> {
    /// The test of a term that holds elements and text.
    pub fn order(&mut self, term: NodeId, scope: Scope) -> Test {
        let contents = self.terms.contents(term);
        if contents.has_attributes() || contents.data {
            return Test::Unchecked(Gap::Inexpressible);
        }
        let text = contents.text;
        let mut alphabet = self.alphabet(term);
        let mut demands = Vec::new();
        for (place, leaves) in alphabet.places.iter().enumerate() {
            demands
                .extend(self.demands(leaves, scope).into_iter().map(|(names, test)| (names, (place, test))));
        }
        let atoms = partition(&demands.iter().map(|(names, _)| names).collect::<Vec<_>>());
        let by_use = grouped(atoms.into_iter().map(|(names, mut holders)| {
            holders.sort_unstable();
            (holders.iter().map(|&index| demands[index].1.clone()).collect::<Vec<_>>(), names)
        }));
        let mut everywhere = Vec::new();
        for (uses, classes) in by_use {
            let names = union(&classes);
            let shared =
                alphabet.add(Nodes::Children(scope.lossy_type.enforced.shortest(names.clone())), &uses);
            everywhere.push((names, shared));
        }
        let by_place = text || alphabet.tokens.iter().any(|token| !token.variants.is_empty());
        let everywhere = scope.every_child(everywhere);
        if scope.enforces_order() && !by_place {
            return everywhere;
        }
        if let Some(place) = alphabet.places.iter().position(|leaves| leaves[..] == [NodeId::TEXT]) {
            alphabet.add(Nodes::Text, &[(place, Test::TRUE)]);
        }
        let regex = self.regex(term, &alphabet);
        Test::all([sequence(self.selection(&[term], scope), alphabet.tokens, &regex), everywhere])
    }

    /// The test of the content of a list.
    pub fn order_of_items(&mut self, term: NodeId) -> Test {
        if term == NodeId::TOO_LARGE {
            return Test::Unchecked(Gap::TooLarge);
        }
        let mut alphabet = self.alphabet(term);
        let items: Vec<NodeId> = alphabet.places.iter().map(|leaves| self.terms.choice(leaves)).collect();
        let demands: Vec<(usize, Test)> = items.iter().map(|&item| self.value(item)).enumerate().collect();
        let everywhere = Test::every(Nodes::Items, alphabet.add(Nodes::Items, &demands));
        let regex = self.regex(term, &alphabet);
        Test::all([sequence(vec![Nodes::Items], alphabet.tokens, &regex), everywhere])
    }

    /// Whatever belongs to one run comes before what belongs to the next. They share no name.
    pub fn order_of_runs(&self, runs: &[NodeId], scope: Scope) -> Test {
        let (mut tokens, mut parts) = (Vec::new(), Vec::new());
        for &run in runs {
            let first = tokens.len();
            tokens.extend(
                self.selection(&[run], scope).into_iter().map(|nodes| Token { nodes, variants: vec![] }),
            );
            let letters = (first..tokens.len()).map(|token| Letter { token, variant: 0 });
            parts.push(Regex::OneOf(letters.collect()).zero_or_more());
        }
        if scope.enforces_order() && tokens.iter().all(|token| token.nodes != Nodes::Text) {
            return Test::TRUE;
        }
        sequence(self.selection(runs, scope), tokens, &Regex::sequence(parts))
    }

    fn selection(&self, terms: &[NodeId], scope: Scope) -> Vec<Nodes> {
        let summaries = || terms.iter().map(|&term| self.terms.contents(term));
        let names: NameClass = union(summaries().map(|contents| &contents.elements));
        let children =
            (!names.is_empty()).then(|| Nodes::Children(scope.lossy_type.enforced.shortest(names)));
        children
            .into_iter()
            .chain(summaries().any(|part| part.has_characters()).then_some(Nodes::Text))
            .collect()
    }

    fn alphabet(&self, term: NodeId) -> Alphabet {
        let (mut pending, mut places) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            let (leaves, others) = self.place_and_rest(term);
            places.extend((!leaves.is_empty()).then_some(leaves));
            pending.extend(others.iter().rev());
        }
        let places = distinct(places);
        Alphabet { tokens: Vec::new(), letters: vec![Letters::new(); places.len()], places }
    }

    /// The leaves that a term offers as alternatives, and its other parts.
    fn place_and_rest(&self, term: NodeId) -> (Vec<NodeId>, Vec<NodeId>) {
        match &self.terms[term] {
            Node::Choice(branches) => branches.iter().partition(|&&branch| self.terms[branch].is_single()),
            leaf if leaf.is_single() || *leaf == Node::Text => (vec![term], Vec::new()),
            other => (Vec::new(), other.parts().to_vec()),
        }
    }

    fn regex(&self, term: NodeId, alphabet: &Alphabet) -> Regex {
        let (leaves, others) = self.place_and_rest(term);
        let place = alphabet.places.iter().position(|place| *place == leaves);
        let letters = place.map(|place| Regex::OneOf(alphabet.letters[place].clone()));
        let parts = letters.into_iter().chain(others.iter().map(|&part| self.regex(part, alphabet)));
        match self.terms[term] {
            Node::Choice(_) => Regex::choice(parts),
            Node::Interleave(_) => Regex::Shuffle(parts.collect()),
            Node::OneOrMore(_) => Regex::OneOrMore(Regex::sequence(parts).into()),
            // A comment splits a text into several nodes.
            Node::Text => Regex::sequence(parts).zero_or_more(),
            _ => Regex::sequence(parts),
        }
    }
}

fn sequence(selection: Vec<Nodes>, tokens: Vec<Token>, regex: &Regex) -> Test {
    let mut widened = false;
    let regex = regex.unambiguous(&mut widened);
    let gap = if widened { Test::Unchecked(Gap::TooLarge) } else { Test::TRUE };
    Test::all([Test::Sequence(Sequence { selection, tokens, regex }.into()), gap])
}
