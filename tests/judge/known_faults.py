"""Faults of validators that no XSD can avoid. Each is excused by name, and the summary counts it."""

import re
from typing import NamedTuple


class KnownFault(NamedTuple):
    name: str
    validators: str
    message: str  # a regular expression for the validator's error, which is `accepted` for an invalid document
    xsd: str = ""  # and for what the XSD and the document must hold
    document: str = ""


LIBXML2 = "xmllint lxml"
MEASURING = "xerces xerces_11 xmlschema"  # Jing's faults show as a leak in these
DATES = "duration|dateTime|time|date|gYear|gMonth|gDay"
UNBOUNDED_NUMBERS = r"xs:(decimal|\w*[iI]nteger)"
UNION_WITH_STRING = r"(?s)^(?=.*<xs:union)(?=.*xs:(string|normalizedString))"
BASE64_WITH_PATTERN = r'base="xs:base64Binary">(\s*<xs:\w+ [^>]*>)*?\s*<xs:pattern'
WILDCARD_AND_DEFAULT = r'(?s)^(?=.*<xs:any )(?=.* default=")(?=.*test="[^"]*@\*)'
ODD_URI = r'#[^<"]*#|%(?![0-9a-fA-F]{2})|(>|=")[^<>":]*[^a-zA-Z0-9.+<>":-][^<>":]*:|(>|=")\d[^<>":]*:'
NEW_YEAR = r"(12-31|01-01)T[\d:.]+[-+Z]"
UNCOLLAPSED = r"""\t|\n|&#9;|&#10;|="\s|>\s|\s["<]|  """
OTHER_XSI = r" xsi:(?!type=|nil=|schemaLocation=|noNamespaceSchemaLocation=)"
ZONED_TIME_BOUND = r'clusive value="\d\d:[\d:.]+[-+Z]'
ZONED_TIME = r"\d\d:[\d:.]+(Z|[-+]\d\d:\d\d)"
SIZED_INTEGERS = "long|int|short|byte|unsigned"


def value(pattern: str) -> str:
    """A message that quotes a value with this in it, alone or as an item of a list."""
    return rf"'([^']*\s)?({pattern})(\s[^']*)?' is (not a valid value|invalid according to its datatype)"


def padded(pattern: str) -> str:
    return rf"'(\s+({pattern})\s*|({pattern})\s+)' is not a valid value"


