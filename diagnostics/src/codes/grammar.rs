//! Breaches of RELAX NG's syntax and rules.

codes! {
    SYNTAX_ERROR = "syntax-error", "A file does not follow the compact syntax",
"The message says what was expected. Reading goes on at the next definition, so one run can show several.

Operators have no precedence: write `(a, b) | c`, not `a, b | c`, and put `x - y` in parentheses beside any \
other operator. A keyword needs a backslash to be the name of a definition, as in `\\text`. `##` starts \
documentation, which must be followed by what it documents.";

    INVALID_CHARACTER = "invalid-character", "A character or an escape is not one of XML's",
"A schema in the compact syntax can hold only the characters that XML can, so no control character other than \
tab, line feed and carriage return. An escape is `\\x{`, hexadecimal digits and `}`. Escapes are replaced \
everywhere, even in comments and strings; write `\\x{5C}x{` for the text `\\x{`.";

    INVALID_DECLARATION = "invalid-declaration", "A prefix is declared twice, or is reserved",
"In the compact syntax each prefix, and the default namespace, is declared at most once. `xmlns` cannot be \
declared, `xml` and the XML namespace go only with each other, and the datatypes prefix `xsd` always stands for \
the datatypes of XSD. A repeated declaration or another meaning for `xsd` is only a warning, unless `--strict` is \
given.";

    INVALID_ANNOTATION = "invalid-annotation", "An annotation has no form in the XML syntax",
"An annotation in the compact syntax stands for foreign attributes and elements in the XML syntax. So an \
attribute needs a namespace and cannot be repeated or declare a namespace, nothing is in RELAX NG's own \
namespace or in the inherited one, and nothing stands beside a pattern that is a whole file.";

    MALFORMED_XML = "malformed-xml", "A file in the XML syntax is not well-formed",
"The file breaks a rule of XML or of XML namespaces, so none of it can be read. Only the first such place is \
shown. The declarations inside a DOCTYPE count: entities, parameter entities and the defaults of attributes.";

    EXTERNAL_ENTITY = "external-entity", "A schema refers to an external entity",
"External entities are never read, because a schema could use one to pull any file into the output. Move the \
shared patterns into a schema of their own, and use `include` or `externalRef`. Nor is an external DTD read, so \
entities and the defaults of attributes must be declared in the file itself.";

    NOT_RELAX_NG = "not-relax-ng", "An XML file is not a RELAX NG schema",
"The document element of a schema is in the namespace `http://relaxng.org/ns/structure/1.0`. This file is \
something else, such as an XSD or a document, or it lacks that namespace declaration.";

    UNEXPECTED_ELEMENT = "unexpected-element", "An element is unknown, or in the wrong place",
"RELAX NG has no element of this name, or does not allow it here. Elements of other namespaces are annotations, \
and are allowed everywhere except inside `name`, `value` and `param`.";

    UNEXPECTED_TEXT = "unexpected-text", "An element of RELAX NG holds text",
"Only `name`, `value` and `param` hold text. To match a fixed string, write `<value>string</value>`; to match \
any text, `<text/>`.";

    MISSING_CHILD = "missing-child", "An element of RELAX NG lacks its pattern or name",
"`element`, `define`, `choice` and the like hold at least one pattern. Write `<empty/>` for no content. An \
`element` or `attribute` also needs a name: the attribute `name`, or a name class as its first child.";

    INVALID_ATTRIBUTE = "invalid-attribute", "An attribute is unknown, or has a wrong value",
"Each element of RELAX NG takes `ns`, `datatypeLibrary` and a few attributes of its own. Any other attribute is \
an annotation, and needs a namespace other than RELAX NG's. `combine` is `choice` or `interleave`.";

    MISSING_ATTRIBUTE = "missing-attribute", "An element of RELAX NG lacks an attribute",
"`define`, `ref`, `parentRef` and `param` need `name`, `data` needs `type`, and `include` and `externalRef` \
need `href`.";

    INVALID_NAME = "invalid-name", "A name is not an XML name",
"A name starts with a letter or `_`, and goes on with letters, digits, `.`, `-` and `_`. Only the name of an \
element or an attribute can have a prefix. The letters are those of XML 1.0 before its fifth edition, to which \
RELAX NG and XSD 1.0 refer.";

    INVALID_URI = "invalid-uri", "An href or a datatype library is not a valid URI",
"Neither can have a fragment identifier (`#`), and `%` must start an escape such as `%20`. A datatype library \
is named by an absolute URI, or by the empty string for the built-in one.";

    UNDECLARED_PREFIX = "undeclared-prefix", "A prefix is not declared",
"Declare it with `xmlns:p=\"URI\"` in the XML syntax, and with `namespace p = \"URI\"` or `datatypes p = \
\"URI\"` in the compact syntax. Prefixes are not inherited: each file declares its own.";

    INCLUDE_LOOP = "include-loop", "A file includes itself",
"A chain of `include` and `externalRef` leads back to a file that is on it. All files of a grammar see each \
other's definitions, so a file never needs to include the one that includes it.";

    NOT_A_GRAMMAR = "not-a-grammar", "An included file is not a grammar",
"`include` adds the definitions of a grammar to the current one. To use a file that holds a single pattern, \
write `external \"file\"`, or `externalRef` in the XML syntax.";

    NOTHING_TO_OVERRIDE = "nothing-to-override", "An override matches no definition",
"A definition inside an `include` replaces the one of the same name in the included grammar, so there must be \
one. A new definition goes outside the `include`.";

    DUPLICATE_DEFINITION = "duplicate-definition", "A name is defined twice",
"Of the definitions of one name in a grammar, all but one must say how they combine: `|=` or `&=`, or the \
attribute `combine`. To replace a definition of an included file, put the new one inside the `include`. A file \
that is included twice defines everything twice.";

    COMBINE_CONFLICT = "combine-conflict", "A definition is combined by both choice and interleave",
"The parts of one definition all combine in the same way, since their order has no meaning. To mix the two, \
give some of the parts a name of their own.";

    MISSING_START = "missing-start", "A grammar has no start",
"`start` says what a grammar matches. If the main grammar has none, it is converted as a library of \
definitions with a note, or refused under `--strict`. A grammar that is used as a pattern, nested or through \
`externalRef`, always needs one.";

    UNDEFINED_REFERENCE = "undefined-reference", "A reference has no definition",
"A reference names a definition of the nearest grammar around it, counting the files that the grammar \
includes; `parent` (`parentRef`) names one of the next grammar out. If this file is a module of a larger \
schema, convert the main file.";

    REFERENCE_LOOP = "reference-loop", "A definition refers to itself outside any element",
"Recursion must pass through an element: `a = element x { a? }` is fine, but `a = b, a?` is not. Write the \
latter as `a = b+`.";

    INVALID_NAME_CLASS = "invalid-name-class", "An exception to a wildcard is too wide",
"`*` (`anyName`) cannot be in the exception of any wildcard, and `p:*` (`nsName`) cannot be in the exception \
of another `p:*`. See section 4.16 of the specification.";

    XMLNS_ATTRIBUTE = "xmlns-attribute", "An attribute is named like a namespace declaration",
"RELAX NG does not see `xmlns` and `xmlns:p` as attributes, and always allows them. To require a namespace, \
put the elements in it, with `default namespace` or the attribute `ns`. Schemas that were made from a DTD \
often declare them, so such an attribute is left out with a warning. `--strict` makes it an error.";

    UNKNOWN_LIBRARY = "unknown-library", "A datatype library is unknown",
"The known libraries are the built-in one, XSD's and that of DTD compatibility. A type or a value from any \
other is converted to `xs:string` with a warning, or refused under `--strict`.";

    UNKNOWN_DATATYPE = "unknown-datatype", "A library has no such datatype",
"The built-in library has `string` and `token`, the DTD compatibility library has `ID`, `IDREF` and `IDREFS`, \
and XSD's has the built-in types of XSD 1.0. In the XML syntax, `datatypeLibrary` is not inherited by included \
files. With a warning, a type of XSD that is named without its library is read as that type, and \
`untypedAtomic` and `anyAtomicType`, which some validators know, as `string`. `--strict` makes these errors.";

    UNEXPECTED_PARAMETER = "unexpected-parameter", "A datatype outside XSD's library has a parameter",
"Only the datatypes of XSD take parameters. Write `xsd:string { ... }` in place of `string { ... }`. It is read \
that way with a warning, or refused under `--strict`.";

    MISPLACED_PATTERN = "misplaced-pattern", "A pattern is not allowed in an attribute, a list or an exception",
"An attribute holds no element and no attribute. A list holds no element, attribute, text, interleave or other \
list. The exception of a datatype holds only datatypes, values and choices. See section 7.1 of the \
specification.";

    INVALID_START = "invalid-start", "The start of a schema is not a choice of elements",
"A document has exactly one root element. So `start`, or the pattern that is the whole schema, is an element or \
a choice of elements, and is not optional or repeated. See section 7.1.5 of the specification. A `?`, `*` \
or `+` in `start` itself is ignored with a warning, or refused under `--strict`.";

    REPEATED_ATTRIBUTE_GROUP = "repeated-attribute-group", "A repetition holds an attribute in a sequence or interleave",
"`(attribute a { text }, b)*` would need the attribute once for each `b`. Move it out: `attribute a { text }, \
b*`. A repeated choice with an attribute in it is allowed. See section 7.1.2 of the specification. A \
repetition of nothing but attributes in a row is ignored with a warning, or refused under `--strict`.";

    DATA_IN_SEQUENCE = "data-in-sequence", "Data is repeated, or stands beside other content",
"A datatype, a value or a list matches the whole content of an element or an attribute, so only attributes can \
stand beside it. Use `list { xsd:int, xsd:int }` for several values, and `text` beside elements. See section \
7.2 of the specification.

Three breaches have one evident meaning, so they are warnings unless `--strict` is given. Values in a sequence, \
`\"a\", \"b\"`, are read as a choice. Repeated data, `xsd:int+`, is read as a list. A string without parameters \
that is repeated or stands beside elements is read as `text`.";

    DUPLICATE_ATTRIBUTE = "duplicate-attribute", "An attribute can occur twice on one element",
"Two attributes in a sequence or an interleave can have the same name, which section 7.3 of the specification \
forbids. Published schemas do this, so it is a warning and the XSD declares the attribute once. `--strict` \
makes it an error.";

    UNREPEATED_WILDCARD = "unrepeated-wildcard", "An attribute with a wildcard name is not repeated",
"Section 7.3 of the specification wants `attribute * { ... }` inside `*` or `+`. Without that it is a warning, \
and the XSD allows any number of such attributes. `--strict` makes it an error.";

    INTERLEAVE_OVERLAP = "interleave-overlap", "Two operands of an interleave share an element name, or text",
"Section 7.4 of the specification wants it clear to which operand each child belongs. Published schemas break \
this rule, so it is a warning and the XSD accepts all that the interleave matches. `--strict` makes it an \
error.";

    DEFINITION_LEFT_OUT = "definition-left-out", "An unused definition cannot be converted",
"The rules against reference loops and those of section 7 of the specification bind only what `start` leads \
to. Another definition that breaks them has no meaning in XSD, so it is left out, along with the definitions \
that refer to it. No document is affected.";

    ENDLESS_ELEMENT = "endless-element", "An element needs children without end",
"Every content of the element has a child that leads back to it, or to another such element, as in \
`a = element a { a }`. No document can hold it, so the XSD leaves it out. If `start` needs it, the schema has no \
valid document, and the XSD keeps it.";

    LIMIT_EXCEEDED = "limit-exceeded", "A schema is past one of the limits",
"Nesting, entity expansion, included files, the size of the schema, and depth and expansion through references \
are each bounded, far above what real schemas need. The message names the limit; docs/limits.md lists them. The \
system can also refuse the stack that a very deep schema needs.";
}
