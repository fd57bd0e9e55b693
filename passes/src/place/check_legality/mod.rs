//! `check-legality`: checks the finished components against XSD's rules, so that a bug gives an error and no
//! illegal file.
//!
//! It is the last pass before `emit`, and the set is frozen. With the passes that make the schema legal it shares only the level's types, their
//! traversal and the datatypes, so one mistake cannot be made in both.

mod attributes;
mod content_models;
mod redefinitions;
mod simple_types;

use std::mem::{Discriminant, discriminant};

use rng2xsd_diagnostics::codes::output::INTERNAL_ERROR;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::ir::xsd::print::title;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    ComplexType, Component, Compositor, Content, ElementId, FileId, Global, IdentityConstraint, Linked,
    ParticleId, ParticleTerm, SchemaSet, TypeId, TypeRef,
};
use crate::support::datatypes::xml_names::is_ncname;
use crate::support::names::{QName, Symbol};
use crate::support::session::Session;
use crate::support::target::Target;
use attributes::AttributeChecker;
use content_models::ModelChecker;
use redefinitions::Originals;

/// The rule that is broken, in words.
type Verdict = Result<(), String>;

pub fn run(set: &Linked, session: &mut Session) {
    let target = session.options.target;
    let count = set.components().count();
    let mut checker = Checker {
        set,
        target,
        models: ModelChecker::new(set, target),
        attributes: AttributeChecker::new(set, target),
        originals: Originals::of(set),
        listed: FxHashSet::with_capacity_and_hasher(count, FxBuildHasher),
        names: FxHashSet::with_capacity_and_hasher(count, FxBuildHasher),
        constraints: FxHashSet::default(),
    };
    let written =
        set.files.iter().flat_map(|(file, _)| set.text_of(file).map(move |root| (root, Some(file))));
    // A redefinition can make these illegal, though their text was checked with their original.
    let roots = written.chain(set.left_to_originals.iter().map(|&root| (root, None)));
    let roots: Vec<(Component, Option<FileId>)> = roots.collect();
    checker.listed.extend(roots.iter().map(|&(root, _)| root));
    for (root, file) in roots {
        if let Some((node, fault)) = checker.first_fault(root, file) {
            let file = &set[file.unwrap_or(set[set.section_of(root)].file)].name;
            let mut error = Diagnostic::error(
                &INTERNAL_ERROR,
                format!("{} in {file} is illegal: {fault}", title(set, root)),
            );
            if let Some(span) = span(set, node) {
                error = error.with_label(span, "made from this");
            }
            session.report(error.with_help("this is a bug in rng2xsd: please report it with this schema"));
        }
    }
}

