//! What the verifiers of the levels share.

use rng2xsd_diagnostics::Span;

/// A broken invariant. It is a bug in a pass, never a fault of the schema.
pub struct Violation {
    pub message: String,
    pub span: Option<Span>,
}

pub type Verdict = Result<(), Violation>;

impl Violation {
    pub fn at(span: Span, message: impl Into<String>) -> Violation {
        Violation { message: message.into(), span: Some(span) }
    }
}

/// `fault` says what is wrong if the invariant does not hold.
pub fn require(holds: bool, span: Span, fault: &str) -> Verdict {
    if holds { Ok(()) } else { Err(Violation::at(span, fault)) }
}
