"""Documents for a RELAX NG schema: valid ones aimed at each element, and near misses of them.

Works from Jing's simplified form of the schema. Jing labels every document, so a
mistake here costs coverage but cannot produce a wrong verdict.
"""

import itertools
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from changes import Change, Changes
from datatypes import LITERALS, QUALIFIED_TYPES, WORDS
from mending import tokens, with_one_mended
from nodes import XSD, XSI, Node, marked
from patterns import NEVER, Name, Pattern, Schema
from respellings import TRAILING_ZEROS, without_trailing_zeros

ODD_VALUES = ["zzz", "-7", "1", "two words", "1 2 3", ""]
# Validators act on these, so not every value that a schema allows will do.
LOCATIONS = {(XSI, "schemaLocation"): "urn:judge:none none.xsd", (XSI, "noNamespaceSchemaLocation"): "none.xsd"}


class Document(NamedTuple):
    xml: str
    is_valid: bool
    origin: int = -1  # shared by a generated valid document and its near misses
    respects_ids: bool = False  # its IDs are known to be unique, and its references to have a target
    plain: bool | None = None  # whether each yardstick accepts it, if it was asked
    ideal: bool | None = None
    change: Change | None = None  # where a near miss differs from the valid document


Item = Node | str | tuple[Name, str]
Want = tuple[str, Node]


def built_in_type(content: Pattern) -> str:
    """What xsi:type can say of an element: the type of its data."""
    if content.kind == "data":
        return str(content.value[0])
    kinds = (built_in_type(part) for part in content.parts if content.kind != "attribute")
    return next(filter(None, kinds), "")


def instructions(node: Node) -> dict[Name, str]:
    """The xsi attributes that any element may have, whatever the XSD says."""
    return {name: value for name, value in node.attributes.items() if name[0] == XSI and name[1] != "nil"}


def has_instructions_below(node: Node) -> bool:
    return any(instructions(child) or has_instructions_below(child) for child in node.elements())


