//! The prefixes of one output file, which are all declared at its top.

use std::borrow::Cow;

use indexmap::IndexMap;
use rng2xsd_diagnostics::codes::translation::RENAMED_PREFIX;
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::ast::{Ast, Declared, Namespace, RELAX_NG_NAMESPACE, Tree, XSD_LIBRARY};
use crate::support::annotations::{Binding, COMPATIBILITY_NAMESPACE};
use crate::support::lexical::word_of;
use crate::support::names::XML_NAMESPACE;
use crate::support::numbering::first_free;
use crate::support::value_prefixes;

/// A namespace or a datatype library. None is the inherited namespace.
pub type Uri<'a> = Option<&'a str>;

pub fn uri(ast: &Ast, namespace: Namespace) -> Uri<'_> {
    match namespace {
        Namespace::Inherited => None,
        Namespace::Known(namespace) => Some(&ast.names[namespace]),
    }
}

#[derive(Default)]
pub struct Prefixes<'a> {
    bound: IndexMap<String, Uri<'a>, FxBuildHasher>,
    /// The index of each one's first prefix.
    first: FxHashMap<Uri<'a>, usize>,
    /// The last number that made a prefix distinct.
    number: u32,
}

impl<'a> Prefixes<'a> {
    /// The namespace prefixes that the source declares, as far as `can_declare` allows.
    pub fn of_namespaces(ast: &'a Ast, tree: &Tree, can_declare: impl Fn(Uri) -> bool) -> Prefixes<'a> {
        let mut prefixes = Prefixes::default();
        prefixes.bind("xml", Some(XML_NAMESPACE));
        for declaration in tree.declarations.iter().filter(|declaration| !declaration.prefix.is_empty()) {
            if let Declared::Namespace(namespace) | Declared::DefaultNamespace(namespace) =
                declaration.meaning
                && can_declare(uri(ast, namespace))
            {
                prefixes.bind(&declaration.prefix, uri(ast, namespace));
            }
        }
        prefixes
    }

    pub fn of_libraries(ast: &'a Ast, tree: &Tree) -> Prefixes<'a> {
        let mut prefixes = Prefixes::default();
        for declaration in &tree.declarations {
            if let Declared::Library(library) = declaration.meaning {
                prefixes.bind(&declaration.prefix, Some(&ast.names[library]));
            }
        }
        prefixes.bind("xsd", Some(XSD_LIBRARY));
        prefixes
    }

    /// Has no effect on a prefix that is bound.
    fn bind(&mut self, prefix: &str, uri: Uri<'a>) {
        if !self.bound.contains_key(prefix) {
            self.first.entry(uri).or_insert(self.bound.len());
            self.bound.insert(prefix.into(), uri);
        }
    }

    /// Binds the prefix if it is free, and tells whether it stands for `uri`.
    pub fn claim(&mut self, prefix: &str, uri: Uri<'a>) -> bool {
        self.bind(prefix, uri);
        self.bound[prefix] == uri
    }

    /// A prefix for `uri`: `wanted` unless that is empty or stands for something else.
    pub fn get(&mut self, uri: Uri<'a>, wanted: &str) -> &str {
        if !wanted.is_empty() {
            self.bind(wanted, uri);
        }
        let index = match self.bound.get_full(wanted) {
            Some((index, _, bound)) if *bound == uri => index,
            _ => self.first.get(&uri).copied().unwrap_or_else(|| self.invent(uri, wanted)),
        };
        self.bound.get_index(index).map_or("", |(prefix, _)| prefix)
    }

    pub fn qualified(&mut self, uri: Uri<'a>, wanted: &str, local: &str) -> String {
        [self.get(uri, wanted), ":", local].concat()
    }

    /// A value of an annotation, in which each prefix keeps its namespace. One that has another meaning in this file
    /// is replaced, with a warning.
    pub fn value<'t>(
        &mut self,
        text: &'t str,
        bindings: &'a [Binding],
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Cow<'t, str> {
        let prefix_for = |one: &'a Binding| self.get(Some(&one.namespace), &one.prefix).to_owned();
        let Some(renamed) = value_prefixes::renamed(text, bindings, prefix_for) else { return text.into() };
        diagnostics.push(
            Diagnostic::warning(
                &RENAMED_PREFIX,
                "a prefix in an annotation has another meaning in the output",
            )
            .with_label(span, format!("`{:.60}` becomes `{:.60}`", text.trim(), renamed.trim()))
            .with_help("give each namespace a prefix of its own"),
        );
        renamed.into()
    }

    fn invent(&mut self, uri: Uri<'a>, wanted: &str) -> usize {
        let word: String = match uri {
            _ if !wanted.is_empty() => wanted.into(),
            None => "inherited".into(),
            Some("") => "local".into(),
            Some(RELAX_NG_NAMESPACE) => "rng".into(),
            Some(COMPATIBILITY_NAMESPACE) => "a".into(),
            Some(uri) => word_of(uri),
        };
        self.number = self.number.max(1);
        let is_free = |one: &str| (!self.bound.contains_key(one)).then(|| one.to_owned());
        let prefix = first_free(&word, "", &mut self.number, is_free);
        self.bind(&prefix, uri);
        self.bound.len() - 1
    }

    /// In order, without those that need no declaration.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Uri<'a>)> {
        let all = self.bound.iter().map(|(prefix, uri)| (prefix.as_str(), *uri));
        all.filter(|binding| *binding != ("xml", Some(XML_NAMESPACE)))
    }
}
