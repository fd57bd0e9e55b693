//! `qualify-simple-types`: gives each namespace its own copies of the simple types that have no namespace.
//!
//! A validator may not find those from another namespace. Needs every declaration in its namespace. Afterwards
//! only files without a namespace name such a type. Same-named elements can meet in one content model, so if
//! several namespaces declare an unqualified one alike, all use the first copy.
//!
//! ```text
//! file out.xsd                              file out.xsd
//!   type code = xs:token()                    type code = xs:token()
//! file p.xsd                          =>    file p.xsd
//!   element p:a: { b; @id: code }             element p:a: { b; @id: p:code }
//!                                             type code = xs:token()
//! ```

use rustc_hash::FxHashMap;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, OrderedMap, SchemaSet, TypeRef};
use crate::place::layout::copy_simple_types::{Copier, drop_unused_inventions};
use crate::support::collections::grouped;
use crate::support::names::Symbol;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    if set.principals.len() < 2 || !set.principals.contains_key(&Symbol::EMPTY) {
        return;
    }
    let mut originals = Vec::new();
    for (namespace, users) in users_by_host(set) {
        let section = set.principal(namespace);
        let mut copier = Copier::new(set, Symbol::EMPTY, section);
        users.into_iter().for_each(|user| copier.redirect(user));
        originals.extend(copier.originals());
    }
    originals.sort_unstable();
    originals.dedup();
    drop_unused_inventions(set, originals);
}

/// The components that need a copy, by the namespace that is to hold it.
fn users_by_host(set: &SchemaSet) -> OrderedMap<Symbol, Vec<Component>> {
    let mut users = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(user) = node
            && set.types_used_by(user).into_iter().any(|used| is_unqualified_simple_type(set, used))
        {
            users.push((user, set.name_of(root).namespace));
        }
    });
    let declaration = |user: Component| match user {
        Component::Element(id) if set[id].name.namespace == Symbol::EMPTY => {
            Some((set[id].name, &set[id].typing))
        }
        _ => None,
    };
    let mut first_hosts = FxHashMap::default();
    for &(user, namespace) in users.iter().filter(|(_, namespace)| *namespace != Symbol::EMPTY) {
        if let Some(declaration) = declaration(user) {
            first_hosts.entry(declaration).or_insert(namespace);
        }
    }
    let host = |user, own| declaration(user).and_then(|one| first_hosts.get(&one).copied()).unwrap_or(own);
    let hosted = users.into_iter().map(|(user, namespace)| (host(user, namespace), user));
    grouped(hosted.filter(|&(host, _)| host != Symbol::EMPTY))
}

fn is_unqualified_simple_type(set: &SchemaSet, type_ref: TypeRef) -> bool {
    type_ref.defined().is_some_and(|id| {
        set[id].complex().is_none()
            && set[id].global.is_some_and(|global| set.namespace_of(global.section) == Symbol::EMPTY)
    })
}
