//! `inline-groups`: with `--profile=codegen`, spells out the groups that generators stumble over.
//!
//! xsd.exe refuses a group that reaches itself through an element. xjc names a property after a group
//! that is one element, and loses the children that a type adds to a mixed base. Other groups stay
//! if they are used.
//! Needs the global elements; the types that are then used twice still need names.
//!
//! ```text
//! group g = element a: { group g* }, b    =>    element r: { (element a: #1={ (element a: #1, b)* }, b)* }
//! element r: { group g* }
//! ```

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::xsd::{
    AttributeGroup, AttributeGroupId, AttributeUseId, AttributeUseKind, Component, Element, ElementId, Group,
    GroupId, Occurs, Particle, ParticleId, ParticleTerm, SchemaSet, TypeRef, Typing, UrType,
};
use crate::support::graphs::components;
use crate::support::identifiers::fold;
use crate::support::limits::INLINED_SIZE;
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let recursive = recursive_components(set);
    let used = used_groups(set);
    let is_inlined = |group: GroupId| {
        used.contains(&group)
            && (recursive.contains(&Component::Group(group))
                || set[group].mixed
                || set.sole_element(group).is_some()
                || is_one_wildcard(set, group))
    };
    let groups =
        set.components().filter_map(|one| if let Component::Group(id) = one { Some(id) } else { None });
    let (inlined, mut kept): (Vec<GroupId>, Vec<GroupId>) = groups.partition(|&group| is_inlined(group));
    // A library's groups are all that it has. Elsewhere an unused one would only give unused classes.
    for unused in
        kept.extract_if(.., |group| !used.contains(group) && !set.start.is_empty()).collect::<Vec<_>>()
    {
        set.remove(Component::Group(unused));
    }
    let mut roots: Vec<ParticleId> = kept.iter().map(|&group| set[group].particle).collect();
    roots.extend(set.types.values().filter_map(|one| one.complex()?.content.particle()));

    inlined.iter().for_each(|&group| retire(set, group));
    let alike = names_alike(set);
    let inlined = inlined.into_iter().map(|group| (group, ())).collect();
    let mut inliner = Inliner { set, inlined, recursive, alike };
    for root in roots {
        inliner.set[root] = inliner.copy(root);
        if inliner.set.particles.len() > INLINED_SIZE.maximum {
            return session.report(INLINED_SIZE.exceeded(inliner.set[root].span));
        }
    }
}

/// xsd.exe keeps only one element for a repeated reference to such a group.
fn is_one_wildcard(set: &SchemaSet, group: GroupId) -> bool {
    matches!(set[set[group].particle], Particle { term: ParticleTerm::Any(_), occurs: Occurs::ONCE, .. })
}

/// Those that a global element leads to, or in a library another group.
fn used_groups(set: &SchemaSet) -> FxHashSet<GroupId> {
    let as_group = |component| if let Component::Group(id) = component { Some(id) } else { None };
    if set.start.is_empty() {
        let referred =
            |particle: &Particle| if let ParticleTerm::Group(id) = particle.term { Some(id) } else { None };
        return set.particles.values().filter_map(referred).collect();
    }
    let roots = set.components().filter(|root| matches!(root, Component::Element(_)));
    set.reach(roots.collect()).into_iter().filter_map(as_group).collect()
}

/// The groups and types that lead to themselves. xsd.exe also goes from a type to all that extend it, so
/// types that may get a base in common lead to each other, and an element of `xs:anyType` leads to all.
fn recursive_components(set: &SchemaSet) -> FxHashSet<Component> {
    let mut edges: Vec<(Component, Component)> = Vec::new();
    let is_untyped = |element: &Element| element.typing == Typing::Ur(UrType::AnyType);
    // One such element stands for all, which saves edges.
    let any_type = set.elements.iter().find(|(_, one)| is_untyped(one)).map(|(id, _)| Component::Element(id));
    edges.extend(
        any_type.iter().flat_map(|&any| set.types.iter().map(move |(id, _)| (any, Component::Type(id)))),
    );
    let mut add = |user: Component, root: Option<ParticleId>, attributes: &[AttributeUseId]| {
        let mut pending = Vec::from_iter(root);
        while let Some(id) = pending.pop() {
            match &set[id].term {
                ParticleTerm::Group(group) => edges.push((user, Component::Group(*group))),
                ParticleTerm::Element(element) if is_untyped(&set[*element]) => {
                    edges.extend(any_type.map(|any| (user, any)))
                }
                ParticleTerm::Element(element) => {
                    edges.extend(types_of(&set[*element]).map(|own| (user, own)))
                }
                term => pending.extend(term.parts()),
            }
        }
        for &id in attributes {
            if let AttributeUseKind::Group(group) = set[id].kind
                && may_become_a_base(set, group)
            {
                let base = Component::AttributeGroup(group);
                edges.extend([(user, base), (base, user)]);
            }
        }
    };
    set.groups.iter().for_each(|(id, group)| add(Component::Group(id), Some(group.particle), &[]));
    for (id, group) in set.attribute_groups.iter().filter(|&(id, _)| may_become_a_base(set, id)) {
        add(Component::AttributeGroup(id), None, &group.attributes);
    }
    for (id, complex) in set.types.iter().filter_map(|(id, one)| Some((id, one.complex()?))) {
        add(Component::Type(id), complex.content.particle(), &complex.attributes);
    }
    let nodes: IndexSet<Component, FxBuildHasher> = edges.iter().flat_map(|&(from, to)| [from, to]).collect();
    let mut successors = vec![Vec::new(); nodes.len()];
    for (from, to) in
        edges.iter().filter_map(|(from, to)| nodes.get_index_of(from).zip(nodes.get_index_of(to)))
    {
        successors[from].push(to);
    }
    let is_cycle = |all: &Vec<usize>| all.len() > 1 || successors[all[0]].contains(&all[0]);
    components(&successors).into_iter().filter(is_cycle).flatten().map(|index| nodes[index]).collect()
}

