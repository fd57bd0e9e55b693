//! The intermediate form for people. `a#1` is an element `a` of type 1, and a bare name is a reference.

use std::cell::RefCell;
use std::fmt::{self, Display, Formatter, Write};

use indexmap::IndexSet;

use super::*;
use crate::ir::focus::Focus;
use crate::support::names::{Namespaces, QName, Symbol, Wildcard};

impl<S: Stage> Display for Schema<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f, &|_| Vec::new())
    }
}

impl<S: Stage> Schema<S> {
    /// `remarks` gives further lines to print below a type.
    pub fn print(&self, f: &mut Formatter<'_>, remarks: &dyn Fn(TypeId) -> Vec<String>) -> fmt::Result {
        let types = self.live().types;
        let printer =
            Printer { schema: self, numbered: RefCell::new(types.iter().map(|entry| entry.0).collect()) };
        if let Some(start) = self.start {
            writeln!(f, "start = {}", printer.particle(start, false))?;
        }
        printer.losses(f, &self.loose_losses)?;
        for define in self.grammar.live_defines().flat_map(self.definitions.output_order()) {
            printer.definition(f, define)?;
        }
        for &(type_id, _) in &types {
            printer.complex_type(f, type_id)?;
            remarks(type_id).iter().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }

    /// The same for the definitions and elements of the focus. It learns the names of those definitions.
    pub fn excerpt(&self, focus: &mut Focus, remarks: &dyn Fn(TypeId) -> Vec<String>) -> String {
        let is_focused = |define: DefinitionId| {
            focus.spans.contains(&self.source_of(define).span)
                || self.names[self.definitions[define].name] == focus.name
        };
        let mut definitions: Vec<_> =
            self.grammar.live_defines().flat_map(self.definitions.output_order()).collect();
        definitions.retain(|&define| is_focused(define));
        let mut types = self.live().types;
        types.retain(|&(id, _)| {
            self[id].sources.iter().any(|&source| focus.spans.contains(&self.grammar[source].span))
        });
        // Numbering only these keeps a change elsewhere out of the excerpt.
        let printer =
            Printer { schema: self, numbered: RefCell::new(types.iter().map(|entry| entry.0).collect()) };
        focus.definitions.extend(definitions.iter().map(|&define| printer.define(define)));
        let mut text = String::new();
        if let Some(start) = self.start.filter(|_| definitions.iter().any(|&define| self.is_start(define))) {
            text += &format!("start = {}\n", printer.particle(start, false));
        }
        definitions.iter().for_each(|&define| _ = printer.definition(&mut text, define));
        for (type_id, element) in types {
            text += &format!("element {}#{}\n", self.show_name(self[element].name), printer.number(type_id));
            _ = printer.complex_type(&mut text, type_id);
            text.extend(remarks(type_id).iter().map(|line| format!("    {line}\n")));
        }
        text
    }

    /// A name with the source's prefix for its namespace, if there is one.
    pub fn show_name(&self, name: QName) -> String {
        format!("{}{}", self.show_prefix(name.namespace), &self.grammar.names[name.local])
    }

    fn show_prefix(&self, namespace: Symbol) -> String {
        self.grammar
            .shown_prefixes()
            .declared(namespace)
            .map_or_else(String::new, |prefix| format!("{prefix}:"))
    }
}

struct Printer<'a, S: Stage> {
    schema: &'a Schema<S>,
    /// The types in the order of their numbers.
    numbered: RefCell<IndexSet<TypeId>>,
}

fn list<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

fn bracketed(text: String, needed: bool) -> String {
    if needed { format!("({text})") } else { text }
}

fn suffix(occurs: Occurs) -> String {
    match occurs {
        Occurs::ONCE => String::new(),
        Occurs::OPTIONAL => "?".into(),
        Occurs::ZERO_OR_MORE => "*".into(),
        Occurs::ONE_OR_MORE => "+".into(),
        Occurs { min, max } => format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
    }
}

