//! Every element type with what it loses, in terms of the source alone. So two conversions of one schema can
//! be compared.

use indexmap::IndexSet;
use rng2xsd_diagnostics::Span;
use rustc_hash::FxHashMap;

use super::exactness::remaining_losses;
use crate::ir::legal::{ElementId, LossId, TypeId};
use crate::ir::rules::Explained;
use crate::ir::simplified::Grammar;

/// The place and the code of a warning.
pub type Cause = (Span, &'static str);

#[derive(Clone, Default)]
pub struct Inventory {
    /// Those that the tally counts.
    pub types: Vec<ElementType>,
    /// The losses that belong to no element.
    pub loose: Vec<Cause>,
    /// For the place of a loss, the text from there to the last pattern inside it.
    pub extents: FxHashMap<Span, Span>,
    /// For the namespaces of elements, the prefix that the source gives to each, if any.
    pub prefixes: FxHashMap<String, String>,
}

#[derive(Clone)]
pub struct ElementType {
    pub names: Vec<String>,
    /// The places of its `element` patterns.
    pub sources: Vec<Span>,
    pub losses: Vec<Cause>,
    /// Those of them that no Schematron rule wins back either.
    pub uncovered: Vec<Cause>,
}

impl Inventory {
    /// It needs the rules in their final form, since several passes withdraw some.
    pub fn of(schema: &Explained) -> Inventory {
        let cause = |loss: LossId| (schema[loss].span, schema[loss].kind.code().name);
        let mut names: FxHashMap<TypeId, IndexSet<_>> = FxHashMap::default();
        schema.elements.values().for_each(|one| _ = names.entry(one.type_id).or_default().insert(one.name));
        let element_type = |(type_id, element): (TypeId, ElementId)| {
            let causes = |keep: &dyn Fn(&LossId) -> bool| {
                let losses = remaining_losses(schema, type_id).filter(keep);
                losses.map(cause).collect::<IndexSet<_>>().into_iter().collect()
            };
            // The type of an alternative has no element of its own.
            let own = names.get(&schema.elements[element].type_id).into_iter().flatten();
            ElementType {
                names: own.map(|&name| schema.show_name(name)).collect(),
                sources: schema[type_id].sources.iter().map(|&source| schema.grammar[source].span).collect(),
                losses: causes(&|_| true),
                uncovered: causes(&|&loss| !schema.constraints.covers(type_id, loss)),
            }
        };
        let types: Vec<ElementType> = schema.reachable().types.into_iter().map(element_type).collect();
        let loose: Vec<Cause> = schema.loose_losses.iter().map(|&loss| cause(loss)).collect();
        let places = types.iter().flat_map(|one| &one.losses).chain(&loose).map(|&(span, _)| span);
        let prefixes = schema.elements.values().filter_map(|element| {
            let prefix = schema.grammar.shown_prefixes().declared(element.name.namespace)?;
            Some((schema.names[element.name.namespace].to_owned(), prefix.to_owned()))
        });
        Inventory { extents: extents(&schema.grammar, places), prefixes: prefixes.collect(), types, loose }
    }
}

fn extents(grammar: &Grammar, places: impl Iterator<Item = Span>) -> FxHashMap<Span, Span> {
    let mut extents: FxHashMap<Span, Span> = places.map(|span| (span, span)).collect();
    for (id, pattern) in grammar.patterns.iter() {
        if let Some(extent) = extents.get_mut(&pattern.span) {
            let inner = grammar.descendants(id).map(|inner| grammar[inner].span);
            *extent = inner.fold(*extent, |all, span| all.extended_to(span).unwrap_or(all));
        }
    }
    extents
}
