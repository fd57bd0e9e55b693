//! The passes in order. `--list-passes`, `--dump-after`, `--timings` and the snapshot tests read this table.

mod driver;
pub mod guard;
mod level;
mod pass;

pub use driver::{Observer, resume, run};
pub use level::Ir;
use pass::Postcondition::*;
use pass::Step::*;
pub use pass::{Pass, Step};

use crate::ir::{intermediate, rules, simplified, xsd};
use crate::place::{codegen, layout, quirks, style};
use crate::support::options::{Defaults, Format, Globals, Overrides, SchematronBinding};
use crate::support::quirks::datatypes::*;
use crate::support::quirks::structures::*;
use crate::support::session::Syntax;
use crate::{emit, explain, parse, place, simplify, translate, widen};

/// The front end for RELAX NG. A front end ends in the RELAX NG tree.
#[rustfmt::skip]
static FROM_RELAX_NG: &[Pass] = &[
    Pass::new("parse", Parse(parse::run),
        "Read the schema and every file that it refers to"),
];

/// Finds the errors of a whole schema, and turns the tree into simplified RELAX NG on the way.
#[rustfmt::skip]
static CHECK: &[Pass] = &[
    Pass::new("read-allowances", Tree(simplify::read_allowances::run),
        "Take out the annotations that accept warnings").even_after_errors()
        .when(|options| options.format == Format::Xsd),
    Pass::new("resolve-names", Resolve(simplify::resolve_names::run),
        "Resolve namespaces, datatypes and references").even_after_errors(),
    Pass::new("apply-overrides", Override(simplify::apply_overrides::run),
        "Replace the definitions that an include overrides").even_after_errors(),
    Pass::new("hoist-grammars", Hoist(simplify::hoist_grammars::run),
        "Move nested and external grammars into one scope").even_after_errors(),
    Pass::new("combine-definitions", Combine(simplify::combine_definitions::run),
        "Join the parts of each definition").even_after_errors(),
    Pass::new("check-references", Simplified(simplify::check_references::run),
        "Find undefined references and loops").even_after_errors()
        .ensures(OfGrammar(simplified::verify::references_are_sound)),
    Pass::new("prune-not-allowed", Simplified(simplify::prune_not_allowed::run),
        "Remove what needs a notAllowed").even_after_errors(),
    Pass::new("repair-restrictions", Simplified(simplify::repair_restrictions::run),
        "Repair the breaches of section 7 that have one evident meaning").even_after_errors(),
    Pass::new("check-restrictions", Simplified(simplify::check_restrictions::run),
        "Check the restrictions of section 7").even_after_errors(),
];

/// Ends in the checked grammar, which does not depend on the target.
#[rustfmt::skip]
static PRUNE: &[Pass] = &[
    Pass::new("drop-unknown-exceptions", Simplified(simplify::drop_unknown_exceptions::run),
        "Remove the exceptions that need an unknown datatype"),
    Pass::new("prune-empty-data", Simplified(simplify::prune_empty_data::run),
        "Remove the data patterns that match no text"),
    Pass::new("prune-elements", Simplified(simplify::prune_elements::run),
        "Remove the elements that can have no content")
        .ensures(OfGrammar(simplified::verify::nothing_needs_not_allowed)),
    Pass::new("prune-endless-elements", Simplified(simplify::prune_endless_elements::run),
        "Remove the elements that must hold themselves"),
    Pass::new("drop-defaults", Simplified(simplify::drop_defaults::run),
        "With --defaults=drop, remove the default values")
        .when(|options| options.defaults == Defaults::Drop),
    Pass::new("compute-flags", Freeze(simplify::compute_flags::run),
        "Find what each pattern can match"),
];

