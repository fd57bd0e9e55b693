"""A RELAX NG schema as Jing has simplified it, with the cheapest way to match each pattern."""

from dataclasses import dataclass
from functools import cache
from random import Random
from typing import Any

from lxml import etree

import values
from datatypes import QUALIFIED_TYPES
from oracle import Oracle

NEVER = float("inf")

Name = tuple[str, str]  # namespace and local name


@dataclass(eq=False)
class Pattern:
    kind: str
    parts: tuple["Pattern", ...] = ()
    value: Any = None  # by kind: a name class, a name, a namespace, a datatype or a definition


class Schema:
    """Each definition is one element. `depth` holds those that a document can reach."""

    def __init__(self, simplified: str, oracle: Oracle, rng: Random) -> None:
        self.oracle, self.rng = oracle, rng
        self.interned: dict[tuple[object, ...], Pattern] = {}
        self.seen_names: set[Name] = set()
        self.refs, self.cost, self.samples = cache(self._refs), cache(self._cost), cache(self._samples)
        root = etree.fromstring(simplified.encode(), etree.XMLParser(huge_tree=True))
        self.start = self.read(root[0][0])
        self.elements = {define.get("name"): self.read(define[0]) for define in root[1:]}
        self.names = sorted(self.seen_names)
        self.element_cost: dict[str, float] = {}
        while True:
            self.cost.cache_clear()
            costs = {name: 1 + self.cost(element.parts[0]) for name, element in self.elements.items()}
            if costs == self.element_cost:
                break
            self.element_cost = costs
        self.depth = dict.fromkeys(self.refs(self.start), 0)
        self.parents: dict[str, list[str]] = {}
        queue = list(self.depth)
        for parent in queue:
            for child in self.refs(self.elements[parent].parts[0]):
                self.parents.setdefault(child, []).append(parent)
                if child not in self.depth:
                    self.depth[child] = self.depth[parent] + 1
                    queue.append(child)

    def make(self, kind: str, parts: tuple[Pattern, ...] = (), value: object = None) -> Pattern:
        return self.interned.setdefault((kind, parts, value), Pattern(kind, parts, value))

    def read(self, node: etree._Element) -> Pattern:
        kind, children = etree.QName(node).localname, list(node)
        value: object = None
        if kind in ("element", "attribute"):
            value = self.name(node.get("ns"), node.get("name")) if node.get("name") else self.read(children.pop(0))
            return self.make(kind, (self.make("group", tuple(map(self.read, children))),), value)
        if kind == "name":
            return self.name(node.get("ns"), node.text)
        if kind == "data":
            params = tuple((p.get("name"), p.text or "") for p in children if p.get("name"))
            return self.make(
                kind, tuple(self.read(c) for c in children if not c.get("name")), (node.get("type"), params)
            )
        if kind == "value":
            value = node.get("type"), node.text or ""
            if node.get("type") in QUALIFIED_TYPES:
                value = "QName", f"⟦{node.get('ns')}⟧{node.text.split(':')[-1].strip()}"
        elif kind in ("ref", "nsName"):
            value = node.get("name") or node.get("ns")
        parts = tuple(map(self.read, children))
        if kind in ("optional", "zeroOrMore", "oneOrMore", "list") and len(parts) > 1:
            parts = (self.make("group", parts),)
        return self.make(kind, parts, value)

    def name(self, ns: str | None, local: str) -> Pattern:
        self.seen_names.add((ns or "", local))
        return self.make("name", (), (ns or "", local))

    def _samples(self, datatype: tuple[str, values.Params]) -> list[str]:
        return values.samples(self.oracle, *datatype, self.rng)

    def _cost(self, p: Pattern) -> float:
        """The fewest nodes a match needs."""
        if p.kind == "ref":
            return self.element_cost.get(p.value, NEVER)
        if p.kind == "notAllowed" or p.kind == "data" and not self.samples(p.value):
            return NEVER
        if p.kind in ("optional", "zeroOrMore", "data"):
            return 0
        costs = map(self.cost, p.parts)
        return min(costs) if p.kind == "choice" else sum(costs) + (p.kind == "attribute")

    def _refs(self, p: Pattern) -> dict[str, None]:
        """The elements that can be children in a match, in a stable order."""
        if self.cost(p) == NEVER:
            return {}
        return {p.value: None} if p.kind == "ref" else {r: None for part in p.parts for r in self.refs(part)}

    def holds(self, names: Pattern, name: Name) -> bool:
        if names.kind == "name":
            return bool(names.value == name)
        inner = any(self.holds(part, name) for part in names.parts)
        if names.kind in ("choice", "except"):
            return inner
        return not inner and (names.kind == "anyName" or names.value == name[0])

    def is_open(self, names: Pattern) -> bool:
        return names.kind in ("anyName", "nsName") or any(map(self.is_open, names.parts))

    def listed(self, names: Pattern) -> list[Name]:
        if names.kind == "choice":
            return [name for part in names.parts for name in self.listed(part)]
        return [names.value] if names.kind == "name" else []
