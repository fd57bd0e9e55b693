//! `select-substitution-groups`: turns a choice of global elements into an abstract element.
//!
//! An element has one head, so the first definition that lists it wins. The head's name must be no
//! element's, and no wildcard beside a use of it may match that name. Needs the global elements.
//!
//! ```text
//! group inline = em | code      =>    abstract element inline
//! element p: { group inline* }        element em substitutes inline
//!                                     element code substitutes inline
//!                                     element p: { inline* }
//! ```
//!
//! It does not run for code generators, which bind an abstract element to an untyped property.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Component, Compositor, Element, ElementId, Group, GroupId, Occurs, OrderedMap, Particle, ParticleId,
    ParticleTerm, SchemaSet, Typing,
};
use crate::support::annotations::Annotations;
use crate::support::budgets::MAX_SUBSTITUTION_DEPTH;
use crate::support::names::{QName, Wildcard};
use crate::support::options::ProcessContents;
use crate::support::quirks::structures as quirks;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let options = session.options;
    let mut selector = Selector {
        enabled: !options.disable_abstract_elements,
        max_depth: if options.target.avoids(quirks::REFUSES_NESTED_HEADS) {
            1
        } else {
            MAX_SUBSTITUTION_DEPTH
        },
        element_names: set.elements.values().map(|element| element.name).collect(),
        beside_wildcard: beside_wildcards(set, options.any_process_contents),
        heads: ArenaMap::default(),
        set,
    };
    for component in selector.set.components().collect::<Vec<_>>() {
        if let Component::Group(group) = component {
            selector.head(group);
        }
    }
    let heads = selector.heads;
    set.replace_group_references(|group| Some(heads.get(group)?.as_ref()?.element));
}

#[derive(Clone, Copy)]
struct Head {
    element: ElementId,
    depth: u32,
}

struct Selector<'a> {
    set: &'a mut SchemaSet,
    enabled: bool,
    max_depth: u32,
    element_names: FxHashSet<QName>,
    beside_wildcard: FxHashSet<GroupId>,
    heads: ArenaMap<GroupId, Option<Head>>,
}

/// What a choice holds.
#[derive(Default)]
struct Members {
    elements: Vec<(ElementId, Annotations)>,
    depth: u32,
    annotations: Annotations,
}

impl Selector<'_> {
    fn head(&mut self, group: GroupId) -> Option<Head> {
        if let Some(&known) = self.heads.get(group) {
            return known;
        }
        let head = self.try_to_make_head(group);
        self.heads.insert(group, head);
        head
    }

    fn try_to_make_head(&mut self, group: GroupId) -> Option<Head> {
        let Group { global, particle, .. } = self.set[group];
        let name = self.set.name_of(Component::Group(group));
        if !self.set[global.section].abstract_elements.unwrap_or(self.enabled)
            || self.element_names.contains(&name)
            || self.beside_wildcard.contains(&group)
        {
            return None;
        }
        let mut members = Members { annotations: self.set[group].annotations.clone(), ..Members::default() };
        self.collect(particle, &mut members)?;
        let Members { elements, depth, annotations } = members;
        let set = &mut *self.set;
        let is_hidden_from =
            |member: &Element| quirks::cannot_find_head(name.namespace, member.name.namespace);
        let cannot_join = |&(id, _): &(ElementId, _)| {
            set[id].head.is_some() || is_hidden_from(&set[id]) || set.is_external(Component::Element(id))
        };
        if elements.len() < 2 || depth >= self.max_depth || elements.iter().any(cannot_join) {
            return None;
        }
        let (home, span, typing, constraints) =
            (global.section, set[particle].span, Typing::Abstract(None), ThinVec::new());
        let element = set.elements.alloc(Element {
            name,
            global: None,
            home,
            typing,
            nillable: false,
            xsi_types: ThinVec::new(),
            head: None,
            constraints,
            span,
            annotations,
        });
        set.remove(Component::Group(group));
        set.place(Component::Element(element), global);
        set.move_to_front(Component::Element(element));
        for (member, annotations) in elements {
            set[member].head = Some(element);
            set[member].annotations.absorb(&annotations);
        }
        Some(Head { element, depth: depth + 1 })
    }

    /// Fails unless the particle is a choice of global elements and heads.
    fn collect(&mut self, id: ParticleId, members: &mut Members) -> Option<()> {
        let Particle { term, occurs: Occurs::ONCE, annotations, .. } = self.set[id].clone() else {
            return None;
        };
        match term {
            ParticleTerm::Element(element) if self.set[element].global.is_some() => {
                members.elements.push((element, annotations));
            }
            ParticleTerm::Group(group) => {
                let head = self.head(group)?;
                members.depth = members.depth.max(head.depth);
                members.elements.push((head.element, annotations));
            }
            ParticleTerm::Model(Compositor::Choice, parts) => {
                members.annotations.absorb(&annotations);
                parts.into_iter().try_for_each(|part| self.collect(part, members))?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// The groups whose name, as an element's, a wildcard would compete for or look up.
fn beside_wildcards(set: &SchemaSet, process_contents: ProcessContents) -> FxHashSet<GroupId> {
    if !set.has_wildcards()
        && set.types.values().all(|own| own.complex().is_none_or(|own| own.open_content.is_none()))
    {
        return FxHashSet::default();
    }
    let mut finder = WildcardFinder { set, in_group: ArenaMap::default() };
    let mut models: OrderedMap<&Wildcard, Vec<ParticleId>> = OrderedMap::default();
    set.walk_all(|_, node| {
        let (particles, mut wildcards) = match node {
            XsdNode::Component(Component::Group(id)) => (vec![set[id].particle], Vec::new()),
            XsdNode::Component(Component::Type(id)) => {
                (set.particles_of(id), Vec::from_iter(set.wildcard(node)))
            }
            _ => return,
        };
        particles.iter().for_each(|&particle| finder.collect(particle, &mut wildcards));
        for wildcard in wildcards {
            models.entry(wildcard).or_default().extend(&particles);
        }
    });
    let mut blocked = FxHashSet::default();
    for (wildcard, mut pending) in models {
        let mut beside = FxHashSet::default();
        if process_contents != ProcessContents::Skip {
            beside.extend(set.groups.iter().map(|(group, _)| group));
        }
        while let Some(particle) = pending.pop() {
            match &set[particle].term {
                ParticleTerm::Group(group) if beside.insert(*group) => pending.push(set[*group].particle),
                term => pending.extend(term.parts()),
            }
        }
        blocked.extend(
            beside.into_iter().filter(|&group| wildcard.contains(set.name_of(Component::Group(group)))),
        );
    }
    blocked
}

struct WildcardFinder<'a> {
    set: &'a SchemaSet,
    in_group: ArenaMap<GroupId, Vec<&'a Wildcard>>,
}

impl<'a> WildcardFinder<'a> {
    fn collect(&mut self, id: ParticleId, found: &mut Vec<&'a Wildcard>) {
        let set = self.set;
        let mut add = |wildcard| {
            if !found.contains(&wildcard) {
                found.push(wildcard);
            }
        };
        match &set[id].term {
            ParticleTerm::Element(_) => {}
            ParticleTerm::Any(wildcard) => add(wildcard),
            ParticleTerm::Model(_, parts) => parts.iter().for_each(|&part| self.collect(part, found)),
            ParticleTerm::Group(group) => {
                if !self.in_group.contains_idx(*group) {
                    let mut inner = Vec::new();
                    self.collect(set[*group].particle, &mut inner);
                    self.in_group.insert(*group, inner);
                }
                self.in_group[*group].iter().copied().for_each(add);
            }
        }
    }
}
