//! The legal structures and assertions that validators refuse or misread.

use crate::support::datatypes::Builtin;
use crate::support::names::Symbol;
use crate::support::occurs::Occurs;

quirks! {
    /// .NET allows no white space in an empty `xs:sequence`, or for the empty token.
    REJECTS_SPACE_IN_EMPTY_MODEL in DotNet { case: "allow-white-space/empty-elements.rnc", is_always_avoided: true,
        remedy: "Has the simple type `empty`" }
    /// .NET checks the attributes of an element that a wildcard skips against their global declarations.
    CHECKS_SKIPPED_ATTRIBUTES in DotNet { case: "move-foreign/below-a-wildcard.rnc",
        remedy: "Declares them in an attribute group" }
    /// The JDK and libxml2 2.14 take `a{2}, (b | a)` for ambiguous.
    REFUSES_COUNTED_RUNS in XercesJ, Libxml2 { case: "shape-particles/run-before-its-element.rnc",
        is_always_avoided: true, remedy: "Writes `a, a`" }
    /// libxml2 takes some nested repetitions for ambiguous, such as `(a | (b, c)+)*`.
    REFUSES_NESTED_LOOPS in Libxml2 { case: "conversions/loop-in-a-loop.rnc", is_always_avoided: true,
        remedy: "Drops the inner repetition, or moves it to a choice" }
    /// libxml2 accepts `h, a` for `a | h+` if `h` is abstract or a wildcard, and 2.14 refuses some such models.
    RESTARTS_REPETITIONS_TOO_EARLY in Libxml2 { case: "enclose-repetitions/head-in-a-choice.rnc",
        remedy: "Repeats an `xs:choice` around `h`" }
    /// libxml2 rejects an empty list, a nil element or an `xs:ENTITY` as the field of a key.
    LACKS_FIELD_VALUES in Libxml2 { case: "count-children/entity.rnc",
        remedy: "Takes another field, or has no key" }
    /// In an `xs:redefine`, libxml2 knows only the imports above it.
    SEES_ONLY_IMPORTS_BEFORE_REDEFINE in Libxml2 { case: "link-files/import-before-redefine.rnc",
        is_always_avoided: true, remedy: "Puts the imports first" }
    /// Xerces-J takes every reference to a group in its redefinition for the original, even inside an element.
    MISREADS_RECURSIVE_REDEFINITION in XercesJ { case: "redefine-overrides/recursive-group.rnc",
        is_always_avoided: true, remedy: "Has the final group in the included file" }
    /// Xerces-J overlooks the second attribute of a key on `@href|@id`.
    OVERLOOKS_SECOND_KEY_ATTRIBUTE in XercesJ { case: "confirm-exclusions/exactly-one.rnc",
        remedy: "Adds an `xs:keyref` named `….only-one`" }
    /// Xerces-J matches the field `c/@a|c/@b` in a `c` inside that `c` too.
    SEEKS_MISSING_FIELDS_FURTHER_DOWN in XercesJ { case: "conversions/counted-child-in-itself.rnc",
        is_always_avoided: true, remedy: "Has no key on such a child" }
    /// Xerces-J and libxml2 reject a valid `xs:keyref` on an element that holds its own kind.
    CONFUSES_NESTED_KEY_REFERENCES in XercesJ, Libxml2 { case: "confirm-exclusions/beside-recursion.rnc",
        is_always_avoided: true, remedy: "Has none there" }
    /// Xerces-J takes up to a minute to load a model with thousands of particles.
    LOADS_LARGE_MODELS_SLOWLY in XercesJ { case: "bound-models/many-interleaves.rnc", is_always_avoided: true,
        remedy: "Counts with keys, and bounds each model" }
    /// Xerces-C confuses the keys on the children of an element that holds its own kind, even by way of a `lax`
    /// wildcard or an import.
    CONFUSES_NESTED_KEYS in XercesC { case: "count-children/unchanged--nested-in-itself.rnc",
        is_always_avoided: true, remedy: "Spells those counts out" }
    /// Xerces-C reads an `xs:keyref` with the prefixes of the first file of its namespace.
    READS_KEY_REFERENCES_WITH_OTHER_PREFIXES in XercesC { case: "link-files/included-keyref.rnc",
        remedy: "Binds them there too" }
    /// In a cycle of imports, Xerces-C files the local elements of a group under the wrong type: "declared more
    /// than once in the same scope".
    MISFILES_LOCAL_ELEMENTS in XercesC { case: "preload-groups/cycle.rnc",
        remedy: "Refers to the group first, from one named `….preload`" }
    /// In a cycle of imports, Xerces-C can leave a type empty that extends one of another namespace.
    LOSES_FOREIGN_EXTENSION in XercesC { case: "conversions/recursive-foreign-base.rnc",
        remedy: "Refers to a group instead" }
    /// In a cycle of imports, Xerces-C does not find a simple type that has no namespace.
    MISSES_SIMPLE_TYPES_WITHOUT_NAMESPACE in XercesC { case: "qualify-simple-types/attribute.rnc",
        remedy: "Gives each namespace a copy" }
    /// Xerces-J takes equal lists of `xs:alternative` in two files for different.
    TELLS_TYPE_TABLES_BY_FILE in XercesJ11 { case: "share-alternatives/two-files.rnc",
        remedy: "Declares the element once, in a group named `….element`" }
    /// Xerces-J reads an assertion with the prefixes of the outermost one around it.
    READS_ASSERTIONS_WITH_OUTER_PREFIXES in XercesJ11 { case: "link-files/nested-assertions.rnc",
        remedy: "Binds the prefixes of all assertions in each file that has one" }
    /// In an assertion, Xerces-J takes `xmlns:p` for an attribute.
    SHOWS_DECLARATIONS_TO_ASSERTIONS in XercesJ11 { case: "state-constraints/declarations-are-no-attributes.rnc",
        remedy: "Leaves that namespace out of `@*`" }
    /// Xerces-J gives the assertion of a list's item the whole list.
    SHOWS_WHOLE_LIST_TO_ITEM in XercesJ11 { case: "state-constraints/asserted-list-item.rnc",
        remedy: "Tests `every $v in $value`" }
    /// Xerces-J fails on an assertion over a nil element with a simple value.
    FAILS_ON_NIL_VALUES in XercesJ11 { case: "conversions/nil-or-number-except.rnc",
        remedy: "Has none there, and warns" }
    /// Xerces-J fails on an assertion over a union with a QName, or with a string whose white space matters.
    FAILS_ON_UNION_VALUES in XercesJ11 { case: "conversions/padded-string-beside-assertion.rnc",
        remedy: "Has none there, and warns" }
    /// In an assertion, Xerces-J knows no prefix that an ancestor declares.
    FORGETS_OUTER_PREFIXES in XercesJ11 { case: "conversions/qname-in-assertion.rnc",
        remedy: "Tests only the spelling of a QName, and warns" }
    /// Xerces-J casts `ab` to `xs:base64Binary`.
    CASTS_INCOMPLETE_BASE64 in XercesJ11 { case: "conversions/base64-excepted.rnc", remedy: "Tests a pattern" }
    /// xmlschema refuses a model that nests more than 15 deep, references included.
    REFUSES_DEEP_MODELS in Xmlschema { case: "bound-models/deep-source.rnc",
        remedy: "Spells the innermost groups out, or has a looser model and an assertion" }
    /// xmlschema compares only the paths to same-named children, and so refuses some deterministic models, such as
    /// `(a | (b, (c, a)?))*`.
    JUDGES_DETERMINISM_BY_PATHS in Xmlschema { case: "determinize/left-to-an-assertion.rnc",
        remedy: "Has a looser model and an assertion" }
    /// xmlschema accepts `a, a` for `a? | b`.
    REPEATS_OPTIONAL_BRANCHES in Xmlschema { case: "hoist-optional-branches/in-a-sequence.rnc",
        remedy: "Has `(a | b)?`" }
    /// xmlschema walks a type's content model for each assertion that it loads.
    LOADS_ASSERTIONS_SLOWLY in Xmlschema { case: "join-assertions/one-definition.rnc",
        remedy: "Joins the assertions of a type that has many" }
    /// xmlschema refuses an abstract element in one model with another that it substitutes.
    REFUSES_NESTED_HEADS in Xmlschema { case: "select-substitution-groups/flat-in-1-1.rnc",
        remedy: "Does not nest them" }
    /// xmlschema looks for an abstract element without a namespace in the namespace of its substitute.
    MISSES_HEADS_WITHOUT_NAMESPACE in Xmlschema { case: "select-substitution-groups/head-without-namespace.rnc",
        is_always_avoided: true, remedy: "Keeps the choice" }
    /// xmlschema requires the members of an optional reference to an `xs:all`.
    MISREADS_OPTIONAL_REFERENCE_TO_ALL in Xmlschema { case: "choose-globals/optional-all.rnc",
        remedy: "Spells the interleave out, or makes its members global" }
    /// xmlschema misreads every extension of an `xs:all`, which `xsi:type` needs.
    MISREADS_EXTENDED_ALL in Xmlschema { case: "choose-all-groups/unchanged--extended-in-xsd-1-1.rnc",
        remedy: "Spells the interleave out" }
    /// xmlschema allows text in a model that is one wildcard.
    ALLOWS_TEXT_BESIDE_LONE_WILDCARD in Xmlschema { case: "shape-particles/lone-wildcard-in-1-1.rnc",
        remedy: "Wraps it in one more sequence" }
    /// xmlschema has no `name()` for a default in a namespace that the document does not declare.
    LACKS_NAMES_OF_DEFAULTS in Xmlschema { case: "state-constraints/default-beside-a-wildcard.rnc",
        remedy: "Tests the namespace and `local-name()`" }
}

