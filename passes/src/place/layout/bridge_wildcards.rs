//! `bridge-wildcards`: moves each negative wildcard to a file in which XSD 1.0 can say it.
//!
//! The only negation is `##other`, which leaves out the file's own namespace and the null namespace.
//! Afterwards, in XSD 1.0, every negative wildcard is `##any` or the `##other` of its file.
//!
//! ```text
//! type t = { any not(p) }    =>    type t = { group p:other-element | any (local) }
//!                                  group p:other-element = any not(p local)
//! ```

use rustc_hash::FxHashMap;

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::query::other_than;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{AttributeUse, AttributeUseKind, Compositor, Particle, ParticleTerm, SchemaSet};
use crate::support::annotations::Annotations;
use crate::support::names::{Namespaces, Symbol, Wildcard};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    if !set.has_wildcards() {
        return;
    }
    let mut negative = Vec::new();
    set.walk_all(|root, node| {
        if let Some(Namespaces::AllBut(list)) = set.wildcard(node).map(|wildcard| &wildcard.namespaces)
            && let Some(&left_out) = list.last()
        {
            negative.push((node, set.name_of(root).namespace, left_out, !list.contains(&Symbol::EMPTY)));
        }
    });
    let (mut groups, mut attribute_groups) = (FxHashMap::default(), FxHashMap::default());
    for (node, here, left_out, allows_local) in negative {
        let other = Wildcard::of(other_than(left_out));
        match node {
            XsdNode::Particle(id) => {
                let span = set[id].span;
                let mut term = ParticleTerm::Any(other);
                if left_out != here {
                    term = ParticleTerm::Group(*groups.entry(left_out).or_insert_with(|| {
                        let section = set.principal(left_out);
                        let global = set.invent(Space::Group, section, "other-element");
                        set.add_group(global, Particle::once(term, span))
                    }));
                }
                if allows_local {
                    let local = ParticleTerm::Any(Wildcard::of(Namespaces::Only(vec![Symbol::EMPTY])));
                    let parts = [term, local].map(|term| set.particles.alloc(Particle::once(term, span)));
                    term = ParticleTerm::Model(Compositor::Choice, parts.into());
                }
                set[id].term = term;
            }
            XsdNode::AttributeUse(id) if left_out != here => {
                let (kind, span) = (AttributeUseKind::Any(other), set[id].span);
                set[id].kind =
                    AttributeUseKind::Group(*attribute_groups.entry(left_out).or_insert_with(|| {
                        let section = set.principal(left_out);
                        let global = set.invent(Space::AttributeGroup, section, "other-attributes");
                        set.add_attribute_group(
                            global,
                            AttributeUse { kind, span, annotations: Annotations::NONE },
                        )
                    }));
            }
            _ => {}
        }
    }
}
