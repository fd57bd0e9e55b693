//! Comments, documentation and foreign elements, wherever they stand, change nothing but annotations.

use std::fmt::Write;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rng2xsd::{Conversion, Converter, Globals, Overrides, XsdVersion};
use rng2xsd_diagnostics::{SourceFile, SourceMap};
use rng2xsd_passes::parse::compact;
use rowan::{GreenNodeData, NodeOrToken};
use roxmltree::{Document, Node};

use super::{config, schemas};
use crate::support::{entries, root};

const RELAX_NG: &str = "http://relaxng.org/ns/structure/1.0";
const DOCUMENTATION: &str = "documentation xmlns='http://relaxng.org/ns/compatibility/annotations/1.0'";

/// Writes remarks into a schema. Each has a number of its own, so that equal patterns get different ones.
struct Annotator {
    random: TestRng,
    /// One in so many places gets a remark.
    rarity: u32,
}

impl Annotator {
    fn new(seed: u8) -> Annotator {
        Annotator {
            random: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
            rarity: [1, 2, 4, 12][usize::from(seed % 4)],
        }
    }

    fn remark(&mut self, forms: &[&str], place: usize) -> Option<String> {
        let form = forms[self.random.next_u32() as usize % forms.len()];
        self.random
            .next_u32()
            .is_multiple_of(self.rarity)
            .then(|| form.replace('@', &format!("remark{place}")))
    }

    fn annotate(&mut self, name: &str, text: &str) -> String {
        if name.ends_with(".rnc") { self.compact(text) } else { self.xml(text) }
    }

    /// Tries each place between two tokens, and keeps what the syntax allows there.
    fn compact(&mut self, text: &str) -> String {
        let parse = |text: &str| {
            let source = SourceFile { name: String::new(), uri: String::new(), text: text.into() };
            compact::parse(text, SourceMap::default().add(source))
        };
        let mut places = vec![0];
        token_ends(&parse(text).0, &mut places);
        let mut text = text.to_owned();
        // An annotation after a pattern that is a whole file would have no parent in the XML syntax.
        let forms = [" # @\n", "\n# @\n", "\n## @\n", "\n## @\n", " [ @ [ ] ] ", " >> @ [ ] "];
        let has_start = text.lines().any(|line| !line.starts_with('#') && line.contains("start"));
        let forms = if has_start { &forms[..] } else { &forms[..2] };
        for place in places.into_iter().rev() {
            let Some(remark) = self.remark(forms, place) else { continue };
            text.insert_str(place, &remark);
            if !remark.trim_start().starts_with("# ") && !parse(&text).1.is_empty() {
                text.replace_range(place..place + remark.len(), "");
            }
        }
        text
    }

    /// Tries the places around each element of RELAX NG, and the one before its end tag.
    fn xml(&mut self, text: &str) -> String {
        // The nodes of an entity have no place in the content.
        let Ok(document) = Document::parse(text) else { return text.into() };
        let mut places = Vec::new();
        for node in document.descendants().filter(|node| node.tag_name().namespace() == Some(RELAX_NG)) {
            let (range, is_inner) = (node.range(), node.parent_element().is_some());
            places.extend([(range.start, is_inner), (range.end, is_inner)]);
            if !text[range.clone()].ends_with("/>") {
                let holds_text = matches!(node.tag_name().name(), "name" | "value" | "param");
                places.push((text[..range.end].rfind('<').unwrap(), !holds_text));
            }
        }
        places.sort();
        let documentation = format!("<{DOCUMENTATION}>@</documentation>");
        let forms = ["<!-- @ -->", "\n<!-- @ -->\n", &documentation, "<@ xmlns='urn:remarks'/>"];
        let mut text = text.to_owned();
        for (place, takes_elements) in places.into_iter().rev() {
            let forms = if takes_elements { &forms[..] } else { &forms[..1] };
            text.insert_str(place, &self.remark(forms, place).unwrap_or_default());
        }
        text
    }
}

