//! A message about a schema.

use std::fmt;
use std::sync::Arc;

use rng2xsd_diagnostics::{self as inner, Position, SourceMap, render};

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing.
    Note,
    /// There is an XSD, but it accepts more than the schema does, or the schema has a flaw.
    Warning,
    /// There is no XSD.
    Error,
}

/// An error, a warning or a note. It displays as the command line prints it, without colour.
///
/// ```
/// use rng2xsd::{Converter, MemoryFiles, Severity};
///
/// let files = MemoryFiles::new().with("book.rnc", r#"include "missing.rnc""#);
/// let conversion = Converter::new().convert_with("book.rnc", &files);
///
/// let error = &conversion.diagnostics()[0];
/// assert_eq!((error.severity(), error.code()), (Severity::Error, "unreadable-file"));
/// assert_eq!((error.labels()[0].file(), error.labels()[0].line()), ("book.rnc", 1));
/// assert!(error.to_string().starts_with("error[unreadable-file]: cannot read `missing.rnc`"));
/// ```
#[derive(Clone)]
pub struct Diagnostic {
    inner: inner::Diagnostic,
    labels: Vec<Label>,
    sources: Arc<SourceMap>,
}

/// A place that a [`Diagnostic`] points at. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    file: String,
    start: Position,
    end: Position,
    message: String,
}

impl Diagnostic {
    pub(super) fn new(inner: inner::Diagnostic, sources: Arc<SourceMap>) -> Diagnostic {
        let labels = inner.labels.iter().map(|inner::Label { span, message }| Label {
            file: sources.file(span.file).name.clone(),
            start: sources.position(span.file, span.range().start),
            end: sources.position(span.file, span.range().end),
            message: message.clone(),
        });
        Diagnostic { labels: labels.collect(), inner, sources }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        match self.inner.severity {
            inner::Severity::Note => Severity::Note,
            inner::Severity::Warning => Severity::Warning,
            inner::Severity::Error => Severity::Error,
        }
    }

    /// The kind of message, such as `undefined-reference`. A code keeps its meaning; the wording may change.
    pub fn code(&self) -> &str {
        self.inner.code.name
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// The places concerned, the main one first. A file that cannot be read may have none.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Further facts.
    pub fn notes(&self) -> &[String] {
        &self.inner.notes
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.inner.help.as_deref()
    }

    /// A fragment of XML that the XSD accepts and the schema does not. For the few warnings whose headline says that
    /// the XSD rejects something, it is a valid fragment that the XSD rejects.
    pub fn example(&self) -> Option<&str> {
        Some(&self.inner.example.as_ref()?.fragment)
    }

    /// A whole document around the example, if
    /// [`Converter::example_documents`](crate::Converter::example_documents) asked for it and there is one.
    pub fn example_document(&self) -> Option<&str> {
        self.inner.example.as_ref()?.document.as_deref()
    }

    /// For a loss, the names of all elements whose attributes, text or children it loosens, sorted.
    ///
    /// A name is `{uri}local`, or `local` if it has no namespace. `*` stands for the elements that have a wildcard
    /// as their name. The list is empty for any other message.
    pub fn elements(&self) -> &[String] {
        &self.inner.elements
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render::human(&self.inner, &self.sources, false, None))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render::short(&self.inner, &self.sources).trim_end())
    }
}

impl Label {
    /// The file's path, or its name in the loader.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line on which the place starts.
    pub fn line(&self) -> usize {
        self.start.line
    }

    /// The column of its first character.
    pub fn column(&self) -> usize {
        self.start.column
    }

    /// The line on which the place ends.
    pub fn end_line(&self) -> usize {
        self.end.line
    }

    /// The column after its last character.
    pub fn end_column(&self) -> usize {
        self.end.column
    }

    /// What the place has to do with the diagnostic. It may be empty.
    pub fn message(&self) -> &str {
        &self.message
    }
}
