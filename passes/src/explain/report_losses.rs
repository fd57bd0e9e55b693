//! `report-losses`: warns once about each construct that a document can tell from its XSD.
//!
//! Needs every type to list its losses, and the constraints that win some of them back. It changes nothing.

use std::collections::BTreeMap;

use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::loss_messages::describe;
use crate::analysis::equal_contents::ContentClasses;
use crate::analysis::exactness::{remaining_losses, written_types};
use crate::analysis::loosened_elements::LoosenedElements;
use crate::explain::examples::{Finder, LossSite};
use crate::ir::legal::{ElementId, LossId, LossKind, TypeId};
use crate::ir::rules::Explained;
use crate::support::options::{Examples, Options};
use crate::support::session::Session;

/// The losses of one kind at one place.
struct Warning {
    loss: LossId,
    sites: Vec<LossSite>,
}

pub fn run(schema: &Explained, session: &mut Session) {
    let options = session.options;
    let warnings = gather(schema);
    if warnings.is_empty() {
        return;
    }
    let mut finder = Finder::new(schema, ContentClasses::of(&schema.grammar, session), options);
    let mut loosened = LoosenedElements::new(schema);
    let mut shown: FxHashMap<LossKind, usize> = FxHashMap::default();
    for ((_, kind), warning) in warnings {
        let mut diagnostic = with_remedy(describe(schema, warning.loss), schema, &warning, options);
        let places = warning.sites.iter().map(|site| (site.loss, site.type_id));
        diagnostic.elements = loosened.names(warning.loss, places);
        if session.is_silenced(&diagnostic) && !options.explains_silenced {
            session.report(diagnostic);
            continue;
        }
        let earlier = shown.entry(kind).or_default();
        if !kind.concerns_xsi() && !matches!(options.examples, Examples::First(count) if *earlier >= count) {
            let wants_document = options.examples == Examples::Documents;
            diagnostic.example = finder.example(&warning.sites);
            if wants_document && diagnostic.example.as_ref().is_none_or(|example| example.document.is_none())
            {
                diagnostic = diagnostic.with_note("no whole document could be made to show this");
            }
        }
        *earlier += 1;
        session.report(diagnostic);
    }
}

fn gather(schema: &Explained) -> BTreeMap<(Span, LossKind), Warning> {
    let mut warnings = BTreeMap::new();
    let mut add = |loss: LossId, place: Option<(TypeId, ElementId)>| {
        let key = (schema[loss].span, schema[loss].kind);
        let warning = warnings.entry(key).or_insert(Warning { loss, sites: Vec::new() });
        warning.sites.extend(place.map(|(type_id, element)| LossSite { loss, type_id, element }));
    };
    for (type_id, element) in written_types(schema) {
        remaining_losses(schema, type_id).for_each(|loss| add(loss, Some((type_id, element))));
    }
    schema.loose_losses.iter().for_each(|&loss| add(loss, None));
    warnings
}

/// Says what the rules do about the loss, if any were asked for.
fn with_remedy(
    diagnostic: Diagnostic,
    schema: &Explained,
    warning: &Warning,
    options: &Options,
) -> Diagnostic {
    let sites = || warning.sites.iter();
    let diagnostic = if sites().any(|site| schema.constraints.is_behind_default(site.type_id)) {
        diagnostic.with_note("an assertion cannot see past a default; `--defaults=drop` leaves defaults out")
    } else {
        diagnostic
    };
    let has_schematron = options.schematron || options.embed_schematron;
    if sites().any(|&LossSite { type_id, loss, .. }| schema.constraints.over_bound(type_id, loss)) {
        diagnostic.with_note("a rule for all of this would exceed the size budget for expressions")
    } else if !has_schematron || warning.sites.is_empty() {
        diagnostic
    } else if sites().all(|&LossSite { type_id, loss, .. }| schema.constraints.covers(type_id, loss)) {
        diagnostic.with_note("the Schematron rules cover this")
    } else {
        diagnostic.with_note("the Schematron rules do not cover all of this")
    }
}
