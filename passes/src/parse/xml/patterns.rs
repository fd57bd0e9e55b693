//! The elements that are patterns.

use super::Reader;
use super::name_classes::prefix_namespace;
use super::tags::{Element, Tag};
use crate::ir::ast::{Data, Namespace, Notes, Operator, Parameter, PatternId, PatternKind, TypeName};
use crate::support::names::Symbol;

impl Reader<'_, '_, '_> {
    pub(super) fn pattern(&mut self, mut element: Element) -> PatternId {
        let pattern = if let Tag::Join(operator) = element.tag {
            let joined = self.joined(&mut element, operator);
            let pattern = &mut self.builder.ast.patterns[joined];
            pattern.is_implied = false;
            pattern.notes.adopt_siblings();
            joined
        } else {
            let kind = self.pattern_kind(&mut element).unwrap_or(PatternKind::Invalid);
            self.builder.pattern(kind, element.span)
        };
        self.builder.annotate(pattern, element.notes, Vec::new());
        pattern
    }

    fn pattern_kind(&mut self, element: &mut Element) -> Option<PatternKind> {
        use Tag::*;
        if matches!(element.tag, Empty | Text | NotAllowed | Ref | ParentRef | ExternalRef) {
            self.no_children(element);
        }
        Some(match element.tag {
            Empty => PatternKind::Empty,
            Text => PatternKind::Text,
            NotAllowed => PatternKind::NotAllowed,
            Ref => PatternKind::Ref(self.required_name(element, "name")?.0),
            ParentRef => PatternKind::ParentRef(self.required_name(element, "name")?.0),
            ExternalRef => PatternKind::External(self.link(element)?),
            Element => self.element(element)?,
            Attribute => self.attribute(element)?,
            Wrap(wrapper) => PatternKind::Wrap(wrapper, self.joined(element, Operator::Group)),
            Value => self.value(element)?,
            Data => self.data(element)?,
            Grammar => PatternKind::Grammar(self.components(element, false).into()),
            _ => {
                let help = match element.tag {
                    Param | Except => "`param` and `except` belong inside `data`",
                    Name | AnyName | NsName => {
                        "a name class comes first in an `element` or `attribute` that has no attribute `name`"
                    }
                    _ => "`start`, `define`, `div` and `include` belong inside `grammar`",
                };
                self.unexpected(element, "a pattern", help);
                return None;
            }
        })
    }

    /// The one or more patterns in `parent`, as one.
    pub(super) fn joined(&mut self, parent: &mut Element, operator: Operator) -> PatternId {
        let children = self.some_children(parent, "pattern");
        self.join(children, parent, operator)
    }

    fn join<'d>(
        &mut self,
        children: impl IntoIterator<Item = Element<'d>, IntoIter: ExactSizeIterator>,
        parent: &Element,
        operator: Operator,
    ) -> PatternId {
        let mut children = children.into_iter();
        if children.len() == 1
            && let Some(only) = children.next()
        {
            return self.pattern(only);
        }
        let parts = children.map(|child| self.pattern(child)).collect();
        self.builder.join(operator, parts, parent.span)
    }

    /// The first of `children`, where no more are allowed.
    pub(super) fn only_pattern<'d>(
        &mut self,
        mut children: impl Iterator<Item = Element<'d>>,
        parent: &Element,
    ) -> Option<PatternId> {
        let pattern = self.pattern(children.next()?);
        if let Some(extra) = children.next() {
            let help =
                format!("`{}` holds one pattern: put several in a `choice` or a `group`", parent.name());
            self.unexpected(&extra, "no further pattern", &help);
        }
        Some(pattern)
    }

    fn element(&mut self, element: &mut Element) -> Option<PatternKind> {
        let mut children = self.children(element).into_iter();
        let name = self.name_of(element, &mut children, element.scope.namespace);
        if children.len() == 0 && name.is_some() {
            self.missing(element, "pattern");
        }
        let content = self.join(children, element, Operator::Group);
        Some(PatternKind::Element(name?.into(), content))
    }

    fn attribute(&mut self, element: &mut Element) -> Option<PatternKind> {
        let mut children = self.children(element).into_iter();
        let namespace =
            element.attribute("ns").map_or(Namespace::Known(Symbol::EMPTY), |_| element.scope.namespace);
        let name = self.name_of(element, &mut children, namespace);
        let content = self.only_pattern(children, element);
        let content = content.unwrap_or_else(|| self.builder.implied(PatternKind::Text, element.span));
        Some(PatternKind::Attribute(name?.into(), content))
    }

    fn type_name(&mut self, element: &Element) -> Option<TypeName> {
        let (local, span) = self.required_name(element, "type")?;
        Some(TypeName { library: element.scope.library?, local, span })
    }

    fn value(&mut self, element: &mut Element) -> Option<PatternKind> {
        let text = self.string(element);
        let datatype = match element.attribute("type") {
            Some(_) => Some(self.type_name(element)?),
            None => None,
        };
        Some(self.builder.value(datatype, text, |builder, prefix| match prefix {
            "" => Some(element.scope.namespace),
            _ => Some(Namespace::Known(builder.intern(prefix_namespace(element.node, prefix)?))),
        }))
    }

    fn data(&mut self, element: &mut Element) -> Option<PatternKind> {
        let (mut parameters, mut except, mut except_notes) = (Vec::new(), None, Notes::default());
        for mut child in self.children(element) {
            match (child.tag, except) {
                (Tag::Param, None) => {
                    let value = self.string(&mut child);
                    let span = self.span(child.node.range());
                    parameters.extend(self.required_name(&child, "name").map(|(name, _)| Parameter {
                        name,
                        value,
                        span,
                        notes: child.notes.into(),
                    }));
                }
                (Tag::Except, None) => {
                    except = Some(self.joined(&mut child, Operator::Choice));
                    except_notes = child.notes.into();
                }
                _ => self.unexpected(
                    &child,
                    if except.is_some() { "the end of `data`" } else { "`param` or `except`" },
                    "`data` holds any number of `param`, then at most one `except`",
                ),
            }
        }
        Some(PatternKind::Data(Box::new(Data {
            datatype: self.type_name(element)?,
            parameters,
            except,
            except_notes,
        })))
    }
}
