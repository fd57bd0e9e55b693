//! `allow-white-space`: lets white space stand for nothing, in a way that every validator reads.
//!
//! RELAX NG's `empty` allows white space. XSD's empty content does not, and one validator finds white space in
//! neither an empty `xs:sequence` nor the empty token. Needs every declaration in its namespace. Afterwards only
//! a type with open content lacks content, and each namespace that needs the type `empty` has its own.
//!
//! ```text
//! element br: {}                            element br: empty
//! element img: { @src }               =>    element img: { empty, @src }
//! element size: xs:int | xs:token("")       element size: xs:int | empty
//!                                           type empty = xs:string(pattern "[ \t\n\r]*")
//! ```
//!
//! Generators would make a string of that type, which clashes with an attribute `value`. So with
//! `--profile=codegen` the content is an optional element that cannot occur. In XSD 1.1, which .NET does not
//! read, the profile also leaves enumerations whole.

use rng2xsd_diagnostics::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use thin_vec::{ThinVec, thin_vec};

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    ComplexType, Component, Content, Element, GroupId, Occurs, OrderedMap, Particle, ParticleTerm,
    Restriction, SchemaSet, Type, TypeId, TypeKind, TypeRef, Typing,
};
use crate::support::annotations::{Annotation, Annotations};
use crate::support::datatypes::{Builtin, Facet, FacetKind};
use crate::support::names::{QName, Symbol};
use crate::support::quirks::datatypes as quirks;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let (mut users, mut namespaces) = (Vec::new(), OrderedMap::default());
    set.walk_all(|root, node| match node {
        XsdNode::Component(user) if !set.is_external(root) => {
            users.push(user);
            if let Component::Type(id) = user {
                namespaces.insert(id, set.name_of(root).namespace);
            }
        }
        _ => {}
    });
    // A type that is derived for `xsi:type` from a shared one would fit every element that shares it.
    let named_in_documents = set.elements.values().filter(|element| !element.xsi_types.is_empty());
    let bases: FxHashSet<TypeRef> = named_in_documents.flat_map(|element| element.typing.types()).collect();
    let is_for_generators = session.options.target.serves_generators();
    let keeps_enumerations = is_for_generators && !session.options.target.avoids(quirks::REJECTS_BLANK_TOKEN);
    let contents = if keeps_enumerations { FxHashSet::default() } else { simple_contents(set, &users) };

    let elements = set.elements.values().filter(|_| is_for_generators);
    let element_names = elements.map(|element| element.name.local).collect();
    let mut filler = Filler { set, element_names, types: FxHashMap::default(), groups: FxHashMap::default() };
    let mut replacements = FxHashMap::default();
    for (id, namespace) in namespaces {
        let is_replaceable = !bases.contains(&TypeRef::Defined(id));
        match &filler.set[id].kind {
            TypeKind::Complex(complex) if !is_empty(complex) => {}
            TypeKind::Complex(_) if is_for_generators => filler.fill_with_group(id, namespace),
            TypeKind::Complex(one)
                if is_replaceable && one.attributes.is_empty() && one.assertions.is_empty() =>
            {
                replacements.insert(id, namespace);
            }
            TypeKind::Complex(_) => filler.fill_with_type(id, namespace),
            TypeKind::Union(_) => filler.split_members(id, namespace, contents.contains(&id)),
            TypeKind::Restriction(_) => filler.split(id, namespace, contents.contains(&id)),
            TypeKind::List(_) => {}
        }
    }
    filler.replace(&users, &replacements);
}

fn is_empty(complex: &ComplexType) -> bool {
    complex.open_content.is_none()
        && matches!(complex.content, Content::Elements { base: None, particle: None, mixed: false })
}

/// The types that the text of some element is checked against as a whole.
fn simple_contents(set: &SchemaSet, users: &[Component]) -> FxHashSet<TypeId> {
    let mut pending: Vec<Component> =
        users.iter().copied().filter(|user| matches!(user, Component::Element(_))).collect();
    let mut found = FxHashSet::default();
    while let Some(user) = pending.pop() {
        for id in set.types_used_by(user).into_iter().filter_map(TypeRef::defined) {
            if !matches!(set[id].kind, TypeKind::List(_)) && found.insert(id) {
                pending.push(Component::Type(id));
            }
        }
    }
    found
}

fn white_space() -> TypeKind {
    let facets = thin_vec![Facet::new(FacetKind::Pattern, quirks::WHITE_SPACE)];
    TypeKind::Restriction(Restriction { facets, ..Restriction::of(TypeRef::Builtin(Builtin::String)) })
}

fn comment(text: &str) -> Annotations {
    [Annotation::Comment(text.into())].into_iter().collect()
}

/// With what it has made for each namespace.
struct Filler<'a> {
    set: &'a mut SchemaSet,
    /// The local names that the element in the group `no-content` must not have.
    element_names: FxHashSet<Symbol>,
    types: FxHashMap<Symbol, TypeId>,
    groups: FxHashMap<Symbol, GroupId>,
}