class Generator(Schema):
    def pick_name(self, names: Pattern) -> Name:
        if names.kind == "choice":
            return self.pick_name(self.rng.choice(names.parts))
        if names.kind == "name":
            return self.listed(names)[0]
        known = self.rng.sample(self.names, min(3, len(self.names)))
        spaces = ["", "urn:judge:other", names.value or "", *(ns for ns, _ in known)]
        pool = [
            n
            for n in known + [(ns, self.rng.choice(["zz", "yy"])) for ns in spaces]
            if self.holds(names, n) and n[0] != XSI
        ]
        return self.rng.choice(pool or [("", "zz")])

    def text(self, p: Pattern, rich: float) -> list[str]:
        return [item for item in self.match(p, rich) if isinstance(item, str)]

    def match(self, p: Pattern, rich: float, want: Want | None = None) -> list[Item]:
        """Items of one match: Nodes, strings, and (name, value) attributes. `want` is (element, Node) to place."""
        rng, kind = self.rng, p.kind
        if kind == "ref":
            return [want[1] if want else self.element(p.value, rich / 4 if rich > 0.2 else 0)]
        if kind == "attribute":
            return [(self.pick_name(p.value), "".join(self.text(p.parts[0], max(rich, 0.3))))]
        if kind == "list":
            return [" ".join(self.text(p.parts[0], max(rich, 0.5)))]
        if kind == "data":
            kind, params = p.value
            return [marked(kind, rng.choice(self.samples(p.value)), is_free=not params and not p.parts)]
        if kind == "value":
            return [marked(p.value[0], p.value[1], is_free=False)]
        if kind == "text":
            return [rng.choice(WORDS)] if rng.random() < rich * 2 else []
        if kind == "choice":
            options = [part for part in p.parts if (want[0] in self.refs(part) if want else self.cost(part) < NEVER)]
            if not want and not rich:
                options = [part for part in options if self.cost(part) == self.cost(p)]
            return self.match(rng.choice(options), rich, want)
        if kind in ("optional", "zeroOrMore", "oneOrMore"):
            possible = self.cost(p.parts[0]) < NEVER
            count = int(bool(want) or kind == "oneOrMore" or possible and rng.random() < rich)
            while count and kind != "optional" and count < 4 and rng.random() < rich:
                count += 1
            return [item for i in range(count) for item in self.match(p.parts[0], rich, None if i else want)]
        holder = want and rng.choice([i for i, part in enumerate(p.parts) if want[0] in self.refs(part)])
        runs = [self.match(part, rich, want if i == holder else None) for i, part in enumerate(p.parts)]
        turns = [i for i, run in enumerate(runs) for _ in run]
        if kind == "interleave":
            rng.shuffle(turns)
        return [runs[i].pop(0) for i in turns]

    def element(self, name: str, rich: float, want: Want | None = None) -> Node:
        pattern = self.elements[name]
        items = self.match(pattern.parts[0], rich, want)
        attributes = dict(i for i in items if isinstance(i, tuple))
        attributes |= {name: value for name, value in LOCATIONS.items() if name in attributes}
        if (XSI, "type") in attributes:
            attributes[XSI, "type"] = f"⟦{XSD}⟧{built_in_type(pattern.parts[0])}"
        return Node(self.pick_name(pattern.value), attributes, [i for i in items if not isinstance(i, tuple)], name)

    @cached_property
    def literals(self) -> list[str]:
        """Values of the schema's built-in types, whatever their parameters: those beside a bound are near misses."""
        kinds = {p.value[0] for p in self.interned.values() if p.kind in ("data", "value")} - QUALIFIED_TYPES.keys()
        return sorted({v for kind in kinds for v in LITERALS.get(kind, []) if self.oracle.is_value(kind, v)})

    def odd_value(self) -> str:
        return self.rng.choice(self.literals if self.literals and self.rng.random() < 0.4 else ODD_VALUES)

    def wrap(self, name: str, node: Node) -> Node:
        """Put a node into the least document that can hold it, by a random route."""
        detours = self.rng.choice([0, 0, 1, 2])
        while self.depth[name] or detours and name in self.parents:
            parent = self.rng.choice([p for p in self.parents[name] if detours or self.depth[p] < self.depth[name]])
            name, node, detours = parent, self.element(parent, 0, (name, node)), max(0, detours - 1)
        return node

    def mutate(self, node: Node, sibling: Node) -> None:
        """One small change to a node; `sibling` is another element of the same name to borrow from."""
        rng, children, attributes = self.rng, node.children, node.attributes

        def spot() -> int:
            return rng.randint(0, len(children))

        changes: list[Callable[[], object]] = [lambda: children.insert(spot(), rng.choice(["stray", "\n  "]))]
        if children:
            changes += [
                lambda: children.pop(rng.randrange(len(children))),
                lambda: children.insert(spot(), rng.choice(children)),
                lambda: rng.shuffle(children),
            ]
        if children and all(isinstance(child, str) for child in children):
            changes += [lambda: setattr(node, "children", [self.odd_value()])]
        if attributes:
            changes += [
                lambda: attributes.pop(rng.choice(list(attributes))),
                lambda: attributes.update({rng.choice(list(attributes)): self.odd_value()}),
            ]
        if sibling.attributes:
            changes += [
                lambda: attributes.update([rng.choice(list(sibling.attributes.items()))]),
                lambda: setattr(node, "attributes", sibling.attributes),
            ]
        if sibling.children:
            changes += [lambda: children.insert(spot(), rng.choice(sibling.children))] * 2
        rng.choice(changes)()

    def near_misses(self, node: Node, root: Node, twins: list[str]) -> Iterator[str]:
        """The node keeps each change until the next one is asked for."""
        original = Node(node.name, node.attributes, node.children)
        for _ in range(5):
            node.attributes, node.children = dict(original.attributes), list(original.children)
            self.mutate(node, self.element(self.rng.choice(twins), 0.5))
            if (
                instructions(node) == instructions(original)
                and not has_instructions_below(node)
                and root.respects_xsi()
            ):
                yield root.write()[0]

    def documents(self, count: int) -> list[Document]:
        targets = list(self.depth)
        self.rng.shuffle(targets)
        twins: dict[Pattern, list[str]] = {}
        # XSD has no wildcard for the document element, so such documents prove nothing.
        roots = {name for start in self.refs(self.start) for name in self.listed(self.elements[start].value)}
        for name in targets:
            twins.setdefault(self.elements[name].value, []).append(name)
        made: dict[str, Document] = {}
        origins: dict[int, str] = {}
        bases: dict[str, str] = {}  # of each near miss; that can be an earlier near miss, and invalid itself
        changes = Changes(self)
        for index, name in enumerate(itertools.islice(itertools.cycle(targets), count)):
            node = self.element(name, self.rng.choice([0.1, 0.3, 0.5, 0.7]))
            root = self.wrap(name, node)
            base, respects_ids = root.write()
            if root.name not in roots or len(base) > 50_000 or not root.respects_xsi():
                continue
            origin = made.setdefault(base, Document(base, False, index, respects_ids)).origin
            origins.setdefault(origin, base)
            children = node.elements()
            for xml in self.near_misses(node, root, twins[self.elements[name].value]):
                if xml not in made:
                    bases[xml] = base
                    made[xml] = Document(xml, False, origin, change=changes.at(node, root, children))
        labels = dict(zip(made, self.oracle.label(list(made)), strict=True))
        made = {xml: d for xml, d in made.items() if labels[xml] or xml in bases and labels[bases[xml]]}
        if self.excepts_digits():
            made = {xml: d for xml, d in made.items() if not labels[xml] or not self.needs_trailing_zeros(xml)}
        kept = [d._replace(is_valid=labels[xml]) for xml, d in made.items() if labels[origins[d.origin]]]
        return [d for d in kept if not d.is_valid or d.xml == origins[d.origin] or not self.may_be_nil_by_chance(d.xml)]

    def excepts_digits(self) -> bool:
        def counts_digits(p: Pattern) -> bool:
            params = p.value[1] if p.kind == "data" else ()
            return any(name.endswith("Digits") for name, _ in params) or any(map(counts_digits, p.parts))

        return any(counts_digits(part) for p in self.interned.values() if p.kind == "data" for part in p.parts)

    def needs_trailing_zeros(self, xml: str) -> bool:
        """Jing counts trailing zeros, so it wrongly lets `1.50` pass an `except` of numbers with two digits."""
        return not all(self.oracle.label(with_one_mended(tokens(TRAILING_ZEROS, without_trailing_zeros))(xml)))

    def may_be_nil_by_chance(self, xml: str) -> bool:
        """A near miss can move xsi:nil under `attribute *`, which by the manual makes only some elements nillable."""
        classes = (p.value for p in self.interned.values() if p.kind == "attribute")
        names = [(XSI, "nil"), ("urn:judge:other", "zz")]
        return ":nil=" in xml and any(all(self.holds(one, name) for name in names) for one in classes)
