//! `allow-nil`: makes the elements nillable that may have `xsi:nil`.
//!
//! Needs merged elements, whose contents lack the branches that `nillable` stands for. An XSD validator
//! then allows `xsi:nil="true"` exactly where there is no content, and `false` wherever it allows the
//! element without the attribute. A loss is recorded if the source says anything else.
//!
//! ```text
//! element e { attribute xsi:nil { "true" } | xsd:int }
//!
//! type #1 = (); xs:int            type #1 = xs:int
//!                                     nillable
//!                                     loses xsi-nil
//! ```

use crate::analysis::xsi::{NilCases, Nils, is_mentioned, mentions};
use crate::ir::intermediate::{Loss, LossKind, Schema};
use crate::ir::simplified::content_of;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    if !is_mentioned(&schema.grammar, "nil") {
        return;
    }
    let mut nils = Nils::default();
    for (type_id, _) in schema.live().types {
        let grammar = &schema.grammar;
        let contents: Vec<_> = schema[type_id].sources.iter().map(|&id| content_of(grammar, id)).collect();
        let Some(first) = mentions(grammar, &contents, "nil").first().map(|found| found.attribute) else {
            continue;
        };
        let cases = contents.iter().map(|&id| nils.of(grammar, id)).fold(NilCases::default(), NilCases::or);
        let span = grammar[first].span;
        for kind in differences(cases) {
            let loss = schema.losses.alloc(Loss::new(kind, span, vec![first]));
            schema.types[type_id].add_losses(&[loss]);
        }
        schema.types[type_id].xsi.nillable = true;
        schema.drop_void_attributes(type_id);
    }
}

fn differences(cases: NilCases) -> impl Iterator<Item = LossKind> {
    let NilCases { absent, is_true, is_false, has_fine_print } = cases;
    // The content is that of all branches, apart from those that only an empty nil element takes.
    let is_widened = has_fine_print
        || !is_true.empty
        || absent != is_false
        || !absent.empty && !absent.filled
        || is_true.filled && !absent.filled;
    [(is_true.filled, LossKind::NilWithContent), (is_widened, LossKind::Nil)]
        .into_iter()
        .filter_map(|(holds, kind)| holds.then_some(kind))
}
