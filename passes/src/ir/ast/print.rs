//! The dump of the syntax tree. `~` stands for the inherited namespace.

use std::fmt;

use super::*;
use crate::ir::notation::{Layout, expanded, quoted};

impl fmt::Display for Ast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for tree in self.trees.values() {
            let header = tree.header_annotations();
            let header = (!header.is_empty()).then(|| Layout::annotations(&header));
            let lines = header.into_iter().chain([self.pattern(tree.root)]).collect();
            Layout::from(format!("file {}", quoted(&tree.stem))).suffixed(Layout::Lines(lines)).fmt(f)?;
        }
        Ok(())
    }
}

impl Ast {
    fn pattern(&self, id: PatternId) -> Layout {
        let (kind, annotations) = (&self.patterns[id].kind, &self.annotations_of(id));
        let named = |keyword: &str, name, content| {
            Layout::braces(Layout::from(keyword).suffixed(self.name_class(name)), self.pattern(content))
        };
        let layout = match kind {
            PatternKind::Invalid => "<error>".into(),
            PatternKind::Empty => "empty".into(),
            PatternKind::NotAllowed => "notAllowed".into(),
            PatternKind::Text => "text".into(),
            PatternKind::Element(name, content) => named("element ", name, *content),
            PatternKind::Attribute(name, content) => named("attribute ", name, *content),
            PatternKind::Join(operator, parts) => {
                Layout::join(*operator, parts.iter().map(|&part| self.pattern(part)))
            }
            PatternKind::Wrap(wrapper, inner) => match (wrapper, self.pattern(*inner)) {
                (Wrapper::Optional, inner) => inner.suffixed("?"),
                (Wrapper::ZeroOrMore, inner) => inner.suffixed("*"),
                (Wrapper::OneOrMore, inner) => inner.suffixed("+"),
                (Wrapper::List, inner) => Layout::braces("list", inner),
                (Wrapper::Mixed, inner) => Layout::braces("mixed", inner),
            },
            PatternKind::Data(data) => {
                let parameters =
                    data.parameters.iter().map(|given| (&self.names[given.name], given.value.as_str()));
                Layout::datatype(self.type_name(data.datatype), parameters)
                    .except(data.except.map(|id| self.pattern(id)))
            }
            PatternKind::Value(value) => match value.datatype {
                Some(datatype) => format!("{} {}", self.type_name(datatype), quoted(&value.text)).into(),
                None => quoted(&value.text).into(),
            },
            PatternKind::Ref(name) => self.names[*name].into(),
            PatternKind::ParentRef(name) => format!("parent {}", &self.names[*name]).into(),
            PatternKind::External(link) => self.link("external", *link),
            PatternKind::Grammar(components) => Layout::from("grammar").suffixed(self.components(components)),
        };
        layout.annotated(annotations)
    }

    fn components(&self, components: &[Component]) -> Layout {
        let component = |component: &Component| {
            let annotations = &self.annotations_of_component(component);
            let layout = match &component.kind {
                ComponentKind::Define { name, combine, body } => Layout::definition(
                    name.map_or("start", |name| &self.names[name]),
                    *combine,
                    self.pattern(*body),
                ),
                ComponentKind::Div(members) => Layout::from("div").suffixed(self.components(members)),
                ComponentKind::Include { link, overrides } if overrides.is_empty() => {
                    self.link("include", *link)
                }
                ComponentKind::Include { link, overrides } => {
                    self.link("include", *link).suffixed(self.components(overrides))
                }
                ComponentKind::Annotations => return Layout::annotations(annotations),
            };
            layout.annotated(annotations)
        };
        Layout::Lines(components.iter().map(component).collect())
    }

    fn link(&self, keyword: &str, link: LinkId) -> Layout {
        let Link { href, namespace, .. } = &self.links[link];
        match *namespace {
            Namespace::Inherited => format!("{keyword} {}", quoted(href)).into(),
            Namespace::Known(namespace) => {
                format!("{keyword} {} inherit = {}", quoted(href), quoted(&self.names[namespace])).into()
            }
        }
    }

    fn name_class(&self, class: &NameClass) -> Layout {
        let name = |namespace, local: &str| match namespace {
            Namespace::Inherited => format!("~{local}"),
            Namespace::Known(namespace) => expanded(&self.names[namespace], local),
        };
        match &class.kind {
            NameClassKind::Name(namespace, local) => name(*namespace, &self.names[*local]).into(),
            NameClassKind::Wildcard { namespace, except, .. } => {
                Layout::from(namespace.map_or("*".into(), |namespace| name(namespace, "*")))
                    .except(except.as_ref().map(|except| self.name_class(except)))
            }
            NameClassKind::Choice(classes) => {
                Layout::join(Operator::Choice, classes.iter().map(|class| self.name_class(class)))
            }
        }
    }

    fn type_name(&self, name: TypeName) -> String {
        match &self.names[name.library] {
            XSD_LIBRARY => format!("xsd:{}", &self.names[name.local]),
            library => expanded(library, &self.names[name.local]),
        }
    }
}