/// The back end for XSD.
#[rustfmt::skip]
static TO_XSD: &[Pass] = &[
    // The intermediate form
    Pass::new("lower", Lower(widen::lower::run),
        "Split patterns into particles, attribute uses and simple types"),
    Pass::new("merge-elements", Widen(widen::merge_elements::run),
        "Give same-named elements of a content model one type")
        .ensures(OfDraft(intermediate::verify::elements_are_consistent)),
    Pass::new("choose-defaults", Widen(widen::choose_defaults::run),
        "Drop the default values that could make a valid element invalid"),
    Pass::new("record-dependencies", Widen(widen::record_dependencies::run),
        "Record what is lost by checking a type's parts one by one"),
    Pass::new("relax-attribute-groups", Widen(widen::relax_attribute_groups::run),
        "Make a definition's attributes optional if all its uses are"),
    Pass::new("flatten-attribute-choices", Widen(widen::flatten_attribute_choices::run),
        "Turn choices of attributes into lists with each name once")
        .ensures(OfDraft(intermediate::verify::attributes_are_flat)),
    Pass::new("combine-wildcards", Widen(widen::combine_wildcards::run),
        "Unite attribute wildcards, and widen those that XSD cannot write")
        .ensures(OfDraft(intermediate::verify::wildcards_are_writable)),
    Pass::new("choose-all-groups", Widen(widen::choose_all_groups::run),
        "Write a content that is one interleave as xs:all"),
    Pass::new("expand-interleaves", Widen(widen::expand_interleaves::run),
        "Turn the other interleaves into repeated choices, or spell them out")
        .ensures(OfDraft(intermediate::verify::has_no_interleave)),
    Pass::new("determinize", Widen(widen::determinize::run),
        "Make every content model deterministic")
        .ensures(OfDraft(widen::determinize::models_are_deterministic)),
    Pass::new("bound-models", Widen(widen::bound_models::run),
        "Widen the content models that have grown too large to load"),
    Pass::new("flatten-models", Widen(widen::flatten_models::run),
        "With --profile=codegen, name each child once in a content model")
        .when(|options| options.target.serves_generators()),
    Pass::new("prefer-all-groups", Widen(widen::prefer_all_groups::run),
        "With --profile=codegen, write xs:all where no child occurs twice")
        .when(|options| options.target.serves_generators()),
    Pass::new("drop-orphans", Widen(widen::drop_orphans::run),
        "Remove the groups that merges left unused"),
    Pass::new("unite-xml-attributes", Widen(widen::unite_xml_attributes::run),
        "Give xml:lang and each of its kin one type"),
    Pass::new("merge-enumerations", Widen(widen::merge_enumerations::run),
        "Flatten unions, join their values and drop what others include"),
    Pass::new("legalize-datatypes", Widen(widen::legalize_datatypes::run),
        "Rewrite the facets and lists that XSD forbids")
        .ensures(OfDraft(intermediate::verify::datatypes_are_legal)),
    Pass::new("allow-xsi-type", Widen(widen::allow_xsi_type::run),
        "Give elements with xsi:type a type from which the named ones derive"),
    Pass::new("allow-nil", Widen(widen::allow_nil::run),
        "Make elements with xsi:nil nillable"),
    Pass::new("legalize-ids", Widen(widen::legalize_ids::run),
        "Turn the IDs that XSD cannot have into names"),
    Pass::new("check-defaults", Widen(widen::check_defaults::run),
        "Drop the default values that XSD refuses"),
    Pass::new("count-children", Widen(widen::count_children::run),
        "State the counts that content models have lost as xs:key and xs:unique")
        .when(|options| options.target.counts_with_keys()),
    Pass::new("confirm-exclusions", Widen(widen::confirm_exclusions::run),
        "Add the xs:keyref with which Xerces checks a key on attributes")
        .when(|options| options.target.avoids(OVERLOOKS_SECOND_KEY_ATTRIBUTE)),
    Pass::new("name-merged-types", Widen(widen::name_merged_types::run),
        "Name each merged type after its place and its element"),
    Pass::new("collect-losses", Widen(widen::collect_losses::run),
        "List the losses of simple types on the types that use them"),
    Pass::new("allow-wildcard-nil", Widen(widen::allow_wildcard_nil::run),
        "Make elements nillable where a wildcard allows xsi:nil and they may be empty"),
    Pass::new("certify-legal", Certify(widen::certify_legal::run),
        "Move to types that hold only what XSD can say"),

    // Its legal stage
    Pass::new("state-constraints", Explain(explain::state_constraints::run),
        "Win losses back as assertions or Schematron rules"),
    Pass::new("spell-orders", Rules(explain::spell_orders::run),
        "For Schematron, say orders of children with sibling axes")
        .when(|options| options.rule_binding().is_some()),
    Pass::new("keep-to-xpath1", Rules(explain::keep_to_xpath1::run),
        "With --schematron-binding=xslt1, leave out what needs XPath 2.0")
        .when(|options| options.rule_binding() == Some(SchematronBinding::Xslt1))
        .ensures(OfRules(rules::verify::fits_binding)),
    Pass::new("simplify-rules", Rules(explain::simplify_rules::run),
        "Leave out what the XSD checks, and what is always true"),
    Pass::new("split-rules", Rules(explain::split_rules::run),
        "Split each rule into some that ask one thing each"),
    Pass::new("shorten-rules", Rules(explain::shorten_rules::run),
        "Name the children and values that a set leaves out, if those are fewer"),
    Pass::new("move-rules-down", Rules(explain::move_rules_down::run),
        "For Schematron, test each child where it stands")
        .when(|options| options.rule_binding().is_some()),
    Pass::new("place-rules", Rules(explain::place_rules::run),
        "Find the Schematron context of each type's rules")
        .when(|options| options.rule_binding().is_some()),
    Pass::new("share-rules", Rules(explain::share_rules::run),
        "Write each Schematron rule once")
        .when(|options| options.wants_schematron()),
    Pass::new("measure-losses", Rules(explain::measure_losses::run),
        "Find an example of each loss, and drop those that no document can show"),
    Pass::new("report-losses", Report(explain::report_losses::run),
        "Warn about each loss, with an example"),

    // XSD components: files, namespaces and global elements
    Pass::new("declare-components", Place(layout::declare_components::run),
        "Turn modules into files, and definitions into groups and simple types")
        .ensures(OfComponents(xsd::verify::parts_form_trees)),
    Pass::new("assign-namespaces", Xsd(layout::assign_namespaces::run),
        "Give each file a target namespace"),
    Pass::new("choose-principal-files", Xsd(layout::choose_principal_files::run),
        "Find or make the file that stands for each namespace"),
    Pass::new("choose-globals", Xsd(layout::choose_globals::run),
        "Decide which elements are global"),
    Pass::new("use-imports", Xsd(layout::use_imports::run),
        "With --import, refer to the declarations of an existing XSD")
        .when(|options| !options.imports.is_empty()),
    Pass::new("inline-groups", Xsd(codegen::inline_groups::run),
        "With --profile=codegen, spell out the groups that stop generators")
        .when(|options| options.target.serves_generators()),
    Pass::new("join-enumerations", Xsd(codegen::join_enumerations::run),
        "With --profile=codegen, turn unions of enumerations into enumerations")
        .when(|options| options.target.serves_generators()),
    Pass::new("name-shared-types", Xsd(layout::name_shared_types::run),
        "Name the types that are used more than once")
        .ensures(OfComponents(xsd::verify::shared_types_are_named)),
    Pass::new("move-foreign", Xsd(layout::move_foreign::run),
        "Move elements and attributes to a file of their own namespace")
        .ensures(OfComponents(xsd::verify::declarations_are_in_their_namespace)),
    Pass::new("bridge-wildcards", Xsd(layout::bridge_wildcards::run),
        "Move negative wildcards to the namespace that they leave out")
        .when(|options| !options.target.has_wildcard_exclusions()),
    Pass::new("share-alternatives", Xsd(layout::share_alternatives::run),
        "Write the xs:alternative of same-named elements once")
        .when(|options| options.target.has_type_alternatives()),

    // Their style
    Pass::new("select-complex-types", Xsd(style::select_complex_types::run),
        "Turn definitions with attributes and content into types to extend"),
    Pass::new("select-substitution-groups", Xsd(style::select_substitution_groups::run),
        "Turn choices of global elements into abstract elements")
        .when(|options| options.globals == Globals::All && !options.target.serves_generators()),
    Pass::new("allow-blank-tokens", Xsd(quirks::allow_blank_tokens::run),
        "Let an element of xs:token hold only white space in .NET too")
        .when(|options| options.target.avoids(REJECTS_BLANK_TOKEN)),
    Pass::new("allow-white-space", Xsd(layout::allow_white_space::run),
        "Give empty elements a content that allows white space"),
    Pass::new("share-assertions", Xsd(style::share_assertions::run),
        "In XSD 1.1, move assertions that many types have to a type that they extend")
        .when(|options| options.target.has_assertions()),
    Pass::new("join-assertions", Xsd(quirks::join_assertions::run),
        "Join the assertions of a type that has many, since xmlschema loads each slowly")
        .when(|options| options.target.has_assertions()),

    // Content models that validators and generators read correctly
    Pass::new("shape-particles", Xsd(layout::shape_particles::run),
        "Drop needless model groups and add those that XSD requires"),
    Pass::new("hoist-optional-branches", Xsd(quirks::hoist_optional_branches::run),
        "Make a choice optional instead of its elements, which xmlschema would repeat")
        .when(|options| options.target.avoids(REPEATS_OPTIONAL_BRANCHES)),
    Pass::new("untangle-loops", Xsd(quirks::untangle_loops::run),
        "Rewrite the nested repetitions that libxml2 misreads")
        .when(|options| options.target.avoids(REFUSES_NESTED_LOOPS)),
    Pass::new("enclose-repetitions", Xsd(quirks::enclose_repetitions::run),
        "Enclose the repeated heads and wildcards that libxml2 misreads")
        .when(|options| options.target.avoids(RESTARTS_REPETITIONS_TOO_EARLY)),
    Pass::new("flatten-deep-models", Xsd(quirks::flatten_deep_models::run),
        "Spell out the groups that nest too deep for xmlschema")
        .when(|options| options.target.avoids(REFUSES_DEEP_MODELS)),
    Pass::new("nest-models", Xsd(codegen::nest_models::run),
        "With --profile=codegen, add a sequence where xsd.exe misreads a model")
        .when(|options| options.target.serves_generators()),

    // Copies and names of types
    Pass::new("copy-simple-types", Xsd(layout::copy_simple_types::run),
        "Copy simple types, so that other namespaces need not import the entry"),
    Pass::new("qualify-simple-types", Xsd(quirks::qualify_simple_types::run),
        "Copy the simple types without a namespace that Xerces-C cannot import")
        .when(|options| options.target.avoids(MISSES_SIMPLE_TYPES_WITHOUT_NAMESPACE)),
    Pass::new("name-classes", Xsd(codegen::name_classes::run),
        "With --profile=codegen, name the types that become classes")
        .when(|options| options.target.serves_generators()),
    Pass::new("define-xsi-types", Xsd(layout::define_xsi_types::run),
        "Define the types that documents name in xsi:type"),
    Pass::new("add-stand-ins", Accompany(codegen::add_stand_ins::run),
        "With the profile and JAXB bindings, give each child of an interleave a property")
        .when(|options| options.target.serves_generators() && options.jaxb.is_some()),
    Pass::new("put-qnames-last", Xsd(quirks::put_qnames_last::run),
        "Order the members of a union so that libxml2 tries them all")
        .when(|options| options.target.avoids(STOPS_AT_UNBOUND_PREFIX)),
    Pass::new("enclose-empty-lists", Xsd(quirks::enclose_empty_lists::run),
        "Enclose the named lists of attributes that Xerces-C would not let be empty")
        .when(|options| options.target.avoids(REJECTS_EMPTY_NAMED_LIST)),

    // Placed components: names and namespaces are final
    Pass::new("name-constraints", Settle(layout::name_constraints::run),
        "Give each xs:key and xs:unique a name of its own"),
    Pass::new("bundle-files", Arrange(layout::bundle_files::run),
        "With --bundle, leave one file for each namespace")
        .when(|options| options.bundle),
    Pass::new("preload-groups", Arrange(quirks::preload_groups::run),
        "Refer early to the groups that Xerces-C misreads in a cycle of imports")
        .when(|options| options.target.avoids(MISFILES_LOCAL_ELEMENTS)),
    Pass::new("redefine-overrides", Compare(layout::redefine_overrides::wanted, layout::redefine_overrides::run),
        "With --overrides=redefine, write overrides as xs:redefine")
        .when(|options| options.overrides == Overrides::Redefine && !options.bundle),

    // The linked files, which are frozen, and their text
    Pass::new("link-files", Link(layout::link_files::run),
        "Add the imports and prefixes that each file needs"),
    Pass::new("bind-jaxb", Bind(codegen::bind_jaxb::run),
        "With --jaxb-bindings, name what would clash in Java")
        .when(|options| options.jaxb.is_some()),
    Pass::new("check-allowances", Check(explain::check_allowances::run),
        "Note the annotations that have accepted no warning"),
    Pass::new("check-legality", Check(place::check_legality::run),
        "Check the components against XSD's rules"),
    Pass::new("emit", Emit(emit::run),
        "Write the XSD text"),
];

