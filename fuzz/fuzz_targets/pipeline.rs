//! Any bytes give either well-formed files or an error, and messages that are safe on a terminal.
//!
//! The first byte chooses the options. The rest is the schema, in either syntax. Form feeds divide it
//! into the entry file and the files that any href leads to.

#![no_main]

use std::collections::HashSet;
use std::io::ErrorKind;

use rng2xsd::{Conversion, Converter, Globals, Overrides, Severity, XsdVersion};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&flags, schema)) = bytes.split_first() else { return };
    let files: Vec<&[u8]> = schema.split(|&byte| byte == b'\x0c').collect();
    let loader = |name: &str| match (name, &files[..]) {
        ("entry", [entry, ..]) => Ok(entry.to_vec()),
        (_, [_, others @ ..]) if !others.is_empty() => {
            Ok(others[name.bytes().map(usize::from).sum::<usize>() % others.len()].to_vec())
        }
        _ => Err(ErrorKind::NotFound.into()),
    };
    check(&converter(flags).convert_with("entry", &loader));
});

fn converter(flags: u8) -> Converter {
    let flag = |bit: u8| flags >> bit & 1 == 1;
    let converter = Converter::new()
        .xsd_version(if flag(0) { XsdVersion::V1_1 } else { XsdVersion::V1_0 })
        .globals(if flag(1) { Globals::Start } else { Globals::All })
        .overrides(if flag(2) { Overrides::Redefine } else { Overrides::Replace })
        .schematron(flag(3))
        .embed_schematron(flag(3) && flag(4))
        .abstract_elements(flag(4))
        .example_documents(flag(5))
        .strict(flag(6) && flag(7));
    if flag(7) { converter.line_length(40) } else { converter }
}

fn check(conversion: &Conversion) {
    let diagnostics = conversion.diagnostics();
    let has_errors = diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error);
    assert_ne!(conversion.succeeded(), has_errors);
    assert!(diagnostics.iter().all(|diagnostic| diagnostic.code() != "internal-error"), "{diagnostics:?}");
    for message in diagnostics.iter().take(5).map(ToString::to_string) {
        assert!(!message.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "{message:?}");
    }

    let mut names = HashSet::new();
    for name in conversion.files().iter().map(|file| file.name()) {
        assert!(!name.contains(['/', '\\']) && names.insert(name.to_lowercase()), "{name:?}");
    }
    let examples = diagnostics.iter().filter_map(|diagnostic| diagnostic.example_document());
    for xml in
        conversion.files().iter().map(|file| file.text()).chain(conversion.schematron()).chain(examples)
    {
        if let Err(error) = roxmltree::Document::parse(xml) {
            panic!("ill-formed output: {error}\n{xml}");
        }
    }
}
