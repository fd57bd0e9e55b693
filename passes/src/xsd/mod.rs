//! Levels 4 and 5: files of XSD components with every decision taken, and their text.
//!
//! No pass here changes which documents are valid, apart from which elements may be the root.

mod assign_namespaces;
mod bridge_wildcards;
mod check;
mod choose_globals;
mod choose_principal_files;
mod declare;
mod edit;
mod emit;
mod ir;
mod link_files;
mod move_foreign;
mod name_constraints;
mod name_shared_types;
mod naming;
mod prefixes;
mod print;
mod query;
mod redefine;
mod select_complex_types;
mod select_substitution_groups;
mod shape_particles;
mod walk;

pub use emit::{Output, OutputFile};
pub use ir::SchemaSet;

use crate::pipeline::{Pass, Step};

pub static PASSES: &[Pass] = &[
    Pass::new(
        "declare-components",
        Step::Place(declare::run),
        "Turn modules into files, and definitions into groups and simple types",
    ),
    Pass::new("assign-namespaces", Step::Xsd(assign_namespaces::run), "Give each file a target namespace"),
    Pass::new(
        "choose-principal-files",
        Step::Xsd(choose_principal_files::run),
        "Find or make the file that stands for each namespace",
    ),
    Pass::new("choose-globals", Step::Xsd(choose_globals::run), "Decide which elements are global"),
    Pass::new(
        "name-shared-types",
        Step::Xsd(name_shared_types::run),
        "Name the types that are used more than once",
    ),
    Pass::new(
        "move-foreign",
        Step::Xsd(move_foreign::run),
        "Move elements and attributes to a file of their own namespace",
    ),
    Pass::new(
        "bridge-wildcards",
        Step::Xsd(bridge_wildcards::run),
        "Move negative wildcards to the namespace that they leave out",
    ),
    Pass::new(
        "select-complex-types",
        Step::Xsd(select_complex_types::run),
        "Turn definitions with attributes and content into types to extend",
    ),
    Pass::new(
        "select-substitution-groups",
        Step::Xsd(select_substitution_groups::run),
        "Turn choices of global elements into abstract elements",
    ),
    Pass::new(
        "shape-particles",
        Step::Xsd(shape_particles::run),
        "Drop needless model groups and add those that XSD requires",
    ),
    Pass::new(
        "name-constraints",
        Step::Xsd(name_constraints::run),
        "Give each xs:key and xs:unique a name of its own",
    ),
    Pass::new(
        "check-legality",
        Step::Xsd(check::run),
        "In debug builds, check the components against XSD's rules",
    ),
    Pass::new(
        redefine::NAME,
        Step::Xsd(redefine::run),
        "With --overrides=redefine, write overrides as xs:redefine",
    ),
    Pass::new("link-files", Step::Xsd(link_files::run), "Add the imports and prefixes that each file needs"),
    Pass::new("emit", Step::Emit(emit::run), "Write the XSD text"),
];
