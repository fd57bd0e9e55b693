//! Names and their namespaces: by a prefix, by `ns`, or by inheritance.

use rng2xsd_diagnostics::Span;

use super::elements::{Lines, Tag};
use super::{Scope, XmlSyntaxPrinter};
use crate::ir::ast::{NameClass, NameClassKind, Namespace};
use crate::support::names::Symbol;
use crate::support::stack::recurse;
use crate::translate::placed::Placed;
use crate::translate::prefixes::{Uri, uri};

/// Whether XML can bind a prefix to it.
pub fn can_declare(uri: Uri) -> bool {
    uri.is_some_and(|uri| !uri.is_empty() && uri != "http://www.w3.org/2000/xmlns/")
}

impl<'a> XmlSyntaxPrinter<'a> {
    /// Gives `tag` an `ns` unless it inherits `namespace`, and returns the scope of its children.
    pub(super) fn enter(&mut self, tag: &mut Tag, namespace: Namespace, scope: Scope, span: Span) -> Scope {
        let known = match namespace {
            _ if namespace == scope.namespace => return scope,
            Namespace::Known(known) => known,
            Namespace::Inherited => {
                let reason = "this is inside something that has a namespace of its own";
                self.diagnostics.push(self.file.cannot_inherit("XML", span, reason));
                self.file.inherited.unwrap_or(Symbol::EMPTY)
            }
        };
        if Namespace::Known(known) != scope.namespace {
            tag.namespace = Some(known);
        }
        Scope { namespace: Namespace::Known(known), ..scope }
    }

    /// `prefix:local`, if the source has a prefix that XML can declare.
    pub(super) fn prefixed(&mut self, namespace: Namespace, prefix: &str, local: &str) -> Option<String> {
        let uri = uri(self.file.ast, namespace);
        (!prefix.is_empty() && can_declare(uri)).then(|| self.prefixes.qualified(uri, prefix, local))
    }

    /// Names an `element` or an `attribute`, and returns the scope of its content.
    pub(super) fn name(
        &mut self,
        tag: &mut Tag<'a>,
        class: &'a NameClass,
        is_attribute: bool,
        scope: Scope,
    ) -> Scope {
        let names = &self.file.ast.names;
        if let NameClassKind::Name(namespace, local) = class.kind
            && class.notes.is_empty()
        {
            if let Some(name) = self.prefixed(namespace, &names[class.prefix], &names[local]) {
                tag.set("name", &name);
                return scope;
            }
            let unprefixed = if is_attribute { Namespace::Known(Symbol::EMPTY) } else { scope.namespace };
            if namespace == unprefixed {
                tag.set("name", &names[local]);
                return scope;
            }
            // An `ns` here would also hold for the content.
            if let (Namespace::Known(known), false) = (namespace, self.file.tree.inherits_namespace) {
                tag.set("name", &names[local]);
                tag.namespace = Some(known);
                return Scope { namespace, ..scope };
            }
        }
        self.name_class(class, scope, &mut tag.children);
        scope
    }

    fn name_class(&mut self, class: &'a NameClass, scope: Scope, lines: &mut Lines<'a>) {
        let names = &self.file.ast.names;
        let mut tag;
        match &class.kind {
            &NameClassKind::Name(namespace, local) => {
                tag = Tag::new("name", self.page);
                tag.text = self.prefixed(namespace, &names[class.prefix], &names[local]);
                if tag.text.is_none() {
                    self.enter(&mut tag, namespace, scope, class.span);
                    tag.text = Some(names[local].into());
                }
            }
            NameClassKind::Wildcard { namespace, except, except_notes } => {
                tag = Tag::new(if namespace.is_some() { "nsName" } else { "anyName" }, self.page);
                let scope = self.enter(&mut tag, namespace.unwrap_or(scope.namespace), scope, class.span);
                if let Some(except) = except {
                    let mut inner = Tag::new("except", self.page);
                    let classes = match &except.kind {
                        NameClassKind::Choice(classes) if except.notes.is_empty() => classes,
                        _ => std::slice::from_ref(&**except),
                    };
                    classes
                        .iter()
                        .for_each(|class| recurse(|| self.name_class(class, scope, &mut inner.children)));
                    self.element(inner, Placed::of(except_notes), &mut tag.children);
                }
            }
            NameClassKind::Choice(classes) => {
                tag = Tag::new("choice", self.page);
                classes.iter().for_each(|class| recurse(|| self.name_class(class, scope, &mut tag.children)));
            }
        }
        self.element(tag, Placed::of(&class.notes), lines);
    }
}
