//! `print-xml`: writes each file in the XML syntax.
//!
//! It needs trees without errors. Afterwards each is a text with the same meaning and the same notes, whose
//! hrefs name the other texts.
//!
//! ```text
//!                            <element name="a">
//! ## Doc                       <a:documentation>Doc</a:documentation>
//! element a { b, text }  =>    <ref name="b"/>
//!                              <text/>
//!                            </element>
//! ```

mod elements;
mod markup;
mod names;
mod patterns;

use rng2xsd_diagnostics::Diagnostic;

use self::elements::{Lines, Tag};
use self::names::can_declare;
use super::page::{Arena, Page};
use super::placed::{Placed, is_comment};
use super::prefixes::Prefixes;
use super::{File, dropped_instruction, print_files};
use crate::ir::ast::{Ast, Declared, Namespace, PatternKind, Side, XSD_LIBRARY};
use crate::ir::text::OutputFile;
use crate::support::names::Symbol;
use crate::support::session::{Session, Syntax};

pub fn run(ast: &Ast, session: &mut Session) -> Vec<OutputFile> {
    print_files(ast, session, Syntax::Xml, |file, diagnostics| {
        let arena = Arena::new();
        let mut printer = XmlSyntaxPrinter {
            file,
            page: Page::new(&arena, file.layout),
            prefixes: Prefixes::of_namespaces(file.ast, file.tree, can_declare),
            diagnostics: Vec::new(),
        };
        let text = printer.document();
        diagnostics.append(&mut printer.diagnostics);
        text
    })
}

struct XmlSyntaxPrinter<'a> {
    file: File<'a>,
    page: Page<'a>,
    prefixes: Prefixes<'a>,
    diagnostics: Vec<Diagnostic>,
}

/// The values of `ns` and `datatypeLibrary` that an element inherits.
#[derive(Clone, Copy)]
struct Scope {
    namespace: Namespace,
    library: Symbol,
}

impl<'a> XmlSyntaxPrinter<'a> {
    fn document(&mut self) -> String {
        let File { ast, tree, layout, .. } = self.file;
        let mut lines = Lines::new(self.page);
        lines.push(self.page.text(format!(r#"<?xml version="1.0" encoding="{}"?>"#, layout.encoding)));
        let root = &ast.patterns[tree.root];
        let mut placed = Placed::of(&root.notes);
        self.instructions(&mut lines);
        let mut header = Placed::of(&tree.header);
        if let PatternKind::Grammar(_) = root.kind {
            placed.inside.splice(0..0, header.opening.drain(..));
        }
        let of_declarations = tree.declarations.iter().flat_map(|declaration| declaration.notes.iter());
        self.notes(of_declarations.chain(header.before).chain(header.opening), &mut lines);

        // Nothing but comments can follow the document element.
        let is_value = matches!(root.kind, PatternKind::Value(_));
        let is_followed = !placed.after.iter().all(is_comment);
        let needs_group = is_value && (is_followed || !placed.inside.iter().all(is_comment));
        if is_followed && !is_value {
            placed.end.append(&mut placed.after);
        }
        let scope = self.root_scope();
        let mut tag;
        if needs_group {
            tag = Tag::new("group", self.page);
            self.pattern(tree.root, placed, scope, &mut tag.children);
            placed = Placed::default();
        } else {
            placed.after.iter_mut().for_each(|note| note.side = Side::After);
            tag = self.pattern_tag(tree.root, &mut placed, scope);
        }
        tag.is_root = true;
        if let Namespace::Known(namespace) = scope.namespace {
            tag.namespace.get_or_insert(namespace);
        }
        tag.library = tag.library.or(Some(scope.library)).filter(|&library| library != Symbol::EMPTY);
        self.element(tag, placed, &mut lines);
        self.notes(header.end, &mut lines);
        self.page.render(lines.finish())
    }

    /// Keeps those before the document element, where editors and style sheets look for them.
    fn instructions(&mut self, lines: &mut Lines<'a>) {
        let File { ast, tree, source, .. } = self.file;
        let first = ast.patterns[tree.root].span.start;
        for &span in &tree.instructions {
            if span.start < first {
                lines.push(self.page.text(&source[span.range()]));
            } else {
                self.diagnostics
                    .push(dropped_instruction(span, "only those before the document element are kept"));
            }
        }
    }

    fn root_scope(&self) -> Scope {
        let File { ast, tree, .. } = self.file;
        let declared = tree.declarations.iter().rev().find_map(|declaration| match declaration.meaning {
            Declared::DefaultNamespace(namespace) => Some(namespace),
            _ => None,
        });
        // Below an `ns`, there is no way back to the inherited namespace. On `attribute`, it is part of the name.
        let is_attribute = matches!(ast.patterns[tree.root].kind, PatternKind::Attribute(..));
        let namespace =
            declared.filter(|_| !tree.inherits_namespace && !is_attribute).unwrap_or(Namespace::Inherited);
        let libraries = tree.patterns.clone().filter_map(|id| match &ast.patterns[id].kind {
            PatternKind::Data(data) => Some(data.datatype.library),
            PatternKind::Value(value) => Some(value.datatype?.library),
            _ => None,
        });
        let library =
            libraries.min_by_key(|&library| (&ast.names[library] != XSD_LIBRARY, library == Symbol::EMPTY));
        Scope { namespace, library: library.unwrap_or(Symbol::EMPTY) }
    }
}