fn token_ends(node: &GreenNodeData, ends: &mut Vec<usize>) {
    for child in node.children() {
        match child {
            NodeOrToken::Node(node) => token_ends(node, ends),
            NodeOrToken::Token(token) => ends.push(ends[ends.len() - 1] + token.text().len()),
        }
    }
}

/// The messages, the rules and the XSD files, one element on each line, without comments and annotations.
fn essence(conversion: &Conversion) -> Vec<String> {
    fn outline(node: Node, depth: usize, lines: &mut Vec<String>) {
        let mut line = format!("{:depth$}{}", "", node.tag_name().name());
        node.attributes().for_each(|one| write!(line, " {}={:?}", one.name(), one.value()).unwrap());
        lines.push(line);
        let parts = node.children().filter(|child| child.is_element() && !child.has_tag_name("annotation"));
        parts.for_each(|part| outline(part, depth + 1, lines));
    }
    let mut lines: Vec<String> =
        conversion.diagnostics().iter().map(|one| format!("{}: {}", one.code(), one.message())).collect();
    let files = conversion.files().iter().map(|file| (file.name(), file.text()));
    for (name, text) in files.chain(conversion.schematron().map(|text| ("rules", text))) {
        lines.push(name.into());
        outline(Document::parse(text).unwrap().root_element(), 0, &mut lines);
    }
    lines
}

fn converter(seed: u8) -> Converter {
    match seed / 4 % 4 {
        0 => Converter::new(),
        1 => Converter::new().xsd_version(XsdVersion::V1_1),
        2 => Converter::new().schematron(true).overrides(Overrides::Redefine),
        _ => Converter::new().globals(Globals::Start),
    }
}

/// Converts the files that `read` gives with and without remarks. False if the schema is incorrect.
fn check(entry: &str, seed: u8, read: &(dyn Fn(&str) -> std::io::Result<String> + Sync)) -> bool {
    let annotated = |name: &str| read(name).map(|text| Annotator::new(seed).annotate(name, &text));
    let plain = converter(seed).convert_with(entry, &|name: &str| read(name).map(String::into_bytes));
    if !plain.succeeded() {
        return false;
    }
    let remarked = converter(seed).convert_with(entry, &|name: &str| annotated(name).map(String::into_bytes));
    let (plain, remarked) = (essence(&plain), essence(&remarked));
    let same = plain.iter().zip(&remarked).take_while(|(plain, remarked)| plain == remarked).count();
    let around = |lines: &[String]| lines[same.saturating_sub(4)..lines.len().min(same + 6)].join("\n");
    assert!(
        plain == remarked,
        "{entry}, seed {seed}:\n{}\n----- with remarks\n{}\n----- from\n{}",
        around(&plain),
        around(&remarked),
        annotated(entry).unwrap(),
    );
    true
}

#[test]
fn remarks_change_no_type_of_the_cases() {
    let cases = entries(&root().join("tests/cases")).into_iter().flat_map(|group| entries(&group));
    let is_schema = |path: &Path| path.extension().is_some_and(|end| end == "rnc" || end == "rng");
    for path in cases.filter(|path| is_schema(path)) {
        let name = path.file_name().unwrap().to_str().unwrap();
        // By name, so that a new case leaves the others their remarks.
        let seed = name.bytes().fold(0, u8::wrapping_add);
        check(name, seed, &|name| std::fs::read_to_string(path.parent().unwrap().join(name)));
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn remarks_change_no_type_in_the_compact_syntax(source in schemas::grammar(), seed: u8) {
        prop_assume!(check("a.rnc", seed, &|_| Ok(source.compact.clone())));
    }

    #[test]
    fn remarks_change_no_type_in_the_xml_syntax(source in schemas::grammar(), seed: u8) {
        prop_assume!(check("a.rng", seed, &|_| Ok(source.xml.clone())));
    }
}
