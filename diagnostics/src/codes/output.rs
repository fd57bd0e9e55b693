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

    IMPORTED_DECLARATION = "imported-declaration",
    "An element or attribute is checked by an imported XSD, not as the schema says",
    "With `--import NAMESPACE=LOCATION`, each element and attribute of that namespace becomes a reference to \
the global declaration of its name in the XSD at LOCATION. What the schema says about its value or content is \
not used, and neither is its default. rng2xsd does not read that XSD, so compare the two:

- If it has no global declaration of the name, the result does not load.
- If its declaration is wider, the result accepts invalid documents.
- If it is stricter, the result rejects valid ones. W3C's `xml.xsd` does that to an `xml:lang` that is no \
language tag, and to an `xml:id` that is not unique.

An imported `xml:id` is an ID. In XSD 1.0, another ID attribute of the same element therefore becomes an \
NCName, and every IDREF attribute with it.

Once you have compared them, `--allow imported-declaration` hides the warning.";

    UNUSED_IMPORT = "unused-import",
    "The schema has no name in an imported namespace",
    "`--import` takes the URI of a namespace, not its prefix, and compares it character by character. The \
schema declares no element or attribute in this one, so the option has no effect.";

    NOTHING_TO_DUMP = "nothing-to-dump",
    "`--dump-only` names nothing in the schema",
    "It takes the name of a definition, of an element with or without its prefix, or of an XSD component that \
a pass has made by then.";

    INTERNAL_ERROR = "internal-error",
    "There is a bug in rng2xsd",
    "A pass failed or broke an invariant, or the finished XSD breaks a rule that validators enforce. The message names the pass or \
the component, and nothing is written. `RUST_BACKTRACE=1` shows more about a pass that failed. This is a fault \
in rng2xsd, not in the schema. Please report it with the smallest schema \
that shows it.";
}
