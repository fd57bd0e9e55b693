//! Tests on the order of children, text and list items, as regular expressions over tokens.
//!
//! Names that the same places accept share a token: `(a | b)*, c, (a | b)` has two.

use super::compile::{Compiler, Scope};
use super::graph::{Node, NodeId};
use super::unambiguous::{interleaved, repeated};
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::regex::{Letter, Letters, Regex};
use crate::ir::rules::test::{Gap, Sequence, Test, Token};
use crate::support::collections::{distinct, grouped};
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
    fn has_variants(&self) -> bool {
        self.tokens.iter().any(|token| !token.variants.is_empty())
    }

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
        let (mut alphabet, everywhere) = self.tokens(term, scope);
        if scope.enforces_order() && !self.terms.contents(term).text && !alphabet.has_variants() {
            return everywhere;
        }
        if let Some(place) = alphabet.places.iter().position(|leaves| leaves[..] == [NodeId::TEXT]) {
            alphabet.add(Nodes::Text, &[(place, Test::TRUE)]);
        }
        Test::all([self.sequence(term, self.selection(&[term]), alphabet), everywhere])
    }

    /// Whether the place decides more than the names of the children: the text, or the content of a child.
    pub fn depends_on_place(&mut self, term: NodeId, scope: Scope) -> bool {
        self.terms.contents(term).text || self.tokens(term, scope).0.has_variants()
    }

    /// The tokens of the children, and what all places ask of them.
    fn tokens(&mut self, term: NodeId, scope: Scope) -> (Alphabet, Test) {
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
            let shared = alphabet.add(Nodes::Children(names.clone()), &uses);
            everywhere.push((names, shared));
        }
        (alphabet, scope.every_child(everywhere))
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
        Test::all([self.sequence(term, vec![Nodes::Items], alphabet), everywhere])
    }

    /// Whatever belongs to one run comes before what belongs to the next. They share no name.
    pub fn order_of_runs(&self, runs: &[NodeId], scope: Scope) -> Test {
        if scope.enforces_order() && !runs.iter().any(|&run| self.terms.contents(run).has_characters()) {
            return Test::TRUE;
        }
        let before_the_rest =
            |next| Test::order(self.selection(&runs[next - 1..next]), self.selection(&runs[next..]));
        Test::all((1..runs.len()).map(before_the_rest))
    }

    fn selection(&self, terms: &[NodeId]) -> Vec<Nodes> {
        let contents = || terms.iter().map(|&term| self.terms.contents(term));
        let names: NameClass = union(contents().map(|contents| &contents.elements));
        let children = (!names.is_empty()).then_some(Nodes::Children(names));
        children
            .into_iter()
            .chain(contents().any(|part| part.has_characters()).then_some(Nodes::Text))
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

    fn sequence(&self, term: NodeId, selection: Vec<Nodes>, alphabet: Alphabet) -> Test {
        let mut gap = Test::TRUE;
        let regex = self.regex(term, &alphabet, &mut gap);
        Test::all([Test::Sequence(Sequence { selection, tokens: alphabet.tokens, regex }.into()), gap])
    }

    /// A part that would be too large allows its letters in any order, and leaves a `gap`.
    fn regex(&self, term: NodeId, alphabet: &Alphabet, gap: &mut Test) -> Regex {
        let (leaves, others) = self.place_and_rest(term);
        let place = alphabet.places.iter().position(|place| *place == leaves);
        let letters = place.map(|place| Regex::OneOf(alphabet.letters[place].clone()));
        let parts: Vec<Regex> =
            letters.into_iter().chain(others.iter().map(|&part| self.regex(part, alphabet, gap))).collect();
        let exact = match self.terms[term] {
            Node::Interleave(_) => interleaved(&parts),
            Node::OneOrMore(_) => repeated(&parts[0]),
            Node::Choice(_) => return Regex::choice(parts),
            // A comment splits a text into several nodes.
            Node::Text => return Regex::sequence(parts).zero_or_more(),
            _ => return Regex::sequence(parts),
        };
        exact.unwrap_or_else(|| {
            *gap = Test::Unchecked(Gap::TooLarge);
            Regex::OneOf(parts.iter().flat_map(Regex::letters).collect()).zero_or_more()
        })
    }
}
