//! A pattern as a regular expression over its leaves: attributes, child elements and text.
//!
//! `attribute a { text }?, element b { empty }+` becomes `a? & (b, b*)`. The place of an attribute's letter in a word
//! means nothing.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Comparer;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind};
use crate::support::datatypes::TextSet;
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::{NameClass, QName, Wildcard};
use crate::support::occurs::Occurs;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Leaf {
    Attribute(Name, TextSet),
    Element(Name, Content),
    /// A run of any text, also between child elements.
    Text,
    /// The whole text of an element without child elements.
    Data(TextSet),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Name {
    Exact(QName),
    Wildcard(Wildcard),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Content {
    Pattern(PatternId),
    /// Any attributes, children and text.
    Any,
}

impl Name {
    pub fn contains(&self, name: QName) -> bool {
        match self {
            Name::Exact(own) => *own == name,
            Name::Wildcard(wildcard) => wildcard.contains(name),
        }
    }
}

impl Leaf {
    pub fn name(&self) -> Option<&Name> {
        match self {
            Leaf::Attribute(name, _) | Leaf::Element(name, _) => Some(name),
            Leaf::Text | Leaf::Data(_) => None,
        }
    }

    pub fn exact_name(&self) -> Option<QName> {
        if let Some(&Name::Exact(name)) = self.name() { Some(name) } else { None }
    }

    pub fn is_attribute(&self) -> bool {
        matches!(self, Leaf::Attribute(..))
    }

    pub fn is_element(&self) -> bool {
        matches!(self, Leaf::Element(..))
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Leaf::Text | Leaf::Data(_))
    }
}

/// The leaves so far. The index of each is its letter.
#[derive(Default)]
pub(super) struct Alphabet {
    leaves: IndexSet<Leaf, FxBuildHasher>,
    by_name: FxHashMap<QName, Letters>,
    pub wildcards: Letters,
    pub attributes: Letters,
    pub texts: Letters,
}

impl Alphabet {
    pub fn leaf(&self, letter: Letter) -> &Leaf {
        &self.leaves[letter as usize]
    }

    /// The letters that allow an attribute, or else an element, of some name.
    pub fn allowing(&self, name: QName, is_attribute: bool) -> Letters {
        let mut letters = self.by_name.get(&name).cloned().unwrap_or_default();
        for letter in self
            .wildcards
            .iter()
            .filter(|&letter| self.leaf(letter).name().is_some_and(|own| own.contains(name)))
        {
            letters.insert(letter);
        }
        if is_attribute {
            letters.intersection(&self.attributes)
        } else {
            letters.difference(&self.attributes)
        }
    }
}

/// Gives the term that is to stand for a pattern, in the place of the one that it is shown.
type Replace<'r, 'g> = &'r mut dyn FnMut(&mut Comparer<'g>, PatternId, Term) -> Term;

/// The patterns that are being replaced.
struct Targets<'t> {
    patterns: &'t FxHashSet<PatternId>,
    /// A letter of each. A pattern with none of them holds no target.
    marks: Letters,
    /// The definitions that are done.
    done: FxHashMap<PatternId, Term>,
}

impl<'g> Comparer<'g> {
    pub fn leaf(&self, letter: Letter) -> &Leaf {
        self.alphabet.leaf(letter)
    }

    pub fn letter(&mut self, leaf: Leaf) -> Letter {
        let Alphabet { leaves, by_name, wildcards, attributes, texts } = &mut self.alphabet;
        let (index, is_new) = leaves.insert_full(leaf);
        let letter = index as Letter;
        if is_new {
            match leaves[index].name() {
                Some(Name::Exact(name)) => by_name.entry(*name).or_default().insert(letter),
                Some(Name::Wildcard(_)) => wildcards.insert(letter),
                None => texts.insert(letter),
            }
            if leaves[index].is_attribute() {
                attributes.insert(letter);
            }
        }
        letter
    }

