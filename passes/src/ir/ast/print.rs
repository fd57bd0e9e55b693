//! The dump of the syntax tree. `~` stands for the inherited namespace.

use std::fmt;
use std::ops::Deref;

use super::walk::Node;
use super::*;
use crate::ir::focus::Focus;
use crate::ir::notation::{Layout, expanded, quoted};
use crate::ir::spelling::Spelling;

impl fmt::Display for Ast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::new(self);
        f.write_str(&printer.spelling.header())?;
        for tree in self.trees.values() {
            let header = tree.header_annotations();
            let header = (!header.is_empty()).then(|| Layout::annotations(&header));
            let lines = header.into_iter().chain([printer.pattern(tree.root)]).collect();
            Layout::from(format!("file {}", quoted(&tree.stem))).suffixed(Layout::Lines(lines)).fmt(f)?;
        }
        Ok(())
    }
}

impl Ast {
    /// The definitions and elements that have the name of the focus. It learns their places.
    pub fn excerpt(&self, focus: &mut Focus) -> String {
        let (printer, mut text) = (Printer::new(self), String::new());
        focus.other_names.clear();
        for tree in self.trees.values() {
            let mut lines = Vec::new();
            self.walk(Node::Pattern(tree.root), |node| {
                let names = printer.names_of(node);
                if !names.contains(&focus.name) {
                    focus.other_names.extend(names);
                    return true;
                }
                self.walk(node, |inner| {
                    focus.spans.extend(self.is_declaration(inner).then(|| self.span_of(inner)));
                    true
                });
                lines.push(match node {
                    Node::Pattern(id) => printer.pattern(id),
                    Node::Component(component) => printer.component(component),
                });
                false
            });
            if !lines.is_empty() {
                text += &Layout::from(format!("file {}", quoted(&tree.stem)))
                    .suffixed(Layout::Lines(lines))
                    .to_string();
            }
        }
        text
    }

    /// Whether it is an element or a definition, also one that the source only implies.
    fn is_declaration(&self, node: Node) -> bool {
        match node {
            Node::Pattern(id) => matches!(self.patterns[id].kind, PatternKind::Element(..)),
            Node::Component(component) => matches!(component.kind, ComponentKind::Define { .. }),
        }
    }
}

struct Printer<'a> {
    ast: &'a Ast,
    spelling: Spelling<'a>,
}

impl Deref for Printer<'_> {
    type Target = Ast;

    fn deref(&self) -> &Ast {
        self.ast
    }
}

impl Printer<'_> {
    fn new(ast: &Ast) -> Printer<'_> {
        let of_elements = ast.patterns.values().filter_map(|pattern| match &pattern.kind {
            PatternKind::Element(class, _) => match class.kind {
                NameClassKind::Name(Namespace::Known(namespace), _) => Some(namespace),
                _ => None,
            },
            _ => None,
        });
        Printer { ast, spelling: Spelling::new(&ast.names, ast.prefixes.iter().copied(), of_elements) }
    }

    /// What a user may call a definition or an element.
    fn names_of(&self, node: Node) -> Vec<String> {
        let (mut names, mut classes) = (Vec::new(), Vec::new());
        match node {
            Node::Component(Component { kind: ComponentKind::Define { name, .. }, .. }) => {
                names.push(name.map_or("start", |name| &self.names[name]).into());
            }
            Node::Pattern(id) => {
                if let PatternKind::Element(class, _) = &self.patterns[id].kind {
                    classes.push(&**class);
                }
            }
            Node::Component(_) => {}
        }
        while let Some(class) = classes.pop() {
            match &class.kind {
                NameClassKind::Choice(branches) => classes.extend(branches),
                NameClassKind::Wildcard { .. } => {}
                &NameClassKind::Name(namespace, local) => {
                    names.push(self.names[local].into());
                    if let Namespace::Known(namespace) = namespace {
                        names.push(self.spelling.name(namespace, &self.names[local], true));
                    }
                }
            }
        }
        names
    }

    fn pattern(&self, id: PatternId) -> Layout {
        let (kind, annotations) = (&self.patterns[id].kind, &self.annotations_of(id));
        let named = |keyword: &str, name, content| {
            let name = self.name_class(name, matches!(kind, PatternKind::Element(..)));
            Layout::braces(Layout::from(keyword).suffixed(name), self.pattern(content))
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
        Layout::Lines(components.iter().map(|component| self.component(component)).collect())
    }

    fn component(&self, component: &Component) -> Layout {
        let annotations = &self.annotations_of_component(component);
        let layout = match &component.kind {
            ComponentKind::Define { name, combine, body } => Layout::definition(
                name.map_or("start", |name| &self.names[name]),
                *combine,
                self.pattern(*body),
            ),
            ComponentKind::Div(members) => Layout::from("div").suffixed(self.components(members)),
            ComponentKind::Include { link, overrides } if overrides.is_empty() => self.link("include", *link),
            ComponentKind::Include { link, overrides } => {
                self.link("include", *link).suffixed(self.components(overrides))
            }
            ComponentKind::Annotations => return Layout::annotations(annotations),
        };
        layout.annotated(annotations)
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

    fn name_class(&self, class: &NameClass, is_of_element: bool) -> Layout {
        let name = |namespace, local: &str| match namespace {
            Namespace::Inherited => format!("~{local}"),
            Namespace::Known(namespace) => self.spelling.name(namespace, local, is_of_element),
        };
        match &class.kind {
            NameClassKind::Name(namespace, local) => name(*namespace, &self.names[*local]).into(),
            NameClassKind::Wildcard { namespace, except, .. } => {
                Layout::from(namespace.map_or("*".into(), |namespace| name(namespace, "*")))
                    .except(except.as_ref().map(|except| self.name_class(except, is_of_element)))
            }
            NameClassKind::Choice(classes) => Layout::join(
                Operator::Choice,
                classes.iter().map(|class| self.name_class(class, is_of_element)),
            ),
        }
    }

    fn type_name(&self, name: TypeName) -> String {
        match &self.names[name.library] {
            XSD_LIBRARY => format!("xsd:{}", &self.names[name.local]),
            library => expanded(library, &self.names[name.local]),
        }
    }
}
