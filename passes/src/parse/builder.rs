//! What the readers of both syntaxes use to add one file to the tree.

use std::ops::Range;
use std::rc::Rc;

use la_arena::IdxRange;
use rng2xsd_diagnostics::codes::grammar::{INVALID_NAME, INVALID_URI};
use rng2xsd_diagnostics::{Diagnostic, FileId, Span};
use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use crate::ir::ast::*;
use crate::support::annotations::{Annotation, COMPATIBILITY_NAMESPACE, XmlElement, XmlName};
use crate::support::lexical;
use crate::support::names::Symbol;
use crate::support::session::{Session, Syntax};

pub struct Builder<'a, 's> {
    pub ast: &'a mut Ast,
    pub session: &'a mut Session<'s>,
    file: FileId,
    first_pattern: PatternId,
    links: Vec<LinkId>,
    pub declarations: Vec<Declaration>,
    pub instructions: Vec<Span>,
    inherits_namespace: bool,
    /// The parts of the names in annotations.
    strings: FxHashSet<Rc<str>>,
}

impl<'a, 's> Builder<'a, 's> {
    pub fn new(ast: &'a mut Ast, session: &'a mut Session<'s>, file: FileId) -> Self {
        Builder {
            first_pattern: next_pattern(ast),
            ast,
            session,
            file,
            links: Vec::new(),
            declarations: Vec::new(),
            instructions: Vec::new(),
            inherits_namespace: false,
            strings: Default::default(),
        }
    }

    pub fn finish(self, stem: String, syntax: Syntax, header: Vec<Note>, root: PatternId) -> TreeId {
        let Builder { ast, file: source, links, declarations, instructions, inherits_namespace, .. } = self;
        let (header, patterns) = (header.into(), IdxRange::new(self.first_pattern..next_pattern(ast)));
        ast.trees.alloc(Tree {
            source,
            stem,
            syntax,
            header,
            declarations,
            instructions,
            root,
            patterns,
            links,
            inherits_namespace,
        })
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range)
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.ast.names.intern(text)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.session.report(diagnostic);
    }

    /// Reports an error after which a part of the file is skipped.
    pub fn report_and_skip(&mut self, diagnostic: Diagnostic) {
        self.ast.incomplete = true;
        self.report(diagnostic);
    }

    pub fn pattern(&mut self, kind: PatternKind, span: Span) -> PatternId {
        self.ast.patterns.alloc(Pattern { kind, span, is_implied: false, notes: Notes::default() })
    }

    pub fn implied(&mut self, kind: PatternKind, span: Span) -> PatternId {
        self.ast.patterns.alloc(Pattern { kind, span, is_implied: true, notes: Notes::default() })
    }

    /// The one pattern that stands for all of `parts`.
    pub fn join(&mut self, operator: Operator, parts: ThinVec<PatternId>, span: Span) -> PatternId {
        match parts[..] {
            [] => self.pattern(PatternKind::Invalid, span),
            [only] => only,
            _ => self.implied(PatternKind::Join(operator, parts), span),
        }
    }

    /// Puts notes around those that `pattern` has.
    pub fn annotate(&mut self, pattern: PatternId, before: Vec<Note>, after: Vec<Note>) {
        if !before.is_empty() || !after.is_empty() {
            self.ast.patterns[pattern].notes.surround(before, after);
        }
    }

    pub fn declare(&mut self, prefix: &str, meaning: Declared) {
        self.declarations.push(Declaration { prefix: prefix.into(), meaning, notes: Notes::default() });
    }

    /// Notes that a name or a value depends on `namespace`.
    pub fn depend_on(&mut self, namespace: Namespace) -> Namespace {
        self.inherits_namespace |= namespace == Namespace::Inherited;
        namespace
    }

    pub fn bind_prefix(&mut self, prefix: &str, namespace: &str) {
        if !namespace.is_empty() && namespace != RELAX_NG_NAMESPACE {
            let binding = (self.intern(prefix), self.intern(namespace));
            self.ast.prefixes.insert(binding);
        }
    }

    pub fn link(&mut self, href: String, bases: Vec<String>, namespace: Namespace, span: Span) -> LinkId {
        let problem = lexical::uri_problem(&href);
        let link = self.ast.links.alloc(Link { href, bases, span, namespace, target: None });
        match problem {
            None => self.links.push(link),
            Some(problem) => self.report(
                Diagnostic::error(&INVALID_URI, "this is not the URI of a file")
                    .with_label(span, problem)
                    .with_help("in a file's name, write `#` as `%23` and `%` as `%25`"),
            ),
        }
        link
    }

    /// The library's URI, or None after reporting that it is none.
    pub fn library(&mut self, uri: &str, span: Span) -> Option<Symbol> {
        let Some(problem) = lexical::library_problem(uri) else { return Some(self.intern(uri)) };
        self.report(
            Diagnostic::error(&INVALID_URI, format!("`{uri}` cannot name a datatype library"))
                .with_label(span, problem)
                .with_help(format!("the datatypes of XSD are in `{XSD_LIBRARY}`")),
        );
        None
    }

    /// Interns a name that must have no colon, and reports it if it is not such a name.
    pub fn ncname(&mut self, name: &str, span: Span) -> Symbol {
        if let Some(problem) = lexical::ncname_problem(name) {
            self.report(
                Diagnostic::error(&INVALID_NAME, format!("`{name}` is not a valid name"))
                    .with_label(span, problem)
                    .with_help(
                        "start with a letter or `_`, and go on with letters, digits, `.`, `-` and `_`",
                    ),
            );
        }
        self.intern(name)
    }

    /// A `value`. If it is a QName, `lookup` is asked for its prefix, which may be empty.
    pub fn value(
        &mut self,
        datatype: Option<TypeName>,
        text: String,
        lookup: impl FnOnce(&mut Self, &str) -> Option<Namespace>,
    ) -> PatternKind {
        let mut namespace = None;
        if datatype.is_some_and(|datatype| matches!(&self.ast.names[datatype.local], "QName" | "NOTATION")) {
            let (prefix, _) = lexical::split_qname(lexical::trim(&text));
            namespace = lookup(self, prefix.unwrap_or_default()).map(|found| self.depend_on(found));
        }
        PatternKind::Value(Box::new(Value { datatype, text, namespace }))
    }

    pub fn xml_name(&mut self, namespace: &str, prefix: &str, local: &str) -> XmlName {
        let [namespace, prefix, local] = [namespace, prefix, local].map(|text| {
            self.strings.get(text).cloned().unwrap_or_else(|| {
                let shared: Rc<str> = text.into();
                self.strings.insert(shared.clone());
                shared
            })
        });
        XmlName { namespace, prefix, local }
    }
}

