//! The legal structures that validators refuse or misread.
//!
//! A fault of xmlschema matters only for XSD 1.1, where it is one of two validators.

use crate::support::datatypes::Builtin;
use crate::support::names::Symbol;
use crate::support::occurs::Occurs;
use crate::support::options::XsdVersion;

/// xmlschema misreads an optional reference to a group that is an `xs:all`.
pub fn misreads_optional_reference_to_all(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// xmlschema judges determinism by the paths to same-named children alone, and so refuses some legal models,
/// such as `(a | (b, (c, a)?))*`.
pub fn judges_determinism_by_paths(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// xmlschema lets an optional element or wildcard in a choice repeat. It accepts `a, a` for `a? | b`.
pub fn repeats_optional_branches(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// .NET checks each attribute of an element that a wildcard skips against the global declaration of its name.
pub fn checks_skipped_attributes(version: XsdVersion) -> bool {
    version == XsdVersion::V1_0
}

/// xmlschema refuses a head in one model with a head that it substitutes.
pub fn refuses_nested_heads(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// xmlschema looks for a head without a namespace in the namespace of the member.
pub fn cannot_find_head(head_namespace: Symbol, member_namespace: Symbol) -> bool {
    head_namespace == Symbol::EMPTY && member_namespace != Symbol::EMPTY
}

/// xmlschema allows text wherever a type's model group is one wildcard.
pub fn allows_text_beside_lone_wildcard(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// libxml2 refuses as ambiguous some repeated sequences that are all of one round of an outer repetition,
/// such as `(a | (b, c)+)*`.
pub const REFUSES_NESTED_LOOPS: bool = true;

/// Xerces sees when the field of an `xs:key` finds no attribute, but not when it finds two.
pub const OVERLOOKS_SECOND_KEY_ATTRIBUTE: bool = true;

/// Xerces and libxml2 reject a valid `xs:keyref` on an element that holds another of its kind.
pub const CONFUSES_NESTED_KEY_REFERENCES: bool = true;

/// xmlschema misreads every extension of an `xs:all`, even one that adds nothing. With text it is illegal.
pub fn cannot_extend_all(version: XsdVersion, mixed: bool) -> bool {
    mixed || version == XsdVersion::V1_1
}

/// libxml2 has no value for an empty list, and takes that for an error in the field of an identity constraint.
pub fn rejects_list_as_field(length: Occurs) -> bool {
    length.min == 0
}

/// It has none for the name of an entity either.
pub fn rejects_as_field(base: Builtin) -> bool {
    matches!(base, Builtin::Entity | Builtin::Entities)
}

/// It takes an empty text for an `xs:NMTOKENS` or `xs:IDREFS`, even where a later member of a union is meant.
pub fn takes_empty_text_in_union(base: Builtin) -> bool {
    base.item().is_some()
}

/// Xerces-C notes once for all elements whether a field has matched. If an element with a key on its children
/// holds another of its kind, it takes the first match in the outer one for a second.
pub const CONFUSES_NESTED_KEYS: bool = true;

/// Where `c` lacks the attribute, Xerces-J matches the field `c/@a` at `c/c/@a`. So `c/@a|c/@b` can match twice.
pub const SEEKS_MISSING_FIELDS_FURTHER_DOWN: bool = true;

/// libxml2 starts the next round of a repeated head or wildcard where the first one started, and so with whatever
/// else may come there. It accepts `h, a` for `a | h+`, and 2.14 refuses some such models as ambiguous.
pub fn restarts_repetitions_too_early(version: XsdVersion) -> bool {
    version == XsdVersion::V1_0
}

/// Xerces-J takes equal lists of `xs:alternative` for different if they stand in two files.
pub fn tells_type_tables_by_file(version: XsdVersion) -> bool {
    version == XsdVersion::V1_1
}

/// Xerces-J reads each assertion with the prefixes of the file that holds the outermost one around it.
pub const READS_ASSERTIONS_WITH_OUTER_PREFIXES: bool = true;

/// The deepest content model that xmlschema loads. It counts each model group, each reference to a group and each
/// extension.
pub fn deepest_model(version: XsdVersion) -> Option<usize> {
    (version == XsdVersion::V1_1).then_some(16)
}

/// In a cycle of imports, Xerces-C may first meet a group inside a type of another namespace. It then files the
/// group's local elements under some unrelated type, and refuses the schema if that has one of the same name.
pub fn misfiles_local_elements(version: XsdVersion) -> bool {
    version == XsdVersion::V1_0
}

/// Xerces-C looks for a simple type without a namespace in the namespace that names it, unless it has read the
/// type already. In a cycle of imports it has not.
pub fn misses_simple_types_without_namespace(version: XsdVersion) -> bool {
    version == XsdVersion::V1_0
}

/// In an `xs:redefine`, libxml2 refuses a reference to a namespace that is imported further down.
pub const SEES_ONLY_IMPORTS_BEFORE_REDEFINE: bool = true;

/// Xerces takes every reference to a group in its redefinition for the original, even one inside an element.
pub const MISREADS_RECURSIVE_REDEFINITION: bool = true;

/// In an assertion, Xerces-J takes namespace declarations for attributes of this namespace.
pub const DECLARATIONS_AS_ATTRIBUTES: &str = "http://www.w3.org/2000/xmlns/";

/// In a cycle of imports, Xerces-C can leave a type empty that extends one of another namespace.
pub fn loses_foreign_extension(version: XsdVersion) -> bool {
    version == XsdVersion::V1_0
}
