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

    RENAMED_PREFIX = "renamed-prefix",
    "A prefix in the value of an annotation is replaced",
    "The value or the text of an annotation may use a namespace prefix, as in `path=\"q:tool\"`. The XML syntax \
can bind `q` to another namespace on each element, but the compact syntax has one meaning for the whole file. \
So the later meaning gets another prefix, and the value is rewritten to use it. From XML to XML this happens \
only to an attribute on one of RELAX NG's own elements.

Check the value if what stands before the colon was not meant as a prefix.";

    INHERITED_NAMESPACE = "inherited-namespace",
    "The output cannot inherit a namespace in this place",
    "In the XML syntax, `ns` on an `include` or an `nsName` also holds for all inside it. So an override, or \
a name after `-`, cannot be in the namespace that the file inherits, as it can in the compact syntax. \
The compact syntax, for its part, cannot have one QName value in no namespace and another that inherits none.

The namespace that the file inherits in this schema is written instead. The schema means the same, but the \
file no longer follows another that includes it under a different namespace. If this schema itself uses the \
file under several namespaces, that is an error.";
}
