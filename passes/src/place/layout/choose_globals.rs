//! `choose-globals`: decides which declaration, if any, is the global element of each name.
//!
//! A document element always is. Unless `--globals=start` is given, so is the only declaration of a
//! name, or the only one that is a whole definition. Declarations with the same type count as one.
//! Afterwards a definition that is one global element has no group.
//!
//! ```text
//! group a = element a: xs:int       =>    element a: xs:int
//! group list = group a+                   group list = a+
//! ```

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::ir::xsd::{
    Component, Element, ElementId, Global, Group, GroupId, OrderedMap, ParticleTerm, SchemaSet,
};
use crate::support::names::{QName, Symbol};
use crate::support::options::{Globals, Options};
use crate::support::quirks::structures::MISREADS_OPTIONAL_REFERENCE_TO_ALL;
use crate::support::session::Session;
use crate::support::target::Target;

type Elements = SmallVec<[ElementId; 4]>;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let mut globals = choose(set, session.options);
    globals.sort_by_cached_key(|equal| set[equal[0]].span);
    let mut replacements = ArenaMap::default();
    for equal in globals {
        let (global, Element { name, home, .. }) = (equal[0], set[equal[0]].clone());
        for &other in &equal[1..] {
            let annotations = set[other].annotations.clone();
            replacements.insert(other, (global, annotations));
        }
        let section =
            if set.namespace_of(home) == name.namespace { home } else { set.principal(name.namespace) };
        set.place(Component::Element(global), Global { name: name.local, section });
    }
    for particle in set.particles.values_mut() {
        if let ParticleTerm::Element(element) = particle.term
            && let Some((global, annotations)) = replacements.get(element)
        {
            particle.term = ParticleTerm::Element(*global);
            // What describes the element in this place stays here.
            if *annotations != set.elements[*global].annotations {
                particle.annotations.absorb(annotations);
            }
        }
    }
    for start in &mut set.start {
        if let Some((global, annotations)) = replacements.get(*start) {
            *start = *global;
            set.elements[*global].annotations.absorb(annotations);
        }
    }
    dissolve_groups(set);
}

/// For each global element, its equal declarations. The one that stays comes first.
fn choose(set: &SchemaSet, options: &Options) -> Vec<Elements> {
    let start: ArenaMap<ElementId, ()> = set.start.iter().map(|&id| (id, ())).collect();
    let whole: ArenaMap<ElementId, ()> =
        set.groups.iter().filter_map(|(group, _)| Some((set.sole_element(group)?, ()))).collect();
    let mut by_name: OrderedMap<QName, Elements> = OrderedMap::default();
    for (id, element) in set.elements.iter() {
        by_name.entry(element.name).or_default().push(id);
    }
    let needed = members_of_immovable_alls(set, options.target);
    let has = |equal: &[ElementId], wanted: &ArenaMap<_, ()>| equal.iter().any(|&id| wanted.contains_idx(id));
    let mut chosen = Vec::new();
    for (name, declarations) in by_name {
        let mut variants = by_typing(set, declarations);
        if variants.iter().any(|equal| has(equal, &start)) {
            variants.retain(|equal| has(equal, &start));
            variants.truncate(1);
        } else if options.globals == Globals::Start && !needed.contains(&name) {
            continue;
        } else if variants.len() > 1 {
            variants.retain(|equal| has(equal, &whole));
        }
        let (Some(mut equal), None) = (variants.pop(), variants.pop()) else { continue };
        equal.sort_by_key(|&id| !whole.contains_idx(id));
        // Any file can declare an unqualified local element, which saves a file for the null namespace.
        let is_unqualified = name.namespace == Symbol::EMPTY && !set.principals.contains_key(&Symbol::EMPTY);
        if !is_unqualified || has(&equal, &start) {
            chosen.push(equal);
        }
    }
    chosen
}

fn by_typing(set: &SchemaSet, declarations: Elements) -> SmallVec<[Elements; 1]> {
    if declarations.len() == 1 {
        return [declarations].into();
    }
    let mut variants: OrderedMap<_, Elements> = OrderedMap::default();
    for id in declarations {
        let Element { typing, nillable, xsi_types, .. } = &set[id];
        variants.entry((typing, nillable, xsi_types)).or_default().push(id);
    }
    variants.into_values().collect()
}

/// The members of each `xs:all` that spans namespaces. No one file can declare them, and no group can
/// stand in for one. An optional `xs:all` cannot move into a group either, if a validator misreads the reference.
fn members_of_immovable_alls(set: &SchemaSet, target: Target) -> FxHashSet<QName> {
    let mut names = FxHashSet::default();
    let of_elements =
        set.elements.values().map(|element| element.name.namespace).filter(|&one| one != Symbol::EMPTY);
    let may_move = of_elements
        .chain(set.files.values().map(|file| file.namespace))
        .any(|one| one != set[set.entry()].namespace);
    for particle in set.particles.values() {
        let members: Vec<QName> = set.qualified_members(particle).map(|member| set[member].name).collect();
        let is_misread =
            may_move && particle.occurs.min == 0 && target.avoids(MISREADS_OPTIONAL_REFERENCE_TO_ALL);
        if is_misread || members.iter().any(|name| name.namespace != members[0].namespace) {
            names.extend(members);
        }
    }
    names
}

fn dissolve_groups(set: &mut SchemaSet) {
    // A definition with attributes or text besides may yet become a complex type.
    let has_more = |group: &Group| {
        group.mixed
            || set[group.global.section]
                .components
                .iter()
                .any(|one| matches!(one, Component::AttributeGroup(_)))
    };
    let sole_global = |group| {
        set.sole_element(group).filter(|&element| set[element].global.is_some() && !has_more(&set[group]))
    };
    let dissolved: ArenaMap<GroupId, ElementId> =
        set.groups.iter().filter_map(|(group, _)| Some((group, sole_global(group)?))).collect();
    for (group, &element) in dissolved.iter() {
        let outer = set[group].annotations.merged(&set[set[group].particle].annotations);
        set[element].annotations = outer.merged(&set[element].annotations);
        set.remove(Component::Group(group));
        if set[group].global.section == set.section_of(Component::Element(element)) {
            set.move_to_front(Component::Element(element));
        }
    }
    set.replace_group_references(|group| dissolved.get(group).copied());
}
