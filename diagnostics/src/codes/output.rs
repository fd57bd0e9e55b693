//! Remarks on the shape of the XSD.

codes! {
    REDEFINE_IMPOSSIBLE = "redefine-impossible",
    "The changes to an included file cannot be written as xs:redefine",
    "With `--overrides=redefine`, the XSD of an included file stays as it is when that file is converted \
alone, and the including file says what it changes with `xs:redefine`. XSD allows that only within one \
target namespace, and only to extend or restrict a group, an attribute group or a named type. It cannot \
replace one with something else, and it cannot change an element declaration.

Where one change does not fit, all changes to that file are written as they are without the option: \
the included file's XSD holds the final definitions. The same documents are valid either way.

A choice of elements is an abstract element unless `-o disable-abstract-elements` is given. Others can \
add to it, but only a group can be narrowed.";

    INTERNAL_ERROR = "internal-error",
    "rng2xsd was about to write an illegal XSD",
    "Debug builds check the finished XSD against the rules that validators enforce, and name the component \
that breaks one. This is a fault in rng2xsd, not in the schema. Please report it with the smallest schema \
that shows it.";
}
