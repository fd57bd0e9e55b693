"""Faults of validators that no XSD can avoid, each with the mend that must flip the verdict. See excuses.py."""

import re
from collections.abc import Callable
from typing import NamedTuple

import respellings as respell
from mending import Mend, attributes, tokens, values, with_entities_declared, with_one_mended
from nodes import XSI


class WrongRejection(NamedTuple):
    """A validator rejects a valid value. It must accept the document once that value is mended."""

    name: str
    validators: str
    message: str  # a regular expression for the validator's error
    xsd: str  # and one for what the XSD must hold
    mend: Mend
    # For a value that the XSD holds too, or a datatype of which the validator reads no value.
    mend_xsd: Callable[[str], str] | None = None


class WrongAcceptance(NamedTuple):
    """Jing and a validator disagree on a value. Jing must accept the document once that one value is mended."""

    name: str
    validators: str
    message: str  # a regular expression for Jing's error
    xsd: str
    mended: Callable[[str], list[str]]


LIBXML2 = "xmllint lxml"
MEASURING = "xerces xerces_11 xmlschema"  # Jing's faults show as a leak in these
FOR_XSD_11 = "xmlschema xerces_11"
DATES = "duration|dateTime|time|date|gYear|gMonth|gDay"
UNBOUNDED_NUMBERS = r"xs:(decimal|\w*[iI]nteger)"
SIZED_INTEGERS = "xs:(long|int|short|byte|unsigned)"
UNION_WITH_STRING = r"(?s)^(?=.*<xs:union)(?=.*xs:(string|normalizedString))"
BINARY_WITH_PATTERN = r'base="xs:(base64|hex)Binary">(\s*<xs:\w+ [^>]*>)*?\s*<xs:pattern'
LONG_NUMBER = r"[-+]?(?=[\d.]{25})\d*\.?\d*"
OTHER_XSI = rf"\{{{XSI}\}}(?!(type|nil|schemaLocation|noNamespaceSchemaLocation)$).*"
BOOLEANS: dict[str, list[str | None]] = {"0": [None], "1": ["true"]}


def value(pattern: str) -> str:
    """A message that quotes a value with this in it, alone or as an item of a list."""
    return rf"'([^']*\s)?({pattern})(\s[^']*)?' is (not a valid value|invalid according to its datatype)"


def padded(name: str, validators: str, pattern: str, xsd: str) -> WrongRejection:
    """White space around a value."""
    spaced = rf"\s+({pattern})\s*|({pattern})\s+"
    return WrongRejection(name, validators, f"'({spaced})' is not a valid value", xsd, values(spaced, respell.trimmed))


def token(name: str, validators: str, pattern: str, xsd: str, others: Callable[[str], list[str]]) -> WrongRejection:
    """A value or an item of a list, which the message quotes."""
    return WrongRejection(name, validators, value(pattern), xsd, tokens(pattern, others))


def entity(name: str, validators: str, message: str) -> WrongRejection:
    """No entity will do, so the XSD gets plain names."""

    def with_names(xsd: str) -> str:
        return xsd.replace("xs:ENTITY", "xs:NCName").replace("xs:ENTITIES", "xs:NMTOKENS")

    return WrongRejection(name, validators, message, "xs:ENTIT", lambda _: [], with_names)


def everywhere(name: str, validators: str, message: str, xsd: str, replace: Callable[[str], str]) -> WrongRejection:
    """The same replacement in the document and in the XSD, so that equal values stay equal."""
    return WrongRejection(name, validators, message, xsd, values(".*", lambda text: [replace(text)]), replace)


def with_collapsed_enumerations(xsd: str) -> str:
    return re.sub(r'(?<=<xs:enumeration value=")[^"]*', lambda v: " ".join(re.sub("&#(9|10);", " ", v[0]).split()), xsd)


