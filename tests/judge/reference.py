"""What a sound XSD 1.0 must accept, worked out from the RELAX NG schema alone: a yardstick for leaks.

Same-named children of one parent share a type, attributes are independent of each other
and of the content, and data beside elements is mixed text. With `exact_order`, every
sequence of child names is judged exactly. Without it, an interleave that is not an
xs:all becomes a repeated choice. Neither models the determinism rule or identity constraints.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from lxml import etree

from datatypes import ENTITY_TYPES, QUALIFIED_TYPES
from patterns import Name, Pattern, Schema

Term = tuple[Any, ...]  # a regular expression over children: its kind, then its operands
EMPTY: Term = ("empty",)
FAIL: Term = ("alt", frozenset())


def alt(terms: Iterable[Term]) -> Term:
    flat: frozenset[Term] = frozenset(t for term in terms for t in (term[1] if term[0] == "alt" else [term]))
    return next(iter(flat)) if len(flat) == 1 else ("alt", flat)


def pair(kind: str, a: Term, b: Term) -> Term:
    return FAIL if FAIL in (a, b) else b if a == EMPTY else a if b == EMPTY else (kind, a, b)


@cache
def nullable(term: Term) -> bool:
    if term[0] == "alt":
        return any(map(nullable, term[1]))
    return term[0] in ("empty", "star") or term[0] != "child" and nullable(term[1]) and nullable(term[2])


@cache
def after(term: Term, matched: frozenset[str]) -> Term:
    """The Brzozowski derivative by one child, given as the set of definitions that its name fits."""
    kind = term[0]
    if kind in ("empty", "child"):
        return EMPTY if kind == "child" and term[1] in matched else FAIL
    if kind == "alt":
        return alt(after(t, matched) for t in term[1])
    if kind == "star":
        return pair("group", after(term[1], matched), term)
    left = pair(kind, after(term[1], matched), term[2])
    if kind == "interleave":
        return alt([left, pair(kind, term[1], after(term[2], matched))])
    return alt([left, after(term[2], matched)]) if nullable(term[1]) else left


def is_all(term: Term) -> bool:
    if term[0] == "interleave":
        return is_all(term[1]) and is_all(term[2])
    if term[0] == "alt":
        return len(term[1]) == 2 and EMPTY in term[1] and all(t[0] in ("child", "empty") for t in term[1])
    return bool(term[0] == "child")


def parse(xml: str) -> etree._Element:
    """Jing has read it already, so let odd namespace names and xml:id values pass."""
    return etree.fromstring(xml.encode(), etree.XMLParser(collect_ids=False, recover=True, encoding="utf-8"))


def expanded(name: str) -> Name:
    return etree.QName(name).namespace or "", etree.QName(name).localname


def equals(kind: str, value: str, text: str) -> bool:
    if kind == "string":
        return value == text
    if kind == "QName":
        return re.sub(".*[⟧:]", "", value).split() == re.sub(".*:", "", text).split()
    is_padded_number = kind != "token" and re.fullmatch(r"\s*\+?0*" + re.escape(value) + r"\s*", text)
    return value.split() == text.split() or bool(is_padded_number)


class Reference:
    def __init__(self, schema: Schema, exact_order: bool) -> None:
        self.schema, self.exact_order = schema, exact_order
        for method in ("leaves", "required", "order", "allows", "named"):
            setattr(self, method, cache(getattr(self, method)))
        self.is_open = cache(schema.is_open)

    def leaves(self, p: Pattern) -> frozenset[Pattern]:
        if p.kind in ("attribute", "ref", "text", "data", "value", "list"):
            return frozenset([p])
        return frozenset().union(*map(self.leaves, p.parts))

    def required(self, p: Pattern) -> frozenset[Name]:
        if p.kind == "attribute":
            return frozenset([p.value.value] if p.value.kind == "name" else [])
        if p.kind == "choice":
            return frozenset.intersection(*map(self.required, p.parts))
        return frozenset().union(*map(self.required, p.parts if p.kind in ("group", "interleave", "oneOrMore") else ()))

    def order(self, p: Pattern, exact: bool) -> Term:
        if p.kind == "ref":
            return "child", p.value
        if not self.schema.refs(p):
            return EMPTY
        parts = [term for part in p.parts if (term := self.order(part, exact)) != EMPTY or p.kind == "choice"]
        if p.kind in ("choice", "optional"):
            return alt(parts + [EMPTY] * (p.kind == "optional"))
        if p.kind in ("zeroOrMore", "oneOrMore"):
            return pair("group", parts[0] if p.kind == "oneOrMore" else EMPTY, ("star", parts[0]))
        if p.kind == "interleave" and len(parts) > 1 and not exact:
            return "star", alt(("child", name) for name in self.schema.refs(p))
        term = EMPTY
        for part in reversed(parts):
            term = pair(p.kind, part, term)
        return term

    def lengths(self, p: Pattern) -> tuple[float, float]:
        if p.kind in ("data", "value"):
            return 1, 1
        lows, highs = zip(*map(self.lengths, p.parts), strict=True) if p.parts else ([0], [0])
        low, high = (min(lows), max(highs)) if p.kind == "choice" else (sum(lows), sum(highs))
        return 0 if p.kind in ("optional", "zeroOrMore") else low, float("inf") if p.kind.endswith("OrMore") else high

    def allows(self, p: Pattern, text: str) -> bool:
        if p.kind == "text":
            return True
        if p.kind == "value":
            return equals(p.value[0], p.value[1], text)
        if p.kind == "data":
            kind, params = p.value
            fits = kind in QUALIFIED_TYPES or kind in ENTITY_TYPES or self.schema.oracle.is_value(kind, text, params)
            return fits and not any(self.allows(part, text) for part in p.parts)
        if p.kind == "list":
            low, high = self.lengths(p.parts[0])
            return low <= len(text.split()) <= high and all(
                any(self.allows(m, t) for m in self.leaves(p.parts[0])) for t in text.split()
            )
        parts = [part for part in p.parts if any(leaf.kind != "attribute" for leaf in self.leaves(part))]
        if p.kind == "attribute" or not parts:
            return not text.strip()
        optional = p.kind in ("optional", "zeroOrMore") or p.kind == "choice" and len(parts) < len(p.parts)
        return optional and not text.strip() or any(self.allows(part, text) for part in parts)

    def named(self, bodies: frozenset[Pattern], name: Name) -> frozenset[str]:
        return frozenset(
            r
            for body in bodies
            for r in self.schema.refs(body)
            if self.schema.holds(self.schema.elements[r].value, name)
        )

    def element(self, node: etree._Element, definitions: frozenset[str]) -> bool:
        elements = [self.schema.elements[name] for name in definitions]
        if not elements or any(self.is_open(e.value) for e in elements):
            return bool(elements)
        bodies = frozenset(e.parts[0] for e in elements)
        leaves = frozenset().union(*map(self.leaves, bodies))
        attributes = {expanded(name): value for name, value in node.attrib.items()}
        if not frozenset.intersection(*map(self.required, bodies)) <= attributes.keys():
            return False
        for name, value in attributes.items():
            if not any(
                a.kind == "attribute"
                and self.schema.holds(a.value, name)
                and (self.is_open(a.value) or self.allows(a.parts[0], value))
                for a in leaves
            ):
                return False
        kinds, text = {leaf.kind for leaf in leaves}, "".join(node.xpath("text()"))
        if "ref" not in kinds:
            return not len(node) and any(self.allows(body, text) for body in bodies)
        if text.strip() and kinds <= {"ref", "attribute"}:
            return False
        term = alt(self.order(body, True) for body in bodies)
        if not self.exact_order and not is_all(term):
            term = alt(self.order(body, False) for body in bodies)
        for child in node:
            matched = self.named(bodies, expanded(child.tag))
            term = after(term, matched)
            if term == FAIL or not self.element(child, matched):
                return False
        return nullable(term)

    def accepts(self, xml: str) -> bool:
        root = parse(xml)
        return self.element(root, self.named(frozenset([self.schema.start]), expanded(root.tag)))
