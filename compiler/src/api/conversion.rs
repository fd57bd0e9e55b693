//! What a conversion returns.

use std::sync::Arc;

use super::Diagnostic;
use crate::driver::Outcome;

/// The files and the diagnostics of one conversion.
#[derive(Clone, Debug)]
#[must_use]
pub struct Conversion {
    files: Vec<OutputFile>,
    schematron: Option<String>,
    jaxb_bindings: Option<String>,
    report: Option<String>,
    diagnostics: Vec<Diagnostic>,
    accepted: Vec<Diagnostic>,
}

/// One XSD or RELAX NG file. The files of a conversion refer to each other by name, so they belong in one folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputFile {
    name: String,
    text: String,
}

impl Conversion {
    pub(super) fn new(outcome: Outcome) -> Conversion {
        let report = outcome.page().map(|page| {
            let files = page.output.files.iter().map(|file| (file.name.clone(), file.text.len()));
            page.render(&files.collect::<Vec<_>>())
        });
        let sources = Arc::new(outcome.sources);
        let [diagnostics, accepted] = [outcome.diagnostics, outcome.accepted]
            .map(|list| list.into_iter().map(|inner| Diagnostic::new(inner, sources.clone())).collect());
        let (files, schematron, jaxb_bindings) = outcome
            .output
            .map(|output| (output.files, output.schematron, output.jaxb_bindings))
            .unwrap_or_default();
        let files = files.into_iter().map(|file| OutputFile { name: file.name, text: file.text });
        Conversion { files: files.collect(), schematron, jaxb_bindings, report, diagnostics, accepted }
    }

    /// Whether there is an output. If not, at least one diagnostic is an error.
    pub fn succeeded(&self) -> bool {
        !self.files.is_empty()
    }

    /// The files, the entry file first. There are none after an error.
    pub fn files(&self) -> &[OutputFile] {
        &self.files
    }

    /// The ISO Schematron schema, if [`Converter::schematron`](crate::Converter::schematron) asked for it.
    pub fn schematron(&self) -> Option<&str> {
        self.schematron.as_deref()
    }

    /// The file for `xjc -b`, if [`Converter::jaxb_bindings`](crate::Converter::jaxb_bindings) asked for it.
    /// It belongs in the folder of the XSD files.
    pub fn jaxb_bindings(&self) -> Option<&str> {
        self.jaxb_bindings.as_deref()
    }

    /// A self-contained HTML page about the losses, if [`Converter::report`](crate::Converter::report) asked
    /// for it and the output is XSD.
    pub fn report(&self) -> Option<&str> {
        self.report.as_deref()
    }

    /// Every error, warning and note but the [accepted](Conversion::accepted) ones. Without a warning in
    /// either, the XSD is exact.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The warnings and notes that the schema accepts, with the annotation `allow` of `urn:rng2xsd`. They have
    /// examples only if there is a [report](Conversion::report).
    pub fn accepted(&self) -> &[Diagnostic] {
        &self.accepted
    }
}

impl OutputFile {
    /// The file name, without a folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content. If it is XML, its declaration names UTF-8.
    pub fn text(&self) -> &str {
        &self.text
    }
}
