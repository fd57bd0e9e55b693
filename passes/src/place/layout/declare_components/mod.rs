//! `declare-components`: from the intermediate form to XSD components.
//!
//! Needs a schema that XSD can express. Afterwards each module is a file and each definition a section
//! with up to three top-level components. Elements, attributes and all other types are local and may
//! be shared, and no file has a target namespace yet.
//!
//! ```text
//! item = attribute n { xsd:int }, element a { text }+
//! =>
//! group item = element a: xs:string+
//! attributeGroup item = @n: xs:int
//! ```

mod attributes;
mod elements;
mod keys;
mod particles;
mod simple_types;

use std::cell::OnceCell;

use la_arena::{Arena, ArenaMap};
use rng2xsd_diagnostics::Span;
use thin_vec::{ThinVec, thin_vec};

use crate::analysis::exactness::tally;
use crate::ir::legal::{self as source, DefinitionId};
use crate::ir::rules::Explained;
use crate::ir::simplified::{DefineId, Grammar, Item, ModuleId};
use crate::ir::xsd::prefixes::Prefixes;
use crate::ir::xsd::{
    Assertion, AttributeGroup, AttributeGroupId, Companions, Component, Compositor, ElementId, File, FileId,
    Global, GroupId, Link, Particle, ParticleTerm, Restriction, SchemaSet, SectionId, Type, TypeId, TypeKind,
    TypeRef, XPath,
};
use crate::render;
use crate::support::annotations::{Annotation, Annotations, XmlNode};
use crate::support::datatypes::Builtin;
use crate::support::names::Symbol;
use crate::support::options::Overrides;
use crate::support::session::Session;

pub fn run(schema: Explained, session: &mut Session) -> (SchemaSet, Companions) {
    let grammar = &schema.grammar;
    let prefixes = Prefixes::new(&grammar.prefixes, &grammar.names);
    let (particles, types) = (
        Arena::with_capacity(grammar.patterns.len()),
        Arena::with_capacity(schema.types.len() + grammar.defines.len()),
    );
    let mut declarer = Declarer {
        schema: &schema,
        set: SchemaSet {
            particles,
            types,
            attributes: Arena::with_capacity(grammar.patterns.len() / 4),
            groups: Arena::with_capacity(grammar.defines.len()),
            attribute_groups: Arena::with_capacity(grammar.defines.len()),
            attribute_uses: Arena::with_capacity(grammar.patterns.len() / 2),
            elements: Arena::with_capacity(schema.elements.len()),
            sections: Arena::with_capacity(grammar.defines.len() + grammar.modules.len()),
            prefixes,
            ..SchemaSet::default()
        },
        parts: ArenaMap::default(),
        elements: ArenaMap::default(),
        types: ArenaMap::default(),
        simple_types: ArenaMap::default(),
        unfilled: Vec::new(),
        bodies: OnceCell::new(),
    };
    declarer.declare_files(&session.options.layout.entry_name);
    for define in grammar.live_defines().flat_map(schema.definitions.output_order()) {
        declarer.fill_definition(define);
        if session.options.overrides == Overrides::Redefine {
            declarer.set[declarer.parts[define].section].parts =
                places_of(grammar, schema.definitions[define].source);
        }
    }
    declarer.declare_start();
    declarer.fill_types();
    let mut companions = Companions { tally: tally(&schema), ..Companions::default() };
    if session.options.target.serves_generators() && session.options.jaxb.is_some() {
        companions.unordered = declarer.unordered_types();
    }

    let mut set = declarer.set;
    let rules = render::schematron(&schema);
    if let Some(rules) = rules.as_ref().filter(|_| session.options.embed_schematron) {
        let embedded = rules.children.iter().filter_map(|child| match child {
            XmlNode::Element(element) => Some(Annotation::Element(element.clone())),
            _ => None,
        });
        let entry = set.entry();
        set[entry].annotations = set[entry].annotations.iter().cloned().chain(embedded).collect();
    }
    companions.schematron = rules.filter(|_| session.options.schematron);
    set.names = schema.schema.names;
    (set, companions)
}

