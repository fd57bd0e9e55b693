//! Patterns, and the members of grammars.

use std::mem::take;

use rng2xsd_diagnostics::Span;

use super::elements::{Lines, Tag};
use super::{Scope, XmlSyntaxPrinter};
use crate::ir::ast::{
    Component, ComponentKind, Data, LinkId, Namespace, Operator, PatternId, PatternKind, TypeName, Value,
    Wrapper,
};
use crate::support::lexical;
use crate::support::stack::recurse;
use crate::translate::members::Entry;
use crate::translate::placed::Placed;

fn operator_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Group => "group",
        Operator::Interleave => "interleave",
        Operator::Choice => "choice",
    }
}

fn wrapper_name(wrapper: Wrapper) -> &'static str {
    match wrapper {
        Wrapper::Optional => "optional",
        Wrapper::ZeroOrMore => "zeroOrMore",
        Wrapper::OneOrMore => "oneOrMore",
        Wrapper::List => "list",
        Wrapper::Mixed => "mixed",
    }
}

impl<'a> XmlSyntaxPrinter<'a> {
    fn placed(&self, id: PatternId) -> Placed<'a> {
        Placed::of(&self.file.ast.patterns[id].notes)
    }

    pub(super) fn pattern(
        &mut self,
        id: PatternId,
        mut placed: Placed<'a>,
        scope: Scope,
        lines: &mut Lines<'a>,
    ) {
        let tag = recurse(|| self.pattern_tag(id, &mut placed, scope));
        self.element(tag, placed, lines);
    }

    /// Whether the parent's element can stand for this pattern, which the compact syntax has to spell out.
    fn can_imply(&self, id: PatternId, placed: &Placed) -> bool {
        placed.is_empty() && (self.file.ast.patterns[id].is_implied || !self.file.is_from_xml())
    }

    /// The children of an element that joins several by `operator`.
    fn content(
        &mut self,
        id: PatternId,
        placed: Placed<'a>,
        operator: Operator,
        scope: Scope,
        lines: &mut Lines<'a>,
    ) {
        match &self.file.ast.patterns[id].kind {
            PatternKind::Join(its, parts) if *its == operator && self.can_imply(id, &placed) => {
                self.patterns(parts, scope, lines)
            }
            _ => self.pattern(id, placed, scope, lines),
        }
    }

    fn patterns(&mut self, ids: &[PatternId], scope: Scope, lines: &mut Lines<'a>) {
        ids.iter().for_each(|&id| self.pattern(id, self.placed(id), scope, lines));
    }

    pub(super) fn pattern_tag(&mut self, id: PatternId, placed: &mut Placed<'a>, scope: Scope) -> Tag<'a> {
        let (ast, page) = (self.file.ast, self.page);
        let pattern = &ast.patterns[id];
        let mut tag;
        match &pattern.kind {
            PatternKind::Empty => tag = Tag::new("empty", page),
            PatternKind::NotAllowed | PatternKind::Invalid => tag = Tag::new("notAllowed", page),
            PatternKind::Text => tag = Tag::new("text", page),
            PatternKind::Ref(name) => tag = Tag::new("ref", page).with("name", &ast.names[*name]),
            PatternKind::ParentRef(name) => tag = Tag::new("parentRef", page).with("name", &ast.names[*name]),
            PatternKind::External(link) => (tag, _) = self.link("externalRef", *link, scope),
            PatternKind::Element(name, content) => {
                tag = Tag::new("element", page);
                let scope = self.name(&mut tag, name, false, scope);
                self.content(*content, self.placed(*content), Operator::Group, scope, &mut tag.children);
            }
            PatternKind::Attribute(name, content) => {
                tag = Tag::new("attribute", page);
                let (scope, inner) = (self.name(&mut tag, name, true, scope), self.placed(*content));
                if !matches!(ast.patterns[*content].kind, PatternKind::Text)
                    || !self.can_imply(*content, &inner)
                {
                    self.pattern(*content, inner, scope, &mut tag.children);
                }
            }
            PatternKind::Join(operator, parts) => {
                tag = Tag::new(operator_name(*operator), page);
                self.patterns(parts, scope, &mut tag.children);
            }
            PatternKind::Wrap(wrapper, content) => {
                tag = Tag::new(wrapper_name(*wrapper), page);
                let mut inner = self.placed(*content);
                // A comment above `a*` is above the `*` too.
                if !self.file.is_from_xml() && !matches!(wrapper, Wrapper::List | Wrapper::Mixed) {
                    placed.before.append(&mut inner.before);
                }
                self.content(*content, inner, Operator::Group, scope, &mut tag.children);
            }
            PatternKind::Data(data) => tag = self.data(data, scope),
            PatternKind::Value(value) => tag = self.value(value, scope, pattern.span),
            PatternKind::Grammar(components) => {
                tag = Tag::new("grammar", page);
                self.members(components, placed, scope, &mut tag.children);
            }
        }
        tag
    }

    fn link(&mut self, name: &'static str, id: LinkId, scope: Scope) -> (Tag<'a>, Scope) {
        let link = &self.file.ast.links[id];
        let mut tag = Tag::new(name, self.page).with("href", &self.file.href(id));
        // An `ns` that the target ignores is not worth a clash with the inherited namespace.
        let could_clash = link.namespace == Namespace::Inherited || self.file.tree.inherits_namespace;
        if could_clash && !self.file.passes_namespace(id) {
            return (tag, scope);
        }
        let scope = self.enter(&mut tag, link.namespace, scope, link.span);
        (tag, scope)
    }

    fn typed(&self, name: &'static str, datatype: TypeName, scope: Scope) -> Tag<'a> {
        let names = &self.file.ast.names;
        let mut tag = Tag::new(name, self.page).with("type", &names[datatype.local]);
        tag.library = (datatype.library != scope.library).then_some(datatype.library);
        tag
    }

    fn data(&mut self, data: &'a Data, scope: Scope) -> Tag<'a> {
        let mut tag = self.typed("data", data.datatype, scope);
        for parameter in &data.parameters {
            let mut inner = Tag::new("param", self.page).with("name", &self.file.ast.names[parameter.name]);
            inner.text = Some(parameter.value.clone());
            self.element(inner, Placed::of(&parameter.notes), &mut tag.children);
        }
        if let Some(except) = data.except {
            let (mut inner, scope) =
                (Tag::new("except", self.page), Scope { library: data.datatype.library, ..scope });
            self.content(except, self.placed(except), Operator::Choice, scope, &mut inner.children);
            self.element(inner, Placed::of(&data.except_notes), &mut tag.children);
        }
        tag
    }

    fn value(&mut self, value: &Value, scope: Scope, span: Span) -> Tag<'a> {
        let mut tag = match value.datatype {
            Some(datatype) => self.typed("value", datatype, scope),
            None => Tag::new("value", self.page),
        };
        let Some(namespace) = value.namespace else {
            tag.text = Some(value.text.clone());
            return tag;
        };
        let (prefix, local) = lexical::split_qname(lexical::trim(&value.text));
        tag.text = self.prefixed(namespace, prefix.unwrap_or_default(), local);
        if tag.text.is_none() {
            self.enter(&mut tag, namespace, scope, span);
            tag.text = Some(local.into());
        }
        tag
    }

    /// Takes the notes that stand among the members from `placed`.
    fn members(
        &mut self,
        components: &'a [Component],
        placed: &mut Placed<'a>,
        scope: Scope,
        lines: &mut Lines<'a>,
    ) {
        for (is_apart, entry) in
            self.file.entries(take(&mut placed.inside), components, take(&mut placed.end))
        {
            lines.is_apart = is_apart;
            match entry {
                Entry::Note(note) => self.notes([note], lines),
                Entry::Member(component, placed) => recurse(|| self.member(component, placed, scope, lines)),
            }
        }
    }

    fn member(
        &mut self,
        component: &'a Component,
        mut placed: Placed<'a>,
        scope: Scope,
        lines: &mut Lines<'a>,
    ) {
        let mut tag;
        match &component.kind {
            &ComponentKind::Define { name, combine, body } => {
                if let Some(name) = name {
                    tag = Tag::new("define", self.page).with("name", &self.file.ast.names[name]);
                    self.content(body, self.placed(body), Operator::Group, scope, &mut tag.children);
                } else {
                    tag = Tag::new("start", self.page);
                    self.pattern(body, self.placed(body), scope, &mut tag.children);
                }
                combine.into_iter().for_each(|operator| tag.set("combine", operator_name(operator)));
            }
            ComponentKind::Div(components) => {
                tag = Tag::new("div", self.page);
                self.members(components, &mut placed, scope, &mut tag.children);
            }
            ComponentKind::Include { link, overrides } => {
                let inner;
                (tag, inner) = self.link("include", *link, scope);
                self.members(overrides, &mut placed, inner, &mut tag.children);
            }
            ComponentKind::Annotations => return,
        }
        self.element(tag, placed, lines);
    }
}
