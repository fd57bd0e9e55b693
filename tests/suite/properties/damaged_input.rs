//! What the front ends make of the test cases after a few random edits.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rng2xsd::{Converter, MemoryFiles, Severity, Syntax};
use rng2xsd_diagnostics::{SourceFile, SourceMap};
use rng2xsd_passes::parse::compact;

use super::config;
use crate::support::{entries, root};

const SCRAPS: &[&str] = &[
    "",
    "",
    "",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "\"",
    "'''",
    "\\",
    "\\x{",
    "\\x{A}",
    "#",
    "##",
    ">>",
    "~",
    "|",
    "&",
    ",",
    "*",
    "-",
    ":",
    "=",
    "\n",
    "é",
    "\u{0}",
    "element ",
    "grammar ",
    "<",
    ">",
    "</",
    "/>",
    "&a;",
    "<!--",
    "<![CDATA[",
    "<empty/>",
    "<except>",
];

fn damaged(extension: &'static str) -> impl Strategy<Value = String> {
    let paths = entries(&root().join("tests/cases")).into_iter().flat_map(|group| entries(&group));
    let paths = paths.filter(|path| path.extension().is_some_and(|own| own == extension));
    let texts: Vec<String> = paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let edit = (any::<Index>(), 0..12usize, select(SCRAPS));
    (select(texts), prop::collection::vec(edit, 1..4)).prop_map(|(text, edits)| {
        let mut characters: Vec<char> = text.chars().filter(|&character| character != '\r').collect();
        for (place, removed, scrap) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..characters.len().min(start + removed), scrap.chars());
        }
        characters.into_iter().collect()
    })
}

fn is_printed_readably_or_refused(name: &str, text: &str, syntax: Syntax) {
    let print = |name: &str, text: &str| {
        Converter::new().output_syntax(syntax).convert_with(name, &MemoryFiles::new().with(name, text))
    };
    let printed = print(name, text);
    assert!(printed.diagnostics().iter().all(|diagnostic| diagnostic.code() != "internal-error"));
    if let [file] = printed.files() {
        assert_eq!(print(file.name(), file.text()).files(), printed.files(), "{text}");
    }
}

fn gives_output_or_an_error(name: &str, text: String) {
    [Syntax::Xml, Syntax::Compact].into_iter().for_each(|to| is_printed_readably_or_refused(name, &text, to));
    let conversion = Converter::new().convert_with(name, &MemoryFiles::new().with(name, text));
    let errors =
        conversion.diagnostics().iter().filter(|diagnostic| diagnostic.severity() == Severity::Error);
    let errors: Vec<&str> = errors.map(|error| error.code()).collect();
    assert_eq!(conversion.files().is_empty(), !errors.is_empty());
    assert!(!errors.contains(&"internal-error"));
    assert!(
        conversion.diagnostics().iter().all(|diagnostic| diagnostic.to_string().contains(diagnostic.code()))
    );
    conversion.files().iter().for_each(|file| _ = roxmltree::Document::parse(file.text()).unwrap());
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_compact_parser_is_lossless(text in damaged("rnc")) {
        let source = SourceFile { name: "a.rnc".into(), uri: "file:///a.rnc".into(), text: text.as_str().into() };
        let (tree, _) = compact::parse(&text, SourceMap::default().add(source));
        prop_assert_eq!(tree.to_string(), text);
    }

    #[test]
    fn damaged_compact_syntax_causes_no_panic(text in damaged("rnc")) {
        gives_output_or_an_error("a.rnc", text);
    }

    #[test]
    fn damaged_xml_syntax_causes_no_panic(text in damaged("rng")) {
        gives_output_or_an_error("a.rng", text);
    }
}
