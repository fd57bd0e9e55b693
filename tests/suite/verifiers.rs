//! A pass that breaks an invariant is named.

use rng2xsd_passes::ir::intermediate::ParticleKind;
use rng2xsd_passes::ir::simplified::PatternKind;
use rng2xsd_passes::pipeline::{self, Pass, Step};
use rng2xsd_passes::support::options::Format;

use crate::sabotage::errors_of;

const SCHEMA: &str = "start = element a { b, b?, element c { attribute n { text } } } b = element b { text }";

fn assert_caught(after: &str, step: Step, fault: &str) {
    let vandal: &'static Pass = Box::leak(Pass::new("vandal", step, "").into());
    let passes = pipeline::route(Format::Xsd, false)
        .flat_map(|pass| [Some(pass), (pass.name == after).then_some(vandal)]);
    let errors = errors_of(passes.flatten(), SCHEMA);
    assert!(
        errors.starts_with(&format!("error[internal-error]: an invariant is broken at `vandal`: {fault}")),
        "{errors}"
    );
}

#[test]
fn in_the_grammar() {
    let same_names = Step::Simplified(|grammar, _| {
        let name = grammar.names.intern("x");
        grammar.defines.values_mut().for_each(|define| define.name = name);
    });
    assert_caught("combine-definitions", same_names, "two definitions have one name");
    let not_allowed = Step::Simplified(|grammar, _| {
        let texts = grammar.patterns.values_mut().filter(|pattern| matches!(pattern.kind, PatternKind::Text));
        texts.for_each(|pattern| pattern.kind = PatternKind::NotAllowed);
    });
    assert_caught("prune-elements", not_allowed, "a pattern holds a notAllowed");
}

#[test]
fn in_the_draft() {
    let no_groups = Step::Widen(|schema, _| schema.definitions.values_mut().for_each(|one| one.group = None));
    assert_caught("lower", no_groups, "a reference has no group");
    let same_names = Step::Widen(|schema, _| {
        let name = schema.elements.values().next().unwrap().name;
        schema.elements.values_mut().for_each(|element| element.name = name);
    });
    assert_caught("determinize", same_names, "same-named elements of a content model differ");
    let interleaves = Step::Widen(|schema, _| {
        for particle in schema.particles.values_mut() {
            if let ParticleKind::Sequence(parts) = &particle.kind {
                particle.kind = ParticleKind::Interleave(parts.clone());
            }
        }
    });
    assert_caught("determinize", interleaves, "an interleave is left");
}

#[test]
fn in_the_components() {
    let anonymous = Step::Xsd(|set, _| set.elements.values_mut().for_each(|element| element.global = None));
    assert_caught("choose-globals", anonymous, "schema.xsd lists a component that stands elsewhere");
}
