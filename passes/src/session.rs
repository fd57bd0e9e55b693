//! What every pass may use besides its input.

use rng2xsd_diagnostics::{Diagnostic, FileId, Severity, SourceMap, Span};

use crate::options::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Xml,
    Compact,
}

#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub file: FileId,
    pub syntax: Syntax,
}

/// An `include` or `externalRef` that wants its file.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub href: &'a str,
    /// The `xml:base` values in scope, outermost first.
    pub bases: &'a [String],
    /// The href's place, and so the file that it is relative to.
    pub span: Span,
    pub referrer_syntax: Syntax,
}

/// The only way to the outside. It resolves, reads and decodes; a file asked for twice keeps its id.
pub trait Files {
    fn load(&mut self, request: Request<'_>, sources: &mut SourceMap) -> Result<Input, Box<Diagnostic>>;
}

pub struct Session<'a> {
    pub options: &'a Options,
    pub files: &'a mut dyn Files,
    pub sources: &'a mut SourceMap,
    pub entry: Input,
    pub diagnostics: Vec<Diagnostic>,
}

impl Session<'_> {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
