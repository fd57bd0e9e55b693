//! The compact form of the components that dumps and snapshots show.
//!
//! A bare name refers to a global element, `@name` without a type to a global attribute, and braces
//! hold an anonymous complex type. A type without a name shows its content the first time and `#n`
//! after that. `/*doc*/` marks what has annotations.

use std::fmt::{self, Display, Formatter};

use la_arena::ArenaMap;

use super::query::shared_types;
use super::{
    Assertion, Attribute, AttributeUseId, AttributeUseKind, Binding, Companions, ComplexType, Component,
    Compositor, Content, Customization, Element, ElementId, Enumerated, FileId, Header, IdentityConstraint,
    Linked, Occurs, Particle, ParticleId, ParticleTerm, Placed, Restriction, SchemaSet, Type, TypeId,
    TypeKind, TypeRef, Typing,
};
use crate::ir::spelling;
use crate::ir::xsd::walk::XsdNode;
use crate::support::annotations::Annotations;
use crate::support::names::{QName, Symbol, Wildcard};

impl SchemaSet {
    /// `notes` gives the lines that a later stage adds below the name of a file.
    fn print<I: Iterator<Item = String>>(
        &self,
        f: &mut Formatter<'_>,
        notes: impl Fn(FileId) -> I,
    ) -> fmt::Result {
        let mut printer = ComponentPrinter::new(self);
        f.write_str(&spelling::header(printer.default_namespace, &self.names))?;
        for (id, file) in self.files.iter() {
            write!(f, "file {}", file.name)?;
            if file.namespace != Symbol::EMPTY {
                write!(f, ", namespace {:?}", &self.names[file.namespace])?;
            }
            let is_principal = self.principals.get(&file.namespace).is_some_and(|&one| self[one].file == id);
            writeln!(f, "{}", if is_principal { ", principal" } else { "" })?;
            if file.is_external {
                writeln!(f, "  external")?;
                continue;
            }
            notes(id).try_for_each(|note| writeln!(f, "  {note}"))?;
            for link in &file.links {
                let verb = if self[link.file].namespace == file.namespace { "include" } else { "import" };
                let verb = if link.redefinitions.is_empty() { verb } else { "redefine" };
                writeln!(f, "  {}{verb} {}", printer.mark(&link.annotations), self[link.file].name)?;
                for &component in &link.redefinitions {
                    writeln!(f, "    {}", printer.component(component))?;
                }
            }
            for component in self.components_of(id) {
                writeln!(f, "  {}", printer.component(component))?;
            }
        }
        if !self.start.is_empty() {
            let start = self.start.iter().map(|&element| printer.element_use(element));
            writeln!(f, "start = {}", join(start, " | "))?;
        }
        Ok(())
    }
}

impl Display for SchemaSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, |_| std::iter::empty())
    }
}

impl Placed {
    fn note(&self, file: FileId) -> Option<String> {
        self.originals.contains_idx(file).then(|| "as when converted alone".into())
    }
}

impl Display for Placed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, |file| self.note(file).into_iter())
    }
}

impl Display for Linked {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, |file| {
            let Header { unprefixed, bound, .. } = self.header(file);
            let bound = bound.iter().filter_map(|&namespace| self.prefixes.get(namespace));
            let bound: Vec<&str> = unprefixed.then_some("(default)").into_iter().chain(bound).collect();
            self.note(file)
                .into_iter()
                .chain((!bound.is_empty()).then(|| format!("binds {}", bound.join(" "))))
        })
    }
}

impl Companions {
    /// A line for each JAXB binding.
    pub fn print(&self, f: &mut Formatter<'_>, set: &SchemaSet) -> fmt::Result {
        let Some((_, bindings)) = &self.bindings else { return Ok(()) };
        let mut printer = ComponentPrinter::new(set);
        bindings.iter().try_for_each(|binding| writeln!(f, "{}", printer.binding(binding)))
    }
}

