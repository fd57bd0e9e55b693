//! Turns name classes into sets of names, and checks what section 4.16 says about them.

use indexmap::IndexSet;
use rng2xsd_diagnostics::codes::grammar::{INVALID_NAME_CLASS, XMLNS_ATTRIBUTE};
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::Resolver;
use crate::ir::ast::{self, NameClassKind, XMLNS_NAMESPACE};
use crate::support::names::{NameClass, Namespaces, QName, Symbol, Wildcard};
use crate::support::report::tolerate;

#[derive(Clone, Copy)]
struct Place {
    inherited: Symbol,
    of_attribute: bool,
    /// The nearest wildcard whose `except` this is in, and whether that has a namespace.
    excepted_from: Option<(Span, bool)>,
}

impl Resolver<'_, '_> {
    pub(super) fn name_class(
        &mut self,
        class: &ast::NameClass,
        inherited: Symbol,
        of_attribute: bool,
    ) -> Option<NameClass> {
        self.names(class, Place { inherited, of_attribute, excepted_from: None })
    }

    fn names(&mut self, class: &ast::NameClass, place: Place) -> Option<NameClass> {
        match &class.kind {
            &NameClassKind::Name(namespace, local) => {
                let namespace = namespace.or(place.inherited);
                if self.is_declaration(namespace, local, class.span, place) {
                    return Some(union(Vec::new()));
                }
                Some(QName { namespace, local }.into())
            }
            NameClassKind::Wildcard { namespace, except, .. } => {
                let namespace = namespace.map(|namespace| namespace.or(place.inherited));
                self.check_wildcard(namespace, class.span, place)?;
                if namespace.is_some_and(|only| self.is_declaration(only, Symbol::EMPTY, class.span, place)) {
                    return Some(union(Vec::new()));
                }
                let wildcard =
                    namespace.map_or_else(Wildcard::any, |only| Wildcard::of(Namespaces::Only(vec![only])));
                let Some(except) = except else { return Some(wildcard.into()) };
                let except = self.names(
                    except,
                    Place { excepted_from: Some((class.span, namespace.is_some())), ..place },
                )?;
                Some(match except.wildcard {
                    None => wildcard.without(except.names).into(),
                    Some(_) => NameClass::from(wildcard).difference(&except),
                })
            }
            NameClassKind::Choice(classes) => {
                let classes: Vec<NameClass> =
                    classes.iter().filter_map(|class| self.names(class, place)).collect();
                (!classes.is_empty()).then(|| union(classes))
            }
        }
    }

    fn check_wildcard(&mut self, namespace: Option<Symbol>, span: Span, place: Place) -> Option<()> {
        match (place.excepted_from, namespace) {
            (Some((outer, true)), _) | (Some((outer, false)), None) => {
                let help = match place.excepted_from {
                    Some((_, true)) => "only single names can be taken out of a namespace",
                    _ => "only names and namespaces can be taken out of all names",
                };
                self.session.report(
                    Diagnostic::error(
                        &INVALID_NAME_CLASS,
                        "this wildcard cannot be an exception to the other",
                    )
                    .with_label(span, "this is no narrower")
                    .with_label(outer, "than the wildcard that it is taken out of")
                    .with_help(help),
                );
                None
            }
            _ => Some(()),
        }
    }

    /// Whether it names a namespace declaration, which is reported and then stands for no name.
    fn is_declaration(&mut self, namespace: Symbol, local: Symbol, span: Span, place: Place) -> bool {
        let names = &self.grammar.names;
        if !place.of_attribute
            || !matches!((&names[namespace], &names[local]), ("", "xmlns") | (XMLNS_NAMESPACE, _))
        {
            return false;
        }
        let warning =
            Diagnostic::warning(&XMLNS_ATTRIBUTE, "a namespace declaration is not an attribute")
                .with_label(span, "no attribute has this name")
                .with_help("remove it: documents may always declare namespaces; give the elements their namespace instead");
        tolerate(self.session, warning, "it is left out");
        true
    }
}

/// Like folding [`NameClass::union`], but linear in the number of names.
fn union(classes: Vec<NameClass>) -> NameClass {
    let mut names: IndexSet<QName> = classes.iter().flat_map(|class| &class.names).copied().collect();
    let mut wildcard =
        classes.into_iter().filter_map(|class| class.wildcard).reduce(|all, next| all.union(&next));
    if let Some(wildcard) = &mut wildcard {
        let excluded = wildcard.excluded.iter().copied().filter(|name| !names.contains(name));
        *wildcard = Wildcard::of(wildcard.namespaces.clone()).without(excluded);
        names.retain(|name| !wildcard.namespaces.contains(name.namespace));
    }
    NameClass { names: names.into_iter().collect(), wildcard }
}