/// The first place in each file that holds a part of a definition.
fn places_of(grammar: &Grammar, define: DefineId) -> ThinVec<Span> {
    let (mut places, mut pending) =
        (thin_vec![grammar.defines[define].span], vec![grammar.defines[define].body]);
    while let Some(pattern) = pending.pop().map(|id| &grammar[id]) {
        if places.iter().all(|place| place.file != pattern.span.file) {
            places.push(pattern.span);
        }
        pending.extend(pattern.kind.children().iter().rev());
    }
    places
}

struct Declarer<'a> {
    schema: &'a Explained,
    set: SchemaSet,
    parts: ArenaMap<DefinitionId, Parts>,
    elements: ArenaMap<source::ElementId, ElementId>,
    types: ArenaMap<source::TypeId, TypeRef>,
    simple_types: ArenaMap<source::SimpleTypeId, TypeRef>,
    /// Complex types that wait for their content. A queue keeps recursive types off the stack.
    unfilled: Vec<(source::TypeId, TypeId)>,
    /// The place of each definition's body, in order.
    bodies: OnceCell<Vec<(Span, SectionId)>>,
}

/// The components of one definition.
#[derive(Clone, Copy)]
struct Parts {
    section: SectionId,
    group: Option<GroupId>,
    attributes: Option<AttributeGroupId>,
    simple_type: Option<TypeId>,
}

/// Where a type was met, from which its name is made if it needs one.
#[derive(Clone, Copy)]
struct Origin {
    home: SectionId,
    owner: Option<Symbol>,
}

