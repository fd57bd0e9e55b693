//! Mistakes in datatypes, parameters and values.

codes! {
    UNKNOWN_PARAMETER = "unknown-parameter",
    "A datatype has no parameter of this name",
    "The parameters of an XSD datatype are its facets, and each type has only some of them: strings have \
     lengths, numbers and dates have bounds, and all have `pattern`. RELAX NG leaves out two facets. In \
     place of `enumeration`, write a choice of values. In place of `whiteSpace`, pick `xsd:string`, \
     `xsd:normalizedString` or `xsd:token`.\n\n\
     ```rnc\n\
     xsd:int { maxLength = \"3\" }    # wrong: a number has no length\n\
     xsd:int { totalDigits = \"3\" }\n\
     ```";

    INVALID_PARAMETER = "invalid-parameter",
    "The value of a parameter does not fit it",
    "A length or a number of digits is a whole number. A bound is a value of the type that it restricts, \
     and lies within the bounds before it.\n\n\
     ```rnc\n\
     xsd:byte { maxInclusive = \"200\" }                    # wrong: a byte ends at 127\n\
     xsd:int { minInclusive = \"5\" maxInclusive = \"1\" }    # wrong: 1 is below 5\n\
     ```";

    INVALID_REGEX = "invalid-regex",
    "A `pattern` parameter is no XSD regular expression",
    "XSD has its own dialect of regular expressions. A pattern always matches the whole string, so `^` and \
     `$` are ordinary characters and take no backslash. There are no lazy quantifiers, `(?...)` groups, \
     back references, `\\b` or `\\u` escapes. Inside brackets, `[`, `]` and a `-` that is neither first \
     nor last need a backslash. Groups and subtractions may nest 100 deep.\n\n\
     ```rnc\n\
     xsd:string { pattern = \"(?:\\$\\d+)\" }    # wrong\n\
     xsd:string { pattern = \"$\\d+\" }\n\
     ```";

    INVALID_VALUE = "invalid-value",
    "A value does not fit its datatype",
    "A value with a datatype must be written as that type demands. Without a datatype it is a token, and \
     any text fits.\n\n\
     ```rnc\n\
     xsd:date \"31.12.1999\"    # wrong\n\
     xsd:date \"1999-12-31\"\n\
     ```";

    DROPPED_DEFAULT = "dropped-default",
    "An attribute's default value is left out",
    "`a:defaultValue` becomes `default` in the XSD, and a validator then adds the attribute to every element \
     of that type which lacks it. So a default stays only if every branch of the element, and every same-named \
     element that shares its type, either requires the attribute or has the same default. Otherwise a valid \
     document could become invalid, or change its meaning.\n\n\
     XSD also refuses a default that does not fit the attribute's \
     type, also in its canonical spelling (`true` for `1`), and any default for an ID. A default for an \
     `IDREF` may point at nothing, and the meaning of one for an `ENTITY` or a `QName` depends on \
     declarations that the XSD does not have. Such a default is left out. The same documents are valid, \
     but a validator no longer fills in the attribute.";

    NAMESPACED_DEFAULT = "namespaced-default",
    "An attribute in a namespace has a default value",
    "A validator adds an absent attribute that has a default. For an attribute in a namespace, .NET can do \
     that only if the document binds a prefix to that namespace, and rejects the document otherwise.\n\n\
     If the XSD is for .NET, use `--defaults=drop`.";

    UNCHECKED_ID = "unchecked-id",
    "An ID, a reference or an entity becomes a plain name",
    "XSD 1.0 allows an element only one attribute of type `ID`, and an ID that is a part of a choice or a \
     list does not identify its element in RELAX NG. These become `NCName`, which allows the same strings \
     but does not check that they are unique. With `--xsd-version 1.1`, an element may have several IDs.\n\n\
     Every `IDREF` becomes `NCName` if it may point at an ID that an XSD validator does not see: one that \
     became a name, or one in an element that a wildcard matches. The same holds if the schema breaks the \
     rules of RELAX NG DTD Compatibility, since RELAX NG validators then check no references. An `ENTITY` \
     in a choice becomes `NCName` because it would claim the values of the other branches.";
}
