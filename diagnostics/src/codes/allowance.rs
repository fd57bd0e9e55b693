//! Remarks on the annotation `allow`, which accepts a warning where it stands.

codes! {
    INVALID_ALLOW = "invalid-allow",
    "An annotation in the namespace `urn:rng2xsd` is not understood",
    "The only annotation in that namespace is the attribute `allow`. It lists the codes of the warnings and \
notes that are accepted, with spaces or commas between them. Anything else is ignored.";

    UNUSED_ALLOW = "unused-allow",
    "An `allow` annotation silences nothing",
    "An `allow` applies to the messages that point into its own pattern, definition, `div`, `include` or \
grammar, or into a file that this includes. It does not follow a reference to another definition.

Other options give other warnings. Where one schema is converted both to XSD 1.0 and to 1.1, add \
`unused-allow` to the list.";
}
