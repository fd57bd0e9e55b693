//! The Schematron rules and the assertions, from outside: a schema goes in, and what is printed is run.
//!
//! So these tests hold however a test is compiled and normalized on the way. Nothing in this folder shares
//! code with the compiler. Its validators panic on a construct that they do not know; teach it to them.

mod documents;
mod generate;
mod schema;
mod schematron;
mod xpath;
mod xsd;

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};
use rng2xsd::{Conversion, Converter, Diagnostic, MemoryFiles, SchematronBinding, Severity, XsdVersion};
use roxmltree::Document;

use super::config;
use xsd::Assertions;

const SCHEMAS: u32 = 60;

/// The output for one schema.
struct Output<'a> {
    xsd: Document<'a>,
    schematron: Option<Document<'a>>,
}

impl Output<'_> {
    fn of(conversion: &Conversion) -> Output<'_> {
        let parse = |text| Document::parse(text).unwrap();
        Output { xsd: parse(conversion.files()[0].text()), schematron: conversion.schematron().map(parse) }
    }

    fn accepts(&self, document: &Document) -> bool {
        xsd::accepts(&self.xsd, document, Assertions::Checked)
            && self.schematron.as_ref().is_none_or(|rules| schematron::accepts(rules, document))
    }
}

fn admits_a_leak(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Warning
        && !diagnostic.notes().iter().any(|note| note == "the Schematron rules cover this")
}

/// No valid document is rejected, and no invalid one is accepted unless a warning admits it.
fn check_sound_and_honest(converter: Converter) {
    let (config, rejected_by_rules) = (config(SCHEMAS), Cell::new(0));
    let cases = config.cases;
    let result =
        TestRunner::new(config).run(&(generate::schema(), any::<u64>().no_shrink()), |(schema, seed)| {
            let source = schema.compact_syntax();
            let conversion =
                converter.convert_with("a.rnc", &MemoryFiles::new().with("a.rnc", source.clone()));
            prop_assert!(conversion.succeeded(), "{source}{:?}", conversion.diagnostics());
            let output = Output::of(&conversion);
            let claims_exact = !conversion.diagnostics().iter().any(admits_a_leak);
            let printed =
                [conversion.files()[0].text(), conversion.schematron().unwrap_or_default()].concat();

            for text in documents::valid_and_nearly_valid(&schema, seed) {
                let document = Document::parse(&text).unwrap();
                if schema.allows(&document) {
                    prop_assert!(output.accepts(&document), "valid, but rejected: {text}\n{source}{printed}");
                } else if claims_exact && xsd::accepts(&output.xsd, &document, Assertions::Ignored) {
                    prop_assert!(
                        !output.accepts(&document),
                        "invalid, but accepted: {text}\n{source}{printed}"
                    );
                    rejected_by_rules.set(rejected_by_rules.get() + 1);
                }
            }
            Ok(())
        });
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = result {
        panic!("{reason}");
    }
    let count = rejected_by_rules.get();
    assert!(count >= cases / 2, "only {count} documents needed a rule, so the test shows too little");
}

#[test]
fn schematron_rules_are_sound_and_exact_where_they_claim_to_be() {
    check_sound_and_honest(Converter::new().schematron(true));
}

#[test]
fn rules_for_xslt1_are_sound_and_exact_where_they_claim_to_be() {
    check_sound_and_honest(Converter::new().schematron(true).schematron_binding(SchematronBinding::Xslt1));
}

#[test]
fn assertions_are_sound_and_exact_where_they_claim_to_be() {
    check_sound_and_honest(Converter::new().xsd_version(XsdVersion::V1_1));
}
