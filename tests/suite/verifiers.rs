//! A pass that breaks an invariant is named.

use rng2xsd_passes::ir::intermediate::ParticleKind;
use rng2xsd_passes::ir::simplified::PatternKind;
use rng2xsd_passes::ir::xsd::{Occurs, ParticleTerm, TypeKind};
use rng2xsd_passes::pipeline::{self, Pass, Step};
use rng2xsd_passes::support::options::Format;

use crate::sabotage::errors_of;

const SCHEMA: &str = "start = element a { b, b?, element c { attribute n { text } } } b = element b { text }";

fn errors_with(after: &str, step: Step, schema: &str) -> String {
    let vandal: &'static Pass = Box::leak(Pass::new("vandal", step, "").into());
    let passes = pipeline::route(Format::Xsd, false)
        .flat_map(|pass| [Some(pass), (pass.name == after).then_some(vandal)]);
    errors_of(passes.flatten(), schema)
}

fn assert_caught(after: &str, step: Step, fault: &str) {
    let errors = errors_with(after, step, SCHEMA);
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
    let reversed = Step::Widen(|schema, _| {
        for particle in schema.particles.values_mut() {
            if let ParticleKind::Sequence(parts) = &mut particle.kind {
                *parts = parts.iter().rev().copied().collect();
            }
        }
    });
    assert_caught("determinize", reversed, "a content model is not deterministic");
}

#[test]
fn in_the_components() {
    let anonymous = Step::Xsd(|set, _| set.elements.values_mut().for_each(|element| element.global = None));
    assert_caught("choose-globals", anonymous, "schema.xsd lists a component that stands elsewhere");
    let doubled = Step::Xsd(|set, _| {
        for particle in set.particles.values_mut() {
            if let ParticleTerm::Model(_, parts) = &mut particle.term {
                parts.extend(parts.last().copied());
            }
        }
    });
    assert_caught("choose-globals", doubled, "a part stands in two places");
    let foreign = Step::Xsd(|set, _| {
        let namespace = set.names.intern("urn:other");
        set.attributes.values_mut().for_each(|attribute| attribute.name.namespace = namespace);
    });
    assert_caught("move-foreign", foreign, "`n` is declared in a file of another namespace");
}

#[test]
fn the_legality_check_sees_what_the_last_passes_do() {
    let assert_illegal = |schema, step, fault| {
        assert_eq!(errors_with("redefine-overrides", Step::Arrange(|_, _| {}), schema), "");
        let errors = errors_with("redefine-overrides", Step::Arrange(step), schema);
        assert!(errors.contains(&format!("is illegal: {fault}")), "{errors}");
    };
    assert_illegal(
        r#"element a { xsd:string { minLength = "2" } }"#,
        |placed, _| {
            for one in placed.set.types.values_mut() {
                if let TypeKind::Restriction(restriction) = &mut one.kind {
                    restriction.facets.extend(restriction.facets.clone());
                }
            }
        },
        "it has both `minLength` and `minLength`",
    );
    assert_illegal(
        "element a { attribute b { text } | attribute c { text } }",
        |placed, _| {
            placed.set.elements.values_mut().for_each(|one| one.constraints.extend(one.constraints.clone()))
        },
        "the identity constraint `a.b-or-c` is declared twice",
    );
    let redefining = r#"start = element a { inline }
        include "lib.rnc" { inline = element b { text }, element i { text }?, element u { text } }"#;
    assert_illegal(
        redefining,
        |placed, _| {
            let references =
                placed.set.particles.values_mut().filter(|one| matches!(one.term, ParticleTerm::Group(_)));
            references.for_each(|one| one.occurs = Occurs::OPTIONAL);
        },
        "it repeats the group that it redefines",
    );
    assert_illegal(
        redefining,
        |placed, _| placed.originals = Default::default(),
        "no redefined file declares it",
    );
}