WRONG_REJECTIONS = [
    token("plus-before-unsigned", "xmllint dotnet", r"\+\d+", "xs:unsigned", lambda n: [n[1:], "0" + n[1:]]),
    token("libxml2-24-digits", "xmllint", LONG_NUMBER, UNBOUNDED_NUMBERS, respell.with_fewer_digits),
    token("dotnet-29-digits", "dotnet", r"[-+]?\d{29,}\.?\d*", UNBOUNDED_NUMBERS, respell.with_fewer_digits),
    token("dotnet-long-year", "dotnet", r"-?\d{5,}\S*", "xs:(gYear|date)", respell.with_year_of_our_era),
    token("dotnet-huge-exponent", "dotnet", r"[-+]?[\d.]+[eE]\+?\d{3,}", "xs:(float|double)", respell.as_infinity),
    token("libxml2-uri-port", LIBXML2, r"[\w.+-]+://[^/]*:/\S*", "xs:anyURI", respell.with_longer_host),
    padded("libxml2-space-around-integer", "xmllint", r"[-+]?\d+", SIZED_INTEGERS),
    padded("libxml2-space-around-date", LIBXML2, r"[-P\d][-+:.\dA-Z]+", f"xs:({DATES})"),
    padded("libxml2-space-after-infinity", LIBXML2, "-?INF|NaN", "xs:(float|double)"),
    WrongRejection(
        "libxml2-space-before-qname",
        "xmllint",
        r"'\s+[\w.-]+:\S+\s*' (has no corr|is not a valid)",
        "xs:QName",
        values(r"\s+[\w.-]+:\S+\s*", respell.trimmed),
    ),
    entity("libxml2-entity-in-element", LIBXML2, r"^Element '[^']*': .* is not a valid value"),
    entity("libxml2-entity-length", LIBXML2, "has a length of '0'"),
    entity("dotnet-entity", "dotnet", "Reference to an unparsed entity"),
    WrongRejection(
        "dotnet-blank-uri",
        "dotnet",
        r"'\s+' is invalid .* (not a valid Uri value|any of the memberTypes)",
        "xs:anyURI",
        values(r"\s+", respell.trimmed),
    ),
    WrongRejection(
        "dotnet-blank-token-in-xsi-type",
        "dotnet",
        r"element is invalid - The value '\s+' .* - line-feed",
        "",
        attributes(rf"\{{{XSI}\}}type", lambda name: [None] * name.endswith(":token")),
    ),
    WrongRejection(
        "dotnet-xml-attribute-below-wildcard",
        "dotnet",
        r"namespace:(lang|base|id)' attribute is invalid .* datatype '(\S+:(language|NMTOKEN|anyURI|ID|NCName)|Union)'",
        "<xs:any ",
        attributes(r"\{http://www.w3.org/XML/1998/namespace\}(lang|base|id)", lambda _: ["en"]),
    ),
    WrongRejection(
        "dotnet-namespaced-default",
        "dotnet",
        "could not be applied as the attribute namespace is not mapped to a prefix",
        ' default="',
        lambda _: [],
        lambda xsd: re.sub(r' default="[^"]*"', "", xsd),
    ),
    WrongRejection(
        "xerces-c-nil-on-next-element",
        "xerces_c",
        "is nil and must be empty|'xsi:nil' specified for non-nillable",
        "<xs:any |nillable",
        attributes(rf"\{{{XSI}\}}nil", lambda _: [None]),
    ),
    WrongRejection(
        "xerces-c-collapses-unions",
        "xerces_c",
        "any member types",
        UNION_WITH_STRING,
        values(".*", respell.without_loose_space),
        with_collapsed_enumerations,
    ),
    WrongRejection(
        "xerces-c-nil-as-digit",
        "xerces_c",
        "'[01]' invalid for attribute|value '' ",
        "nillable",
        attributes(rf"\{{{XSI}\}}nil", lambda digit: BOOLEANS.get(digit.strip(), [])),
    ),
    WrongRejection(
        "other-xsi-attribute",
        "dotnet xerces_c",
        "four allowed attributes|is already specified",
        "",
        attributes(OTHER_XSI, lambda _: [None]),
    ),
    everywhere(
        "xerces-infinity-under-assertion",
        "xerces_11",
        'For input string: "[-+]?INF"',
        "<xs:assert ",
        lambda text: re.sub(r"\bINF\b", "1e38", text),
    ),
    WrongRejection(
        "xmlschema-space-at-length-0",
        "xmlschema",
        "because content is empty",
        '[lL]ength value="0"',
        values(r"\s+", respell.trimmed),
    ),
    WrongRejection(
        "xmlschema-leap-day-after-9999",
        "xmlschema",
        r"\d{5,}-02-29",
        "xs:date",
        tokens(r"\d{5,}-02-29\S*", respell.with_short_year),
    ),
    everywhere("xmlschema-zone-across-years", "xmlschema", "", respell.ZONED_MOMENT, respell.in_utc),
    everywhere(
        "xmlschema-line-separator-as-space",
        "xmlschema",
        "",
        "",
        lambda text: re.sub("\u2028|&#x2028;|&#8232;", "\u2027", text),
    ),
]


