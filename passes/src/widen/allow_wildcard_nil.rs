//! `allow-wildcard-nil`: makes an element nillable if a wildcard allows `xsi:nil` on it, and that costs nothing.
//!
//! A validator never leaves `xsi:nil` to a wildcard. It rejects the attribute unless the element is nillable, and a
//! nillable element may always be empty. So the pass takes only elements that the source lets be empty. Needs the
//! final keys and losses. One note says what validators still reject, since a warning would list nearly every element
//! of a schema that allows foreign attributes.
//!
//! ```text
//! type #1 = @*; text         =>    type #1 = @*; text
//! type #2 = @*; xs:int                 nillable
//!                                  type #2 = @*; xs:int
//! ```

use rng2xsd_diagnostics::codes::approximation::XSI_NIL;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::analysis::wildcard_nil::WildcardNils;
use crate::analysis::xsi::{Contents, Nils};
use crate::ir::intermediate::{Children, Field, Schema, TypeId};
use crate::ir::simplified::content_of;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let grammar = schema.grammar.clone();
    let Some(mut wildcards) = WildcardNils::of(&grammar) else { return };
    let (types, mut nils, mut first_rejected) = (schema.live().types, Nils::default(), None);
    let unfit = unfit_types(schema, types.iter().map(|&(id, _)| id));
    for (id, _) in types {
        let own = &schema[id];
        let contents = || own.sources.iter().map(|&source| content_of(&grammar, source));
        let Some(wildcard) =
            contents().find_map(|content| wildcards.first(content)).filter(|_| !own.xsi.nillable)
        else {
            continue;
        };
        let Contents { empty, filled } = contents()
            .map(|content| nils.of(&grammar, content).absent)
            .fold(Contents::default(), Contents::or);
        // Generators wrap a nillable element in a further class, and validators fail on the assertions of a nil one.
        let is_costly = session.options.target.serves_generators()
            || session.options.target.has_assertions() && !own.losses.is_empty();
        let is_nillable = empty
            && !is_costly
            && !unfit.contains(&id)
            && contents().all(|content| wildcards.always_allows(content));
        if filled || !is_nillable {
            first_rejected = first_rejected.into_iter().chain([grammar[wildcard].span]).min();
        }
        schema.types[id].xsi.nillable = is_nillable;
    }
    session.diagnostics.extend(first_rejected.map(note));
}

/// The types whose value is the field of a key, which a nil element lacks, and those that `xs:alternative` involves.
fn unfit_types(schema: &Schema, types: impl Iterator<Item = TypeId>) -> FxHashSet<TypeId> {
    let mut unfit = FxHashSet::default();
    for id in types {
        let fields =
            schema[id].keys.iter().flat_map(|key| &key.fields).filter(|field| field.attribute.is_none());
        let end_of = |field: &Field| {
            field
                .elements
                .iter()
                .try_fold(id, |parent, &name| Children::of_type(schema, parent).type_of(name))
        };
        unfit.extend(fields.filter_map(end_of));
        unfit.extend(schema[id].alternatives.iter().flat_map(|alternative| [id, alternative.type_id]));
    }
    unfit
}

fn note(wildcard: Span) -> Diagnostic {
    Diagnostic::note(&XSI_NIL, "the XSD rejects some uses of `xsi:nil` that a wildcard allows")
        .with_label(wildcard, "this also matches `xsi:nil`")
        .with_note(
            "a validator allows it only on a `nillable` element, and the value true only without content",
        )
        .with_help("leave `xsi:nil` out of the wildcard, or name it where documents need it")
}
