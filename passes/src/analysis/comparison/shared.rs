//! Sets aside the attributes on which the wanted and the unwanted term agree.
//!
//! In `a? & (b | c) & rest` against `a? & (b | c) & other`, the first two operands decide nothing. The search is
//! about `rest` and `other` alone, and then gets a `b`. That keeps it small in an element with hundreds of attributes.

use rustc_hash::FxHashMap;

use super::search::Filter;
use super::{Comparer, Leaf, Name, Query};
use crate::support::answer::Answer;
use crate::support::collections::distinct;
use crate::support::document::Part;
use crate::support::language::{Letters, Term};

/// Fewer operands are quicker to search than to set aside.
const LEAST_OPERANDS: usize = 8;
/// What it costs to set one aside, beside the work on its term.
const STEPS_PER_OPERAND: usize = 40;

type Search<'s, 'g> = &'s dyn Fn(&mut Comparer<'g>, &Query, Filter<'_, 'g>) -> Answer<Part>;

impl<'g> Comparer<'g> {
    /// Runs `search` on the query without its shared attributes, and adds those that are required to what it finds.
    pub(super) fn apart_from_shared(
        &mut self,
        query: &Query,
        filter: Filter<'_, 'g>,
        search: Search<'_, 'g>,
    ) -> Answer<Part> {
        let (mut wanted, mut unwanted) =
            (self.terms.operands(query.wanted[0]), self.terms.operands(query.unwanted));
        if wanted.len() < LEAST_OPERANDS {
            return search(self, query, filter);
        }
        let (mut required, mut letters, mut shared) = (Part::default(), Letters::default(), Vec::new());
        for &operand in wanted.iter().filter(|operand| unwanted.binary_search(operand).is_ok()) {
            let Some(instance) = self.instance_of_attributes(operand, query) else { continue };
            required.attributes.extend(instance.attributes);
            for name in
                self.terms.alphabet(operand).iter().filter_map(|letter| self.leaf(letter).exact_name())
            {
                letters.add(&self.alphabet.allowing(name, true).difference(&self.alphabet.wildcards));
            }
            shared.push(operand);
        }
        self.burn(STEPS_PER_OPERAND * shared.len());
        let mut rest = |operands: &mut Vec<Term>| {
            operands.retain(|operand| shared.binary_search(operand).is_err());
            self.terms.shuffle(operands)
        };
        let (mut wanted, unwanted) = (vec![rest(&mut wanted)], rest(&mut unwanted));
        wanted.extend(
            query.wanted[1..].iter().map(|&other| self.terms.replace_letters(other, &letters, Term::EMPTY)),
        );
        let is_shared = |name| self.alphabet.allowing(name, true).intersects(&letters);
        let counts = query
            .counts
            .iter()
            .filter(|count| !count.are_attributes || !is_shared(count.names[0]))
            .cloned()
            .collect();
        let whole = |part: &Part| required.clone().then(part);
        let rest = Query { wanted, unwanted, counts };
        search(self, &rest, &mut |comparer, part| filter(comparer, &whole(part))).map(|part| whole(&part))
    }

    /// The fewest attributes that an operand needs. `None` unless it has named attributes and nothing else, of which
    /// the query demands none.
    fn instance_of_attributes(&mut self, operand: Term, query: &Query) -> Option<Part> {
        let letters = self.terms.alphabet(operand);
        if !letters.is_subset(&self.alphabet.attributes) || letters.intersects(&self.alphabet.wildcards) {
            return None;
        }
        let mut part = Part::default();
        for &letter in self.terms.shortest_word(operand).iter() {
            let Leaf::Attribute(Name::Exact(name), values) = *self.leaf(letter) else { return None };
            part.attributes.push((name, self.texts.sets.find(values, &[]).found()?));
        }
        // A third term may demand one of them, as when it asks for two attributes together.
        let is_demanded = |comparer: &mut Self, &other: &Term| {
            let named = comparer.letters_of(other, |leaf| leaf.is_attribute() && leaf.exact_name().is_some());
            let names = named.iter().filter_map(|letter| comparer.leaf(letter).exact_name());
            names.into_iter().any(|name| comparer.alphabet.allowing(name, true).intersects(&letters))
        };
        (!query.wanted.iter().skip(2).any(|other| is_demanded(self, other))).then_some(part)
    }

    /// A term and a part without the operands that accept their share of its attributes, and without those attributes.
    /// What is left has the same verdict.
    pub(super) fn without_satisfied(&mut self, term: Term, part: &Part) -> (Term, Part) {
        let (mut operands, mut rest) = (self.terms.operands(term), part.clone());
        if operands.len() < LEAST_OPERANDS
            || self
                .terms
                .alphabet(term)
                .intersection(&self.alphabet.attributes)
                .intersects(&self.alphabet.wildcards)
        {
            return (term, rest);
        }
        self.burn(STEPS_PER_OPERAND * operands.len());
        let mut open: FxHashMap<_, _> = rest.attributes.drain(..).collect();
        operands.retain(|&operand| {
            let letters = self.terms.alphabet(operand);
            if !letters.is_subset(&self.alphabet.attributes) {
                return true;
            }
            let names = distinct(letters.iter().filter_map(|letter| self.leaf(letter).exact_name()));
            let own: Vec<_> =
                names.into_iter().filter_map(|name| Some((name, open.get(&name)?.clone()))).collect();
            let left =
                own.iter().fold(operand, |left, (name, value)| self.after_attribute(left, *name, value));
            let is_satisfied = self.terms.is_nullable(left);
            own.iter().filter(|_| is_satisfied).for_each(|(name, _)| _ = open.remove(name));
            !is_satisfied
        });
        rest.attributes =
            part.attributes.iter().filter(|(name, _)| open.contains_key(name)).cloned().collect();
        (self.terms.shuffle(&operands), rest)
    }
}
