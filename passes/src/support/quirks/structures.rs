//! The legal structures that validators refuse or misread.
//!
//! A fault of xmlschema matters only for XSD 1.1, where it is one of two validators.

use super::Quirk;
use super::Validator::*;
use crate::support::datatypes::Builtin;
use crate::support::names::Symbol;
use crate::support::occurs::Occurs;

/// xmlschema misreads an optional reference to a group that is an `xs:all`.
pub const MISREADS_OPTIONAL_REFERENCE_TO_ALL: &Quirk = &Quirk::of(&[Xmlschema]);

/// xmlschema judges determinism by the paths to same-named children alone, and so refuses some legal models,
/// such as `(a | (b, (c, a)?))*`.
pub const JUDGES_DETERMINISM_BY_PATHS: &Quirk = &Quirk::of(&[Xmlschema]);

/// xmlschema lets an optional element or wildcard in a choice repeat. It accepts `a, a` for `a? | b`.
pub const REPEATS_OPTIONAL_BRANCHES: &Quirk = &Quirk::of(&[Xmlschema]);

/// .NET checks each attribute of an element that a wildcard skips against the global declaration of its name.
pub const CHECKS_SKIPPED_ATTRIBUTES: &Quirk = &Quirk::of(&[DotNet]);

/// xmlschema refuses a head in one model with a head that it substitutes.
pub const REFUSES_NESTED_HEADS: &Quirk = &Quirk::of(&[Xmlschema]);

/// xmlschema looks for a head without a namespace in the namespace of the member.
pub fn cannot_find_head(head_namespace: Symbol, member_namespace: Symbol) -> bool {
    head_namespace == Symbol::EMPTY && member_namespace != Symbol::EMPTY
}

/// xmlschema allows text wherever a type's model group is one wildcard.
pub const ALLOWS_TEXT_BESIDE_LONE_WILDCARD: &Quirk = &Quirk::of(&[Xmlschema]);

/// libxml2 refuses as ambiguous some repeated sequences that are all of one round of an outer repetition,
/// such as `(a | (b, c)+)*`.
pub const REFUSES_NESTED_LOOPS: &Quirk = &Quirk::of(&[Libxml2]).always();

/// Xerces sees when the field of an `xs:key` finds no attribute, but not when it finds two.
pub const OVERLOOKS_SECOND_KEY_ATTRIBUTE: &Quirk = &Quirk::of(&[XercesJ]);

/// Xerces and libxml2 reject a valid `xs:keyref` on an element that holds another of its kind.
pub const CONFUSES_NESTED_KEY_REFERENCES: &Quirk = &Quirk::of(&[XercesJ, Libxml2]).always();

/// xmlschema misreads every extension of an `xs:all`, even one that adds nothing.
pub const MISREADS_EXTENDED_ALL: &Quirk = &Quirk::of(&[Xmlschema]);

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
pub const CONFUSES_NESTED_KEYS: &Quirk = &Quirk::of(&[XercesC]).always();

/// Where `c` lacks the attribute, Xerces-J matches the field `c/@a` at `c/c/@a`. So `c/@a|c/@b` can match twice.
pub const SEEKS_MISSING_FIELDS_FURTHER_DOWN: &Quirk = &Quirk::of(&[XercesJ]).always();

/// libxml2 starts the next round of a repeated head or wildcard where the first one started, and so with whatever
/// else may come there. It accepts `h, a` for `a | h+`, and 2.14 refuses some such models as ambiguous.
pub const RESTARTS_REPETITIONS_TOO_EARLY: &Quirk = &Quirk::of(&[Libxml2]);

/// Xerces-J takes equal lists of `xs:alternative` for different if they stand in two files.
pub const TELLS_TYPE_TABLES_BY_FILE: &Quirk = &Quirk::of(&[XercesJ11]);

/// Xerces-J reads each assertion with the prefixes of the file that holds the outermost one around it.
pub const READS_ASSERTIONS_WITH_OUTER_PREFIXES: &Quirk = &Quirk::of(&[XercesJ11]).always();

/// The deepest content model that xmlschema loads. It counts each model group, each reference to a group and each
/// extension.
pub const DEEPEST_MODEL: usize = 16;

/// xmlschema refuses a model that is deeper than [`DEEPEST_MODEL`].
pub const REFUSES_DEEP_MODELS: &Quirk = &Quirk::of(&[Xmlschema]);

/// In a cycle of imports, Xerces-C may first meet a group inside a type of another namespace. It then files the
/// group's local elements under some unrelated type, and refuses the schema if that has one of the same name.
pub const MISFILES_LOCAL_ELEMENTS: &Quirk = &Quirk::of(&[XercesC]);

/// Xerces-C looks for a simple type without a namespace in the namespace that names it, unless it has read the
/// type already. In a cycle of imports it has not.
pub const MISSES_SIMPLE_TYPES_WITHOUT_NAMESPACE: &Quirk = &Quirk::of(&[XercesC]);

/// In an `xs:redefine`, libxml2 refuses a reference to a namespace that is imported further down.
pub const SEES_ONLY_IMPORTS_BEFORE_REDEFINE: &Quirk = &Quirk::of(&[Libxml2]).always();

/// Xerces takes every reference to a group in its redefinition for the original, even one inside an element.
pub const MISREADS_RECURSIVE_REDEFINITION: &Quirk = &Quirk::of(&[XercesJ]).always();

/// In an assertion, Xerces-J takes namespace declarations for attributes of this namespace.
pub const DECLARATIONS_AS_ATTRIBUTES: &str = "http://www.w3.org/2000/xmlns/";

/// In a cycle of imports, Xerces-C can leave a type empty that extends one of another namespace.
pub const LOSES_FOREIGN_EXTENSION: &Quirk = &Quirk::of(&[XercesC]);
