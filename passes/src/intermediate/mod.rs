//! Level 3: simple types, particles and attribute uses apart from each other.

mod build;
mod collect_losses;
mod combine_wildcards;
pub mod data;
mod dependencies;
mod determinize;
mod drop_orphans;
mod flatten_attribute_choices;
mod interleaves;
mod ir;
mod live;
mod loss;
mod loss_messages;
mod lower;
mod members;
mod merge_elements;
mod models;
mod print;
mod relax_attribute_groups;
mod report_losses;
mod rewrite;
mod source;

pub use ir::*;
pub use loss::*;
pub use members::{Attributes, Children};
pub use models::order_witness;
pub use source::content_of;

use crate::pipeline::{Pass, Step};

pub static PASSES: &[Pass] = &[
    Pass::new(
        "lower",
        Step::Lower(lower::lower),
        "Split patterns into particles, attribute uses and simple types",
    ),
    Pass::new(
        "merge-elements",
        Step::Intermediate(merge_elements::merge_elements),
        "Give same-named elements of a content model one type",
    ),
    Pass::new(
        "record-dependencies",
        Step::Intermediate(dependencies::record_dependencies),
        "Record what is lost by checking a type's parts one by one",
    ),
    Pass::new(
        "relax-attribute-groups",
        Step::Intermediate(relax_attribute_groups::relax_attribute_groups),
        "Make a definition's attributes optional if all its uses are",
    ),
    Pass::new(
        "flatten-attribute-choices",
        Step::Intermediate(flatten_attribute_choices::flatten_attribute_choices),
        "Turn choices of attributes into lists with each name once",
    ),
    Pass::new(
        "combine-wildcards",
        Step::Intermediate(combine_wildcards::combine_wildcards),
        "Unite attribute wildcards, and widen those that XSD cannot write",
    ),
    Pass::new(
        "choose-all-groups",
        Step::Intermediate(interleaves::choose_all_groups),
        "Write a content that is one interleave as xs:all",
    ),
    Pass::new(
        "expand-interleaves",
        Step::Intermediate(interleaves::expand_interleaves),
        "Spell out the other interleaves",
    ),
    Pass::new(
        "determinize",
        Step::Intermediate(determinize::determinize),
        "Make every content model deterministic",
    ),
    Pass::new(
        "drop-orphans",
        Step::Intermediate(drop_orphans::drop_orphans),
        "Remove the groups that rewrites left unused",
    ),
    Pass::new(
        "merge-enumerations",
        Step::Intermediate(data::merge_enumerations),
        "Flatten unions, join their values and drop what others include",
    ),
    Pass::new(
        "legalize-datatypes",
        Step::Intermediate(data::legalize_datatypes),
        "Rewrite the facets and lists that XSD forbids",
    ),
    Pass::new(
        "legalize-ids",
        Step::Intermediate(data::legalize_ids),
        "Turn the IDs that XSD cannot have into names",
    ),
    Pass::new(
        "check-defaults",
        Step::Intermediate(data::check_defaults),
        "Drop the default values that XSD refuses",
    ),
    Pass::new(
        "collect-losses",
        Step::Intermediate(collect_losses::collect_losses),
        "List the losses of simple types on the types that use them",
    ),
    Pass::new(
        "state-constraints",
        Step::Intermediate(crate::constraints::state_constraints),
        "Win losses back as assertions or Schematron rules",
    ),
    Pass::new(
        "report-losses",
        Step::Intermediate(report_losses::report_losses),
        "Warn about each loss, with an example",
    ),
];
