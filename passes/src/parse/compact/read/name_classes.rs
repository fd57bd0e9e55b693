//! The names of elements and attributes. Their annotations go to the pattern that they name.

use super::Reader;
use crate::ir::ast::{NameClass, NameClassKind, Namespace};
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;
use crate::support::annotations::Annotation;
use crate::support::lexical;

impl Reader<'_, '_, '_> {
    pub(super) fn name_class(
        &mut self,
        node: Node,
        unprefixed: Namespace,
        annotations: &mut Vec<Annotation>,
    ) -> Option<NameClass> {
        let node = self.strip_lead(node, annotations);
        let operands = node.nodes().filter(|child| child.kind != Kind::AnnotationElement);
        let mut inner: Vec<NameClass> =
            operands.filter_map(|operand| self.name_class(operand, unprefixed, annotations)).collect();
        annotations.append(&mut self.annotation_elements(node));
        let kind = match node.kind {
            Kind::Name => self.name(node.children().next()?, unprefixed, inner.pop())?,
            _ if inner.len() < 2 => return inner.pop(),
            _ => NameClassKind::Choice(inner),
        };
        Some(NameClass { kind, span: self.span(node) })
    }

    fn name(
        &mut self,
        token: Node,
        unprefixed: Namespace,
        except: Option<NameClass>,
    ) -> Option<NameClassKind> {
        let except = except.map(Box::new);
        if token.kind == Kind::Star {
            return Some(NameClassKind::Wildcard { namespace: None, except });
        }
        let name = token.name();
        let (prefix, local) = lexical::split_qname(&name);
        let namespace = prefix.map_or(Some(unprefixed), |prefix| self.namespace(prefix, token))?;
        self.builder.depend_on(namespace);
        Some(match token.kind {
            Kind::PrefixedStar => NameClassKind::Wildcard { namespace: Some(namespace), except },
            _ => NameClassKind::Name(namespace, self.builder.ncname(local, self.span(token))),
        })
    }
}
