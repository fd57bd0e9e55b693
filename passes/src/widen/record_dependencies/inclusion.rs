//! Whether one of two same-named elements allows all that the other does. In doubt, it does not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::children::{Children, TEXT};
use crate::analysis::branches::branches;
use crate::analysis::values::Values;
use crate::ir::simplified::{CheckedGrammar, Flags, PatternId, PatternKind, content_of};
use crate::support::budgets::MAX_INCLUSION_PAIRS;
use crate::support::language::{Letter, Letters, Term};
use crate::support::names::NameClass;

#[derive(Default)]
pub struct Inclusions {
    /// By the wide and the narrow `element` pattern.
    known: FxHashMap<(PatternId, PatternId), bool>,
    /// The pairs that are being compared count as included, which is right for elements that hold themselves.
    assumed: Vec<(PatternId, PatternId)>,
    pairs_left: usize,
}

impl Children<'_> {
    /// Whether every child of the letter `narrow` is one of `wide`.
    pub(super) fn includes(&mut self, values: &mut Values, wide: Letter, narrow: Letter) -> bool {
        let Some(pair) = self.variants_of_one_name(wide, narrow) else { return false };
        let state = &mut self.inclusions;
        if let Some(&known) = state.known.get(&pair) {
            return known;
        }
        let is_outermost = state.assumed.is_empty();
        if is_outermost {
            state.pairs_left = MAX_INCLUSION_PAIRS;
        } else if state.assumed.contains(&pair) || state.pairs_left == 0 {
            return state.assumed.contains(&pair);
        }
        state.pairs_left -= 1;
        state.assumed.push(pair);
        let [wide, narrow] = [pair.0, pair.1].map(|element| content_of(self.grammar, element));
        let verdict = includes_attributes(self.grammar, values, wide, narrow)
            && self.includes_children(values, wide, narrow);
        self.inclusions.assumed.pop();
        if is_outermost {
            self.inclusions.known.insert(pair, verdict);
        }
        verdict
    }

    fn includes_children(&mut self, values: &mut Values, wide: PatternId, narrow: PatternId) -> bool {
        if !(self.grammar.flags[wide] | self.grammar.flags[narrow]).has(Flags::ELEMENT) {
            return values.includes(self.grammar, wide, narrow);
        }
        let (wide, narrow) = (self.term(wide), self.term(narrow));
        let (allowed, used) = (self.terms.alphabet(wide).clone(), self.terms.alphabet(narrow).clone());
        let (mut replacements, text) = (FxHashMap::default(), self.terms.any_of(Letters::single(TEXT)));
        for letter in used.difference(&allowed).iter() {
            let replacement = match self.element(letter) {
                None => Some(text),
                Some(_) => (allowed.iter().find(|&other| self.includes(values, other, letter)))
                    .map(|other| self.terms.letter(other)),
            };
            let Some(replacement) = replacement else { return false };
            replacements.insert(letter, replacement);
        }
        let narrow = self.terms.substitute(narrow, &mut |terms, letters| {
            let mut parts: Vec<Term> =
                letters.iter().filter_map(|one| replacements.get(&one).copied()).collect();
            parts.push(terms.letters(letters.intersection(&allowed)));
            terms.choice(&parts)
        });
        self.terms.is_covered(narrow, wide)
    }

    /// `term`, in which each place that takes one of `variants` also takes the narrower ones.
    pub(super) fn with_narrower(&mut self, values: &mut Values, term: Term, variants: &Letters) -> Term {
        let mut narrower = |wide| -> Letters {
            variants.iter().filter(|&narrow| self.includes(values, wide, narrow)).collect()
        };
        let narrower: Vec<(Letter, Letters)> = variants.iter().map(|wide| (wide, narrower(wide))).collect();
        self.terms.substitute(term, &mut |terms, letters| {
            let added = narrower.iter().filter(|(wide, _)| letters.contains(*wide));
            terms.letters(added.fold(letters.clone(), |all, (_, more)| all.union(more)))
        })
    }
}

/// Beside what both contents share, it knows plain attributes, and choices that have more of the same branches.
fn includes_attributes(
    grammar: &CheckedGrammar,
    values: &mut Values,
    wide: PatternId,
    narrow: PatternId,
) -> bool {
    let [mut wide, mut narrow] = [wide, narrow].map(|content| attribute_parts(grammar, content, false));
    let has_content = |id: PatternId| grammar.flags[id].has(Flags::ELEMENT | Flags::TEXT | Flags::DATA);
    let theirs: FxHashSet<PatternId> = narrow.iter().copied().collect();
    let shared: FxHashSet<_> =
        wide.iter().copied().filter(|&id| theirs.contains(&id) && !has_content(id)).collect();
    wide.retain(|id| !shared.contains(id));
    narrow.retain(|id| !shared.contains(id));
    let mut offers = Vec::new();
    for id in wide {
        if let Some(offer) = Offer::of(grammar, id) {
            offers.push(offer);
            continue;
        } else if has_content(id) {
            return false;
        }
        let own = FxHashSet::from_iter(branches(grammar, id));
        match narrow.iter().position(|&other| FxHashSet::from_iter(branches(grammar, other)).is_subset(&own))
        {
            Some(index) => _ = narrow.swap_remove(index),
            None if own.contains(&grammar.empty) => {}
            None => return false,
        }
    }
    let mut takes = |offer: &Offer, attribute: PatternId| match &grammar[attribute].kind {
        PatternKind::Attribute { name, content } => {
            name.difference(offer.name).is_empty() && values.includes(grammar, offer.value, *content)
        }
        _ => false,
    };
    let mut used = narrow.iter().flat_map(|&id| attribute_parts(grammar, id, true));
    offers.iter().all(|offer| !offer.is_required || narrow.iter().any(|&id| takes(offer, id)))
        && used.all(|attribute| offers.iter().any(|offer| takes(offer, attribute)))
}

/// The operands of a sequence or an interleave that hold attributes, or with `to_leaves` the attributes.
fn attribute_parts(grammar: &CheckedGrammar, root: PatternId, to_leaves: bool) -> Vec<PatternId> {
    let (mut parts, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
    while let Some(id) = pending.pop().map(|id| grammar.resolve(id)) {
        match &grammar[id].kind {
            _ if !grammar.flags[id].has(Flags::ATTRIBUTE) || !seen.insert(id) => {}
            PatternKind::Attribute { .. } => parts.push(id),
            kind if to_leaves || matches!(kind, PatternKind::Group(_) | PatternKind::Interleave(_)) => {
                pending.extend(kind.children())
            }
            _ => parts.push(id),
        }
    }
    parts
}

/// Attributes that depend on nothing else.
struct Offer<'a> {
    name: &'a NameClass,
    value: PatternId,
    is_required: bool,
}

impl Offer<'_> {
    fn of(grammar: &CheckedGrammar, id: PatternId) -> Option<Offer<'_>> {
        let (inner, is_repeated) = match grammar[id].kind {
            PatternKind::Optional(inner) => (grammar.resolve(inner), false),
            PatternKind::ZeroOrMore(inner) => (grammar.resolve(inner), true),
            _ => (id, false),
        };
        let PatternKind::Attribute { name, content } = &grammar[inner].kind else { return None };
        (is_repeated || name.single().is_some()).then_some(Offer {
            name,
            value: *content,
            is_required: inner == id,
        })
    }
}