impl Filler<'_> {
    fn fill_with_type(&mut self, id: TypeId, namespace: Symbol) {
        let content = Content::Simple(self.empty_type(namespace, self.set[id].span));
        self.set_content(id, content);
    }

    fn fill_with_group(&mut self, id: TypeId, namespace: Symbol) {
        let span = self.set[id].span;
        let reference = Particle::once(ParticleTerm::Group(self.empty_group(namespace, span)), span);
        let particle = Some(self.set.particles.alloc(reference));
        self.set_content(id, Content::Elements { base: None, particle, mixed: false });
    }

    fn set_content(&mut self, id: TypeId, content: Content) {
        if let TypeKind::Complex(complex) = &mut self.set[id].kind {
            complex.content = content;
        }
    }

    /// Takes the empty token out of an enumeration, and returns how many values are left. Beside others, it stays
    /// in the type of an attribute, where nobody indents it.
    fn take_empty_token(&mut self, id: TypeId, is_content: bool) -> Option<usize> {
        let Type { kind: TypeKind::Restriction(own), annotations, .. } = &mut self.set[id] else {
            return None;
        };
        let index = own.values.iter().position(|value| quirks::misses_white_space(&value.literal))?;
        let is_plain = own.base == TypeRef::Builtin(Builtin::Token) && own.facets.is_empty();
        (is_plain && (is_content || own.values.len() == 1)).then(|| {
            annotations.absorb(&own.values.remove(index).annotations);
            own.values.len()
        })
    }

    fn split(&mut self, id: TypeId, namespace: Symbol, is_content: bool) {
        match self.take_empty_token(id, is_content) {
            None => {}
            Some(0) => self.set[id].kind = white_space(),
            Some(_) => {
                let empty = self.empty_type(namespace, self.set[id].span);
                let rest = self.set.add_type_like(id, self.set[id].kind.clone());
                self.set[id].kind = TypeKind::Union(vec![rest, empty]);
            }
        }
    }

    /// Makes `empty` a member of the union itself, which is met before its anonymous members.
    fn split_members(&mut self, id: TypeId, namespace: Symbol, is_content: bool) {
        let mut members = Vec::new();
        for member in self.set.types_used_by(Component::Type(id)) {
            let inner = self.set.anonymous(member);
            let left = inner.and_then(|inner| self.take_empty_token(inner, is_content));
            if let (Some(inner), Some(0)) = (inner, left) {
                self.set[id].annotations = self.set[id].annotations.merged(&self.set[inner].annotations);
            } else {
                members.push(member);
            }
            members.extend(left.map(|_| self.empty_type(namespace, self.set[id].span)));
        }
        self.set[id].kind = TypeKind::Union(members);
    }

    /// Puts `empty` in place of some types. All users of one get the same, since they may meet in a content model.
    fn replace(&mut self, users: &[Component], replacements: &FxHashMap<TypeId, Symbol>) {
        for &user in users {
            let Component::Element(element) = user else { continue };
            for (index, used) in self.set.types_used_by(user).into_iter().enumerate() {
                let Some((&id, &namespace)) = used.defined().and_then(|id| replacements.get_key_value(&id))
                else {
                    continue;
                };
                *self.set.types_used_by_mut(user)[index] = self.empty_type(namespace, self.set[id].span);
                self.set.elements[element].annotations.absorb(&self.set.types[id].annotations);
            }
        }
        let is_replaced =
            |one: &Component| matches!(one, Component::Type(id) if replacements.contains_key(id));
        self.set.sections.values_mut().for_each(|section| section.components.retain(|one| !is_replaced(one)));
    }

    fn empty_type(&mut self, namespace: Symbol, span: Span) -> TypeRef {
        let set = &mut *self.set;
        TypeRef::Defined(*self.types.entry(namespace).or_insert_with(|| {
            let (home, annotations) = (set.principal(namespace), comment("Nothing, or only white space"));
            let id = set.types.alloc(Type { annotations, ..Type::new(white_space(), home, span) });
            let global = set.invent(Space::Type, home, "empty");
            set.place(Component::Type(id), global);
            id
        }))
    }

    fn empty_group(&mut self, namespace: Symbol, span: Span) -> GroupId {
        let set = &mut *self.set;
        *self.groups.entry(namespace).or_insert_with(|| {
            let home = set.principal(namespace);
            let mut global = set.invent(Space::Group, home, "no-content");
            while self.element_names.contains(&global.name) {
                global = set.invent(Space::Group, home, "no-content");
            }
            let element = set.elements.alloc(Element {
                name: QName { namespace, local: global.name },
                global: None,
                home,
                // From an element without a type, xsd.exe goes to all types and finds circular groups.
                typing: Typing::Abstract(Some(Builtin::String)),
                nillable: false,
                xsi_types: ThinVec::new(),
                head: None,
                constraints: ThinVec::new(),
                span,
                annotations: Annotations::NONE,
            });
            let optional =
                set.repeated(Particle::once(ParticleTerm::Element(element), span), Occurs::OPTIONAL);
            let group = set.add_group(global, optional);
            set[group].annotations = comment("Nothing, or only white space: this element cannot occur");
            set.place(Component::Element(element), global);
            group
        })
    }
}
