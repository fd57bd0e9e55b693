//! The warnings that a schema accepts where they stand, with the annotation `allow`.

use std::rc::Rc;

use rng2xsd_diagnostics::{Code, Diagnostic, Severity, Span};

pub const NAMESPACE: &str = "urn:rng2xsd";

/// One code of one annotation.
#[derive(Clone)]
pub struct Allowance {
    pub code: &'static Code,
    /// The annotation's place.
    pub span: Span,
    /// The text that it applies to: its own node first, then the files that the node refers to.
    pub extent: Rc<[Span]>,
    pub is_used: bool,
}

impl Allowance {
    pub fn covers(&self, code: &Code, places: &[Span]) -> bool {
        let is_inside =
            |&span: &Span| span == self.span || self.extent.iter().any(|part| part.contains(span));
        code.name == self.code.name && places.iter().any(is_inside)
    }
}

/// Whether any of them accepts the diagnostic. All that do are used from now on.
pub fn accept(allowances: &mut [Allowance], diagnostic: &Diagnostic) -> bool {
    let places: Vec<Span> = diagnostic.labels.iter().map(|label| label.span).collect();
    let covers = |allowance: &&mut Allowance| {
        diagnostic.severity != Severity::Error && allowance.covers(diagnostic.code, &places)
    };
    let covering = allowances.iter_mut().filter(covers);
    covering.map(|allowance| allowance.is_used = true).count() > 0
}
