//! Tries `documents/<name>.valid*.xml` and `documents/<name>.invalid*.xml` against the source of their case.
//!
//! The validator is the one that checks the examples of warnings, and the judge confirms the same documents with
//! Jing. So a disagreement means that a document is misnamed, or that the validator or a pass before it is wrong.
//!
//! The validator does not see a document's namespace declarations, so a QName value must use the schema's prefix.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use regex_lite::Regex;
use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap};
use rng2xsd_passes::analysis::comparison::Comparer;
use rng2xsd_passes::analysis::equal_contents::ContentClasses;
use rng2xsd_passes::ir::simplified::CheckedGrammar;
use rng2xsd_passes::pipeline::{self, Ir};
use rng2xsd_passes::support::document::{Child, Node, Part, UnusedNames};
use rng2xsd_passes::support::names::{Interner, QName};
use rng2xsd_passes::support::options::{Format, Options};
use rng2xsd_passes::support::session::{Files, Input, Request, Session, Syntax};

use crate::Case;
use crate::support::entries;

/// The documents that a case brings.
pub fn of(case: &Case) -> Vec<PathBuf> {
    let mut paths = entries(&case.path.with_file_name("documents"));
    paths.retain(|path| case_and_label(path).0 == case.name);
    paths
}

/// For `list.valid2.xml` these are `list` and `valid2`.
pub fn case_and_label(document: &Path) -> (&str, &str) {
    document.file_stem().unwrap().to_str().unwrap().rsplit_once('.').unwrap_or_default()
}

/// Whether a document has a date or a time that XSD allows and Jing does not. The documents are named for Jing's
/// verdict, and our validator follows XSD, so such a document is ignored.
pub fn has_disputed_date(document: &Path) -> bool {
    // A zone west of -13:00, a year of nine digits, and 29 February before the year 1.
    let disputed = r"\d-(13:(0[1-9]|[1-5]\d)|14:00)|\d{9}-\d\d-\d\d|-\d{4,}-02-29";
    Regex::new(disputed).unwrap().is_match(&std::fs::read_to_string(document).unwrap())
}

pub fn check(case: &Case, document: &Path) {
    let is_valid = match case_and_label(document).1.trim_end_matches(char::is_numeric) {
        "valid" => true,
        "invalid" => false,
        label => panic!("a document is `valid` or `invalid`, not `{label}`"),
    };
    let text = std::fs::read_to_string(document).unwrap();
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let xml = roxmltree::Document::parse_with_options(&text, options).unwrap();

    let (grammar, classes) = checked_grammar(&case.path);
    let mut names = grammar.names.clone();
    let root = Part::element(element(xml.root_element(), &mut names));
    let mut comparer = Comparer::new(&grammar, classes, UnusedNames::new(&mut names));
    let start = comparer.term(grammar.defines[grammar.start.expect("the case has a start")].body);
    let verdict = if is_valid { "rejects" } else { "accepts" };
    assert!(comparer.accepts(start, &root) == is_valid, "the source {verdict} this document:\n{text}");
}

/// An element as the validator takes it: without comments, and with the text around one joined.
fn element(xml: roxmltree::Node, names: &mut Interner) -> Rc<Node> {
    let mut content = Part::default();
    for attribute in xml.attributes() {
        content
            .attributes
            .push((name(attribute.namespace(), attribute.name(), names), attribute.value().into()));
    }
    for child in xml.children().filter(|child| child.is_element() || child.is_text()) {
        let text = child.text().unwrap_or_default();
        match content.children.last_mut() {
            _ if child.is_element() => content.children.push(Child::Element(element(child, names))),
            Some(Child::Text(earlier)) => *earlier = format!("{earlier}{text}").into(),
            _ => content.children.push(Child::Text(text.into())),
        }
    }
    Node::new(name(xml.tag_name().namespace(), xml.tag_name().name(), names), content)
}

fn name(namespace: Option<&str>, local: &str, names: &mut Interner) -> QName {
    QName { namespace: names.intern(namespace.unwrap_or_default()), local: names.intern(local) }
}

/// Runs the passes up to the frozen grammar, against which losses are measured.
fn checked_grammar(schema: &Path) -> (Rc<CheckedGrammar>, Rc<ContentClasses>) {
    let (options, mut files, mut sources) = (Options::default(), CaseFiles, SourceMap::default());
    let entry = read(schema, &mut sources);
    let mut session = Session::new(&options, &mut files, &mut sources, entry);
    let passes = pipeline::route(Format::Xsd, false).take_while(|pass| pass.name != "lower");
    let Some(Ir::Checked(grammar)) = pipeline::run(passes, &mut session, &mut ()) else {
        panic!("the case has errors")
    };
    let classes = ContentClasses::of(&grammar, &mut session);
    (grammar, classes)
}

/// Finds what a case includes. Cases with documents use only relative paths and UTF-8.
struct CaseFiles;

impl Files for CaseFiles {
    fn load(&mut self, request: Request, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>> {
        let referrer = PathBuf::from(&sources.file(request.span.file).name);
        Ok(read(&referrer.with_file_name(request.href), sources))
    }
}

/// Adds a file to the sources, unless it is there.
fn read(path: &Path, sources: &mut SourceMap) -> Input {
    let name = path.canonicalize().unwrap().to_str().unwrap().to_owned();
    let known = sources.files().find(|(_, file)| file.name == name).map(|(id, _)| id);
    let file = known.unwrap_or_else(|| {
        let text = std::fs::read_to_string(path).unwrap().into();
        sources.add(SourceFile { uri: format!("file://{name}"), name, text })
    });
    Input { file, syntax: if path.extension().unwrap() == "rng" { Syntax::Xml } else { Syntax::Compact } }
}
