//! One message to the user, before it is rendered.

use crate::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// XML on which the XSD and the source schema disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The offending element alone, on one line.
    pub fragment: String,
    /// A whole document around it, if one was asked for and could be made.
    pub document: Option<String>,
    /// Whether it is valid and the XSD rejects it. Mostly it is the other way round.
    pub is_rejected: bool,
}

impl Example {
    /// What the XSD does with it, as the start of a sentence.
    pub fn verdict(&self) -> &'static str {
        if self.is_rejected { "the XSD rejects" } else { "the XSD also accepts" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: &'static Code,
    pub message: String,
    /// The first label is the primary one.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    pub example: Option<Example>,
    /// For a loss, the elements that it loosens, sorted: `{uri}local`, `local`, or `*` for a wildcard.
    pub elements: Vec<String>,
    /// Of the messages of one pass, the gravest come first. It is 0 for most.
    pub gravity: u8,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static Code, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity,
            code,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            example: None,
            elements: Vec::new(),
            gravity: 0,
        }
    }

    pub fn error(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message)
    }

    pub fn warning(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message)
    }

    pub fn note(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Note, code, message)
    }

    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}