/// Whether its definition has content too, so that `select-complex-types` may make a type of the two.
fn may_become_a_base(set: &SchemaSet, group: AttributeGroupId) -> bool {
    let AttributeGroup { global, mixed, .. } = set[group];
    mixed
        || set[global.section]
            .components
            .iter()
            .any(|one| matches!(one, Component::Group(_) | Component::Type(_)))
}

fn types_of(element: &Element) -> impl Iterator<Item = Component> {
    element.typing.types().filter_map(TypeRef::defined).map(Component::Type)
}

/// The names of elements from which a generator makes the same identifier as from another.
fn names_alike(set: &SchemaSet) -> FxHashSet<QName> {
    let names: FxHashSet<QName> = set.elements.values().map(|element| element.name).collect();
    let mut by_identifier: FxHashMap<String, Vec<QName>> = FxHashMap::default();
    names
        .into_iter()
        .for_each(|name| by_identifier.entry(fold(&set.names[name.local])).or_default().push(name));
    by_identifier.into_values().filter(|names| names.len() > 1).flatten().collect()
}

/// Takes a group out of its file. Its annotations stay there once, and are not copied to each use.
fn retire(set: &mut SchemaSet, group: GroupId) {
    let Group { global, particle, .. } = set[group];
    let of_particle = std::mem::take(&mut set[particle].annotations);
    let mut annotations = set[group].annotations.merged(&of_particle);
    set.remove(Component::Group(group));
    let local = set.sole_element(group).filter(|&element| set[element].global.is_none());
    match (local, local.and_then(|element| set.inner_complex_type(element))) {
        // Generators take the documentation of a class from its type.
        (Some(element), Some(id)) => {
            annotations.absorb(&std::mem::take(&mut set[element].annotations));
            set[id].annotations = annotations.merged(&set[id].annotations);
        }
        (Some(element), None) => set[element].annotations = annotations.merged(&set[element].annotations),
        (None, _) => set[global.section].annotations.absorb(&annotations),
    }
}

struct Inliner<'a> {
    set: &'a mut SchemaSet,
    inlined: ArenaMap<GroupId, ()>,
    recursive: FxHashSet<Component>,
    alike: FxHashSet<QName>,
}

impl Inliner<'_> {
    fn copy(&mut self, id: ParticleId) -> Particle {
        let mut particle = self.set[id].clone();
        match &mut particle.term {
            &mut ParticleTerm::Group(group) if self.inlined.contains_idx(group) => {
                let mut inner = self.copy(self.set[group].particle);
                inner.annotations = particle.annotations.merged(&inner.annotations);
                return self.set.repeated(inner, particle.occurs);
            }
            ParticleTerm::Model(_, parts) => {
                for part in parts {
                    let copy = self.copy(*part);
                    *part = self.set.particles.alloc(copy);
                }
            }
            ParticleTerm::Element(element) if self.set[*element].global.is_none() => {
                *element = self.declaration(*element)
            }
            _ => {}
        }
        particle
    }

    /// The declaration of a local element for one use. Should it have to move into a bridging group, a
    /// group with one user is never entered twice, and can have JAXB bindings of its own.
    fn declaration(&mut self, id: ElementId) -> ElementId {
        let element = self.set[id].clone();
        if element.name.namespace == Symbol::EMPTY {
            return id;
        }
        for type_ref in element.typing.types() {
            // Beside its children, a type needs the fewest bridges itself.
            if let Some(own) = self.set.anonymous(type_ref)
                && self.set.namespace_of(self.set[own].home) != element.name.namespace
            {
                self.set[own].home = self.set.principal(element.name.namespace);
            }
        }
        let is_recursive = types_of(&element).any(|one| self.recursive.contains(&one));
        if is_recursive || self.alike.contains(&element.name) { self.set.elements.alloc(element) } else { id }
    }
}
