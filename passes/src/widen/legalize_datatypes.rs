//! `legalize-datatypes`: rewrites what RELAX NG allows of a datatype and XSD does not.
//!
//! Afterwards the facets of a restriction agree with each other, every processor reads its patterns,
//! no list has a list for an item, and nothing needs a notation or an entity to be declared.
//!
//! ```text
//! xs:string { minLength = "1" length = "2" }      xs:string { length = "2" }
//! list of xs:NMTOKENS                             list of xs:NMTOKEN
//! xs:NOTATION                                     xs:QName
//! ```

use thin_vec::thin_vec;

use super::simple_types::{Used, Variants};
use crate::ir::intermediate::{Schema, SimpleTypeId, SimpleTypeKind};
use crate::support::datatypes::regex::NOTHING;
use crate::support::datatypes::{Builtin, Datatype, Facet, FacetKind, legal_facets};
use crate::support::options::XsdVersion;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let mut items = Variants::new(as_item);
    for id in Used::of(schema).simple_types {
        match &mut schema.simple_types[id].kind {
            SimpleTypeKind::Restriction(datatype) => {
                if !datatype.facets.is_empty() {
                    let base = datatype.base;
                    *datatype =
                        legal_facets(datatype).map_or_else(no_value, |facets| Datatype { base, facets });
                }
                // xmlschema, one of the few XSD 1.1 validators, takes `1 2` for the decimal 12.
                if session.options.xsd_version == XsdVersion::V1_1
                    && datatype.base == Builtin::Decimal
                    && datatype.facets.iter().all(|facet| facet.kind != FacetKind::Pattern)
                {
                    datatype.facets.push(Facet::new(FacetKind::Pattern, r"\S+"));
                }
                if datatype.base == Builtin::Notation {
                    datatype.base = Builtin::QName;
                }
            }
            kind @ SimpleTypeKind::Enumeration(Builtin::Notation, _) => kind.rebase(Builtin::QName),
            kind @ SimpleTypeKind::Enumeration(Builtin::Entity | Builtin::Entities, _) => {
                kind.rebase(Builtin::Token)
            }
            SimpleTypeKind::List { .. } => items.apply_inside(schema, id),
            _ => {}
        }
    }
}

fn no_value() -> Datatype {
    Datatype { base: Builtin::String, facets: thin_vec![Facet::new(FacetKind::Pattern, NOTHING)] }
}

/// An item is one token, so a built-in list type there is a list of one.
fn as_item(schema: &mut Schema, id: SimpleTypeId) -> Option<SimpleTypeKind> {
    let item = schema[id].kind.base()?.item()?;
    let mut kind = schema[id].kind.clone();
    let SimpleTypeKind::Restriction(datatype) = &mut kind else {
        kind.rebase(Builtin::Token);
        return Some(kind);
    };
    let lengths = datatype.facets.extract_if(.., |facet| facet.kind != FacetKind::Pattern);
    let refusals = lengths.filter(|facet| !facet.kind.allows(Some(1).cmp(&facet.count()))).count();
    datatype.base = item;
    Some(if refusals == 0 { kind } else { SimpleTypeKind::Restriction(no_value()) })
}