/// The back end for the XML syntax of RELAX NG.
#[rustfmt::skip]
static TO_XML_SYNTAX: &[Pass] = &[
    Pass::new("print-xml", Print(Syntax::Xml, translate::print_xml::run),
        "With -O rng, write each file in the XML syntax"),
];

/// The back end for the compact syntax of RELAX NG.
#[rustfmt::skip]
static TO_COMPACT_SYNTAX: &[Pass] = &[
    Pass::new("print-compact", Print(Syntax::Compact, translate::print_compact::run),
        "With -O rnc, write each file in the compact syntax"),
];

/// Every pass of every route.
pub fn passes() -> impl Iterator<Item = &'static Pass> {
    [FROM_RELAX_NG, CHECK, PRUNE, TO_XSD, TO_XML_SYNTAX, TO_COMPACT_SYNTAX].into_iter().flatten()
}

/// The passes that lead to `format`: a front end, what the back end needs done to its tree, and the back end.
///
/// A printer takes the tree as it is, so a module converts alone. If `strict`, the checks of a whole schema run
/// first. They use the tree up, so it is read again.
pub fn route(format: Format, strict: bool) -> impl Iterator<Item = &'static Pass> {
    let between: [&[Pass]; 2] = match format {
        Format::Xsd => [CHECK, PRUNE],
        Format::RelaxNg(_) if strict => [CHECK, FROM_RELAX_NG],
        Format::RelaxNg(_) => [&[], &[]],
    };
    FROM_RELAX_NG.iter().chain(between.into_iter().flatten()).chain(back_end(format))
}

/// The last part of a route. For XSD it starts from the checked grammar, and else from the tree.
pub fn back_end(format: Format) -> &'static [Pass] {
    match format {
        Format::Xsd => TO_XSD,
        Format::RelaxNg(Syntax::Xml) => TO_XML_SYNTAX,
        Format::RelaxNg(Syntax::Compact) => TO_COMPACT_SYNTAX,
    }
}
