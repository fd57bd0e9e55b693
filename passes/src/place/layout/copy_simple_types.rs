//! `copy-simple-types`: gives a namespace its own copies of the entry's simple types, if it then need
//! not import the entry file.
//!
//! People rename that file, and some generators fail on a cycle of imports. Needs every declaration in
//! its namespace. Afterwards an import of the entry is there for something that cannot be copied.
//!
//! ```text
//! file out.xsd                        file out.xsd
//!   type uri = xs:anyURI()              type uri = xs:anyURI()
//! file p.xsd                    =>    file p.xsd
//!   attribute p:to: uri                 attribute p:to: p:uri
//!                                       type uri = xs:anyURI()
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::xsd::naming::Space;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, Global, OrderedMap, SchemaSet, SectionId, Type, TypeId, TypeRef, Typing};
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    if set.principals.len() < 2 {
        return;
    }
    let home = set[set.entry()].namespace;
    let mut roots: OrderedMap<Symbol, Vec<Component>> = OrderedMap::default();
    for (id, file) in set.files.iter().filter(|(_, file)| file.namespace != home) {
        roots.entry(file.namespace).or_default().extend(set.components_of(id));
    }
    let mut spread = None;
    let (mut originals, mut independent) = (Vec::new(), FxHashSet::default());
    for (namespace, roots) in roots {
        let (users, needs_more) = users_of_simple_types(set, &roots, home);
        if needs_more {
            continue;
        }
        let is_spread = |user: &Component| match *user {
            Component::Element(id) if set[id].name.namespace == Symbol::EMPTY => {
                let spread = spread.get_or_insert_with(|| spread_declarations(set));
                spread.contains(&(set[id].name, set[id].typing.clone()))
            }
            _ => false,
        };
        if users.iter().any(is_spread) {
            continue;
        }
        let section = set.principal(namespace);
        let mut copier = Copier::new(set, home, section);
        users.into_iter().for_each(|user| copier.redirect(user));
        originals.extend(copier.originals());
        independent.insert(namespace);
    }
    drop_imports_of_entry(set, &independent);
    drop_unused_inventions(set, originals);
}

/// The components in the text of `roots` that name a type of `home`, and whether they need more of it.
fn users_of_simple_types(set: &SchemaSet, roots: &[Component], home: Symbol) -> (Vec<Component>, bool) {
    let is_at_home =
        |component| set.global(component).is_some_and(|_| set.name_of(component).namespace == home);
    let (mut users, mut needs_more) = (Vec::new(), false);
    for &root in roots {
        let mut components = vec![root];
        set.walk(root, |node| {
            match node {
                XsdNode::Component(Component::Type(id)) if is_at_home(Component::Type(id)) => {
                    needs_more |= set[id].complex().is_some();
                }
                XsdNode::Component(other) if set.global(other).is_some() => needs_more |= is_at_home(other),
                XsdNode::Component(local) => components.push(local),
                _ => {}
            }
            true
        });
        users.extend(components.into_iter().filter(|&component| {
            let mut named = set.types_used_by(component).into_iter();
            named.any(|used| matches!(used, TypeRef::Defined(id) if is_at_home(Component::Type(id))))
        }));
    }
    (users, needs_more)
}

/// The unqualified elements that files of several namespaces declare alike. Two of them may meet in one
/// content model, where they must have the very same type.
fn spread_declarations(set: &SchemaSet) -> FxHashSet<(QName, Typing)> {
    let (mut first, mut spread) = (FxHashMap::default(), FxHashSet::default());
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Element(id)) = node
            && set[id].name.namespace == Symbol::EMPTY
        {
            let (declaration, here) = ((set[id].name, set[id].typing.clone()), set.name_of(root).namespace);
            if *first.entry(declaration.clone()).or_insert(here) != here {
                spread.insert(declaration);
            }
        }
    });
    spread
}

/// Copies simple types of the namespace `home`, each once.
pub(in crate::place) struct Copier<'a> {
    set: &'a mut SchemaSet,
    home: Symbol,
    /// Where the copies go.
    section: SectionId,
    copies: OrderedMap<TypeId, TypeId>,
}

impl Copier<'_> {
    pub(in crate::place) fn new(set: &mut SchemaSet, home: Symbol, section: SectionId) -> Copier<'_> {
        Copier { set, home, section, copies: OrderedMap::default() }
    }

    pub(in crate::place) fn originals(self) -> impl Iterator<Item = TypeId> + use<> {
        self.copies.into_keys()
    }

    pub(in crate::place) fn redirect(&mut self, user: Component) {
        self.replace_types(user, |copier, id| copier.named_copy(id));
    }

    fn replace_types(&mut self, user: Component, mut replace: impl FnMut(&mut Self, TypeId) -> TypeId) {
        for (index, used) in self.set.types_used_by(user).into_iter().enumerate() {
            if let TypeRef::Defined(id) = used {
                let new = TypeRef::Defined(replace(self, id));
                *self.set.types_used_by_mut(user)[index] = new;
            }
        }
    }

    /// Any type but a named simple one of `home` stands for itself.
    fn named_copy(&mut self, id: TypeId) -> TypeId {
        let is_at_home = |global: &Global| {
            self.set.namespace_of(global.section) == self.home && self.set[id].complex().is_none()
        };
        let Some(Global { name, .. }) = self.set[id].global.filter(is_at_home) else { return id };
        if let Some(&known) = self.copies.get(&id) {
            return known;
        }
        let copy = self.copy(id);
        let global = if self.set.taken.definitions.contains(&name) {
            Global { name, section: self.section }
        } else {
            let wanted = self.set.names[name].to_owned();
            self.set.invent(Space::Type, self.section, &wanted)
        };
        self.set.place(Component::Type(copy), global);
        self.copies.insert(id, copy);
        copy
    }

    fn copy(&mut self, id: TypeId) -> TypeId {
        let copy = Type { global: None, home: self.section, ..self.set[id].clone() };
        let copy = self.set.types.alloc(copy);
        self.replace_types(Component::Type(copy), |copier, part| match copier.set[part].global {
            Some(_) => copier.named_copy(part),
            None => copier.copy(part),
        });
        copy
    }
}

/// The source's includes have left these, but the files need nothing from the entry.
fn drop_imports_of_entry(set: &mut SchemaSet, namespaces: &FxHashSet<Symbol>) {
    let entry = set.entry();
    for file in set.files.values_mut().filter(|file| namespaces.contains(&file.namespace)) {
        for link in file.links.extract_if(.., |link| link.file == entry) {
            file.annotations.absorb(&link.annotations);
        }
    }
}

/// A type that is no definition's, and that only the other namespaces used, has in effect moved there.
pub(in crate::place) fn drop_unused_inventions(set: &mut SchemaSet, mut originals: Vec<TypeId>) {
    originals
        .retain(|&id| set[id].global.is_some_and(|global| !set.taken.definitions.contains(&global.name)));
    if originals.is_empty() {
        return;
    }
    let mut used = FxHashSet::default();
    set.walk_all(|_, node| {
        if let XsdNode::Component(user) = node {
            used.extend(set.types_used_by(user));
        }
    });
    for id in originals.into_iter().filter(|&id| !used.contains(&TypeRef::Defined(id))) {
        set.remove(Component::Type(id));
    }
}
