//! `check-legality`: checks the finished components against XSD's rules, so that a bug gives an error and no
//! illegal file.
//!
//! It changes nothing. With the passes that make the schema legal it shares only the level's types, their
//! traversal and the datatypes, so one mistake cannot be made in both.

mod attributes;
mod content_models;

use rng2xsd_diagnostics::codes::output::INTERNAL_ERROR;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::ir::xsd::print::title;
use crate::ir::xsd::walk::Node;
use crate::ir::xsd::*;
use crate::support::names::{QName, Symbol};
use crate::support::options::XsdVersion;
use crate::support::session::Session;
use content_models::ModelChecker;

/// The rule that is broken, in words.
type Verdict = Result<(), String>;

pub fn run(set: &SchemaSet, session: &mut Session) {
    let version = session.options.xsd_version;
    let mut checker = Checker {
        set,
        version,
        models: ModelChecker::new(set, version),
        listed: set.components().collect(),
        names: FxHashSet::default(),
    };
    let mut blamed = FxHashSet::default();
    set.walk_all(|root, node| {
        if let Err(fault) = checker.node(root, node)
            && blamed.insert(root)
        {
            let file = &set[set[set.section_of(root)].file].name;
            let mut error = Diagnostic::error(
                &INTERNAL_ERROR,
                format!("{} in {file} is illegal: {fault}", title(set, root)),
            );
            if let Some(span) = span(set, node) {
                error = error.with_label(span, "made from this");
            }
            session.report(error.with_help("this is a bug in rng2xsd: please report it with this schema"));
        }
    });
}

fn span(set: &SchemaSet, node: Node) -> Option<Span> {
    match node {
        Node::Component(Component::Element(id)) => Some(set[id].span),
        Node::Component(Component::Attribute(_)) => None,
        Node::Component(Component::Type(id)) => Some(set[id].span),
        Node::Component(Component::Group(id)) => Some(set[set[id].particle].span),
        Node::Component(Component::AttributeGroup(id)) => Some(set[id].span),
        Node::Particle(id) => Some(set[id].span),
        Node::AttributeUse(id) => Some(set[id].span),
    }
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Checker<'a> {
    set: &'a SchemaSet,
    version: XsdVersion,
    models: ModelChecker<'a>,
    listed: FxHashSet<Component>,
    names: FxHashSet<(std::mem::Discriminant<Component>, QName)>,
}

impl Checker<'_> {
    fn node(&mut self, root: Component, node: Node) -> Verdict {
        let set = self.set;
        let namespace = set.name_of(root).namespace;
        if node == Node::Component(root) {
            self.top_level(root)?;
        }
        if let Some(wildcard) = set.wildcard(node).filter(|_| self.version == XsdVersion::V1_0) {
            // `##other` leaves out the null namespace and the target namespace.
            let listed = wildcard.namespaces.listed();
            let is_other = listed.contains(&Symbol::EMPTY)
                && listed.contains(&namespace)
                && listed.iter().all(|&one| one == Symbol::EMPTY || one == namespace);
            let negation_fits = !wildcard.namespaces.is_negative() || listed.is_empty() || is_other;
            require(negation_fits && wildcard.excluded.is_empty(), || "XSD 1.0 has no such wildcard".into())?;
        }
        let declared = |name: QName| {
            let fits = name.namespace == namespace
                || (name.namespace == Symbol::EMPTY && node != Node::Component(root));
            require(fits, || {
                format!("`{}` is declared in a file of another namespace", &set.names[name.local])
            })
        };
        match node {
            Node::Component(Component::Element(id)) => declared(set[id].name),
            Node::Component(Component::Attribute(id)) => declared(set[id].name),
            Node::Component(Component::Type(id)) => self.complex_type(id),
            Node::Component(Component::Group(id)) => self.placement_of_all(set[id].particle, true),
            Node::Component(Component::AttributeGroup(id)) => {
                attributes::check_together(set, set[id].attributes.to_vec(), self.version)
            }
            Node::AttributeUse(id) => attributes::check_one(set, id, self.version),
            Node::Particle(id) => {
                set[id].term.parts().iter().try_for_each(|&part| self.placement_of_all(part, false))
            }
        }
    }

    fn top_level(&mut self, root: Component) -> Verdict {
        let set = self.set;
        require(self.names.insert((std::mem::discriminant(&root), set.name_of(root))), || {
            "its name is taken".into()
        })?;
        let mut missing = None;
        set.walk(root, |node| {
            if let Node::Component(other) = node
                && set.global(other).is_some()
                && !self.listed.contains(&other)
            {
                missing = Some(other);
            }
            true
        });
        missing
            .map_or(Ok(()), |other| Err(format!("it refers to {}, which no file holds", title(set, other))))
    }

    fn complex_type(&mut self, id: TypeId) -> Verdict {
        let set = self.set;
        let Some(complex) = set[id].complex() else { return Ok(()) };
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
        // An extension that adds no particle has the content model of its base.
        let is_whole_model =
            filled.len() == 1 || particles.len() == 1 && complex.content.particle().is_none();
        particles.iter().try_for_each(|&particle| self.placement_of_all(particle, is_whole_model))?;
        let attributes = lineage.iter().flat_map(|one| one.attributes.iter().copied()).collect();
        attributes::check_together(set, attributes, self.version)?;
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
        let is_new = self.version == XsdVersion::V1_1;
        let fits = parts.iter().map(|&part| &self.set[part]).all(|part| match part.term {
            ParticleTerm::Element(_) => is_new || part.occurs.max == Some(1),
            ParticleTerm::Any(_) => is_new,
            ParticleTerm::Group(_) | ParticleTerm::Model(..) => false,
        });
        require(fits, || "xs:all holds something that it may not".into())
    }
}