fn next_pattern(ast: &Ast) -> PatternId {
    PatternId::from_raw((ast.patterns.len() as u32).into())
}

pub fn element_annotation(element: XmlElement) -> Annotation {
    if &*element.name.local == "documentation" && &*element.name.namespace == COMPATIBILITY_NAMESPACE {
        Annotation::Documentation { attributes: element.attributes, content: element.children }
    } else {
        Annotation::Element(element)
    }
}

pub fn on_side(side: Side, notes: Vec<Note>) -> impl Iterator<Item = Note> {
    notes.into_iter().map(move |note| note.on(side))
}

/// Adds notes that belong to no definition, if there are any.
pub fn push_annotations(components: &mut Vec<Component>, notes: Vec<Note>, span: Span) {
    if !notes.is_empty() {
        push_component(components, Component { kind: ComponentKind::Annotations, span, notes: notes.into() });
    }
}

/// Foreign elements in a row become one member, and so one `xs:appinfo`.
pub fn push_component(components: &mut Vec<Component>, next: Component) {
    let is_only_markup = |component: &Component| {
        matches!(component.kind, ComponentKind::Annotations)
            && component.notes.iter().all(|note| matches!(note.annotation, Annotation::Element(_)))
    };
    match components.last_mut() {
        Some(last) if is_only_markup(&next) && is_only_markup(last) => last.notes.append(next.notes),
        _ => components.push(next),
    }
}

/// Whether the white space between two things puts them in one paragraph.
pub fn is_adjacent(gap: &str) -> bool {
    gap.bytes().filter(|&byte| byte == b'\n').nth(1).is_none()
}