    /// The term that matches one leaf.
    pub fn one(&mut self, leaf: Leaf) -> Term {
        let letter = self.letter(leaf);
        self.terms.letter(letter)
    }

    /// The term that matches a leaf any number of times.
    pub fn any_number(&mut self, leaf: Leaf) -> Term {
        let letter = self.letter(leaf);
        self.terms.any_of(Letters::single(letter))
    }

    /// The letters of a term whose leaves are wanted.
    pub fn letters_of(&mut self, term: Term, mut is_wanted: impl FnMut(&Leaf) -> bool) -> Letters {
        self.terms.alphabet(term).iter().filter(|&letter| is_wanted(self.leaf(letter))).collect()
    }

    /// A term with some of its leaves erased, such as the order of children alone without attributes and text.
    pub fn erase(&mut self, term: Term, is_erased: impl FnMut(&Leaf) -> bool) -> Term {
        let erased = self.letters_of(term, is_erased);
        self.terms.replace_letters(term, &erased, Term::EMPTY)
    }

    /// A term with each leaf replaced by another.
    pub fn map_leaves(&mut self, term: Term, mut replace: impl FnMut(&Leaf) -> Leaf) -> Term {
        let alphabet = self.terms.alphabet(term);
        let replaced: FxHashMap<Letter, Letter> =
            alphabet.iter().map(|letter| (letter, self.letter(replace(self.leaf(letter))))).collect();
        self.terms.substitute(term, &mut |terms, letters| {
            terms.letters(letters.iter().map(|letter| replaced[&letter]).collect())
        })
    }

    /// The content of an `element` pattern. Elements with equal contents get the same.
    pub fn content(&mut self, element: PatternId) -> Content {
        let content = self.grammar.resolve(self.grammar[element].kind.children()[0]);
        let class = self.classes.get(element);
        Content::Pattern(class.map_or(content, |class| *self.by_class.entry(class).or_insert(content)))
    }

    pub fn content_term(&mut self, content: Content) -> Term {
        match content {
            Content::Pattern(pattern) => self.term(pattern),
            Content::Any => self.anything_with(Wildcard::any()),
        }
    }

    /// The term of any children and text, and of any attributes with these names.
    pub fn anything_with(&mut self, attributes: Wildcard) -> Term {
        let leaves = [
            Leaf::Attribute(Name::Wildcard(attributes), TextSet::ANY),
            Leaf::Element(Name::Wildcard(Wildcard::any()), Content::Any),
            Leaf::Text,
        ];
        let letters = leaves.into_iter().map(|leaf| self.letter(leaf)).collect();
        self.terms.any_of(letters)
    }

    pub fn term(&mut self, pattern: PatternId) -> Term {
        let grammar = self.grammar;
        let pattern = grammar.resolve(pattern);
        if let Some(&known) = self.by_pattern.get(pattern) {
            return known;
        }
        let term = match &grammar[pattern].kind {
            PatternKind::NotAllowed => Term::NOTHING,
            PatternKind::Text => self.any_number(Leaf::Text),
            PatternKind::Element { name, .. } => {
                let content = self.content(pattern);
                self.one_of_names(name, |name| Leaf::Element(name, content))
            }
            PatternKind::Attribute { name, content } => {
                let values = self.texts.of_pattern(grammar, *content);
                self.one_of_names(name, |name| Leaf::Attribute(name, values))
            }
            _ if is_only_data(grammar, pattern) => {
                let values = self.texts.of_pattern(grammar, pattern);
                self.one(Leaf::Data(values))
            }
            kind => {
                let parts: SmallVec<[Term; 8]> =
                    kind.children().iter().map(|&part| self.term(part)).collect();
                self.combine(pattern, &parts)
            }
        };
        self.by_pattern.insert(pattern, term);
        term
    }

