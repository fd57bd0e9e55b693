//! What becomes of any content model.

use proptest::prelude::*;
use rng2xsd::{Converter, MemoryFiles};

use super::model::Model;
use super::{config, xsd_model};

fn model() -> impl Strategy<Value = Model> {
    prop::char::range('a', 'c').prop_map(Model::Element).prop_recursive(4, 12, 3, |inner| {
        let parts = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            3 => parts().prop_map(Model::Sequence),
            2 => parts().prop_map(Model::Choice),
            1 => parts().prop_map(Model::Interleave),
            1 => inner.clone().prop_map(Model::optional),
            1 => inner.clone().prop_map(Model::one_or_more),
            1 => inner.clone().prop_map(|inner| inner.one_or_more().optional()),
        ]
    })
}

/// An interleave of distinct children, with other parts before it or in its place.
fn counted_model() -> impl Strategy<Value = (Model, Model)> {
    (prop::array::uniform4(0..7), 0..5, 0..5).prop_map(|(counts, pairing, context)| {
        let counted = |(name, count)| match (Model::Element(name), count) {
            (child, 0 | 1) => child,
            (child, 2..=4) => child.optional(),
            (child, 5) => child.one_or_more(),
            (child, _) => child.one_or_more().optional(),
        };
        let mut operands: Vec<Model> = ('a'..='d').zip(counts).map(counted).collect();
        match (operands.split_off(2), pairing) {
            (pair, 0) => operands.push(Model::Choice(pair)),
            (pair, 1) => operands.push(Model::Sequence(pair)),
            (pair, _) => operands.extend(pair),
        }
        let (interleave, other) = (Model::Interleave(operands), Model::Element('e'));
        match context {
            0 => (interleave.optional(), other),
            1 => (Model::Choice(vec![interleave, Model::Element('a')]), other.optional()),
            2 => (interleave, Model::Sequence(vec![other, Model::Element('a')])),
            _ => (other, interleave),
        }
    })
}

fn check(head: Model, tail: Model) -> Result<(), TestCaseError> {
    let source = format!(
        "start = element root {{ head, {} }}\nhead = {}\n{}",
        tail.compact_syntax(),
        head.compact_syntax(),
        ('a'..='e').map(|name| format!("{name} = element {name} {{ empty }}\n")).collect::<String>(),
    );
    let conversion =
        Converter::new().convert_with("a.rnc", &MemoryFiles::new().with("a.rnc", source.clone()));
    let xsd = conversion.files()[0].text();
    let (written, keys_allow) = (xsd_model::of_root(xsd), xsd_model::keys_of_root(xsd));
    prop_assert!(written.is_deterministic(), "{source}{xsd}");

    let (allowed, mut accepted) = (Model::Sequence(vec![head, tail]).words(), written.words());
    accepted.retain(|word| keys_allow(word));
    prop_assert_eq!(allowed.difference(&accepted).next(), None, "rejected by the XSD:\n{}{}", source, xsd);
    if conversion.diagnostics().iter().all(|diagnostic| diagnostic.code() == "interleave-overlap") {
        prop_assert_eq!(accepted.difference(&allowed).next(), None, "no warning:\n{}{}", source, xsd);
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_xsd_is_deterministic_sound_and_honest(head in model(), tail in model()) {
        check(head, tail)?;
    }
}

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn keys_are_sound_and_honest((head, tail) in counted_model()) {
        check(head, tail)?;
    }
}
