//! The prefixes of namespaces and datatype libraries.

use rng2xsd_diagnostics::codes::grammar::INVALID_DECLARATION;
use rng2xsd_diagnostics::{Diagnostic, Span};
use roxmltree::NS_XML_URI;
use rustc_hash::FxHashMap;

use super::Reader;
use crate::ir::ast::{Declaration, Declared, Namespace, TypeName, XSD_LIBRARY};
use crate::parse::compact::lexer::Kind;
use crate::parse::compact::tree::Node;
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::report::{suggest, tolerate, undeclared_prefix};

pub struct Declarations {
    /// The default namespace is under the empty prefix.
    namespaces: FxHashMap<String, Namespace>,
    /// None for a URI that is not valid.
    libraries: FxHashMap<String, Option<Symbol>>,
    places: FxHashMap<(&'static str, String), Span>,
    /// A syntax error may have hidden some.
    incomplete: bool,
}

impl Declarations {
    pub fn new(incomplete: bool) -> Declarations {
        let predefined = [("", Namespace::Inherited), ("xml", Namespace::Known(Symbol::XML_NAMESPACE))];
        let namespaces =
            predefined.into_iter().map(|(prefix, namespace)| (prefix.into(), namespace)).collect();
        Declarations { namespaces, libraries: FxHashMap::default(), places: FxHashMap::default(), incomplete }
    }

    pub fn namespace(&self, prefix: &str) -> Option<Namespace> {
        self.namespaces.get(prefix).copied()
    }

    pub fn default_namespace(&self) -> Namespace {
        self.namespaces[""]
    }
}

impl Reader<'_, '_, '_> {
    pub(super) fn declare(&mut self, node: Node) {
        let words: Vec<Node> = node.children().take_while(|child| child.kind != Kind::Equals).collect();
        let is_default = words[0].kind == Kind::DefaultKeyword;
        let prefix = words.get(1 + usize::from(is_default)).map(|&word| (self.identifier(word), word.name()));
        let prefix = prefix.map(|(_, prefix)| prefix).unwrap_or_default();
        let (uri, span) = (node.literal(), self.span(node));
        let meaning = if let (Kind::DatatypesKeyword, Some(uri)) = (words[0].kind, &uri) {
            Declared::Library(self.declare_library(&prefix, uri, span).unwrap_or(Symbol::EMPTY))
        } else {
            if is_default && !prefix.is_empty() {
                self.declare_namespace("", uri.as_deref(), span);
            }
            let namespace = self.declare_namespace(&prefix, uri.as_deref(), span);
            if is_default { Declared::DefaultNamespace(namespace) } else { Declared::Namespace(namespace) }
        };
        let mut notes = self.comments.before(node.end);
        notes.append(&mut self.comments.through_line_of(node.end));
        self.builder.declarations.push(Declaration { prefix: prefix.into(), meaning, notes: notes.into() });
    }

    fn declare_namespace(&mut self, prefix: &str, uri: Option<&str>, span: Span) -> Namespace {
        self.declare_once("namespace", prefix, span);
        if prefix == "xmlns" {
            self.reserved(span, "`xmlns` cannot be declared as a prefix".into());
        } else if !prefix.is_empty() && (prefix == "xml") != (uri == Some(NS_XML_URI)) {
            self.reserved(
                span,
                format!("the prefix `xml` and the namespace `{NS_XML_URI}` go only with each other"),
            );
        }
        if let Some(uri) = uri.filter(|_| !prefix.is_empty()) {
            self.builder.bind_prefix(prefix, uri);
        }
        let namespace = uri.map_or(Namespace::Inherited, |uri| Namespace::Known(self.builder.intern(uri)));
        self.declarations.namespaces.insert(prefix.into(), namespace);
        namespace
    }

    fn declare_library(&mut self, prefix: &str, uri: &str, span: Span) -> Option<Symbol> {
        self.declare_once("datatypes", prefix, span);
        if prefix == "xsd" && uri != XSD_LIBRARY {
            let warning =
                Diagnostic::warning(&INVALID_DECLARATION, "the prefix `xsd` is bound to another library")
                    .with_label(span, format!("`xsd` stands for `{XSD_LIBRARY}`"))
                    .with_help("remove the declaration, or choose another prefix");
            tolerate(self.builder.session, warning, "the declaration is followed");
        }
        let library = self.builder.library(uri, span);
        self.declarations.libraries.insert(prefix.into(), library);
        library
    }

    fn declare_once(&mut self, keyword: &'static str, prefix: &str, span: Span) {
        if let Some(first) = self.declarations.places.insert((keyword, prefix.into()), span) {
            let what = if prefix.is_empty() {
                "the default namespace".into()
            } else {
                format!("the prefix `{prefix}`")
            };
            let warning = Diagnostic::warning(&INVALID_DECLARATION, format!("{what} is declared twice"))
                .with_label(span, "declared again here")
                .with_label(first, "first declared here")
                .with_help("remove one of the declarations");
            tolerate(self.builder.session, warning, "the last declaration counts");
        }
    }

    fn reserved(&mut self, span: Span, message: String) {
        self.builder.report(
            Diagnostic::error(&INVALID_DECLARATION, message).with_label(span, "this is reserved").with_help(
                "remove the declaration: `xml` needs none, and namespace declarations are not attributes",
            ),
        );
    }

    pub(super) fn identifier(&mut self, token: Node) -> Symbol {
        self.builder.ncname(&token.name(), self.span(token))
    }

    /// What a prefix in `token` stands for, or None after reporting that it is not declared.
    pub(super) fn namespace(&mut self, prefix: &str, token: Node) -> Option<Namespace> {
        let namespace = self.declarations.namespace(prefix);
        if namespace.is_none() {
            self.undeclared("namespace", prefix, token);
        }
        namespace
    }

    pub(super) fn type_name(&mut self, token: Node) -> Option<TypeName> {
        let (name, span) = (token.name(), self.span(token));
        let (prefix, local) = lexical::split_qname(&name);
        let library = match prefix.map(|prefix| (prefix, self.declarations.libraries.get(prefix))) {
            None => Symbol::EMPTY,
            Some((_, Some(&library))) => library?,
            Some(("xsd", None)) => self.builder.intern(XSD_LIBRARY),
            Some((prefix, None)) => {
                self.undeclared("datatypes", prefix, token);
                return None;
            }
        };
        Some(TypeName { library, local: self.builder.ncname(local, span), span })
    }

    fn undeclared(&mut self, keyword: &str, prefix: &str, token: Node) {
        if self.declarations.incomplete {
            return;
        }
        let declared = self.declarations.places.keys().filter(|(kind, _)| *kind == keyword);
        let predefined = if keyword == "datatypes" { "xsd" } else { "xml" };
        let known = declared.map(|(_, prefix)| prefix.as_str()).chain([predefined]);
        let help =
            suggest(prefix, known, format!("add `{keyword} {prefix} = \"...\"` at the top of the file"));
        self.builder.report(undeclared_prefix(prefix, self.span(token), help));
    }
}