KNOWN_FAULTS = [
    KnownFault("plus-before-unsigned", "xmllint dotnet", value(r"\+\d+"), "xs:unsigned"),
    KnownFault("libxml2-24-digits", "xmllint", value(r"[-+]?[\d.]{25,}"), UNBOUNDED_NUMBERS),
    KnownFault("dotnet-29-digits", "dotnet", value(r"[-+]?\d{29,}[.\d]*"), UNBOUNDED_NUMBERS),
    KnownFault("libxml2-space-around-integer", "xmllint", padded(r"[-+]?\d+"), f"xs:({SIZED_INTEGERS})"),
    KnownFault("libxml2-space-around-date", LIBXML2, padded(r"[-P\d][-+:.\dA-Z]+"), f"xs:({DATES})"),
    KnownFault("libxml2-space-after-infinity", LIBXML2, padded("-?INF|NaN"), "xs:(float|double)"),
    KnownFault(
        "libxml2-space-before-qname", "xmllint", r"'\s+[\w.-]+:\S+\s*' (has no corr|is not a valid)", "xs:QName"
    ),
    KnownFault("libxml2-uri-port", LIBXML2, value(r"[\w.+-]+://[^/]*:/\S*"), "xs:anyURI"),
    KnownFault("dotnet-blank-uri", "dotnet", r"'\s+' is invalid .* not a valid Uri value", "xs:anyURI"),
    KnownFault("libxml2-entity-in-element", LIBXML2, r"^Element '[^']*': .* is not a valid value", "xs:ENTIT", "NDATA"),
    KnownFault("libxml2-entity-length", LIBXML2, "has a length of '0'", 'base="xs:ENTITY"', "NDATA"),
    KnownFault("dotnet-other-xml-space", "dotnet", "is an invalid xml:space value"),
    KnownFault("dotnet-blank-token", "dotnet", r"element is invalid - The value '\s+' .* - line-feed", "xs:token"),
    KnownFault("dotnet-long-year", "dotnet", value(r"-?\d{5,}\S*") + " .*(gYear|date)", "xs:(gYear|date)"),
    KnownFault("dotnet-entity", "dotnet", "Reference to an unparsed entity", "xs:ENTIT", "NDATA"),
    KnownFault("xerces-c-collapses-unions", "xerces_c", "any member types", UNION_WITH_STRING, UNCOLLAPSED),
    KnownFault("xerces-c-nil-as-digit", "xerces_c", "'[01]' invalid for attribute|value '' ", "nillable", 'nil="[01]"'),
    KnownFault("other-xsi-attribute", "dotnet xerces_c", "four allowed attributes|is already specified", "", OTHER_XSI),
    KnownFault("xerces-time-past-midnight", "xerces xerces_11", "Z' must be <|clusive '[0-9:.]+Z'", ZONED_TIME_BOUND),
    KnownFault(
        "xerces-time-past-midnight", "xerces xerces_11", value(ZONED_TIME) + " of (union|list)", ZONED_TIME_BOUND
    ),
    KnownFault("jing-nine-digit-year", MEASURING, "^accepted$", "xs:(date|gYear)", r"\d{9}"),
    KnownFault("jing-keeps-space-in-base64", MEASURING, "^accepted$", BASE64_WITH_PATTERN, UNCOLLAPSED),
    KnownFault("jing-day-is-not-24-hours", MEASURING, "^accepted$", 'enumeration value="-?P', r"P1D|PT24H"),
    KnownFault("jing-counts-trailing-zeros", MEASURING, "^accepted$", "Digits", r"\.\d*0\b"),
    KnownFault("xsd-1.1-has-more-values", "xmlschema xerces_11", "^accepted$", "xs:(float|double)", r"\+INF"),
    KnownFault("xsd-1.1-has-more-values", "xmlschema xerces_11", "^accepted$", "xs:anyURI", ODD_URI),
    KnownFault("xmlschema-default-below-wildcard", "xmlschema", "assertion test is false", WILDCARD_AND_DEFAULT),
    KnownFault("xerces-infinity-under-assertion", "xerces_11", 'For input string: "[-+]?INF"', "<xs:assert "),
    KnownFault("xmlschema-space-at-length-0", "xmlschema", "because content is empty", '[lL]ength value="0"'),
    KnownFault("xmlschema-zone-across-years", "xmlschema", "", NEW_YEAR, NEW_YEAR),
    KnownFault("xmlschema-unchecked-entity", "xmlschema", "^accepted$", "xs:ENTIT"),
    KnownFault("xmlschema-line-separator-as-space", "xmlschema", "", "", "\u2028"),
]

# Not faults: what the validators say of a document whose IDs clash or whose references dangle.
ID_ERROR = re.compile(
    r"cvc-id\.[12]|IDREF .* not found|duplicated xs:ID|undeclared ID|already used as an ID"
    r"|ID attribute '.*' is referenced but was never declared|ID value '.*' has already been used"
    r"|'[\w.-]+' is not a valid value of the atomic type 'xs:ID'"
)
# What only says again that the value of the error before it is wrong.
ECHO = re.compile(
    r"cvc-attribute\.3|cvc-type\.3\.1\.3|cvc-complex-type\.2\.2"
    r"|No precomputed value|valid value of the (local )?list type"
)


def without_echoes(errors: list[str]) -> list[str]:
    lacks_value = any("No precomputed value" in error for error in errors[1:])
    echoes = [bool(ECHO.search(error)) or lacks_value and "Not all fields of key" in error for error in errors]
    return errors[:1] + [error for error, is_echo in zip(errors[1:], echoes[1:], strict=True) if not is_echo]


def without_id_errors(errors: list[str]) -> list[str]:
    return [error for error in without_echoes(errors) if not ID_ERROR.search(error)]


def excuse(validator: str, error: str, xsd: str, document: str) -> str:
    """The name of the fault that explains an error, or ''."""
    for fault in KNOWN_FAULTS:
        conditions = [(fault.message, error), (fault.xsd, xsd), (fault.document, document)]
        if validator in fault.validators.split() and all(re.search(*condition) for condition in conditions):
            return fault.name
    return ""
