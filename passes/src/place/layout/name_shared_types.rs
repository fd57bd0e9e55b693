//! `name-shared-types`: names each type that would otherwise be written more than once.
//!
//! Same-named elements of one content model need one named type, a recursive type cannot be written
//! without a name, and neither can the base of an extension. Needs the global elements. Afterwards the
//! text of each top-level component is a tree, apart from local elements that several particles use.
//!
//! ```text
//! group g = element a: { b }, element a: { b }    =>    group g = element a: g.a.type, element a: g.a.type
//!                                                       type g.a.type = { b }
//! ```

use crate::ir::xsd::query::shared_types;
use crate::ir::xsd::{Component, SchemaSet, TypeId};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let bases = set.types.values().filter_map(|one| set.anonymous(one.complex()?.content.base()?));
    let named_in_documents = set.elements.values().filter(|element| !element.xsi_types.is_empty());
    let mut bases: Vec<TypeId> = bases
        .chain(named_in_documents.flat_map(|one| one.typing.types()).filter_map(|one| set.anonymous(one)))
        .collect();
    if !bases.is_empty() {
        // A name would bring back what only a removed group used.
        let start = set.start.iter().map(|&id| Component::Element(id));
        let written = set.reach(set.components().chain(start).collect());
        bases.retain(|&id| written.contains(&Component::Type(id)));
    }
    for id in shared_types(set).into_iter().chain(bases) {
        if set[id].global.is_none() {
            set.name_type(id);
        }
    }
}
