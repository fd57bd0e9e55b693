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
use crate::support::session::Session;
use crate::support::target::Target;
use attributes::AttributeChecker;
use content_models::ModelChecker;

/// The rule that is broken, in words.
type Verdict = Result<(), String>;

pub fn run(set: &SchemaSet, session: &mut Session) {
    let target = session.options.target;
    let mut checker = Checker {
        set,
        target,
        models: ModelChecker::new(set, target),
        attributes: AttributeChecker::new(set, target),
        listed: FxHashSet::default(),
        names: FxHashSet::default(),
    };
    let count = set.components().count();
    checker.listed.reserve(count);
    checker.names.reserve(count);
    checker.listed.extend(set.components());
    for root in set.components() {
        if let Some((node, fault)) = checker.first_fault(root) {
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
    }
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
    target: Target,
    models: ModelChecker<'a>,
    attributes: AttributeChecker<'a>,
    listed: FxHashSet<Component>,
    names: FxHashSet<(std::mem::Discriminant<Component>, QName)>,
}

impl Checker<'_> {
    fn first_fault(&mut self, root: Component) -> Option<(Node, String)> {
        let (set, top) = (self.set, Node::Component(root));
        let name = set.name_of(root);
        let is_free = self.names.insert((std::mem::discriminant(&root), name));
        let verdict =
            require(is_free, || "its name is taken".into()).and_then(|()| self.node(name.namespace, top));
        let mut found = verdict.err().map(|fault| (top, fault));
        set.walk(root, |node| {
            let verdict = match node {
                Node::Component(other) if set.global(other).is_some() => {
                    require(self.listed.contains(&other), || {
                        format!("it refers to {}, which no file holds", title(set, other))
                    })
                    .map_err(|fault| (top, fault))
                }
                _ => self.node(name.namespace, node).map_err(|fault| (node, fault)),
            };
            verdict.map_err(|fault| found.get_or_insert(fault)).is_ok()
        });
        found
    }

    /// `namespace` is the target namespace of the node's file.
    fn node(&mut self, namespace: Symbol, node: Node) -> Verdict {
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
            Node::Component(Component::Element(id)) => declared(set[id].name, set[id].global),
            Node::Component(Component::Attribute(id)) => declared(set[id].name, set[id].global),
            Node::Component(Component::Type(id)) => self.complex_type(id),
            Node::Component(Component::Group(id)) => self.placement_of_all(set[id].particle, true),
            Node::Component(Component::AttributeGroup(id)) => {
                self.attributes.check_together([&set[id].attributes[..]])
            }
            Node::AttributeUse(id) => attributes::check_one(set, id, self.target),
            Node::Particle(id) => {
                set[id].term.parts().iter().try_for_each(|&part| self.placement_of_all(part, false))
            }
        }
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
