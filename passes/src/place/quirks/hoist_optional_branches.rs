//! `hoist-optional-branches`: in XSD 1.1, makes a choice optional instead of the elements in it.
//!
//! xmlschema lets an optional element in a choice repeat, and so accepts `a, a` for `a? | b`. Needs shaped
//! particles. A choice that repeats anyway stays as it is.
//!
//! ```text
//! type t = { (a? | b) }         =>    type t = { (a | b)? }
//! group g = (a? | b? | c+)            group g = ((a | b | c+)?)
//! ```

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Compositor, Occurs, Particle, ParticleTerm, SchemaSet};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let mut choices = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Particle(id) = node
            && matches!(set[id].term, ParticleTerm::Model(Compositor::Choice, _))
            && set[id].occurs.max == Some(1)
        {
            choices.push((id, matches!(root, Component::Group(group) if set[group].particle == id)));
        }
    });
    for (choice, is_whole_group) in choices {
        let mut optional = set[choice].term.parts().to_vec();
        optional.retain(|&branch| is_optional_child(&set[branch]));
        if optional.is_empty() {
            continue;
        }
        optional.into_iter().for_each(|branch| set[branch].occurs = Occurs::ONCE);
        set[choice].occurs = Occurs::OPTIONAL;
        // The model group of a definition must occur once.
        if is_whole_group {
            set[choice] = set.wrapped(set[choice].clone());
        }
    }
}

fn is_optional_child(branch: &Particle) -> bool {
    branch.occurs == Occurs::OPTIONAL
        && matches!(branch.term, ParticleTerm::Element(_) | ParticleTerm::Any(_))
}
