//! A `list` as a list type. XSD gives all items one type, so the rest is said by lengths and a pattern.
//!
//! `list { xsd:int, xsd:int, xsd:int? }` has a length of 2 to 3. `list { xsd:int, ("mm" | "pt") }` has
//! items of either type, a length of 2, and the pattern `[+\-]?[0-9]+ (mm|pt)`.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::list_patterns::{ANY_TOKEN, list_pattern, token_patterns};
use super::{DataCache, alloc, annotated, blank, lose, lower_simple_type, union};
use crate::analysis::values::Items;
use crate::ir::intermediate::{Loss, LossKind, Schema, SimpleTypeId, SimpleTypeKind};
use crate::ir::simplified::{CheckedGrammar, PatternId, PatternKind};
use crate::support::annotations::Annotations;
use crate::support::answer::Answer;
use crate::support::budgets::MAX_LIST_LENGTHS;
use crate::support::datatypes::{Builtin, TextSet};
use crate::support::language::{OverBudget, Term, Terms};
use crate::support::occurs::Occurs;

/// `list` is a `list` pattern, or a definition's body that only a list can use.
pub fn lower(schema: &mut Schema, cache: &mut DataCache, list: PatternId) -> SimpleTypeId {
    let span = schema.grammar[list].span;
    let mut items = Items::default();
    let term = items.term(&schema.grammar, list);
    let (item, facets) = match term {
        Some(Term::EMPTY) => return blank(schema, span),
        Some(term) => {
            let facets = facets(&schema.grammar, cache, &mut items, list, term);
            (item_type(schema, cache, &items, list), facets)
        }
        None => (alloc(schema, SimpleTypeKind::Restriction(Builtin::Token.into()), span), Err(OverBudget)),
    };
    let ListFacets { length, pattern, excess, over_budget } = facets.unwrap_or(ListFacets {
        length: Occurs::ZERO_OR_MORE,
        pattern: None,
        excess: Answer::Unknown,
        over_budget: true,
    });
    let lowered =
        alloc(schema, SimpleTypeKind::List { item, length, pattern: pattern.map(Into::into) }, span);
    lose(schema, lowered, Loss { over_budget, ..Loss::new(LossKind::ListItems, span, vec![list]) }, excess)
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
    /// A list that the length and the pattern wrongly let through.
    excess: Answer<Rc<str>>,
    over_budget: bool,
}

fn facets(
    grammar: &CheckedGrammar,
    cache: &mut DataCache,
    items: &mut Items,
    list: PatternId,
    term: Term,
) -> Result<ListFacets, OverBudget> {
    let lengths = items.lengths(term);
    let (length, has_gaps) = measure(&mut items.terms, lengths)?;
    let pattern = has_gaps.then(|| list_pattern(&items.terms, lengths, &[ANY_TOKEN.into()])).flatten();
    let over_budget = has_gaps && pattern.is_none();
    let excess = if items.atoms.len() == 1 && !over_budget {
        Answer::None
    } else {
        // Each atom is taken as the source has it, since what its own type lets through is its own loss.
        let texts = &mut cache.texts;
        let atoms: Vec<TextSet> = items.atoms.iter().map(|&atom| texts.of_data(grammar, atom)).collect();
        let item = texts.sets.union(&atoms);
        let (written, source) =
            (texts.of_list_type(item, length, pattern.as_deref()), texts.of_list(grammar, list));
        texts.sets.find(written, &[source])
    };
    if excess != Answer::None
        && let Some(tokens) = token_patterns(grammar, &mut cache.values, items)
        && let Some(pattern) = list_pattern(&items.terms, term, &tokens)
    {
        return Ok(ListFacets { length, pattern: Some(pattern), excess: Answer::None, over_budget: false });
    }
    Ok(ListFacets { length, pattern, excess, over_budget })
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