/// The deepest content model that escapes [`REFUSES_DEEP_MODELS`]. Each model group, each reference to a group and
/// each extension counts.
pub const DEEPEST_MODEL: usize = 16;

/// The namespace of the attributes that [`SHOWS_DECLARATIONS_TO_ASSERTIONS`] invents.
pub const DECLARATIONS_AS_ATTRIBUTES: &str = "http://www.w3.org/2000/xmlns/";

/// Whether a member of a substitution group would meet [`MISSES_HEADS_WITHOUT_NAMESPACE`].
pub fn cannot_find_head(head_namespace: Symbol, member_namespace: Symbol) -> bool {
    head_namespace == Symbol::EMPTY && member_namespace != Symbol::EMPTY
}

/// Whether a list of this length, as a field, can meet [`LACKS_FIELD_VALUES`].
pub fn rejects_list_as_field(length: Occurs) -> bool {
    length.min == 0
}

/// Whether a field of this type meets [`LACKS_FIELD_VALUES`].
pub fn rejects_as_field(base: Builtin) -> bool {
    matches!(base, Builtin::Entity | Builtin::Entities)
}

/// libxml2 takes an empty text for an empty `xs:NMTOKENS` or `xs:IDREFS`, even where a later member of a union is
/// meant. Such a union meets [`LACKS_FIELD_VALUES`] too.
pub fn takes_empty_text_in_union(base: Builtin) -> bool {
    base.item().is_some()
}
