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

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_xsd_is_deterministic_sound_and_honest(head in model(), tail in model()) {
        let source = format!(
            "start = element root {{ head, {} }}\nhead = {}\n\
             a = element a {{ empty }}\nb = element b {{ empty }}\nc = element c {{ empty }}\n",
            tail.compact_syntax(),
            head.compact_syntax(),
        );
        let conversion = Converter::new().convert_with("a.rnc", &MemoryFiles::new().with("a.rnc", source.clone()));
        let xsd = conversion.files()[0].text();
        let written = xsd_model::of_root(xsd);
        prop_assert!(written.is_deterministic(), "{source}{xsd}");

        let (allowed, accepted) = (Model::Sequence(vec![head, tail]).words(), written.words());
        prop_assert_eq!(allowed.difference(&accepted).next(), None, "rejected by the XSD:\n{}{}", source, xsd);
        if conversion.diagnostics().iter().all(|diagnostic| diagnostic.code() == "interleave-overlap") {
            prop_assert_eq!(accepted.difference(&allowed).next(), None, "no warning:\n{}{}", source, xsd);
        }
    }
}
