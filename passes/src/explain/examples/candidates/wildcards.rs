//! Candidates for what a wildcard lets through.

use super::{ODD_TEXTS, is_named};
use crate::explain::examples::node::{Node, Part};
use crate::explain::examples::{Finder, LossSite};
use crate::ir::legal::LossKind;
use crate::ir::simplified::{PatternId, PatternKind};
use crate::support::budgets::{MAX_MIXED_MATCHES, MAX_VARIED_LEAVES};
use crate::support::names::{NameClass, QName, Symbol};

impl Finder<'_> {
    /// Contents with something odd where a wildcard has taken over an element.
    pub(super) fn taken_over(&mut self, site: LossSite) -> Vec<Part> {
        let (grammar, unused_names) = (&self.schema.grammar, self.instances.unused_names);
        // The wildcard may allow the odd one by itself, but not beside another child.
        let leaves = self.contents(site).flat_map(|content| self.instances.leaves(content));
        let is_element = |&leaf: &PatternId| matches!(grammar[leaf].kind, PatternKind::Element { .. });
        let neighbours: Vec<PatternId> = leaves.filter(is_element).take(4).collect();
        let neighbours: Vec<Part> =
            neighbours.into_iter().filter_map(|one| self.instances.smallest(one)).collect();
        let mut found = Vec::new();
        for &name in self.schema[site.loss].names.iter().take(4) {
            let mut parts = self.odd_elements(name);
            parts.push(Part::element(Node::new(unused_names.in_namespace(name.namespace), Part::default())));
            let pairs = parts.iter().flat_map(|odd| neighbours.iter().map(|one| one.clone().then(odd)));
            parts.extend(pairs.collect::<Vec<_>>());
            found.extend(self.instead_of(site, |pattern| is_named(&grammar[pattern].kind, name), &parts));
        }
        found
    }

    fn odd_elements(&self, name: QName) -> Vec<Part> {
        let unused_names = self.instances.unused_names;
        let mut contents = vec![Part::default(), Part::text(ODD_TEXTS[0])];
        for namespace in [Symbol::EMPTY, unused_names.namespace, name.namespace] {
            let stranger = unused_names.in_namespace(namespace);
            contents.extend([
                Part::attribute(stranger, "a"),
                Part::element(Node::new(stranger, Part::default())),
            ]);
        }
        contents.into_iter().map(|content| Part::element(Node::new(name, content))).collect()
    }

    fn names_around(&self, class: &NameClass) -> Vec<QName> {
        self.instances.unused_names.around(class).into_iter().take(MAX_MIXED_MATCHES).collect()
    }

    /// What an `element` or `attribute` pattern with a wildcard almost matches.
    pub(super) fn near_misses(&mut self, wildcard: PatternId, kind: LossKind) -> Vec<Part> {
        let pattern = &self.schema.grammar[wildcard].kind;
        let (&PatternKind::Element { ref name, content } | &PatternKind::Attribute { ref name, content }) =
            pattern
        else {
            return Vec::new();
        };
        let (mut names, is_about_names) = (self.names_around(name), kind == LossKind::WildcardNames);
        names.retain(|&own| name.contains(own) != is_about_names);
        let mut found = Vec::new();
        if let PatternKind::Attribute { .. } = pattern {
            let fitting = self.instances.values.samples(&self.schema.grammar, content);
            let texts = || ODD_TEXTS.into_iter().chain(fitting.first().map(String::as_str));
            found.extend(names.iter().flat_map(|&name| texts().map(move |text| Part::attribute(name, text))));
            found.push(Part::default());
        } else {
            let contents = match is_about_names {
                // An excluded name may have a pattern of its own, which takes some of these.
                true => self.instances.varied(content, 0),
                false => self.excluded_from(content),
            };
            for name in names.into_iter().take(if is_about_names { MAX_MIXED_MATCHES } else { 2 }) {
                found.extend(if is_about_names { Vec::new() } else { self.odd_elements(name) });
                found.extend(contents.iter().map(|content| Part::element(Node::new(name, content.clone()))));
            }
        }
        found
    }

    /// Single attributes and children that the leaves of a content almost match.
    fn excluded_from(&mut self, content: PatternId) -> Vec<Part> {
        let grammar = &self.schema.grammar;
        let (mut open, mut named) = (Vec::new(), Vec::new());
        for leaf in self.instances.leaves(content) {
            match &grammar[leaf].kind {
                PatternKind::Element { name, .. } | PatternKind::Attribute { name, .. } => {
                    if name.wildcard.is_some() { &mut open } else { &mut named }.push((leaf, name));
                }
                _ => {}
            }
        }
        let mut found = Vec::new();
        for (leaf, class) in open.into_iter().chain(named).take(MAX_VARIED_LEAVES) {
            for name in self.names_around(class) {
                found.extend(match grammar[leaf].kind {
                    PatternKind::Attribute { .. } => vec![Part::attribute(name, "?")],
                    _ if class.contains(name) => self.odd_elements(name),
                    _ => vec![Part::element(Node::new(name, Part::default()))],
                });
            }
        }
        found
    }
}
