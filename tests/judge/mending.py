"""Changes single values of a document, to find out whether a verdict was due to them."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lxml import etree

from reference import parse

TEXT = "text()"
MOST_RESPELLINGS = 50


class Place(NamedTuple):
    element: int  # in document order
    key: str  # TEXT or the name of an attribute
    value: str


# Other values for a place, the most faithful first, or none if it is not affected. None removes an attribute.
Mend = Callable[[Place], Iterable[str | None]]
Edits = dict[Place, str | None]


def split_doctype(xml: str) -> tuple[str, str]:
    """The document type declaration with what stands before it, and the rest."""
    prolog = re.match(r"(?s)(<\?xml.*?\?>)?\s*(<!DOCTYPE.*?\]>)?", xml)
    assert prolog
    return prolog[0], xml[prolog.end() :]


def places(xml: str) -> Iterator[Place]:
    for index, node in enumerate(parse(xml).iter(etree.Element)):
        yield from (Place(index, key, value) for key, value in node.attrib.items())
        if node.text and not len(node):
            yield Place(index, TEXT, node.text)


def edited(xml: str, edits: Edits) -> str:
    root = parse(xml)
    nodes = list(root.iter(etree.Element))
    for place, value in edits.items():
        node = nodes[place.element]
        if place.key == TEXT:
            node.text = value
        elif value is None:
            del node.attrib[place.key]
        else:
            node.set(place.key, value)
    return split_doctype(xml)[0] + str(etree.tostring(root, encoding="unicode"))


def with_one_mended(mend: Mend) -> Callable[[str], list[str]]:
    """From a document to those that differ from it in one mended place."""
    return lambda xml: [edited(xml, {place: value}) for place in places(xml) for value in mend(place)]


def with_entities_declared(xml: str) -> list[str]:
    """For each value, the document that also declares the names in it as unparsed entities."""
    prolog, body = split_doctype(xml)
    prolog = prolog.removesuffix("]>") if "]>" in prolog else f'{prolog}<!DOCTYPE root [<!NOTATION n SYSTEM "n">'
    values = {place.value for place in places(xml)}
    names = ([name for name in value.split() if re.fullmatch(r"[^\W\d][\w.-]*", name)] for value in sorted(values))
    entities = ("".join(f'<!ENTITY {name} SYSTEM "x" NDATA n>' for name in some) for some in names if some)
    return [f"{prolog}{declarations}]>{body}" for declarations in entities]


def values(pattern: str, respell: Callable[[str], Iterable[str]]) -> Mend:
    """Mends the texts and attribute values that match the pattern."""

    def mend(place: Place) -> list[str]:
        is_affected = re.fullmatch(pattern, place.value, re.S)
        return [other for other in respell(place.value) if other != place.value] if is_affected else []

    return mend


def tokens(pattern: str, respell: Callable[[str], Iterable[str]]) -> Mend:
    """Mends the values that match the pattern, and such items of a list."""

    def respell_items(value: str) -> Iterator[str]:
        parts = re.split(r"([ \t\r\n]+)", value)
        spellings = [[*respell(part), part] if re.fullmatch(pattern, part) else [part] for part in parts]
        return map("".join, itertools.islice(itertools.product(*spellings), MOST_RESPELLINGS))

    return values(".*", respell_items)


def attributes(pattern: str, respell: Callable[[str], Iterable[str | None]]) -> Mend:
    """Mends the attributes whose name, as `{uri}local`, matches the pattern."""
    return lambda place: respell(place.value) if re.fullmatch(pattern, place.key) else []
