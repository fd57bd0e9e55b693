//! The default namespace, and the declarations at the top of a file.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::CompactPrinter;
use super::piece::{Piece, Position};
use super::tokens::literal;
use crate::ir::ast::{Declared, NameClassKind, Namespace, PatternKind, XSD_LIBRARY};
use crate::support::names::Symbol;
use crate::translate::File;
use crate::translate::page::Doc;
use crate::translate::placed::Placed;
use crate::translate::prefixes::{Uri, uri};

/// The XML syntax can change its `ns` anywhere, and the compact syntax has one for the file.
pub fn default_namespace(file: File) -> Namespace {
    let declared = file.tree.declarations.iter().rev().find_map(|declaration| match declaration.meaning {
        Declared::DefaultNamespace(namespace) => Some(namespace),
        _ => None,
    });
    if !file.is_from_xml() {
        return declared.unwrap_or(Namespace::Inherited);
    }
    let mut counts = IndexMap::<Namespace, usize, FxBuildHasher>::default();
    let mut of_qname = None;
    for id in file.tree.patterns.clone() {
        match &file.ast.patterns[id].kind {
            PatternKind::Value(value) if !value.text.contains(':') => match value.namespace {
                // Jing refuses a QName whose prefix stands for no namespace.
                Some(namespace @ Namespace::Known(Symbol::EMPTY)) => return namespace,
                Some(Namespace::Inherited) => of_qname = value.namespace,
                namespace => of_qname = of_qname.or(namespace),
            },
            PatternKind::Element(class, _) if class.prefix == Symbol::EMPTY => {
                if let NameClassKind::Name(namespace, _) = class.kind {
                    *counts.entry(namespace).or_default() += 1;
                }
            }
            _ => {}
        }
    }
    let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(namespace, _)| namespace);
    let declared = declared.filter(|_| of_qname != Some(Namespace::Inherited));
    declared.or(of_qname).or(commonest).unwrap_or(Namespace::Inherited)
}

fn declaration(keyword: &str, prefix: &str, uri: Uri) -> String {
    let space = if prefix.is_empty() { "" } else { " " };
    format!("{keyword}{space}{prefix} = {}", uri.map_or("inherit".into(), literal))
}

impl<'a> CompactPrinter<'a> {
    /// Those of a compact source as they are, then those that printing it needed.
    pub(super) fn declarations(&mut self) -> Option<Doc<'a>> {
        let (File { ast, tree, .. }, page) = (self.file, self.page);
        let (mut lines, mut written) = (Vec::new(), FxHashSet::default());
        let mut default = uri(ast, self.default_namespace).filter(|_| self.file.is_from_xml());
        let kept = if self.file.is_from_xml() { &[] } else { &tree.declarations[..] };
        for given in kept {
            let (keyword, uri) = match given.meaning {
                Declared::Namespace(namespace) => ("namespace", uri(ast, namespace)),
                Declared::DefaultNamespace(namespace) => ("default namespace", uri(ast, namespace)),
                Declared::Library(library) => ("datatypes", Some(&ast.names[library])),
            };
            written.insert((keyword == "datatypes", given.prefix.as_str()));
            let piece = Piece::new(page.text(declaration(keyword, &given.prefix, uri)));
            let placed = Placed::of(&given.notes);
            let is_apart = placed.before.last().is_some_and(|note| self.file.is_apart(note.span));
            let mut piece = self.annotated(piece, placed, Position::Whole);
            if is_apart {
                piece.doc = page.new_line() + piece.doc;
            }
            lines.push(piece.with_comments(page));
        }
        let mut added = Vec::new();
        for (prefix, uri) in self.prefixes.iter().filter(|(prefix, _)| !written.contains(&(false, prefix))) {
            match default.take_if(|default| Some(*default) == uri) {
                Some(_) => added.insert(0, declaration("default namespace", prefix, uri)),
                None => added.push(declaration("namespace", prefix, uri)),
            }
        }
        added.splice(0..0, default.map(|uri| declaration("default namespace", "", Some(uri))));
        for (prefix, uri) in self.libraries.iter().filter(|(prefix, _)| !written.contains(&(true, prefix))) {
            added.extend(
                ((prefix, uri) != ("xsd", Some(XSD_LIBRARY))).then(|| declaration("datatypes", prefix, uri)),
            );
        }
        lines.extend(added.into_iter().map(|line| page.text(line)));
        (!lines.is_empty()).then(|| page.join(lines, page.new_line()))
    }
}
