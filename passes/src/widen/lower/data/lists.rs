//! A `list` as a list type. XSD gives all items one type, so the rest is said by lengths and a pattern.
//!
//! `list { xsd:int, xsd:int, xsd:int? }` has a length of 2 to 3. `list { xsd:int, ("mm" | "pt") }` has
//! items of either type, a length of 2, and the pattern `[+\-]?[0-9]+ (mm|pt)`.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::list_patterns::{ANY_TOKEN, list_pattern, token_patterns};
use super::{DataCache, alloc, annotated, blank, lose, lower_simple_type, union};
use crate::analysis::values::{Items, Values};
use crate::ir::intermediate::{Loss, LossKind, Schema, SimpleTypeId, SimpleTypeKind, Witness};
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::budgets::MAX_LIST_LENGTHS;
use crate::support::datatypes::{Builtin, WhiteSpace};
use crate::support::language::{Letter, OverBudget, Term, Terms};
use crate::support::occurs::Occurs;

/// `list` is a `list` pattern, or a definition's body that only a list can use.
pub fn lower(schema: &mut Schema, cache: &mut DataCache, list: PatternId) -> SimpleTypeId {
    let span = schema.grammar[list].span;
    let mut items = Items::default();
    let term = items.term(&schema.grammar, list);
    let (item, facets) = match term {
        Some(Term::EMPTY) => return blank(schema, span),
        Some(term) => {
            let facets = facets(&schema.grammar, &mut cache.values, &mut items, term);
            (item_type(schema, cache, &items, list), facets)
        }
        None => (alloc(schema, SimpleTypeKind::Restriction(Builtin::Token.into()), span), Err(OverBudget)),
    };
    let ListFacets { length, pattern, excess } = facets.unwrap_or(ListFacets {
        length: Occurs::ZERO_OR_MORE,
        pattern: None,
        excess: Some(Excess { text: None, over_budget: true }),
    });
    let lowered =
        alloc(schema, SimpleTypeKind::List { item, length, pattern: pattern.map(Into::into) }, span);
    let Some(Excess { text, over_budget }) = excess else { return lowered };
    let witness = text.map(|text| Witness { text: Some(text.into()), ..Witness::default() });
    lose(schema, lowered, Loss { witness, over_budget, ..Loss::new(LossKind::ListItems, span, vec![list]) })
}

fn item_type(schema: &mut Schema, cache: &mut DataCache, items: &Items, list: PatternId) -> SimpleTypeId {
    let members = items.atoms.iter().map(|&atom| lower_simple_type(schema, cache, atom)).collect();
    let item = union(schema, members, schema.grammar[list].span);
    let annotations = inner_annotations(&schema.grammar, items, list);
    annotated(schema, item, &annotations)
}

/// Those of the groups and repetitions between a list and its atoms.
fn inner_annotations(grammar: &CheckedGrammar, items: &Items, pattern: PatternId) -> Annotations {
    let is_data = |part: PatternId| !matches!(grammar[part].kind, PatternKind::Attribute { .. });
    let parts = grammar[pattern]
        .kind
        .children()
        .iter()
        .filter(|&&part| is_data(part) && !items.atoms.contains(&part));
    parts.fold(Annotations::NONE, |all, &part| {
        all.merged(&grammar[part].annotations).merged(&inner_annotations(grammar, items, part))
    })
}

struct ListFacets {
    length: Occurs,
    pattern: Option<String>,
    /// What the length and the pattern wrongly let through.
    excess: Option<Excess>,
}

struct Excess {
    text: Option<String>,
    over_budget: bool,
}

fn facets(
    grammar: &CheckedGrammar,
    values: &mut Values,
    items: &mut Items,
    term: Term,
) -> Result<ListFacets, OverBudget> {
    let lengths = items.of_same_length(term, 1);
    let (length, has_gaps) = measure(&mut items.terms, lengths)?;
    let mut excess = misplaced_items(grammar, values, items, term);
    if excess.is_some()
        && let Some(tokens) = token_patterns(grammar, values, items)
        && let Some(pattern) = list_pattern(&items.terms, term, &tokens)
    {
        return Ok(ListFacets { length, pattern: Some(pattern), excess: None });
    }
    let pattern = has_gaps.then(|| list_pattern(&items.terms, lengths, &[ANY_TOKEN.into()])).flatten();
    if has_gaps && pattern.is_none() {
        excess = excess.or(Some(Excess { text: None, over_budget: true }));
    }
    Ok(ListFacets { length, pattern, excess })
}

/// The range of the lengths of a language over one letter, and whether some within it are missing.
fn measure(terms: &mut Terms, mut term: Term) -> Result<(Occurs, bool), OverBudget> {
    let mut states = IndexSet::<Term, FxBuildHasher>::default();
    while states.insert(term) {
        if states.len() > MAX_LIST_LENGTHS {
            return Err(OverBudget);
        }
        term = terms.derivative(term, 0);
    }
    let allowed: Vec<bool> = states.iter().map(|&state| terms.is_nullable(state)).collect();
    let least = allowed.iter().position(|&allowed| allowed).unwrap_or(0);
    if term == Term::NOTHING {
        let most = allowed.iter().rposition(|&allowed| allowed).unwrap_or(0);
        let length = Occurs { min: least as u32, max: Some(most as u32) };
        return Ok((length, allowed[least..=most].contains(&false)));
    }
    let cycle = states.get_index_of(&term).unwrap_or(0);
    Ok((Occurs { min: least as u32, max: None }, allowed[least.min(cycle)..].contains(&false)))
}

/// A list of an allowed length whose items have the wrong types for their places, if there may be one.
fn misplaced_items(
    grammar: &CheckedGrammar,
    values: &mut Values,
    items: &mut Items,
    term: Term,
) -> Option<Excess> {
    if items.atoms.len() == 1 {
        return None;
    }
    let classes = items.classes(grammar, values);
    let (wide, narrow) = (items.of_same_length(term, classes.len()), items.over_classes(term, &classes));
    let Ok(word) = items.terms.excess(wide, narrow) else {
        return Some(Excess { text: None, over_budget: true });
    };
    let token = |class: Letter| {
        classes[class as usize].sample.as_deref().filter(|text| WhiteSpace::tokens(text).count() == 1)
    };
    let text = word?.into_iter().map(token).collect::<Option<Vec<_>>>().map(|tokens| tokens.join(" "));
    Some(Excess { text, over_budget: false })
}