/// The kind and the name of a top-level component, for a message.
pub fn title(set: &SchemaSet, component: Component) -> String {
    let kind = match component {
        Component::Element(_) => "element",
        Component::Attribute(_) => "attribute",
        Component::Type(_) => "type",
        Component::Group(_) => "group",
        Component::AttributeGroup(_) => "attribute group",
    };
    format!("the {kind} `{}`", &set.names[set.name_of(component).local])
}

pub struct ComponentPrinter<'a> {
    set: &'a SchemaSet,
    /// The number of each shared type without a name, and whether its content has been shown.
    labels: ArenaMap<TypeId, (u32, bool)>,
    is_exact: bool,
    default_namespace: Symbol,
}

impl<'a> ComponentPrinter<'a> {
    pub fn new(set: &'a SchemaSet) -> ComponentPrinter<'a> {
        let labels =
            shared_types(set).into_iter().zip(1..).map(|(id, number)| (id, (number, false))).collect();
        let namespaces = set.elements.values().map(|element| element.name.namespace);
        let default_namespace =
            spelling::default_namespace(namespaces.filter(|&own| !set.prefixes.is_from_source(own)));
        ComponentPrinter { set, labels, is_exact: false, default_namespace }
    }

    /// One whose text is equal for what validates alike in two sets: it spells out namespaces and leaves out
    /// annotations. Every shared type must have a name.
    pub fn exact(set: &'a SchemaSet) -> ComponentPrinter<'a> {
        ComponentPrinter {
            set,
            labels: ArenaMap::default(),
            is_exact: true,
            default_namespace: Symbol::EMPTY,
        }
    }

    fn mark(&self, annotations: &Annotations) -> &'static str {
        if annotations.is_empty() || self.is_exact { "" } else { "/*doc*/ " }
    }

    pub fn component(&mut self, component: Component) -> String {
        let set = self.set;
        let name = set.global(component).map_or("", |global| &set.names[global.name]);
        let text = match component {
            Component::Element(id) => return self.element(&set[id]),
            Component::Type(id) => return format!("type {name} = {}", self.definition(id)),
            Component::Attribute(id) => {
                format!(
                    "attribute {}: {}",
                    self.attribute_name(set[id].name),
                    self.type_ref(set[id].type_ref)
                )
            }
            Component::Group(id) => format!("group {name} = {}", self.particle(set[id].particle)),
            Component::AttributeGroup(id) => {
                let uses = set[id].attributes.iter().map(|&one| self.attribute_use(one));
                format!("attributeGroup {name} = {}", join(uses, ", "))
            }
        };
        format!("{}{text}", self.mark(set.annotations(XsdNode::Component(component))))
    }

    fn binding(&mut self, Binding { node, customization }: &Binding) -> String {
        let target = match *node {
            XsdNode::Component(component) if self.set.global(component).is_some() => {
                title(self.set, component)
            }
            XsdNode::Component(Component::Type(id)) => self.definition(id),
            XsdNode::Component(component) => self.component(component),
            XsdNode::Particle(id) => self.particle(id),
            XsdNode::AttributeUse(id) => self.attribute_use(id),
        };
        let name = match customization {
            Customization::Class(name) => format!("class {name}"),
            Customization::OtherClass(name) => format!("use class {name}"),
            Customization::Property { name, as_elements: false } => format!("property {name}"),
            Customization::Property { name, as_elements: true } => format!("property {name} of JAXBElement"),
            Customization::FactoryMethod(name) => format!("method create{name}"),
            Customization::Enum { class, constants } => {
                let constants = join(constants.iter().map(|(_, name)| name.clone()), " ");
                format!("enum {}({constants})", class.as_deref().unwrap_or_default())
            }
        };
        format!("{name} for {target}")
    }

    fn element(&mut self, element: &Element) -> String {
        let mut text = format!("{}element {}", self.mark(&element.annotations), self.name(element.name));
        if let Some(head) = element.head {
            text += &format!(" substitutes {}", self.name(self.set[head].name));
        }
        for IdentityConstraint { name, required, field, reference } in &element.constraints {
            text += &format!(" {} {name}({})", if *required { "key" } else { "unique" }, field.text);
            text.extend(reference.iter().map(|reference| format!(" keyref({})", reference.field.text)));
        }
        if element.nillable {
            text += " nillable";
        }
        text.extend(element.xsi_types.iter().map(|name| format!(" as {}", name.local)));
        match &element.typing {
            Typing::Ur(ur_type) => format!("{text}: xs:{}", ur_type.name()),
            Typing::Fixed(type_ref) => format!("{text}: {}", self.type_ref(*type_ref)),
            Typing::Alternatives(list) => {
                let list = list.iter().map(|one| match &one.test {
                    Some(test) => format!("if {} then {}", test.text, self.type_ref(one.type_ref)),
                    None => format!("else {}", self.type_ref(one.type_ref)),
                });
                format!("{text}: [{}]", join(list, "; "))
            }
            Typing::Abstract(None) => format!("abstract {text}"),
            Typing::Abstract(Some(base)) => {
                format!("abstract {text}: {}", self.type_ref(TypeRef::Builtin(*base)))
            }
        }
    }

    pub fn element_use(&mut self, id: ElementId) -> String {
        let element = &self.set[id];
        if element.global.is_some() { self.name(element.name) } else { self.element(element) }
    }

    pub fn type_ref(&mut self, type_ref: TypeRef) -> String {
        match type_ref {
            TypeRef::Builtin(builtin) => format!("xs:{}", builtin.name()),
            TypeRef::Defined(id) if self.set[id].global.is_some() => {
                self.name(self.set.name_of(Component::Type(id)))
            }
            TypeRef::Defined(id) => match self.labels.get_mut(id) {
                None => self.definition(id),
                Some((number, true)) => format!("#{number}"),
                Some((number, shown)) => {
                    *shown = true;
                    format!("#{number}=") + &self.definition(id)
                }
            },
        }
    }

    fn definition(&mut self, id: TypeId) -> String {
        let Type { kind, annotations, .. } = &self.set[id];
        let assert = |assertion: &Assertion| format!("assert {}", assertion.test.text);
        let text = match kind {
            TypeKind::Restriction(Restriction { base, facets, values, assertions }) => {
                let facets = facets.iter().map(|facet| format!("{}={:?}", facet.kind.name(), facet.value));
                let values = values.iter().map(|Enumerated { literal, annotations }| {
                    let text = self.qualified(literal.namespace.unwrap_or(Symbol::EMPTY), &literal.text);
                    format!("{}{text:?}", self.mark(annotations))
                });
                let limits = join(facets.chain(values).chain(assertions.iter().map(assert)), " ");
                format!("{}({limits})", self.type_ref(*base))
            }
            TypeKind::List(item) => format!("list({})", self.type_ref(*item)),
            TypeKind::Union(members) => {
                format!("union({})", join(members.iter().map(|&one| self.type_ref(one)), ", "))
            }
            TypeKind::Complex(ComplexType { content, attributes, open_content, assertions }) => {
                let mut parts = Vec::new();
                parts
                    .extend(matches!(content, Content::Elements { mixed: true, .. }).then(|| "mixed".into()));
                parts.extend(content.base().map(|base| format!("extends {}", self.type_ref(base))));
                parts.extend(
                    open_content.as_ref().map(|wildcard| format!("open {}", self.wildcard(wildcard))),
                );
                parts.extend(content.particle().map(|particle| self.particle(particle)));
                parts.extend(attributes.iter().map(|&one| self.attribute_use(one)));
                parts.extend(assertions.iter().map(assert));
                if parts.is_empty() { "{}".into() } else { format!("{{ {} }}", parts.join("; ")) }
            }
        };
        format!("{}{text}", self.mark(annotations))
    }

    pub fn particle(&mut self, id: ParticleId) -> String {
        let Particle { term, occurs, annotations, .. } = &self.set[id];
        let text = match term {
            ParticleTerm::Element(element)
                if self.set[*element].global.is_none() && *occurs != Occurs::ONCE =>
            {
                format!("({})", self.element_use(*element))
            }
            ParticleTerm::Element(element) => self.element_use(*element),
            ParticleTerm::Any(wildcard) => self.wildcard(wildcard),
            ParticleTerm::Group(group) => {
                format!("group {}", self.name(self.set.name_of(Component::Group(*group))))
            }
            ParticleTerm::Model(compositor, parts) => {
                let separator = match compositor {
                    Compositor::Sequence => ", ",
                    Compositor::Choice => " | ",
                    Compositor::All => " & ",
                };
                format!("({})", join(parts.iter().map(|&part| self.particle(part)), separator))
            }
        };
        let suffix = match *occurs {
            Occurs::ONCE => String::new(),
            Occurs::OPTIONAL => "?".into(),
            Occurs::ZERO_OR_MORE => "*".into(),
            Occurs::ONE_OR_MORE => "+".into(),
            Occurs { min, max } => {
                format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default())
            }
        };
        format!("{}{text}{suffix}", self.mark(annotations))
    }

