//! `count-children`: in XSD 1.0, states with `xs:key` and `xs:unique` the counts that a content model has lost.
//!
//! Needs the final content models and simple types. Afterwards a type that its keys make exact has no
//! loss of order, and the loss of an interleave names only the children that are still loose.
//!
//! ```text
//! type #1 = (name#2 | cpu#3 | host#4)*        type #1 = (name#2 | cpu#3 | host#4)*
//!     loses interleave: name cpu                  exactly one of name
//!                                                 at most one of cpu/@id
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::child_counts::Counter;
use crate::analysis::models::Models;
use crate::ir::intermediate::*;
use crate::support::language::{Count, Term};
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    if !schema.losses.values().any(|loss| loss.kind.is_about_order()) {
        return;
    }
    let (mut models, mut counter) = (Models::default(), Counter::new(schema, session.options));
    // Several types may share a loss, and have different keys.
    let mut loose: FxHashMap<LossId, FxHashSet<QName>> = FxHashMap::default();
    for (type_id, _) in schema.live().types {
        let is_about_order = |&loss: &LossId| schema[loss].kind.is_about_order();
        let losses: Vec<LossId> = schema[type_id].losses.iter().copied().filter(is_about_order).collect();
        let Some(particle) = schema[type_id].content.particle().filter(|_| !losses.is_empty()) else {
            continue;
        };
        let written = models.term(schema, particle);
        let mut counts = counter.counts(schema, &mut models, type_id).to_vec();
        counts.retain(|count| models.terms.count(written, &count.letters) != count.occurs());
        add_keys(schema, &mut models, &mut counter, type_id, &counts);

        let source = models.of_sources(schema, type_id, session.options.target);
        let uncounted = models.terms.uncounted(source, &counts);
        let remaining = if counts.is_empty() {
            losses.iter().map(|&loss| (loss, schema[loss].names.clone())).collect()
        } else if models.adds_nothing(written, uncounted) {
            Vec::new()
        } else {
            still_loose(schema, &mut models, &losses, uncounted)
        };
        let is_kept = |loss: &LossId| !losses.contains(loss) || remaining.iter().any(|own| own.0 == *loss);
        schema.types[type_id].losses.retain(is_kept);
        remaining.into_iter().for_each(|(loss, names)| loose.entry(loss).or_default().extend(names));
    }
    for (loss, names) in loose {
        schema.losses[loss].names.retain(|name| names.contains(name));
    }
}

fn add_keys(schema: &mut Schema, models: &mut Models, counter: &mut Counter, id: TypeId, counts: &[Count]) {
    let children = Children::of_type(schema, id);
    let place = |name: &QName| children.declared.get_index_of(name);
    for count in counts {
        let mut names = models.alphabet.names(&count.letters);
        names.sort_by_key(place);
        let fields: Vec<Field> =
            names.iter().flat_map(|&name| counter.fields_of_child(schema, models, &children, name)).collect();
        schema.types[id].keys.push(ChildKey { children: names, required: count.required, fields });
    }
    schema.types[id].keys.sort_by_key(|key| place(&key.children[0]));
}

/// The losses of a type that is not exact, each with the names that it still concerns.
fn still_loose(
    schema: &Schema,
    models: &mut Models,
    losses: &[LossId],
    uncounted: Term,
) -> Vec<(LossId, Vec<QName>)> {
    let constrained = models.terms.constrained_letters(uncounted);
    let names: FxHashSet<QName> = models.alphabet.names(&constrained).into_iter().collect();
    let is_interleave = |loss: LossId| schema[loss].kind == LossKind::Interleave;
    let concerned = |&loss: &LossId| {
        let own = schema[loss].names.iter().copied();
        (loss, own.filter(|name| !is_interleave(loss) || names.contains(name)).collect())
    };
    let mut remaining: Vec<(LossId, Vec<QName>)> = losses.iter().map(concerned).collect();
    let is_won_back =
        |(loss, names): &(LossId, Vec<QName>)| names.is_empty() && !schema[*loss].names.is_empty();
    // A loss does not list its wildcards.
    if names.len() == constrained.len() && !remaining.iter().all(is_won_back) {
        remaining.retain(|loss| !is_won_back(loss));
    }
    remaining
}
