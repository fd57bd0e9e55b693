//! The properties of each class. One in a group has the same name in every class that uses the group.

use rustc_hash::FxHashSet;

use super::classes::Class;
use super::{Named, candidates, settle};
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Binding, ComplexType, Component, Compositor, Content, Customization, OrderedMap, ParticleId,
    ParticleTerm, SchemaSet, TypeId, TypeRef,
};
use crate::support::identifiers::{Claim, Scopes, pascal_case};
use crate::support::names::{QName, Symbol};

/// xjc names a list after its first three members, which misleads if it has more.
const MOST_NAMED_MEMBERS: usize = 3;

/// In the order in which they get their default names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Element(QName),
    Attribute(QName),
    /// The text of a simple content.
    Value,
    /// All children and text, in one list.
    Content,
    /// A repeated group.
    List(ParticleId),
    Wildcard,
}

#[derive(Default)]
pub struct Properties {
    /// Each with the classes that have or inherit it.
    by_node: OrderedMap<XsdNode, (Kind, Vec<usize>)>,
    pub wrapped: Vec<Wrapped>,
}

/// A local element that a class may hold in a `JAXBElement`, for which it gets a factory method.
pub struct Wrapped {
    pub class: usize,
    pub particle: ParticleId,
    pub name: QName,
    /// The list that holds it, unless that is the whole content, which always wraps.
    list: Option<ParticleId>,
}

pub fn all(set: &SchemaSet, classes: &[Class]) -> Properties {
    let mut properties = Properties::default();
    for (class, &Class { type_id, .. }) in classes.iter().enumerate() {
        let mut next = Some(type_id);
        while let Some((id, complex)) = next.and_then(|id| Some((id, set[id].complex()?))) {
            let mut collector = Collector { set, properties: &mut properties, class, is_own: id == type_id };
            collector.complex_type(id, complex);
            next = complex.content.base().and_then(TypeRef::defined);
        }
    }
    properties
}

struct Collector<'a> {
    set: &'a SchemaSet,
    properties: &'a mut Properties,
    class: usize,
    /// Whether the class declares what is collected, and does not inherit it.
    is_own: bool,
}

impl Collector<'_> {
    fn add(&mut self, node: XsdNode, kind: Kind) {
        self.properties.by_node.entry(node).or_insert((kind, Vec::new())).1.push(self.class);
    }

    fn complex_type(&mut self, id: TypeId, complex: &ComplexType) {
        let (set, node) = (self.set, XsdNode::Component(Component::Type(id)));
        for (one, attribute) in set.attributes_in(&complex.attributes) {
            self.add(XsdNode::AttributeUse(one), Kind::Attribute(set[attribute].name));
        }
        match complex.content {
            Content::Simple(TypeRef::Defined(base)) if set[base].complex().is_some() => {}
            Content::Simple(_) => self.add(node, Kind::Value),
            Content::Elements { base, particle, mixed } => {
                let mut names = FxHashSet::default();
                let members = particle.map(|particle| members(set, particle)).unwrap_or_default();
                let is_one_list =
                    mixed || !members.iter().all(|&(_, name)| name.is_none_or(|name| names.insert(name)));
                if is_one_list && base.is_none() {
                    self.add(node, Kind::Content);
                }
                match particle {
                    Some(particle) if is_one_list => self.wrap(particle, None),
                    Some(particle) => self.particle(particle),
                    None => {}
                }
            }
        }
    }

    fn particle(&mut self, id: ParticleId) {
        let (set, node) = (self.set, XsdNode::Particle(id));
        let is_repeated = set[id].occurs.max != Some(1);
        match &set[id].term {
            ParticleTerm::Element(element) => self.add(node, Kind::Element(set[*element].name)),
            ParticleTerm::Any(_) => self.add(node, Kind::Wildcard),
            _ if is_repeated => self.add(node, Kind::List(id)),
            ParticleTerm::Group(group) => self.particle(set[*group].particle),
            ParticleTerm::Model(_, parts) => parts.iter().for_each(|&part| self.particle(part)),
        }
        if is_repeated && !has_a_class_for_each(set, id) {
            self.wrap(id, Some(id));
        }
    }

    fn wrap(&mut self, whole: ParticleId, list: Option<ParticleId>) {
        let (set, mut seen) = (self.set, FxHashSet::default());
        let members = members(set, whole);
        for &(particle, _) in members.iter().filter(|_| self.is_own) {
            if let ParticleTerm::Element(element) = set[particle].term
                && set[element].global.is_none()
                && seen.insert(set[element].name)
            {
                self.properties.wrapped.push(Wrapped {
                    class: self.class,
                    particle,
                    name: set[element].name,
                    list,
                });
            }
        }
    }
}

