//! `print-compact`: writes each file in the compact syntax.
//!
//! It needs trees without errors. Afterwards each is a text with the same meaning and the same notes, whose
//! hrefs name the other texts.
//!
//! ```text
//! <element name="a">
//!   <a:documentation>Doc</a:documentation>      ## Doc
//!   <ref name="b"/>                         =>  element a { b, text }
//!   <text/>
//! </element>
//! ```

mod annotations;
mod declarations;
mod grammars;
mod names;
mod patterns;
mod piece;
mod tokens;

use rng2xsd_diagnostics::Diagnostic;

use self::piece::{Piece, Position};
use super::page::{Arena, Doc, Page};
use super::placed::{Placed, is_comment};
use super::prefixes::Prefixes;
use super::{File, dropped_instruction, print_files};
use crate::ir::ast::{Ast, Namespace, PatternKind};
use crate::ir::text::OutputFile;
use crate::support::session::{Session, Syntax};

pub fn run(ast: &Ast, session: &mut Session) -> Vec<OutputFile> {
    print_files(ast, session, Syntax::Compact, |file, diagnostics| {
        let arena = Arena::new();
        let mut printer = CompactPrinter {
            file,
            page: Page::new(&arena, file.layout),
            prefixes: Prefixes::of_namespaces(file.ast, file.tree, |_| true),
            libraries: Prefixes::of_libraries(file.ast, file.tree),
            default_namespace: declarations::default_namespace(file),
            diagnostics: Vec::new(),
        };
        let text = printer.document();
        diagnostics.append(&mut printer.diagnostics);
        let reason = "the compact syntax has no processing instructions";
        diagnostics.extend(file.tree.instructions.iter().map(|&span| dropped_instruction(span, reason)));
        text
    })
}

struct CompactPrinter<'a> {
    file: File<'a>,
    page: Page<'a>,
    prefixes: Prefixes<'a>,
    libraries: Prefixes<'a>,
    default_namespace: Namespace,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> CompactPrinter<'a> {
    fn document(&mut self) -> String {
        let mut header = Placed::of(&self.file.tree.header);
        let above = self.comments(std::mem::take(&mut header.before));
        let above = (!above.is_empty()).then(|| piece::stacked(self.page, &above));
        let body = self.body(header);
        let mut parts: Vec<Doc> = [above, self.declarations(), body].into_iter().flatten().collect();
        if parts.is_empty() {
            parts.push(self.page.text("grammar { }"));
        }
        self.page.render(self.page.join(parts, self.page.gap(true)))
    }

    /// All that follows the declarations.
    fn body(&mut self, header: Placed<'a>) -> Option<Doc<'a>> {
        let File { ast, tree, .. } = self.file;
        let root = &ast.patterns[tree.root];
        let mut placed = Placed::of(&root.notes);
        if let PatternKind::Grammar(components) = &root.kind
            && (root.is_implied || (self.file.is_from_xml() && !placed.has_attributes()))
        {
            let first = [header.opening, placed.before, placed.inside].concat();
            return self.members(first, components, [placed.end, placed.after, header.end].concat());
        }
        // Nothing but comments can follow the pattern of a file, and the elements of a value would.
        if !placed.after.iter().all(is_comment) {
            placed.inside.append(&mut placed.after);
        }
        let is_followed = matches!(root.kind, PatternKind::Value(_)) && !placed.inside.iter().all(is_comment);
        let mut piece = self.bare_pattern(tree.root, &mut placed);
        if is_followed {
            piece = piece.parenthesized(self.page);
        }
        let mut piece: Piece = self.annotated(piece, placed, Position::Whole);
        piece.below.extend(self.comments(header.end));
        let opening = self.comments(header.opening);
        let opening = (!opening.is_empty()).then(|| piece::stacked(self.page, &opening));
        Some(self.page.join(opening.into_iter().chain([piece.with_comments(self.page)]), self.page.gap(true)))
    }
}