impl<S: Stage> Printer<'_, S> {
    fn number(&self, id: TypeId) -> usize {
        self.numbered.borrow_mut().insert_full(id).0 + 1
    }

    fn define(&self, define: DefinitionId) -> String {
        self.schema.names[self.schema.definitions[define].name].to_owned()
    }

    fn definition(&self, f: &mut impl Write, define: DefinitionId) -> fmt::Result {
        let definition = &self.schema.definitions[define];
        let name = self.define(define);
        if let Some(attributes) = definition.attributes {
            writeln!(f, "attributes {name} = {}", self.attributes(attributes, false))?;
        }
        if let Some(group) = definition.group {
            writeln!(f, "group {name} = {}", self.particle(group, false))?;
        }
        if let Some(simple_type) = definition.simple_type {
            writeln!(f, "simple {name} = {}", self.simple_type(simple_type, false))?;
        }
        Ok(())
    }

    fn complex_type(&self, f: &mut impl Write, id: TypeId) -> fmt::Result {
        let complex_type = &self.schema[id];
        let content = match complex_type.content {
            _ if !complex_type.alternatives.is_empty() => "alternatives".into(),
            Content::Empty => "empty".into(),
            Content::Text => "text".into(),
            Content::Simple(simple_type) => self.simple_type(simple_type, false),
            Content::Elements { particle, mixed: false } => self.particle(particle, false),
            Content::Elements { particle, mixed: true } => format!("mixed {}", self.particle(particle, true)),
        };
        let attributes = complex_type.attributes.map(|attributes| self.attributes(attributes, false) + "; ");
        writeln!(f, "type #{} = {}{content}", self.number(id), attributes.unwrap_or_default())?;
        if let Some(wildcard) = &complex_type.open_content {
            writeln!(f, "    open to {}", self.wildcard(wildcard))?;
        }
        for Alternative { tests, type_id } in &complex_type.alternatives {
            let all = list(tests, " and ", |test| self.test(test));
            let condition = if tests.is_empty() { "otherwise".into() } else { format!("if {all}") };
            writeln!(f, "    #{} {condition}", self.number(*type_id))?;
        }
        if let Some(stem) = complex_type.stem {
            writeln!(f, "    named after {}", &self.schema.names[stem])?;
        }
        for ChildKey { required, fields, .. } in &complex_type.keys {
            let fields = list(fields, ", ", |field| field.path(|name| self.schema.show_name(name)));
            writeln!(f, "    {} one of {fields}", if *required { "exactly" } else { "at most" })?;
        }
        for Exclusion { attributes, required, is_confirmed } in &complex_type.exclusions {
            let names = list(attributes, ", ", |&name| format!("@{}", self.schema.show_name(name)));
            let confirmed = if *is_confirmed { ", confirmed" } else { "" };
            writeln!(f, "    {} one of {names}{confirmed}", if *required { "exactly" } else { "at most" })?;
        }
        self.xsi(f, &complex_type.xsi)?;
        self.losses(f, &complex_type.losses)
    }

    fn xsi(&self, f: &mut impl Write, Xsi { nillable, is_typed, types, declared_as }: &Xsi) -> fmt::Result {
        if *nillable {
            writeln!(f, "    nillable")?;
        }
        if *is_typed {
            let prefix = |name: &TypeName| {
                if name.is_built_in() { "xs:".into() } else { self.schema.show_prefix(name.namespace) }
            };
            writeln!(
                f,
                "    xsi:type{}",
                list(types, ",", |name| format!(" {}{}", prefix(name), name.local))
            )?;
        }
        declared_as.iter().try_for_each(|ur_type| writeln!(f, "    declared as xs:{}", ur_type.name()))
    }

    fn losses(&self, f: &mut impl Write, losses: &[LossId]) -> fmt::Result {
        losses.iter().map(|&loss| &self.schema[loss]).try_for_each(|loss| {
            let names = list(&loss.names, "", |&name| format!(" {}", self.schema.show_name(name)));
            let budget = if loss.over_budget { " (over budget)" } else { "" };
            writeln!(
                f,
                "    loses {}{}{names}{budget}",
                loss.kind.code().name,
                if names.is_empty() { "" } else { ":" }
            )
        })
    }

    fn test(&self, test: &AttributeTest) -> String {
        let values = test.values.iter().flatten().map(|value| format!("\"{value}\""));
        let states = values.chain(test.values.is_none().then(|| "present".into()));
        format!("@{} is {}", self.schema.show_name(test.name), list(states, " or ", |state| state))
    }

    fn wildcard(&self, wildcard: &Wildcard) -> String {
        let namespace = |&namespace: &Symbol| match self.schema.show_prefix(namespace) {
            prefix if prefix.is_empty() => format!("{{{}}}*", &self.schema.grammar.names[namespace]),
            prefix => prefix + "*",
        };
        let (allowed, left_out) = match &wildcard.namespaces {
            Namespaces::Only(namespaces) => (list(namespaces, " | ", namespace), String::new()),
            Namespaces::AllBut(namespaces) => {
                ("*".into(), list(namespaces, "", |own| format!(" - {}", namespace(own))))
            }
        };
        let excluded = list(&wildcard.excluded, "", |&name| format!(" - {}", self.schema.show_name(name)));
        format!("any({allowed}{left_out}{excluded})")
    }

    fn particle(&self, id: ParticleId, nested: bool) -> String {
        let parts =
            |parts: &[ParticleId], separator| list(parts, separator, |&part| self.particle(part, true));
        match &self.schema[id].kind {
            &ParticleKind::Element(element) => {
                let element = &self.schema[element];
                format!("{}#{}", self.schema.show_name(element.name), self.number(element.type_id))
            }
            ParticleKind::Any(wildcard) => self.wildcard(wildcard),
            ParticleKind::Repeat(inner, occurs) => self.particle(*inner, true) + &suffix(*occurs),
            ParticleKind::Sequence(items) => bracketed(parts(items, ", "), nested),
            ParticleKind::Choice(items) => bracketed(parts(items, " | "), nested),
            ParticleKind::Interleave(items) => bracketed(parts(items.as_ref(), " & "), nested),
            ParticleKind::All(items) => format!("all({})", parts(items, ", ")),
            ParticleKind::Ref(define) => self.define(*define),
        }
    }

    fn attributes(&self, id: AttributeUseId, in_choice: bool) -> String {
        match &self.schema[id].kind {
            AttributeUseKind::Attribute(Attribute { name, simple_type, required, default }) => {
                let mut text =
                    format!("@{}{}", self.schema.show_name(*name), if *required { "" } else { "?" });
                text.extend(
                    simple_type.map(|simple_type| format!(": {}", self.simple_type(simple_type, true))),
                );
                text.extend(default.as_ref().map(|default| format!(" default \"{default}\"")));
                text
            }
            AttributeUseKind::Any(wildcard) => format!("@{}", self.wildcard(wildcard)),
            AttributeUseKind::Group(parts) => bracketed(
                list(parts, ", ", |&part| self.attributes(part, false)),
                in_choice || parts.is_empty(),
            ),
            AttributeUseKind::Choice(parts) => {
                bracketed(list(parts.as_ref(), " | ", |&part| self.attributes(part, true)), true)
            }
            AttributeUseKind::Ref(define) => self.define(*define),
        }
    }

    fn simple_type(&self, id: SimpleTypeId, nested: bool) -> String {
        let text = match &self.schema[id].kind {
            SimpleTypeKind::Restriction(datatype) => {
                let facets =
                    list(&datatype.facets, "", |facet| format!(" {}=\"{}\"", facet.kind.name(), facet.value));
                bracketed(format!("xs:{}{facets}", datatype.base.name()), nested && !facets.is_empty())
            }
            SimpleTypeKind::Enumeration(base, values) => {
                let values = list(values, " ", |Enumerated { literal, .. }| {
                    let prefix = literal.namespace.map(|namespace| self.schema.show_prefix(namespace));
                    format!("\"{}{}\"", prefix.unwrap_or_default(), literal.text)
                });
                format!("xs:{}[{values}]", base.name())
            }
            SimpleTypeKind::List { item, length, pattern } => {
                let pattern =
                    pattern.as_ref().map(|pattern| format!(" pattern=\"{pattern}\"")).unwrap_or_default();
                format!("list({}{}{pattern})", self.simple_type(*item, true), suffix(*length))
            }
            SimpleTypeKind::Union(members) => {
                bracketed(list(members, " | ", |&member| self.simple_type(member, true)), nested)
            }
            SimpleTypeKind::Ref(define) => self.define(*define),
        };
        match self.schema[id].loss {
            Some(loss) => format!("{text} <loses {}>", self.schema[loss].kind.code().name),
            None => text,
        }
    }
}
