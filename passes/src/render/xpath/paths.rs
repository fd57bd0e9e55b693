//! The paths that select nodes.

use super::lists::{list, parenthesized};
use super::{Dialect, XPathPrinter};
use crate::ir::rules::nodes::{Nodes, Side};
use crate::ir::rules::schematron::Context;
use crate::ir::rules::test::Test;
use crate::support::collections::grouped;
use crate::support::names::{NameClass, QName, Symbol, Wildcard};
use crate::support::quirks::structures::DECLARATIONS_AS_ATTRIBUTES;

/// More names of one namespace are written as a list of strings.
const MOST_LISTED_NAMES: usize = 16;

impl XPathPrinter<'_> {
    pub(super) fn union(&mut self, nodes: &[Nodes]) -> String {
        list(nodes.iter().flat_map(|nodes| self.members(nodes)).collect(), " | ")
    }

    /// A union that a predicate or a path can follow.
    pub(super) fn step(&mut self, nodes: &[Nodes]) -> String {
        parenthesized(nodes.iter().flat_map(|nodes| self.members(nodes)).collect(), " | ")
    }

    /// The first node at the end of a path.
    pub fn first_at(&mut self, path: &[Nodes]) -> String {
        let Some((first, rest)) = path.split_first() else { return ".".into() };
        let mut text = self.step(std::slice::from_ref(first));
        for nodes in rest {
            // XPath 1.0 has no union after a slash.
            let paths = self.members(nodes).into_iter().map(|member| format!("{text}/{member}"));
            text = parenthesized(paths.collect(), " | ");
        }
        match path {
            _ if path.iter().all(|nodes| *nodes == Nodes::Parent || nodes.most() == Some(1)) => text,
            [_] => format!("{text}[1]"),
            _ => format!("({text})[1]"),
        }
    }

    /// The pattern of a Schematron rule.
    pub fn contexts(&mut self, contexts: &[Context]) -> String {
        let patterns = contexts.iter().map(|Context { name, test }| match self.name(*name) {
            name if *test == Test::TRUE => name,
            name => format!("{name}[{}]", self.in_pattern(test)),
        });
        patterns.collect::<Vec<String>>().join(" | ")
    }

    /// A test without variables, which XSLT 1.0 forbids in a pattern.
    pub fn in_pattern(&mut self, test: &Test) -> String {
        let variables = self.variables.take();
        let text = self.test(test);
        self.variables = variables;
        text
    }

    /// One step on an axis, for some names and text.
    pub(super) fn on_axis(&mut self, axis: &str, nodes: &[Nodes]) -> String {
        let mut members = |axis: &str| -> Vec<String> {
            let each = nodes.iter().flat_map(|nodes| match nodes.names() {
                Some(names) => self.named(axis, names),
                None => vec![format!("{axis}text()[normalize-space()]")],
            });
            each.collect()
        };
        match &members(axis)[..] {
            [only] => only.clone(),
            _ => {
                let kind = if nodes.contains(&Nodes::Text) { "node()" } else { "*" };
                format!("{axis}{kind}[{}]", list(members("self::"), " | "))
            }
        }
    }

    fn members(&mut self, nodes: &Nodes) -> Vec<String> {
        match nodes {
            Nodes::Attributes(names) => self.named("@", names),
            Nodes::Children(names) => self.named("", names),
            Nodes::Descendants(names) => self.named("descendant::", names),
            Nodes::Itself(names) => self.named("self::", names),
            Nodes::Text => vec!["text()[normalize-space()]".into()],
            Nodes::Items => vec!["tokenize(normalize-space(), ' ')".into()],
            Nodes::Parent => vec!["parent::*".into()],
            Nodes::Ancestor { skipped, names } if skipped.is_empty() => self.named("parent::", names),
            Nodes::Ancestor { skipped, names } => {
                let (skipped, names) = (self.each("self::", skipped), self.named("self::", names));
                vec![format!("ancestor::*[not({})][1][{}]", list(skipped, " | "), list(names, " | "))]
            }
            Nodes::Sibling { side, among, names } => {
                let axis = if *side == Side::Before { "preceding-sibling::" } else { "following-sibling::" };
                let nearest = self.on_axis(axis, &[Nodes::Children(NameClass::clone(among))]) + "[1]";
                if **among == *names {
                    return vec![nearest];
                }
                vec![format!("{nearest}[{}]", list(self.named("self::", names), " | "))]
            }
        }
    }

    fn named(&mut self, axis: &str, class: &NameClass) -> Vec<String> {
        let mut members = self.each(axis, &class.names);
        members.extend(class.wildcard.as_ref().map(|wildcard| self.wildcard(axis, wildcard)));
        members
    }

    fn wildcard(&mut self, axis: &str, wildcard: &Wildcard) -> String {
        let is_negative = wildcard.namespaces.is_negative();
        let sees_declarations = is_negative && axis == "@" && self.dialect == Dialect::Assertion;
        let further = sees_declarations.then_some(DECLARATIONS_AS_ATTRIBUTES);
        let text = match (is_negative, wildcard.namespaces.listed()) {
            (true, []) if further.is_none() => format!("{axis}*"),
            (true, listed) => format!("{axis}*[not({})]", self.has_namespace(listed, further)),
            (false, &[namespace]) => self.in_namespace(axis, namespace),
            (false, listed) => format!("{axis}*[{}]", self.has_namespace(listed, None)),
        };
        match axis {
            _ if wildcard.excluded.is_empty() => text,
            // The self axis selects no attribute by its name.
            "@" => {
                let groups = grouped(wildcard.excluded.iter().map(|name| (name.namespace, name.local)));
                let excluded = groups.into_iter().map(|(namespace, locals)| match namespace {
                    // xmlschema has no `name()` for a default whose namespace the document does not declare.
                    Symbol::EMPTY if self.dialect == Dialect::Assertion => {
                        let is_plain = self.has_namespace(&[namespace], None);
                        format!("{is_plain} and {}", self.among_names("local-name()", &locals))
                    }
                    Symbol::EMPTY => self.among_names("name()", &locals),
                    _ => {
                        let uri = self.literal(&self.names[namespace]);
                        format!("namespace-uri() = {uri} and {}", self.among_names("local-name()", &locals))
                    }
                });
                format!("{text}[not({})]", list(excluded.collect(), " or "))
            }
            _ => format!("{text}[not({})]", list(self.each("self::", &wildcard.excluded), " | ")),
        }
    }

    fn each(&mut self, axis: &str, names: &[QName]) -> Vec<String> {
        let mut members = Vec::new();
        for (namespace, locals) in grouped(names.iter().map(|name| (name.namespace, name.local))) {
            if locals.len() > MOST_LISTED_NAMES {
                let step = self.in_namespace(axis, namespace);
                members.push(format!("{step}[{}]", self.among_names("local-name()", &locals)));
            } else {
                members.extend(
                    locals.iter().map(|&local| format!("{axis}{}", self.name(QName { namespace, local }))),
                );
            }
        }
        members
    }

    fn among_names(&mut self, subject: &str, locals: &[Symbol]) -> String {
        let texts: Vec<&str> = locals.iter().map(|&local| &self.names[local]).collect();
        self.among(subject, subject, &texts, &format!("{}-and-others", texts[0]))
    }

    /// In an assertion, Xerces finds the null namespace equal to no string, but it does measure it.
    fn has_namespace(&mut self, namespaces: &[Symbol], further: Option<&'static str>) -> String {
        let mut uris: Vec<&str> = namespaces.iter().map(|&uri| &self.names[uri]).chain(further).collect();
        let mut tests = Vec::new();
        if self.dialect == Dialect::Assertion && namespaces.contains(&Symbol::EMPTY) {
            uris.retain(|uri| !uri.is_empty());
            tests.push("string-length(namespace-uri()) = 0".to_owned());
        }
        if !uris.is_empty() {
            tests.push(self.among("namespace-uri()", "namespace-uri()", &uris, "namespaces"));
        }
        tests.join(" or ")
    }

    fn in_namespace(&mut self, axis: &str, namespace: Symbol) -> String {
        match namespace {
            Symbol::EMPTY => format!("{axis}*[{}]", self.has_namespace(&[namespace], None)),
            _ => format!("{axis}{}:*", (self.prefixes)(namespace)),
        }
    }

    fn name(&mut self, name: QName) -> String {
        match name.namespace {
            Symbol::EMPTY => self.names[name.local].into(),
            namespace => format!("{}:{}", (self.prefixes)(namespace), &self.names[name.local]),
        }
    }
}
