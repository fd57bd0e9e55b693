//! Contents as languages whose letters tell same-named elements apart and include text.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::inclusion::Inclusions;
use super::wildcards::allows_any_string;
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::pattern_terms::PatternTerms;
use crate::analysis::values::Values;
use crate::ir::intermediate::{Clue, Loss, LossKind};
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::budgets::{MAX_COMPARED_VARIANTS, MAX_VARIANT_GUESSES};
use crate::support::language::{Letter, Letters, Node, OverBudget, Term, Terms};
use crate::support::names::QName;

pub const TEXT: Letter = 0;

#[derive(PartialEq, Eq, Hash)]
enum Child {
    Text,
    /// With its class of content, if the name has several.
    Element(QName, Option<u32>),
    /// A wildcard, or a piece of data.
    Pattern(PatternId),
}

#[derive(Default)]
struct Alphabet {
    /// Each letter with a pattern that it stands for.
    letters: IndexMap<Child, Option<PatternId>, FxBuildHasher>,
    /// The letters of the elements whose name has several contents.
    variants: Letters,
    data: Letters,
}

pub struct Children<'a> {
    pub(super) grammar: &'a CheckedGrammar,
    classes: &'a ContentClasses,
    pub terms: Terms,
    patterns: PatternTerms,
    alphabet: Alphabet,
    text_gaps: FxHashMap<Term, Difference>,
    variant_losses: FxHashMap<Term, Vec<Loss>>,
    pub(super) inclusions: Inclusions,
}

/// A word that the XSD has and the source lacks, or the lack of a proof that there is none.
type Difference = Option<Result<Vec<Letter>, OverBudget>>;