fn span(set: &SchemaSet, node: XsdNode) -> Option<Span> {
    match node {
        XsdNode::Component(Component::Element(id)) => Some(set[id].span),
        XsdNode::Component(Component::Attribute(_)) => None,
        XsdNode::Component(Component::Type(id)) => Some(set[id].span),
        XsdNode::Component(Component::Group(id)) => Some(set[set[id].particle].span),
        XsdNode::Component(Component::AttributeGroup(id)) => Some(set[id].span),
        XsdNode::Particle(id) => Some(set[id].span),
        XsdNode::AttributeUse(id) => Some(set[id].span),
    }
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Whether a path is one of the few that XSD allows in `xs:field`, such as `a/@b|p:c`.
fn is_field(paths: &str) -> bool {
    let is_qname = |name: &str| name.splitn(2, ':').all(is_ncname);
    paths.split('|').all(|path| {
        let mut steps = path.rsplit('/');
        steps.next().is_some_and(|last| is_qname(last.strip_prefix('@').unwrap_or(last)))
            && steps.all(is_qname)
    })
}

struct Checker<'a> {
    set: &'a SchemaSet,
    target: Target,
    models: ModelChecker<'a>,
    attributes: AttributeChecker<'a>,
    originals: Originals<'a>,
    listed: FxHashSet<Component>,
    names: FxHashSet<(Discriminant<Component>, QName)>,
    /// The namespace and the name of each identity constraint so far.
    constraints: FxHashSet<(Symbol, &'a str)>,
}

impl Checker<'_> {
    /// `file` is the file that holds the text of `root`, unless an original does.
    fn first_fault(&mut self, root: Component, file: Option<FileId>) -> Option<(XsdNode, String)> {
        let (set, top) = (self.set, XsdNode::Component(root));
        let name = set.name_of(root);
        let is_free = self.names.insert((discriminant(&root), name));
        let verdict = require(is_free, || "its name is taken".into())
            .and_then(|()| self.originals.check(set, root, file))
            .and_then(|()| self.node(name.namespace, top));
        let mut found = verdict.err().map(|fault| (top, fault));
        set.walk(root, |node| {
            let verdict = match node {
                XsdNode::Component(other) if set.global(other).is_some() => {
                    self.reference(other, name.namespace, file).map_err(|fault| (top, fault))
                }
                _ => self.node(name.namespace, node).map_err(|fault| (node, fault)),
            };
            verdict.map_err(|fault| found.get_or_insert(fault)).is_ok()
        });
        found
    }

    fn reference(&self, to: Component, from: Symbol, file: Option<FileId>) -> Verdict {
        let (set, namespace) = (self.set, self.set.name_of(to).namespace);
        let exists = self.listed.contains(&to) || self.originals.declare(set, to);
        require(exists, || format!("it refers to {}, which no file holds", title(set, to)))?;
        let imports = |file: FileId| set[file].links.iter().any(|link| set[link.file].namespace == namespace);
        require(namespace == from || file.is_none_or(imports), || {
            format!("its file does not import the namespace of {}", title(set, to))
        })
    }

    fn identity_constraints(&mut self, namespace: Symbol, element: ElementId) -> Verdict {
        for IdentityConstraint { name, field, reference, .. } in &self.set[element].constraints {
            for (name, field) in
                [(name, field)].into_iter().chain(reference.iter().map(|one| (&one.name, &one.field)))
            {
                require(is_ncname(name), || format!("`{name}` is no name for an identity constraint"))?;
                let is_free = self.constraints.insert((namespace, name));
                require(is_free, || format!("the identity constraint `{name}` is declared twice"))?;
                require(is_field(&field.text), || format!("`{}` is no path for a field", field.text))?;
            }
        }
        Ok(())
    }

    /// `namespace` is the target namespace of the node's file.
    fn node(&mut self, namespace: Symbol, node: XsdNode) -> Verdict {
        let set = self.set;
        if let Some(wildcard) = set.wildcard(node).filter(|_| !self.target.has_wildcard_exclusions()) {
            // `##other` leaves out the null namespace and the target namespace.
            let listed = wildcard.namespaces.listed();
            let is_other = listed.contains(&Symbol::EMPTY)
                && listed.contains(&namespace)
                && listed.iter().all(|&one| one == Symbol::EMPTY || one == namespace);
            let negation_fits = !wildcard.namespaces.is_negative() || listed.is_empty() || is_other;
            require(negation_fits && wildcard.excluded.is_empty(), || "XSD 1.0 has no such wildcard".into())?;
        }
        let declared = |name: QName, global: Option<Global>| {
            let fits = name.namespace == namespace || (name.namespace == Symbol::EMPTY && global.is_none());
            require(fits, || {
                format!("`{}` is declared in a file of another namespace", &set.names[name.local])
            })
        };
        match node {
            XsdNode::Component(Component::Element(id)) => {
                declared(set[id].name, set[id].global)?;
                self.identity_constraints(namespace, id)
            }
            XsdNode::Component(Component::Attribute(id)) => declared(set[id].name, set[id].global),
            XsdNode::Component(Component::Type(id)) => self.type_definition(id),
            XsdNode::Component(Component::Group(id)) => self.placement_of_all(set[id].particle, true),
            XsdNode::Component(Component::AttributeGroup(id)) => {
                self.attributes.check_together([&set[id].attributes[..]])
            }
            XsdNode::AttributeUse(id) => attributes::check_one(set, id, self.target),
            XsdNode::Particle(id) => {
                set[id].term.parts().iter().try_for_each(|&part| self.placement_of_all(part, false))
            }
        }
    }

    fn type_definition(&mut self, id: TypeId) -> Verdict {
        let set = self.set;
        let Some(complex) = set[id].complex() else { return simple_types::check(set, id) };
        let base = complex.content.base();
        require(base.is_none_or(|base| set.anonymous(base).is_none()), || "its base has no name".into())?;
        let mut lineage = vec![complex];
        while let Some(TypeRef::Defined(base)) = lineage[0].content.base()
            && let Some(base) = set[base].complex()
        {
            require(lineage.len() < set.types.len(), || "it extends itself".into())?;
            lineage.insert(0, base);
        }
        let mixed = |one: &ComplexType| match one.content {
            Content::Simple(_) => None,
            Content::Elements { mixed, .. } => Some(mixed),
        };
        // Any model may extend empty content, and is then the whole model.
        let is_empty = |one: &ComplexType| {
            mixed(one) == Some(false) && one.content.particle().is_none() && one.open_content.is_none()
        };
        let bases = lineage[..lineage.len() - 1].iter().filter(|_| mixed(complex).is_some());
        let filled = &lineage[bases.take_while(|base| is_empty(base)).count()..];
        require(filled.iter().all(|one| mixed(one) == mixed(complex)), || {
            "it differs from its base on text".into()
        })?;
        let particles: Vec<ParticleId> = lineage.iter().filter_map(|one| one.content.particle()).collect();
        // An extension that adds no particle has the content model of its base. With text, it adds an empty one.
        let is_whole_model = filled.len() == 1
            || particles.len() == 1 && complex.content.particle().is_none() && mixed(complex) == Some(false);
        particles.iter().try_for_each(|&particle| self.placement_of_all(particle, is_whole_model))?;
        self.attributes.check_together(lineage.iter().map(|one| &one.attributes[..]))?;
        self.models.check(&particles)
    }

    fn placement_of_all(&self, id: ParticleId, is_whole_model: bool) -> Verdict {
        let term = match self.set[id].term {
            ParticleTerm::Group(group) => &self.set[self.set[group].particle].term,
            ref term => term,
        };
        let ParticleTerm::Model(Compositor::All, parts) = term else { return Ok(()) };
        let occurs = self.set[id].occurs;
        require(is_whole_model && occurs.max == Some(1), || "xs:all is not a whole content model".into())?;
        let is_new = self.target.has_general_all_groups();
        let fits = parts.iter().map(|&part| &self.set[part]).all(|part| match part.term {
            ParticleTerm::Element(_) => is_new || part.occurs.max == Some(1),
            ParticleTerm::Any(_) => is_new,
            ParticleTerm::Group(_) | ParticleTerm::Model(..) => false,
        });
        require(fits, || "xs:all holds something that it may not".into())
    }
}
