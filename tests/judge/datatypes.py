"""XSD's built-in datatypes, with literals that are ordinary and literals that are at some edge."""

WORDS = ["a", "word", "Two words", "x-1.y", "en", "7", " padded ", ""]
STRINGS = [*WORDS, "u", "ab", "$1", "a&b<'c\"", "é", "a\tb", "b\u2028", "+INF", "[a]*"]
NAMES = ["a", "u", "ab", "word", "x-1.y", "_é"]
INTEGERS = ["0", "1", "2", "7", "+3", "007", "42", "100", "255", "4096", "70000", "-1", "-200"]
DECIMALS = [*INTEGERS, "0.5", "1.0", "3.25", "-0.5", ".5", "99.990", "3.14159265358979323846264338327950288"]
FLOATS = [*INTEGERS, "0.5", "1.0", "-0.5", "1e3", "1.5E-2", "0.1", "INF", "-INF", "NaN"]


def integers(low: int | None, high: int | None) -> list[str]:
    edges = [-(10**20) if low is None else low, 10**20 if high is None else high]
    return list(dict.fromkeys([n for n in INTEGERS if edges[0] <= int(n) <= edges[1]] + list(map(str, edges))))


INTEGER_TYPES = {
    "integer": integers(None, None),
    "nonNegativeInteger": integers(0, None),
    "positiveInteger": integers(1, None),
    "nonPositiveInteger": integers(None, 0),
    "negativeInteger": integers(None, -1),
    **{
        name: integers(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
        for name, bits in [("long", 64), ("int", 32), ("short", 16), ("byte", 8)]
    },
    **{
        f"unsigned{name}": integers(0, 2**bits - 1)
        for name, bits in [("Long", 64), ("Int", 32), ("Short", 16), ("Byte", 8)]
    },
}
NUMBER_TYPES = {**INTEGER_TYPES, "decimal": DECIMALS, "float": FLOATS, "double": FLOATS}
TIME_TYPES = {
    "duration": ["P1D", "PT2H30M", "PT24H", "P1M", "P30D", "-P1Y", "PT0.5S"],
    "dateTime": ["2020-02-29T12:30:00", "1999-12-31T23:59:59Z", "2000-01-01T01:59:59+02:00", "2020-03-05T00:00:00.5"],
    "time": ["12:30:00", "09:00:00-08:00", "17:00:00-08:00", "02:00:00+05:00", "01:00:00Z", "00:00:00.5"],
    "date": ["2020-02-29", "1999-12-31Z", "2000-01-01", "2010-06-15+02:00"],
    "gYearMonth": ["2020-02", "1999-12Z", "2010-06"],
    "gYear": ["2020", "1999Z", "0800"],
    "gMonthDay": ["--02-29", "--12-25Z", "--06-15"],
    "gDay": ["---15", "---01Z", "---28"],
    "gMonth": ["--02", "--11Z", "--06"],
}
# Those that take the facets of length.
MEASURED_TYPES = {
    "string": STRINGS,
    "normalizedString": STRINGS,
    "token": STRINGS,
    "language": ["en", "de-CH", "a", "x-klingon"],
    "Name": [*NAMES, "a:b"],
    "NCName": NAMES,
    "NMTOKEN": [*NAMES, "7", "-a"],
    "NMTOKENS": [*NAMES, "Two words", "1 2 3"],
    "anyURI": ["a.xml", "http://example.org/a?b=c#d", "#part", "urn:x:y", "", "a b", "é", "http://a:/"],
    "hexBinary": ["0F", "0f", "cafe", ""],
    "base64Binary": ["YWJj", "YQ==", "YW Jj", ""],
    "ID": NAMES,
    "IDREF": NAMES,
    "IDREFS": [*NAMES, "a u"],
    "ENTITY": ["picture", "sound"],
    "ENTITIES": ["picture", "picture sound"],
}
QUALIFIED_TYPES = {"QName": ["a", "word", "p:a"], "NOTATION": ["a", "p:a"]}
LITERALS = {"boolean": ["true", "false", "1", "0"], **NUMBER_TYPES, **TIME_TYPES, **MEASURED_TYPES, **QUALIFIED_TYPES}

ID_TYPES = ("ID", "IDREF", "IDREFS")
ENTITY_TYPES = ("ENTITY", "ENTITIES")
