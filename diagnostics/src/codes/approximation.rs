//! What the XSD accepts beyond the source schema.

codes! {
    ATTRIBUTE_CHOICE = "attribute-choice",
    "Attributes that depend on each other are declared one by one",
    "XSD 1.0 declares each attribute by itself, so it cannot say that two attributes exclude each other, \
     come together, or restrict each other's values. An attribute stays required if every branch requires \
     it, and gets the union of its types. Where only one of some attributes may appear, the XSD has an \
     `xs:key` or `xs:unique` for it, which not every validator enforces.\n\n\
     Give each case an element of its own, or use `--xsd-version 1.1` or `--schematron`.";

    ATTRIBUTE_OR_CONTENT = "attribute-or-content",
    "Attributes and content that depend on each other are checked apart",
    "In XSD 1.0 an element's attributes have no bearing on its content. A choice such as \
     `attribute name { text } | element name { text }` becomes an optional attribute and an optional child, \
     so both or neither may appear.\n\n\
     Give each case an element of its own, or use `--xsd-version 1.1` or `--schematron`.";

    MIXED_CONTENT = "mixed-content",
    "Text is allowed everywhere among the children",
    "An XSD type with child elements allows either any text between all of them, or none. A content with \
     text only in some places, or with a choice between data and elements, becomes mixed, and its data is \
     not checked.\n\n\
     Wrap the text in an element of its own, or use `--xsd-version 1.1` or `--schematron`.";

    INTERLEAVE = "interleave",
    "An interleave is checked only in part",
    "`xs:all` must be the whole content of an element, and in XSD 1.0 holds only single elements that occur \
     at most once. Any other interleave becomes a repeated choice, and `xs:key` and `xs:unique` count the \
     children that have simple content, a required attribute or such a child of their own. The rest has to be \
     spelled out order by order, which is done while the result stays small. Beyond that, some operands may \
     occur any number of times, and required elements are kept first.\n\n\
     Fix the order, give the children a required attribute, wrap repeated elements in a container so that \
     `xs:all` fits, or use `--xsd-version 1.1` or `--schematron`.";

    AMBIGUOUS_CONTENT = "ambiguous-content",
    "A content model is widened to make it deterministic",
    "An XSD validator must know which particle a child matches without looking ahead (Unique Particle \
     Attribution). Most ambiguous models can be rewritten exactly, but some, such as `(a | b)*, a, (a | b)`, \
     have no deterministic form, and for others it is too large. The smallest part that is at fault is \
     widened.\n\n\
     Wrap the ambiguous part in an element, or use `--xsd-version 1.1` or `--schematron`.";

    FLATTENED_CONTENT = "flattened-content",
    "A content model is widened so that generators bind it well",
    "With `--profile=codegen`, a content model names each child once, and repeats only an element or a choice \
     of elements. A generator then gives each child a typed property, or keeps several in one list in their \
     order. So `(term, text)*` becomes `(term | text)*`, and `(a, b?) | b` becomes `a?, b?`. Where the order \
     varies and no child occurs twice, the whole content becomes `xs:all`.\n\n\
     Generate code from this XSD and validate with one that is converted without the profile, or add \
     `--schematron`.";

    MERGED_ELEMENTS = "merged-elements",
    "Elements with one name and different contents share a type",
    "All children of one element that have the same name must have the same type in XSD (Element \
     Declarations Consistent). They get a type that allows the content of any of them, so each may stand in \
     the place of another, and their attributes and children may be mixed.\n\n\
     Give them different names or different parents, or use `--xsd-version 1.1` or `--schematron`.";

    WILDCARD_NAMES = "wildcard-names",
    "A wildcard allows names that the schema excludes",
    "An XSD 1.0 wildcard cannot leave out single names, and can leave out only one namespace besides the \
     null namespace. For attributes, it can leave out a namespace only together with the null namespace. \
     It needs a file of ours in that namespace, so it can leave out neither `xml` nor an imported one.\n\n\
     Exclude one whole namespace and the null namespace, or use `--xsd-version 1.1` or `--schematron`.";

    WILDCARD_CONTENT = "wildcard-content",
    "What a wildcard matches is not checked",
    "An XSD wildcard has no type, so the content of the elements and the values of the attributes that it \
     matches are not checked. An attribute wildcard also cannot be required.\n\n\
     List the names instead, or let the wildcard allow any content.";

    WILDCARD_OVERLAP = "wildcard-overlap",
    "A wildcard takes over elements that it competes with",
    "Where a child could match both a wildcard and an element or another wildcard, XSD allows only one of \
     them. The wildcard stays, so those children are not checked, and other names may take their place.\n\n\
     Exclude their namespace from the wildcard. With `--xsd-version 1.1`, excluding their names is enough.";

    WILDCARD_ROOT = "wildcard-root",
    "The document element is a wildcard",
    "An XSD validator needs a declaration for the document element, and no declaration stands for any name. \
     The XSD therefore rejects documents whose document element matches only the wildcard. Apart from \
     `xsi:nil` and `xsi:type`, this is the one case in which it rejects what the schema allows.\n\n\
     List the names of the document elements in `start`.";

    XML_ATTRIBUTE = "xml-attribute",
    "An attribute of the `xml` namespace allows the values of all its uses",
    "`xml:lang`, `xml:space`, `xml:base` and `xml:id` are declared once, in `xml.xsd`. A second type for one of \
     them would need an attribute group in that file, but a validator that already has W3C's `xml.xsd` does not \
     read ours, and would miss the group. So each gets the union of the types that the schema gives it.\n\n\
     Give it the same values everywhere, or use `--xsd-version 1.1` or `--schematron`.";

    DATA_EXCEPT = "data-except",
    "The exceptions of a datatype are not checked",
    "XSD 1.0 cannot subtract one type from another. Excepted strings become a pattern where each has one \
     spelling, but numbers, dates and whole datatypes have many.\n\n\
     Say it with a `pattern` or a range, or use `--xsd-version 1.1` or `--schematron`.";

    LIST_ITEMS = "list-items",
    "The items of a list are not checked by their position",
    "An XSD list has one type for all its items. A list whose positions have different types gets their \
     union, and keeps its length.\n\n\
     Say it with a `pattern`, use an attribute for each part, or use `--xsd-version 1.1` or `--schematron`.";

    WIDER_DATATYPE = "wider-datatype",
    "A datatype is replaced by a wider one",
    "Some XSD validators refuse to load values that RELAX NG validators take, such as a leap second, a number \
     of more than 24 digits or a year before 1. Such a bound is rounded outwards or left out. Such a value \
     becomes any token, unless a pattern can spell it. Xerces-J and libxml2 also misorder times with an \
     offset, so XSD 1.0 checks no bound on those.\n\n\
     Choose a neighbouring value, or say it with a `pattern`.";

    XSI_NIL = "xsi-nil",
    "`xsi:nil` means something else to an XSD validator",
    "An element that may have `xsi:nil` becomes `nillable`. An XSD validator then allows the value true \
     exactly where the element has no content, and false wherever the attribute may be absent. So it rejects \
     content beside `xsi:nil=\"true\"`, and cannot require the attribute or one of its spellings.\n\n\
     Where only a wildcard such as `attribute * { text }` allows it, this is a note. The element is then \
     `nillable` if it may be empty anyway, and otherwise rejects the attribute.\n\n\
     This is exact: `attribute xsi:nil { xsd:boolean \"true\" } | (attribute xsi:nil { xsd:boolean \"false\" }?, \
     CONTENT)`.";

    XSI_TYPE = "xsi-type",
    "`xsi:type` means something else to an XSD validator",
    "An XSD validator demands that `xsi:type` names a type which is derived from the element's, and checks \
     the element against that. So each listed name gets a definition, and an element that may name a built-in \
     type gets the nearest built-in type above those and its own, without facets. Any other name is rejected, \
     and the attribute is never required.\n\n\
     List the names as `xsd:QName` values, or give each case an element of its own.";

    XSI_ATTRIBUTE = "xsi-attribute",
    "Attributes in the `xsi` namespace are left out",
    "An XSD must not declare `xsi:schemaLocation` or `xsi:noNamespaceSchemaLocation`. Validators allow them \
     on every element, whatever the RELAX NG schema says about them. Any other name in that namespace, apart \
     from `xsi:nil` and `xsi:type`, is allowed through a wildcard.";
}