/// Whether the Java type of an item of a list surely tells which element it is.
fn has_a_class_for_each(set: &SchemaSet, list: ParticleId) -> bool {
    let (members, mut seen) = (members(set, list), FxHashSet::default());
    let has_own_class = |&(particle, _): &(ParticleId, _)| match set[particle].term {
        ParticleTerm::Element(element) => set[element]
            .typing
            .types()
            .all(|own| own.defined().is_some_and(|id| set[id].complex().is_some() && seen.insert(id))),
        _ => false,
    };
    members.len() == 1 || members.iter().all(has_own_class)
}

/// The elements, with their names, and the wildcards of a particle.
fn members(set: &SchemaSet, particle: ParticleId) -> Vec<(ParticleId, Option<QName>)> {
    let (mut found, mut pending) = (Vec::new(), vec![particle]);
    while let Some(id) = pending.pop() {
        match &set[id].term {
            ParticleTerm::Element(element) => found.push((id, Some(set[*element].name))),
            ParticleTerm::Any(_) => found.push((id, None)),
            ParticleTerm::Group(group) => pending.push(set[*group].particle),
            ParticleTerm::Model(_, parts) => pending.extend(parts.iter().rev()),
        }
    }
    found
}

/// xjc refuses one of the `earlier` bindings if it names a factory method that xjc would not make.
pub fn bindings(
    set: &SchemaSet,
    classes: &[Class],
    properties: &Properties,
    earlier: &[Binding],
) -> Vec<Binding> {
    let mut sorted: Vec<_> = properties.by_node.iter().collect();
    let home = set[set.entry()].namespace;
    sorted.sort_by_key(|(_, (kind, _))| match *kind {
        Kind::Element(name) => usize::from(name.namespace != home),
        Kind::Attribute(name) => 2 + usize::from(name.namespace != Symbol::EMPTY),
        _ => 4,
    });
    let named = sorted.into_iter().map(|(&node, (kind, scopes))| {
        let words = |words: &[&str]| words.iter().map(|&word| word.into()).collect();
        let (candidates, is_default) = match *kind {
            Kind::Element(name) => (candidates(set, name, "Element"), true),
            Kind::Attribute(name) => (candidates(set, name, "Attribute"), true),
            Kind::Value => (words(&["Value", "Text", "TextValue"]), true),
            Kind::Content => (words(&["Content", "MixedContent"]), true),
            Kind::Wildcard => (words(&["Any", "OtherElements"]), true),
            Kind::List(particle) => list_names(set, particle),
        };
        // `getClass` is taken, so xjc has another name for that.
        let candidates =
            candidates.into_iter().map(|name| if name == "Class" { "Clazz".into() } else { name });
        Named { node, claim: Claim { scopes: scopes.clone(), candidates: candidates.collect() }, is_default }
    });
    let mut scopes = Scopes::default();
    (0..classes.len()).for_each(|class| scopes.reserve(class, "OtherAttributes"));
    let bound: FxHashSet<XsdNode> = earlier.iter().map(|binding| binding.node).collect();
    let with_methods =
        properties.wrapped.iter().filter(|one| bound.contains(&XsdNode::Particle(one.particle)));
    let wrapping: FxHashSet<XsdNode> =
        with_methods.filter_map(|one| one.list).map(XsdNode::Particle).collect();
    let binding = |(node, name, is_renamed)| {
        let as_elements = wrapping.contains(&node);
        (is_renamed || as_elements)
            .then_some(Binding { node, customization: Customization::Property { name, as_elements } })
    };
    settle(scopes, named.collect()).into_iter().filter_map(binding).collect()
}

/// The candidates for a repeated group, and whether the first is xjc's own.
fn list_names(set: &SchemaSet, list: ParticleId) -> (Vec<String>, bool) {
    let members = members(set, list);
    let word = |&(_, name): &(_, Option<QName>)| {
        name.map_or("Any".into(), |name| pascal_case(&set.names[name.local]))
    };
    match (&members[..], &set[list].term) {
        (&[(_, Some(name))], _) => (candidates(set, name, "Element"), false),
        (few, term) if few.len() <= MOST_NAMED_MEMBERS => {
            let is_flat = matches!(term, ParticleTerm::Model(Compositor::Choice, parts) if parts.iter().eq(few.iter().map(|(id, _)| id)));
            (vec![few.iter().map(word).collect::<Vec<_>>().join("Or"), "Items".into()], is_flat)
        }
        _ => (vec!["Items".into()], false),
    }
}