impl Declarer<'_> {
    fn declare_files(&mut self, entry_name: &str) {
        let (modules, in_order) = (&self.schema.grammar.modules, self.schema.definitions.output_order());
        let mut files: ArenaMap<ModuleId, FileId> = ArenaMap::default();
        self.set.taken.files.reserve(entry_name);
        for (index, (id, module)) in modules.iter().enumerate() {
            let name =
                if index == 0 { entry_name.into() } else { self.set.taken.files.invent(&module.stem, "xsd") };
            let (source, annotations) = (Some(module.source), module.annotations.clone());
            files.insert(
                id,
                self.set.files.alloc(File { source, annotations, ..File::new(name, Symbol::EMPTY) }),
            );
        }
        for (id, module) in modules.iter() {
            let file = files[id];
            for item in &module.items {
                match item {
                    Item::Define(define) => {
                        in_order(*define).into_iter().for_each(|id| self.declare_definition(id, file))
                    }
                    Item::Include { module, annotations, .. } => {
                        self.set[file].source_includes.push(files[*module]);
                        self.set[file].links.push(Link::to(files[*module], annotations.clone()));
                    }
                    Item::Annotations(annotations) => {
                        let section = self.set.add_section(file, None);
                        self.set[section].annotations = annotations.clone();
                    }
                }
            }
        }
    }

    /// Makes the components of a definition, still empty, so that others can refer to them.
    fn declare_definition(&mut self, id: DefinitionId, file: FileId) {
        let (definition, define) = (&self.schema.definitions[id], self.schema.source_of(id));
        let (name, is_invented) = (definition.name, definition.invention.is_some());
        let section = self.set.add_section(file, (!self.schema.is_start(id)).then_some(name));
        // As an abstract element, an invented group would show in editors and take members from the source's.
        self.set[section].abstract_elements =
            if is_invented { Some(false) } else { define.abstract_elements };
        self.set.taken.definitions.insert(name);

        let (global, span, mixed) = (Global { name, section }, define.span, definition.mixed);
        // The first component takes the annotations.
        let mut annotations = if is_invented { Annotations::NONE } else { define.annotations.clone() };
        let group = definition.group.map(|_| {
            let group = self.set.add_group(
                global,
                Particle::once(ParticleTerm::Model(Compositor::Sequence, ThinVec::new()), span),
            );
            (self.set[group].mixed, self.set[group].annotations) = (mixed, std::mem::take(&mut annotations));
            group
        });
        let simple_type = definition.simple_type.map(|_| {
            let kind = TypeKind::Restriction(Restriction::of(TypeRef::Builtin(Builtin::String)));
            let id = self.add_type(kind, span, Origin { home: section, owner: None });
            self.set[id].annotations = std::mem::take(&mut annotations);
            self.set.place(Component::Type(id), global);
            id
        });
        let attributes = definition.attributes.map(|_| {
            let annotations = std::mem::take(&mut annotations);
            let group = AttributeGroup { global, attributes: ThinVec::new(), mixed, span, annotations };
            let id = self.set.attribute_groups.alloc(group);
            self.set.place(Component::AttributeGroup(id), global);
            id
        });
        self.set[section].annotations = annotations;
        self.parts.insert(id, Parts { section, group, attributes, simple_type });
        if let Some((body, named)) = definition.simple_type.zip(simple_type) {
            self.adopt_simple_type(body, named);
        }
    }

    fn fill_definition(&mut self, define: DefinitionId) {
        let parts = self.parts[define];
        if let Some(group) = parts.group {
            let particle = self.particle(self.schema.group(define));
            let slot = self.set[group].particle;
            self.set[slot] = particle;
        }
        if let Some(named) = parts.simple_type {
            self.fill_named_simple_type(self.schema.named_simple_type(define), named);
        }
        if let Some(group) = parts.attributes {
            let (attributes, stray) =
                self.attribute_uses(Some(self.schema.attribute_group(define)), parts.section);
            self.set[group].attributes = attributes;
            self.set[group].annotations.absorb(&stray);
        }
    }

    /// Lists the document elements. XSD has no start, so what annotates it stays in its section.
    fn declare_start(&mut self) {
        let Some((start, define)) = self.schema.start.zip(self.schema.grammar.start) else { return };
        let section = self.parts[self.schema.definition_of(define)].section;
        let mut seen = ArenaMap::default();
        let mut pending = vec![(start, true)];
        while let Some((id, is_own)) = pending.pop() {
            if seen.insert(id, ()).is_some() {
                continue;
            }
            let particle = &self.schema[id];
            if is_own {
                self.set[section].annotations.absorb(&particle.annotations);
            }
            match &particle.kind {
                source::ParticleKind::Element(element) => {
                    let element = self.element(*element);
                    self.set.start.push(element);
                }
                source::ParticleKind::Ref(define) => pending.push((self.schema.group(*define), false)),
                kind => pending.extend(kind.children().iter().rev().map(|&child| (child, is_own))),
            }
        }
    }

    fn add_type(&mut self, kind: TypeKind, span: Span, Origin { home, owner }: Origin) -> TypeId {
        self.set.types.alloc(Type { owner, ..Type::new(kind, home, span) })
    }

    /// Runs something that writes XPath, and returns its result with the namespaces that it used.
    fn with_prefixes<T>(&mut self, write: impl FnOnce(render::Prefixes) -> T) -> (T, Vec<Symbol>) {
        let mut namespaces = Vec::new();
        let result = write(&mut |namespace| {
            if !namespaces.contains(&namespace) {
                namespaces.push(namespace);
            }
            self.set.prefixes.require(namespace, &self.schema.grammar.names).to_owned()
        });
        (result, namespaces)
    }

    fn assertions(
        &mut self,
        write: impl FnOnce(render::Prefixes) -> Vec<render::Assertion>,
    ) -> ThinVec<Assertion> {
        let (assertions, namespaces) = self.with_prefixes(write);
        let bind = |render::Assertion { test, message, source }| Assertion {
            test: XPath { text: test, namespaces: namespaces.clone() },
            message,
            source,
        };
        assertions.into_iter().map(bind).collect()
    }
}
