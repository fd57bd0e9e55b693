//! The components that one definition or element has become, for `--dump-only`.

use rustc_hash::FxHashSet;

use super::print::ComponentPrinter;
use super::walk::XsdNode;
use super::{Component, Global, ParticleTerm, SchemaSet};
use crate::ir::focus::Focus;

impl SchemaSet {
    pub fn excerpt(&self, focus: &mut Focus) -> String {
        let (mut printer, mut text, mut seen) =
            (ComponentPrinter::new(self), String::new(), FxHashSet::default());
        focus.nodes.clear();
        for (id, file) in self.files.iter() {
            let starts = self.start.iter().filter(|_| id == self.entry()).map(|&one| Component::Element(one));
            let roots = self.text_of(id).chain(starts.filter(|&start| self.global(start).is_none()));
            let nodes: Vec<XsdNode> =
                roots.flat_map(|root| self.focused_in(root, focus, &mut seen)).collect();
            if !nodes.is_empty() {
                text += &format!("file {}\n", file.name);
            }
            for node in nodes {
                text += &match node {
                    XsdNode::Component(component) => format!("  {}\n", printer.component(component)),
                    XsdNode::Particle(local) => format!("  local {}\n", printer.particle(local)),
                    XsdNode::AttributeUse(_) => continue,
                };
                focus.nodes.insert(node);
            }
        }
        text
    }

    /// The component itself, or else the outermost local elements in it.
    fn focused_in(&self, root: Component, focus: &Focus, seen: &mut FxHashSet<XsdNode>) -> Vec<XsdNode> {
        let is_definition =
            |name| self.names[name] == focus.name || focus.definitions.contains(&self.names[name]);
        let is_named = self.global(root).is_some_and(|Global { name, section }| {
            let by_name = match root {
                Component::Element(_) | Component::Attribute(_) => self.names[name] == focus.name,
                _ => is_definition(name),
            };
            by_name || self[section].name.is_some_and(is_definition)
        });
        let is_made_from = match root {
            Component::Element(id) => focus.spans.contains(&self[id].span),
            Component::Type(id) => focus.spans.contains(&self[id].span),
            _ => false,
        };
        if is_named || is_made_from {
            return vec![XsdNode::Component(root)];
        }
        let mut found = Vec::new();
        self.walk(root, |node| {
            let is_new = seen.insert(node);
            if is_new
                && let XsdNode::Particle(id) = node
                && let ParticleTerm::Element(element) = self[id].term
                && self[element].global.is_none()
                && focus.spans.contains(&self[element].span)
            {
                found.push(node);
                return false;
            }
            is_new
        });
        found
    }
}
