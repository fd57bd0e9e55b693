//! What one syntax of RELAX NG cannot take over from the other.

codes! {
    ALTERED_COMMENT = "altered-comment",
    "A comment cannot be written in XML as it is",
    "An XML comment cannot hold two hyphens in a row, so a space is put between them. A line drawn with four \
or more becomes `- - -` without a warning. Documentation, written with `##`, can hold any text.";

    DROPPED_MARKUP = "dropped-markup",
    "The output has no place for a piece of markup",
    "The schema accepts the same documents without it. This concerns:

- processing instructions, such as `<?xml-model?>`. The compact syntax has none. From XML to XML, those \
before the document element are kept;
- an annotation attribute that a pattern has twice, once from a `group` or parentheses around only it;
- an annotation in the namespace `http://www.w3.org/2000/xmlns/`, which XML reserves.";

    INHERITED_NAMESPACE = "inherited-namespace",
    "The output cannot inherit a namespace in this place",
    "In the XML syntax, `ns` on an `include` or an `nsName` also holds for all inside it. So an override, or \
a name after `-`, cannot be in the namespace that the file inherits, as it can in the compact syntax. \
The compact syntax, for its part, cannot have one QName value in no namespace and another that inherits none.

The namespace that the file inherits in this schema is written instead. The schema means the same, but the \
file no longer follows another that includes it under a different namespace. If this schema itself uses the \
file under several namespaces, that is an error.";
}
