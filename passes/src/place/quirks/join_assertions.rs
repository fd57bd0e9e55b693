//! `join-assertions`: in a type with many assertions, makes one of those that come from one definition.
//!
//! xmlschema walks a type's content model for each assertion that it loads. A validator's message no longer says
//! which part has failed, so a type within the budget keeps them apart. Each sentence stays in the documentation.
//!
//! ```text
//! type t = { @a?; @b?; @c?; assert not(@a) or @b; assert not(@b) or @c }
//! =>
//! type t = { @a?; @b?; @c?; assert (not(@a) or @b) and (not(@b) or @c) }
//! ```

use crate::ir::xsd::{Assertion, SchemaSet, TypeKind, XPath};
use crate::support::budgets::MAX_SEPARATE_ASSERTIONS;
use crate::support::collections::{distinct, grouped};
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    for one in set.types.values_mut() {
        let TypeKind::Complex(complex) = &mut one.kind else { continue };
        if complex.assertions.len() <= MAX_SEPARATE_ASSERTIONS {
            continue;
        }
        let by_source = grouped(complex.assertions.drain(..).map(|assertion| (assertion.source, assertion)));
        complex.assertions = by_source.into_values().map(|parts| conjunction(&parts)).collect();
    }
}

fn conjunction(parts: &[Assertion]) -> Assertion {
    if let [only] = parts {
        return only.clone();
    }
    let tests: Vec<String> = parts.iter().map(|part| format!("({})", part.test.text)).collect();
    let sentences: Vec<&str> = parts.iter().map(|part| &*part.message).collect();
    let namespaces = distinct(parts.iter().flat_map(|part| part.test.namespaces.iter().copied()));
    Assertion {
        test: XPath { text: tests.join(" and "), namespaces },
        message: sentences.join("\n"),
        source: parts[0].source,
    }
}
