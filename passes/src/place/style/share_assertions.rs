//! `share-assertions`: in XSD 1.1, writes the assertions of one definition once, in a type that others extend.
//!
//! Needs every type to have its final base and content. An extension inherits assertions, so afterwards the
//! same elements are valid. A type has one base, so it shares only the assertions that save the most.
//!
//! ```text
//! element a: { p*; assert linking }          type linking.rules = { assert linking }
//! element b: { q*; assert linking }    =>    element a: { extends linking.rules; p* }
//! element c: { r*; assert linking }          ...
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Assertion, ComplexType, Component, Content, SchemaSet, Type, TypeId, TypeKind, TypeRef,
};
use crate::support::collections::grouped;
use crate::support::names::Symbol;
use crate::support::session::Session;

/// For fewer, the extensions take more lines than they save.
const FEWEST_USERS: usize = 3;

/// Types that agree in this can extend one type.
#[derive(PartialEq, Eq, Hash)]
struct Base {
    namespace: Symbol,
    content: Content,
    source: Symbol,
    assertions: Vec<Assertion>,
}

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let mut candidates = Vec::from_iter(grouped(possible_bases(set)));
    candidates.sort_by_key(|(base, users)| std::cmp::Reverse(base.assertions.len() * users.len()));
    let mut served = FxHashSet::default();
    for (base, mut users) in candidates {
        users.retain(|user| !served.contains(user));
        if users.len() >= FEWEST_USERS {
            extend(set, base, &users);
            served.extend(users);
        }
    }
}

fn possible_bases(set: &SchemaSet) -> Vec<(Base, TypeId)> {
    let mut found = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Type(id)) = node
            && let Some(ComplexType { content, assertions, open_content: None, .. }) = set[id].complex()
            && !set.is_external(root)
        {
            // Any content may extend an empty one.
            let content = match *content {
                Content::Elements { base, mixed, .. } => {
                    Content::Elements { base, particle: None, mixed: mixed && base.is_some() }
                }
                simple => simple,
            };
            let namespace = set.name_of(root).namespace;
            let by_source = grouped(assertions.iter().filter_map(|one| Some((one.source?, one.clone()))));
            found.extend(
                by_source
                    .into_iter()
                    .map(|(source, assertions)| (Base { namespace, content, source, assertions }, id)),
            );
        }
    });
    found
}

fn extend(set: &mut SchemaSet, Base { namespace, content, source, assertions }: Base, users: &[TypeId]) {
    let home = set.principal(namespace);
    let kind =
        TypeKind::Complex(ComplexType { content, assertions: assertions.into(), ..ComplexType::default() });
    let shared = set.types.alloc(Type::new(kind, home, set[users[0]].span));
    let global = set.invent(Space::Type, home, &format!("{}.rules", &set.names[source]));
    set.place(Component::Type(shared), global);
    for &user in users {
        let TypeKind::Complex(complex) = &mut set[user].kind else { continue };
        complex.assertions.retain(|assertion| assertion.source != Some(source));
        match &mut complex.content {
            Content::Simple(base) => *base = TypeRef::Defined(shared),
            Content::Elements { base, .. } => *base = Some(shared),
        }
    }
}
