//! `preload-groups`: makes validators read some groups before any type that uses them from another namespace.
//!
//! In a cycle of imports, a validator reads a component when it first needs it, and then misfiles the local
//! elements of a group. That matters only for a name with several local declarations. Such a group gets a
//! reference at the very start of the file that is read first, and the imports are ordered so that it is: each
//! namespace of the cycle imports the next ahead of its other links. Needs the final files.
//!
//! ```text
//! file out.xsd                                   file out.xsd
//!   group g = element a: t, p:b                    import p.xsd
//! file p.xsd                               =>      group g = element a: t, p:b
//!   element p:b: { element a: t, group g }       file p.xsd
//!                                                  group g.preload = (group g)
//!                                                  element p:b: { element a: t, group g }
//! ```

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Compositor, FileId, GroupId, Particle, ParticleTerm, Placed, SchemaSet};
use crate::support::annotations::Annotation;
use crate::support::graphs::components;
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(Placed { set, .. }: &mut Placed, _: &mut Session) {
    if set.principals.len() < 2 {
        return;
    }
    let References { imports, foreign_groups, declarations } = References::of(set);
    // The entry's first link is read first, and a cycle must be read after those that it leads to.
    for cycle in components(&imports).into_iter().rev().filter(|cycle| cycle.len() > 1) {
        let cycle: Vec<Symbol> =
            cycle.iter().filter_map(|&index| Some(*set.principals.get_index(index)?.0)).collect();
        let members: FxHashSet<Symbol> = cycle.iter().copied().collect();
        let is_in_cycle = |&&(user, group): &&(Symbol, GroupId)| {
            members.contains(&user) && members.contains(&set.name_of(Component::Group(group)).namespace)
        };
        let mut groups: IndexSet<GroupId, FxBuildHasher> =
            foreign_groups.iter().filter(is_in_cycle).map(|&(_, group)| group).collect();
        groups.retain(|&group| is_at_risk(set, group, &declarations));
        if !groups.is_empty() {
            let file = read_first(set, cycle);
            refer_to(set, file, groups);
        }
    }
}

struct References {
    /// For each namespace, those that it imports, all by their place among the principal files.
    imports: Vec<Vec<usize>>,
    /// Each group that another namespace uses, after that namespace.
    foreign_groups: Vec<(Symbol, GroupId)>,
    /// How many local declarations each name has.
    declarations: FxHashMap<QName, usize>,
}

impl References {
    fn of(set: &SchemaSet) -> References {
        let index = |namespace| set.principals.get_index_of(&namespace).expect("each namespace has a file");
        let mut imports = vec![Vec::new(); set.principals.len()];
        imports[index(set[set.entry()].namespace)].extend(0..set.principals.len());
        for file in set.files.values() {
            imports[index(file.namespace)]
                .extend(file.links.iter().map(|link| index(set[link.file].namespace)));
        }
        let (mut foreign_groups, mut declarations) = (Vec::new(), FxHashMap::default());
        for root in set.components() {
            let here = set.name_of(root).namespace;
            set.walk(root, |node| {
                match node {
                    XsdNode::Component(other) if set.global(other).is_some() => {
                        let there = set.name_of(other).namespace;
                        if there != here {
                            imports[index(here)].push(index(there));
                            foreign_groups.extend(if let Component::Group(id) = other {
                                Some((here, id))
                            } else {
                                None
                            });
                        }
                    }
                    XsdNode::Component(Component::Element(id)) => {
                        *declarations.entry(set[id].name).or_default() += 1
                    }
                    _ => {}
                }
                true
            });
        }
        References { imports, foreign_groups, declarations }
    }
}

/// Whether a group has a local element that is not the only one of its name. No group can refer to an `xs:all`.
fn is_at_risk(set: &SchemaSet, group: GroupId, declarations: &FxHashMap<QName, usize>) -> bool {
    let (mut pending, mut seen) = (vec![set[group].particle], FxHashSet::default());
    while let Some(id) = pending.pop() {
        match &set[id].term {
            ParticleTerm::Model(Compositor::All, _) => return false,
            &ParticleTerm::Element(id) if set[id].global.is_none() && declarations[&set[id].name] > 1 => {
                return true;
            }
            &ParticleTerm::Group(inner) if seen.insert(inner) => pending.push(set[inner].particle),
            term => pending.extend(term.parts()),
        }
    }
    false
}

/// Orders the links so that one file is read before all others of the cycle, and returns it.
fn read_first(set: &mut SchemaSet, cycle: Vec<Symbol>) -> FileId {
    let first_include = |set: &SchemaSet, file: FileId| {
        set[file]
            .links
            .iter()
            .map(|link| link.file)
            .find(|&other| set[other].namespace == set[file].namespace)
    };
    let mut file = set.entry();
    for principal in cycle.iter().map(|namespace| set[set.principals[namespace]].file).collect::<Vec<_>>() {
        if principal != set.entry() {
            set[file].link_plainly([principal]);
            set[file].links.sort_by_key(|link| link.file != principal);
            file = principal;
        }
    }
    while let Some(included) = first_include(set, file) {
        file = included;
    }
    file
}

fn refer_to(set: &mut SchemaSet, file: FileId, groups: impl IntoIterator<Item = GroupId>) {
    let section = set.add_section(file, None);
    set[file].sections.rotate_right(1);
    set[section]
        .annotations
        .push(Annotation::Comment("Xerces-C must read these groups before any type".into()));
    for group in groups {
        let global =
            set.invent(Space::Group, section, &format!("{}.preload", &set.names[set[group].global.name]));
        let reference =
            set.wrapped(Particle::once(ParticleTerm::Group(group), set[set[group].particle].span));
        set.add_group(global, reference);
    }
}
