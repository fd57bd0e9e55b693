//! The JAXB bindings file, which points into the text of the XSD files with XPath.

use rustc_hash::FxHashMap;

use super::writer::XmlWriter;
use super::{Emitter, percent_encoded};
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    AttributeUseId, AttributeUseKind, Binding, ComplexType, Component, Compositor, Content, Customization,
    Linked, ParticleId, ParticleTerm,
};
use crate::support::names::{QName, XSD_NAMESPACE};
use crate::support::options::{Jaxb, JaxbVersion};

pub fn document(set: &Linked, jaxb: &Jaxb, bindings: &[Binding]) -> String {
    let (namespace, version) = match jaxb.version {
        JaxbVersion::V2 => ("http://java.sun.com/xml/ns/jaxb", "2.1"),
        JaxbVersion::V3 => ("https://jakarta.ee/xml/ns/jaxb", "3.0"),
    };
    let mut by_node: FxHashMap<XsdNode, Vec<&Customization>> = FxHashMap::default();
    for binding in bindings {
        by_node.entry(binding.node).or_default().push(&binding.customization);
    }
    let mut out = XmlWriter::new(&set.spelling().layout);
    out.start("jaxb:bindings");
    out.bind("jaxb", namespace);
    out.bind("xs", XSD_NAMESPACE);
    out.attribute("version", version);
    for (id, file) in set.files.iter() {
        let emitter = Emitter::new(set, id);
        let mut found = Vec::new();
        let roots =
            set.components_of(id).map(|root| (emitter.top_level_step(root), XsdNode::Component(root)));
        emitter.locate("", roots.collect(), &mut |path, node| {
            found.extend(by_node.get(&node).map(|customizations| (path.to_owned(), customizations)));
        });
        if found.is_empty() {
            continue;
        }
        let folders = jaxb.way_to_schema.iter().map(|step| percent_encoded(step) + "/");
        out.start("jaxb:bindings");
        out.attribute("schemaLocation", &(folders.collect::<String>() + &percent_encoded(&file.name)));
        out.attribute("node", "/xs:schema");
        for (path, customizations) in found {
            out.start("jaxb:bindings");
            out.attribute("node", path.trim_start_matches('/'));
            customizations.iter().for_each(|one| customization(&mut out, one));
            out.end();
        }
        out.end();
    }
    out.end();
    out.finish()
}

fn customization(out: &mut XmlWriter, customization: &Customization) {
    match customization {
        Customization::Class(name) => out.leaf("jaxb:class", "name", name),
        Customization::OtherClass(name) => out.leaf("jaxb:class", "ref", name),
        Customization::Property { name, as_elements } => {
            out.start("jaxb:property");
            out.attribute("name", name);
            if *as_elements {
                out.attribute("generateElementProperty", "true");
            }
            out.end();
        }
        Customization::FactoryMethod(name) => out.leaf("jaxb:factoryMethod", "name", name),
        Customization::Enum { class, constants } => {
            out.start("jaxb:typesafeEnumClass");
            class.iter().for_each(|name| out.attribute("name", name));
            for (value, name) in constants {
                out.start("jaxb:typesafeEnumMember");
                out.attribute("value", value);
                out.attribute("name", name);
                out.end();
            }
            out.end();
        }
    }
}

impl Emitter<'_> {
    /// Calls `visit` with the path of each of these siblings, and of all that is written inside them.
    fn locate(&self, parent: &str, siblings: Vec<(String, XsdNode)>, visit: &mut impl FnMut(&str, XsdNode)) {
        let mut counts: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
        siblings.iter().for_each(|(step, _)| counts.entry(step).or_default().0 += 1);
        for (step, node) in &siblings {
            let (count, position) = counts.entry(step).or_default();
            *position += 1;
            let path =
                if *count > 1 { format!("{parent}/{step}[{position}]") } else { format!("{parent}/{step}") };
            visit(&path, *node);
            self.locate(&path, self.steps_below(*node), visit);
        }
    }

    fn top_level_step(&self, root: Component) -> String {
        let tag = match root {
            Component::Element(_) => "element",
            Component::Attribute(_) => "attribute",
            Component::Type(id) if self.set[id].complex().is_some() => "complexType",
            Component::Type(_) => "simpleType",
            Component::Group(_) => "group",
            Component::AttributeGroup(_) => "attributeGroup",
        };
        format!("xs:{tag}[@name='{}']", &self.set.names[self.set.name_of(root).local])
    }

    fn steps_below(&self, node: XsdNode) -> Vec<(String, XsdNode)> {
        let set = self.set;
        let type_step = |id| ("xs:complexType".into(), XsdNode::Component(Component::Type(id)));
        let attribute_steps = |uses: &[AttributeUseId]| {
            uses.iter().filter_map(|&id| self.attribute_step(id)).collect::<Vec<_>>()
        };
        match node {
            XsdNode::Component(Component::Element(id)) => {
                set.inner_complex_type(id).map(type_step).into_iter().collect()
            }
            XsdNode::Component(Component::Group(id)) => vec![self.particle_step(set[id].particle)],
            XsdNode::Component(Component::AttributeGroup(id)) => attribute_steps(&set[id].attributes),
            XsdNode::Component(Component::Type(id)) => {
                let Some(ComplexType { content, attributes, .. }) = set[id].complex() else {
                    return Vec::new();
                };
                let within = match content {
                    Content::Simple(_) => "xs:simpleContent/xs:extension/",
                    Content::Elements { base: Some(_), .. } => "xs:complexContent/xs:extension/",
                    Content::Elements { base: None, .. } => "",
                };
                let steps = content
                    .particle()
                    .map(|id| self.particle_step(id))
                    .into_iter()
                    .chain(attribute_steps(attributes));
                steps.map(|(step, node)| (format!("{within}{step}"), node)).collect()
            }
            XsdNode::Particle(id) => match &set[id].term {
                ParticleTerm::Element(element) if set[*element].global.is_none() => {
                    set.inner_complex_type(*element).map(type_step).into_iter().collect()
                }
                term => term.parts().iter().map(|&part| self.particle_step(part)).collect(),
            },
            XsdNode::Component(Component::Attribute(_)) | XsdNode::AttributeUse(_) => Vec::new(),
        }
    }

    fn particle_step(&self, id: ParticleId) -> (String, XsdNode) {
        let step = match &self.set[id].term {
            &ParticleTerm::Element(id) => {
                self.declaration_step("element", Component::Element(id), self.set[id].name)
            }
            &ParticleTerm::Group(id) => {
                self.declaration_step("group", Component::Group(id), self.set.name_of(Component::Group(id)))
            }
            ParticleTerm::Any(_) => "xs:any".into(),
            ParticleTerm::Model(Compositor::Sequence, _) => "xs:sequence".into(),
            ParticleTerm::Model(Compositor::Choice, _) => "xs:choice".into(),
            ParticleTerm::Model(Compositor::All, _) => "xs:all".into(),
        };
        (step, XsdNode::Particle(id))
    }

    fn attribute_step(&self, id: AttributeUseId) -> Option<(String, XsdNode)> {
        let AttributeUseKind::Attribute { attribute, .. } = self.set[id].kind else { return None };
        let step =
            self.declaration_step("attribute", Component::Attribute(attribute), self.set[attribute].name);
        Some((step, XsdNode::AttributeUse(id)))
    }

    fn declaration_step(&self, tag: &str, component: Component, name: QName) -> String {
        match self.set.global(component) {
            Some(_) => format!("xs:{tag}[@ref='{}']", self.qname(name)),
            None => format!("xs:{tag}[@name='{}']", &self.set.names[name.local]),
        }
    }
}