    pub fn attribute_use(&mut self, id: AttributeUseId) -> String {
        let text = match &self.set[id].kind {
            AttributeUseKind::Attribute { attribute, required, default } => {
                let Attribute { name, global, type_ref } = self.set[*attribute];
                let mut text = format!("@{}{}", self.attribute_name(name), if *required { "" } else { "?" });
                text.extend(global.is_none().then(|| format!(": {}", self.type_ref(type_ref))));
                text.extend(default.as_ref().map(|default| format!(" = {default:?}")));
                text
            }
            AttributeUseKind::Any(wildcard) => format!("@{}", self.wildcard(wildcard)),
            AttributeUseKind::Group(group) => {
                format!("attributeGroup {}", self.name(self.set.name_of(Component::AttributeGroup(*group))))
            }
        };
        format!("{}{text}", self.mark(&self.set[id].annotations))
    }

    fn wildcard(&self, wildcard: &Wildcard) -> String {
        let (namespaces, excluded) = (&wildcard.namespaces, &wildcard.excluded);
        let listed = namespaces.listed().iter().map(|&namespace| match namespace {
            Symbol::EMPTY => "local:*".into(),
            _ => self.qualified(namespace, "*"),
        });
        let (only, but): (Vec<String>, Vec<String>) = listed.partition(|_| !namespaces.is_negative());
        let but =
            but.into_iter().chain(excluded.iter().map(|&name| self.name(name))).map(|one| format!("-{one}"));
        let mut terms: Vec<String> = only.into_iter().chain(but).collect();
        terms.sort_unstable_by(|a, b| (a.starts_with('-'), a).cmp(&(b.starts_with('-'), b)));
        format!("any({})", terms.join(" "))
    }

    fn name(&self, name: QName) -> String {
        match name.namespace {
            namespace if namespace == self.default_namespace => self.set.names[name.local].into(),
            Symbol::EMPTY => format!("{{}}{}", &self.set.names[name.local]),
            _ => self.attribute_name(name),
        }
    }

    fn attribute_name(&self, name: QName) -> String {
        self.qualified(name.namespace, &self.set.names[name.local])
    }

    fn qualified(&self, namespace: Symbol, local: &str) -> String {
        match self.set.prefixes.get(namespace).filter(|_| !self.is_exact) {
            _ if namespace == Symbol::EMPTY => local.into(),
            Some(prefix) => format!("{prefix}:{local}"),
            None => format!("{{{}}}{local}", self.set.names[namespace].escape_debug()),
        }
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