def with_space_for_line_separator(xml: str) -> list[str]:
    """One value mended. It may then name an entity, which xmlschema does not look for either."""
    mend = with_one_mended(values(".*\u2028.*", lambda text: [text.replace("\u2028", " ")]))
    return [each for mended in mend(xml) for each in (mended, *with_entities_declared(mended))]


WRONG_ACCEPTANCES = [
    WrongAcceptance(
        "jing-nine-digit-year",
        MEASURING,
        "year|date",
        "xs:(date|gYear)",
        with_one_mended(tokens(r"-?\d{9,}\S*", respell.with_short_year)),
    ),
    WrongAcceptance(
        "jing-leap-day-before-year-1",
        MEASURING,
        "date",
        "xs:date",
        with_one_mended(tokens(r"-\d{4,}-02-29\S*", respell.with_year_of_our_era)),
    ),
    WrongAcceptance(
        "jing-far-west-zone",
        MEASURING,
        "",
        "xs:(date|time|gYear|gMonth|gDay)",
        with_one_mended(tokens(r"\S+-(13:(?!00)\d\d|14:00)", respell.with_nearer_zone)),
    ),
    WrongAcceptance(
        "jing-keeps-space-in-binary",
        MEASURING,
        "base64|hexadecimal",
        BINARY_WITH_PATTERN,
        with_one_mended(values(".*", respell.collapsed)),
    ),
    WrongAcceptance(
        "jing-day-is-not-24-hours",
        MEASURING,
        "",
        r"""["']-?P[\dT]""",
        with_one_mended(tokens(respell.DURATION, respell.in_other_units)),
    ),
    WrongAcceptance(
        "jing-counts-trailing-zeros",
        MEASURING,
        "digit",
        "Digits",
        with_one_mended(tokens(respell.TRAILING_ZEROS, respell.without_trailing_zeros)),
    ),
    WrongAcceptance(
        "xsd-1.1-has-more-values",
        FOR_XSD_11,
        "",
        "xs:(float|double)",
        with_one_mended(tokens(r"\+INF", lambda _: ["INF"])),
    ),
    WrongAcceptance(
        "xsd-1.1-has-more-values",
        FOR_XSD_11,
        "URI",
        "xs:anyURI",
        with_one_mended(values(".*", respell.without_uri_syntax)),
    ),
    WrongAcceptance("xmlschema-unchecked-entity", "xmlschema", "", "xs:ENTIT", with_entities_declared),
    WrongAcceptance(
        "xmlschema-line-separator-as-space",
        "xmlschema",
        "",
        "",
        with_space_for_line_separator,
    ),
]

# The errors of a parser, which come whatever the XSD says: the name, the validator and the message.
PARSER_FAULTS = [("dotnet-other-xml-space", "dotnet", "is an invalid xml:space value")]
