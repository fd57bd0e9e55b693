//! The legal structures that validators refuse or misread.
//!
//! A fault of xmlschema matters only for XSD 1.1, where it is one of two validators.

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

/// libxml2 has no value for an empty list, and takes that for an error in the field of an identity constraint.
pub fn rejects_list_as_field(length: Occurs) -> bool {
    length.min == 0
}

/// Xerces-C notes once for all elements whether a field has matched. If an element with a key on its children
/// holds another of its kind, it takes the first match in the outer one for a second.
pub const CONFUSES_NESTED_KEYS: bool = true;

/// xmlschema refuses model groups that nest more than 15 deep. An extension takes one of those levels.
pub fn refuses_depth(version: XsdVersion, depth: usize) -> bool {
    version == XsdVersion::V1_1 && depth > 14
}