impl<'a> Children<'a> {
    pub fn new(grammar: &'a CheckedGrammar, classes: &'a ContentClasses) -> Children<'a> {
        let mut alphabet = Alphabet::default();
        alphabet.letters.insert(Child::Text, None);
        let (terms, patterns, text_gaps, variant_losses, inclusions) = Default::default();
        Children { grammar, classes, terms, patterns, alphabet, text_gaps, variant_losses, inclusions }
    }

    pub fn term(&mut self, pattern: PatternId) -> Term {
        let Children { grammar, classes, alphabet, .. } = self;
        self.patterns.term(grammar, &mut self.terms, pattern, &mut |terms, leaf| {
            let mut letter = |child| {
                let entry = alphabet.letters.entry(child);
                let letter = entry.index() as Letter;
                entry.or_insert(Some(leaf));
                letter
            };
            match &grammar[leaf].kind {
                PatternKind::Element { name, .. } => {
                    let class = classes.get(leaf);
                    let mut letters: Letters =
                        name.names.iter().map(|&name| letter(Child::Element(name, class))).collect();
                    let wildcard = name.wildcard.as_ref().map(|_| letter(Child::Pattern(leaf)));
                    class.into_iter().for_each(|_| alphabet.variants.add(&letters));
                    wildcard.into_iter().for_each(|wildcard| letters.insert(wildcard));
                    terms.letters(letters)
                }
                _ if allows_any_string(grammar, leaf) => terms.any_of(Letters::single(TEXT)),
                _ => {
                    let data = letter(Child::Pattern(leaf));
                    alphabet.data.insert(data);
                    terms.letter(data)
                }
            }
        })
    }

    fn union(&mut self, contents: &[PatternId]) -> Term {
        let parts: Vec<Term> = contents.iter().map(|&content| self.term(content)).collect();
        self.terms.choice(&parts)
    }

    /// The `element` pattern of a letter.
    pub fn element(&self, letter: Letter) -> Option<PatternId> {
        self.alphabet.letters[letter as usize].filter(|_| !self.alphabet.data.contains(letter))
    }

    /// The `element` patterns of two letters that differ only in their content.
    pub(super) fn variants_of_one_name(&self, a: Letter, b: Letter) -> Option<(PatternId, PatternId)> {
        match [a, b].map(|letter| self.alphabet.letters.get_index(letter as usize)) {
            [Some((Child::Element(own, _), &first)), Some((Child::Element(other, _), &second))] => {
                first.zip(second).filter(|_| own == other && a != b)
            }
            _ => None,
        }
    }

    pub fn clue(&self, word: &[Letter]) -> Clue {
        Clue { children: word.iter().filter_map(|&letter| self.element(letter)).collect(), ..Clue::default() }
    }

    fn with_clue(&self, loss: Loss, difference: Result<Vec<Letter>, OverBudget>) -> Loss {
        Loss { over_budget: difference.is_err(), clue: self.clue(&difference.unwrap_or_default()), ..loss }
    }

    /// The loss of a type with a choice of these contents, if it is mixed where they are not.
    pub fn misplaced_text(&mut self, contents: &[PatternId], values: &mut Values) -> Option<Loss> {
        let grammar = self.grammar;
        let is_mixed = |flags: Flags| flags.has(Flags::ELEMENT) && flags.has(Flags::TEXT | Flags::DATA);
        if !is_mixed(contents.iter().fold(Flags::NONE, |flags, &content| flags | grammar.flags[content])) {
            return None;
        }
        let term = self.union(contents);
        let difference = self.text_gap(term, values)?;
        // The smallest part that has the fault by itself is the same wherever that part is used.
        let (mut original, mut candidates) = (contents.to_vec(), contents);
        while let Some(&part) = candidates.iter().find(|&&part| {
            is_mixed(grammar.flags[part]) && {
                let term = self.term(part);
                self.text_gap(term, values).is_some()
            }
        }) {
            original = vec![grammar.resolve(part)];
            candidates = grammar[original[0]].kind.children();
        }
        let culprit = original.iter().find(|&&part| grammar.flags[part].has(Flags::TEXT | Flags::DATA))?;
        Some(self.with_clue(
            Loss::new(LossKind::MixedContent, grammar[*culprit].span, original.clone()),
            difference,
        ))
    }

    fn text_gap(&mut self, term: Term, values: &mut Values) -> Difference {
        if self.has_text_everywhere(term) {
            return None;
        }
        if let Some(known) = self.text_gaps.get(&term) {
            return known.clone();
        }
        let Children { grammar, terms, alphabet, .. } = self;
        let strings = alphabet.data.union(&Letters::single(TEXT));
        let mut without = |removed: &Letters, can_vanish: &mut dyn FnMut(Letter) -> bool| {
            terms.substitute(term, &mut |terms, letters| {
                let vanishes = letters.intersection(removed).iter().any(&mut *can_vanish);
                let rest = terms.letters(letters.difference(removed));
                terms.choice(&[rest, if vanishes { Term::EMPTY } else { Term::NOTHING }])
            })
        };
        let elements = without(&strings, &mut |_| true);
        let source = without(&alphabet.data, &mut |letter| {
            alphabet.letters[letter as usize].is_some_and(|data| values.accepts(grammar, data, ""))
        });
        let text = terms.any_of(Letters::single(TEXT));
        let mixed = terms.shuffle(&[elements, text]);
        self.text_gaps.entry(term).or_insert(terms.excess(mixed, source).transpose()).clone()
    }

    /// A quick test that settles the usual mixed contents.
    fn has_text_everywhere(&self, term: Term) -> bool {
        let node = self.terms.node(term);
        match node {
            Node::Star(_) => {
                self.terms.as_repeated_letters(term).is_some_and(|letters| letters.contains(TEXT))
            }
            Node::Shuffle(_) => node.children().any(|part| self.has_text_everywhere(part)),
            Node::Sequence(..) | Node::Choice(_) => {
                node.children().all(|part| self.has_text_everywhere(part))
            }
            Node::Nothing | Node::Empty | Node::Letters(_) => false,
        }
    }

    /// A loss for each name whose elements cannot stand in for each other in a choice of these contents.
    pub fn misplaced_variants(&mut self, contents: &[PatternId], values: &mut Values) -> Vec<Loss> {
        if self.classes.is_empty() {
            return Vec::new();
        }
        let term = self.union(contents);
        if let Some(known) = self.variant_losses.get(&term) {
            return known.clone();
        }
        let mut by_name: IndexMap<QName, Letters, FxBuildHasher> = IndexMap::default();
        for letter in self.terms.alphabet(term).intersection(&self.alphabet.variants).iter() {
            if let Some((Child::Element(name, _), _)) = self.alphabet.letters.get_index(letter as usize) {
                by_name.entry(*name).or_default().insert(letter);
            }
        }
        by_name.retain(|_, variants| variants.len() > 1);
        let losses = by_name
            .into_iter()
            .filter_map(|(name, variants)| self.misplaced_variant(term, name, &variants, values))
            .collect();
        self.variant_losses.entry(term).or_insert(losses).clone()
    }

    fn misplaced_variant(
        &mut self,
        term: Term,
        name: QName,
        variants: &Letters,
        values: &mut Values,
    ) -> Option<Loss> {
        let is_partial = |letters: &Letters| letters.intersects(variants) && !variants.is_subset(letters);
        let places =
            self.terms.subterms(&[term]).into_iter().filter_map(|part| self.terms.as_letters(part).cloned());
        let places: Vec<_> = places.filter(|letters| is_partial(letters)).collect();
        places.first()?;
        // Mostly a variant is plainly out of place, which is much quicker to see than to search for.
        let guess = places.iter().take(MAX_VARIANT_GUESSES).find_map(|place| {
            let [before, after] = self.terms.shortest_around(term, place)?;
            let strangers = variants.difference(place);
            let word = |letter| [&before, &[letter][..], &after].concat();
            let stranger = strangers.iter().take(MAX_VARIANT_GUESSES).find(|&stranger| {
                !variants.iter().any(|letter| {
                    self.terms.has_word(term, word(letter))
                        && (letter == stranger || self.includes(values, letter, stranger))
                })
            });
            stranger.map(word)
        });
        let difference = guess.map(Ok).or_else(|| {
            let merged = self.terms.substitute(term, &mut |terms, letters| {
                terms.letters(if is_partial(letters) { letters.union(variants) } else { letters.clone() })
            });
            let difference = self.terms.excess(merged, term).transpose()?;
            if variants.len() > MAX_COMPARED_VARIANTS {
                return Some(difference);
            }
            let source = self.with_narrower(values, term, variants);
            if source == term { Some(difference) } else { self.terms.excess(merged, source).transpose() }
        })?;
        let mut original: Vec<PatternId> =
            variants.iter().filter_map(|letter| self.element(letter)).collect();
        original.sort_by_key(|&element| self.grammar[element].span);
        let loss = Loss::new(LossKind::MergedElements, self.grammar[original[0]].span, original);
        Some(self.with_clue(Loss { names: vec![name], ..loss }, difference))
    }
}
