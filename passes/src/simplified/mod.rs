//! Level 2: RELAX NG with one scope of definitions and resolved names.
//!
//! The first three passes work on a [`Scoped`] grammar, whose patterns are final but whose definitions are
//! still in parts. Every pass copes with earlier errors: what was wrong has become `notAllowed`, which can
//! hide a further error but never causes one.

mod apply_overrides;
mod check_references;
mod check_restrictions;
mod combine_definitions;
mod compute_flags;
mod hoist_grammars;
mod ir;
mod print;
mod prune;
mod resolve_names;
mod scoped;
mod unreachable;
mod walk;

pub use ir::*;
pub use scoped::Scoped;

use crate::pipeline::{Pass, Step};

pub static PASSES: &[Pass] = &[
    Pass::new(
        "resolve-names",
        Step::Resolve(resolve_names::run),
        "Resolve namespaces, datatypes and references",
    )
    .even_after_errors(),
    Pass::new(
        "apply-overrides",
        Step::Scoped(apply_overrides::run),
        "Replace the definitions that an include overrides",
    )
    .even_after_errors(),
    Pass::new(
        "hoist-grammars",
        Step::Scoped(hoist_grammars::run),
        "Move nested and external grammars into one scope",
    )
    .even_after_errors(),
    Pass::new(
        "combine-definitions",
        Step::Simplify(combine_definitions::run),
        "Join the parts of each definition",
    )
    .even_after_errors(),
    Pass::new(
        "check-references",
        Step::Simplified(check_references::run),
        "Find undefined references and loops",
    )
    .even_after_errors(),
    Pass::new("prune-not-allowed", Step::Simplified(prune::not_allowed), "Remove what needs a notAllowed")
        .even_after_errors(),
    Pass::new(
        "check-restrictions",
        Step::Simplified(check_restrictions::run),
        "Check the restrictions of section 7",
    )
    .even_after_errors(),
    Pass::new(
        "prune-elements",
        Step::Simplified(prune::elements),
        "Remove the elements that can have no content",
    ),
    Pass::new("compute-flags", Step::Simplified(compute_flags::run), "Find what each pattern can match"),
];
