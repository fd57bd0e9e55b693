//! The members of `grammar`, `div` and `include`.

use std::mem::take;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::grammar::INVALID_ATTRIBUTE;
use roxmltree::{Node, NodeType};
use thin_vec::ThinVec;

use super::Reader;
use super::content::{gap_before, is_relax_ng};
use super::tags::{Element, Tag};
use crate::ir::ast::{Component, ComponentKind, Operator, Side};
use crate::parse::builder::{is_adjacent, on_side, push_annotations};
use crate::support::lexical;

impl Reader<'_, '_, '_> {
    /// Foreign elements before the first member annotate `parent`, and later ones stand alone. A comment
    /// belongs to the member that ends on its line, or else to one that follows it without a blank line.
    pub(super) fn components(&mut self, parent: &mut Element, in_include: bool) -> Vec<Component> {
        let mut components = Vec::new();
        let mut comments = Vec::new();
        for node in parent.node.children() {
            if !comments.is_empty() && !node.is_text() && !is_adjacent(gap_before(node)) {
                push_annotations(&mut components, take(&mut comments), parent.span);
            }
            match node.node_type() {
                NodeType::Comment => match components.last_mut() {
                    Some(previous)
                        if comments.is_empty()
                            && !gap_before(node).contains('\n')
                            && follows_element(node) =>
                    {
                        previous.notes.extend([self.comment(node).on(Side::SameLine)]);
                    }
                    _ => comments.push(self.comment(node)),
                },
                NodeType::Element if is_relax_ng(node) => {
                    let element = self.open(node, parent.scope, take(&mut comments));
                    components.extend(self.component(element, in_include));
                }
                NodeType::Element => {
                    comments.push(self.annotation(node));
                    if components.is_empty() {
                        parent.notes.extend(on_side(Side::Inside, take(&mut comments)));
                    }
                    push_annotations(&mut components, take(&mut comments), parent.span);
                }
                _ => self.refuse_text(node, parent),
            }
        }
        push_annotations(&mut components, comments, parent.span);
        components
    }

    fn component(&mut self, mut element: Element, in_include: bool) -> Option<Component> {
        let mut span = element.span;
        let kind = match element.tag {
            Tag::Start => {
                let children = self.some_children(&mut element, "pattern");
                let body = self.only_pattern(children.into_iter(), &element);
                let body = body.unwrap_or_else(|| self.builder.join(Operator::Group, ThinVec::new(), span));
                ComponentKind::Define { name: None, combine: self.combine(&element)?, body }
            }
            Tag::Define => {
                let body = self.joined(&mut element, Operator::Group);
                let name;
                (name, span) = self.required_name(&element, "name")?;
                ComponentKind::Define { name: Some(name), combine: self.combine(&element)?, body }
            }
            Tag::Div => ComponentKind::Div(self.components(&mut element, in_include)),
            Tag::Include if !in_include => ComponentKind::Include {
                link: self.link(&element)?,
                overrides: self.components(&mut element, true),
            },
            Tag::Include => {
                self.unexpected(&element, "`start`, `define` or `div`", "move it out of the other `include`");
                return None;
            }
            _ => {
                let help = "in a grammar, a pattern belongs inside `start` or `define`";
                self.unexpected(&element, "`start`, `define`, `div` or `include`", help);
                return None;
            }
        };
        Some(Component { kind, span, notes: element.notes.into() })
    }

    /// The `combine` attribute if there is one, or None after reporting a wrong one.
    fn combine(&mut self, element: &Element) -> Option<Option<Operator>> {
        let Some(attribute) = element.attribute("combine") else { return Some(None) };
        match lexical::trim(attribute.value()) {
            "choice" => Some(Some(Operator::Choice)),
            "interleave" => Some(Some(Operator::Interleave)),
            other => {
                self.builder.report_and_skip(
                    Diagnostic::error(
                        &INVALID_ATTRIBUTE,
                        format!("definitions cannot be combined by `{other}`"),
                    )
                    .with_label(self.value_span(attribute), "not a way to combine")
                    .with_help("write `choice` or `interleave`"),
                );
                None
            }
        }
    }
}

fn follows_element(node: Node) -> bool {
    node.prev_siblings().skip(1).find(|before| !before.is_text()).is_some_and(|before| before.is_element())
}
