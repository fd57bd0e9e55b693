//! `report-losses`: warns once about each construct that a document can tell from its XSD.
//!
//! Needs the findings of `measure-losses`, and the constraints that win some losses back. It changes nothing.

use rng2xsd_diagnostics::Diagnostic;

use super::loss_messages::describe;
use crate::analysis::exactness::{LossSite, Warning, warnings};
use crate::analysis::loosened_elements::LoosenedElements;
use crate::ir::rules::Explained;
use crate::ir::rules::findings::{Finding, Shows};
use crate::support::options::{Examples, Options};
use crate::support::session::Session;

pub fn run(schema: &Explained, session: &mut Session) {
    let warnings = warnings(schema);
    if warnings.is_empty() {
        return;
    }
    let mut loosened = LoosenedElements::new(schema);
    for warning in warnings {
        let mut losses = warning.sites.iter().map(|site| site.loss).chain([warning.loss]);
        let finding = losses.find_map(|loss| schema.findings.shown.get(&loss));
        let mut diagnostic = describe(schema, finding.map_or(warning.loss, |finding| finding.loss), finding);
        diagnostic
            .notes
            .splice(..0, about_example(schema, &warning, finding, session.options).map(String::from));
        diagnostic.notes.extend(about_rules(schema, &warning, session.options).map(String::from));
        let elements =
            loosened.names(warning.loss, warning.sites.iter().map(|site| (site.loss, site.type_id)));
        let example = finding.map(|finding| finding.example.clone());
        session.report(Diagnostic { elements, example, ..diagnostic });
    }
}

/// Says in which validators the example shows the loss, or why there is none.
fn about_example(
    schema: &Explained,
    warning: &Warning,
    finding: Option<&Finding>,
    options: &Options,
) -> impl Iterator<Item = &'static str> {
    let is_library = schema.is_library();
    let lack = match finding {
        None if is_library && warning.sites.is_empty() => {
            Some("there is no example, since no element of this library uses it")
        }
        None => Some("within its budget, the search found no example on which validators agree"),
        Some(finding) if finding.example.document.is_some() || options.examples != Examples::Documents => {
            None
        }
        Some(_) if is_library => Some("there is no whole document, since a library has no `start`"),
        Some(_) => Some("within its budget, the search found no whole document around the example"),
    };
    let validators = finding.and_then(|finding| match finding.shows {
        Shows::AcceptedByXerces => Some("only Xerces-J and the JDK accept this; other validators enforce the XSD's key on these attributes"),
        Shows::AcceptedByLibxml2 => Some("only libxml2 accepts the whole document; other validators miss an ID for its reference"),
        Shows::Accepted | Shows::Rejected => None,
    });
    validators.into_iter().chain(lack)
}

/// Says what the rules do about the loss, if any were asked for.
fn about_rules(
    schema: &Explained,
    warning: &Warning,
    options: &Options,
) -> impl Iterator<Item = &'static str> {
    let (constraints, sites) = (&schema.constraints, || warning.sites.iter());
    let behind_default = sites().any(|site| constraints.is_behind_default(site.type_id));
    let has_schematron = options.schematron || options.embed_schematron;
    let coverage = if sites().any(|&LossSite { type_id, loss, .. }| constraints.over_bound(type_id, loss)) {
        Some("a rule for all of this would exceed the size budget for expressions")
    } else if !has_schematron || warning.sites.is_empty() {
        None
    } else if sites().all(|&LossSite { type_id, loss, .. }| constraints.covers(type_id, loss)) {
        Some("the Schematron rules cover this")
    } else {
        Some("the Schematron rules do not cover all of this")
    };
    let behind_default = behind_default
        .then_some("an assertion cannot see past a default; `--defaults=drop` leaves defaults out");
    behind_default.into_iter().chain(coverage)
}