    /// The choice of some patterns, with `replace` applied to the `targets` in them, from the inside out.
    pub fn term_with(
        &mut self,
        choice: &[PatternId],
        targets: &FxHashSet<PatternId>,
        replace: Replace<'_, 'g>,
    ) -> Term {
        let mut targets =
            Targets { patterns: targets, marks: Letters::default(), done: FxHashMap::default() };
        for &target in targets.patterns {
            let term = self.term(target);
            // The newest letter is the least likely to come from a definition that many patterns share.
            self.terms
                .alphabet(term)
                .iter()
                .last()
                .into_iter()
                .for_each(|letter| targets.marks.insert(letter));
        }
        let branches: Vec<Term> =
            choice.iter().map(|&branch| self.replaced(branch, &mut targets, replace)).collect();
        self.terms.choice(&branches)
    }

    fn replaced(&mut self, id: PatternId, targets: &mut Targets, replace: Replace<'_, 'g>) -> Term {
        let (grammar, pattern) = (self.grammar, self.grammar.resolve(id));
        let mut term = self.term(pattern);
        self.burn(1);
        if !self.terms.has_any_of(term, &targets.marks) {
            return term;
        } else if let Some(&known) = targets.done.get(&pattern) {
            return known;
        } else if !is_leaf(grammar, pattern) {
            let parts: SmallVec<[Term; 8]> = grammar[pattern]
                .kind
                .children()
                .iter()
                .map(|&part| self.replaced(part, targets, replace))
                .collect();
            term = self.combine(pattern, &parts);
        }
        if targets.patterns.contains(&pattern) {
            term = replace(self, pattern, term);
        }
        if id != pattern {
            targets.done.insert(pattern, term);
        }
        term
    }

    /// The term of a pattern that is no leaf, given those of its parts.
    fn combine(&mut self, pattern: PatternId, parts: &[Term]) -> Term {
        let (grammar, terms) = (self.grammar, &mut self.terms);
        match &grammar[pattern].kind {
            PatternKind::Choice(_) => terms.choice(parts),
            PatternKind::Optional(_) => terms.repeat(parts[0], Occurs::OPTIONAL),
            PatternKind::ZeroOrMore(_) => terms.repeat(parts[0], Occurs::ZERO_OR_MORE),
            PatternKind::OneOrMore(_) => terms.repeat(parts[0], Occurs::ONE_OR_MORE),
            // Attributes stay out of the sequence, where each step of a search would copy them.
            PatternKind::Group(children) => {
                let (mut ordered, mut unordered) =
                    (SmallVec::<[Term; 8]>::new(), SmallVec::<[Term; 8]>::new());
                for (&child, &part) in children.iter().zip(parts) {
                    let has_place = grammar.flags[child].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA);
                    if has_place { &mut ordered } else { &mut unordered }.push(part);
                }
                unordered.push(terms.sequence(&ordered));
                terms.shuffle(&unordered)
            }
            _ => terms.shuffle(parts),
        }
    }

    fn one_of_names(&mut self, class: &NameClass, leaf: impl Fn(Name) -> Leaf) -> Term {
        let names =
            class.names.iter().copied().map(Name::Exact).chain(class.wildcard.clone().map(Name::Wildcard));
        let letters = names.map(|name| self.letter(leaf(name))).collect();
        self.terms.letters(letters)
    }
}

/// Whether a pattern matches one piece of data and nothing else, as `xsd:int | "none"` does.
pub(super) fn is_only_data(grammar: &CheckedGrammar, pattern: PatternId) -> bool {
    let flags = grammar.flags[pattern];
    let is_list = || matches!(grammar[pattern].kind, PatternKind::List(_));
    flags.has(Flags::DATA) && !flags.has(Flags::ATTRIBUTE | Flags::ELEMENT | Flags::TEXT | Flags::EMPTY)
        || is_list()
}

/// Whether a comparison takes a pattern as a whole: an element, an attribute or a piece of data.
fn is_leaf(grammar: &CheckedGrammar, pattern: PatternId) -> bool {
    matches!(grammar[pattern].kind, PatternKind::Element { .. } | PatternKind::Attribute { .. })
        || is_only_data(grammar, pattern)
}
