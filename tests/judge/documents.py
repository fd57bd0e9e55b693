"""Documents for a RELAX NG schema: valid ones aimed at each element, and near misses of them.

Works from Jing's simplified form of the schema. Jing labels every document, so a
mistake here costs coverage but cannot produce a wrong verdict.
"""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

import values
from patterns import NEVER, Name, Pattern, Schema

XML = "http://www.w3.org/XML/1998/namespace"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
ODD_VALUES = ["zzz", "-7", "1", "two words", "1 2 3", ""]


@dataclass
class Node:
    name: Name
    attributes: dict[Name, str] = field(default_factory=dict)
    children: list["Node | str"] = field(default_factory=list)

    def xml(self) -> str:
        prefixes, ids = {XML: "xml"}, itertools.count()

        def prefix(ns: str) -> str:
            return prefixes.setdefault(ns, f"n{len(prefixes)}") + ":" if ns else ""

        def text(value: str) -> str:  # a QName value is held as ⟦namespace⟧local
            return re.sub("⟦(.*?)⟧", lambda m: prefix(m[1]), value)

        def write(node: Node | str) -> str:
            if isinstance(node, str):
                return escape(text(node))
            tag = prefix(node.name[0]) + node.name[1]
            attributes = "".join(
                f" {prefix(ns)}{local}={quoteattr(text(v))}" for (ns, local), v in node.attributes.items()
            )
            return f"<{tag}{attributes}>{''.join(map(write, node.children))}</{tag}>"

        body = re.sub(values.FRESH_ID, lambda _: f"id{next(ids)}", write(self))
        declarations = "".join(f" xmlns:{p}={quoteattr(ns)}" for ns, p in prefixes.items() if ns != XML)
        return re.sub(r"^<[^\s>]+", lambda m: m[0] + declarations, body)


Item = Node | str | tuple[Name, str]
Want = tuple[str, Node]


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
            return [rng.choice(self.samples(p.value))]
        if kind == "value":
            return [p.value[1]]
        if kind == "text":
            return [rng.choice(values.WORDS)] if rng.random() < rich * 2 else []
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
        return Node(
            self.pick_name(pattern.value),
            dict(i for i in items if isinstance(i, tuple)),
            [i for i in items if not isinstance(i, tuple)],
        )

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
            changes += [lambda: setattr(node, "children", [rng.choice(ODD_VALUES)])]
        if attributes:
            changes += [
                lambda: attributes.pop(rng.choice(list(attributes))),
                lambda: attributes.update({rng.choice(list(attributes)): rng.choice(ODD_VALUES)}),
            ]
        if sibling.attributes:
            changes += [
                lambda: attributes.update([rng.choice(list(sibling.attributes.items()))]),
                lambda: setattr(node, "attributes", sibling.attributes),
            ]
        if sibling.children:
            changes += [lambda: children.insert(spot(), rng.choice(sibling.children))] * 2
        rng.choice(changes)()

    def documents(self, count: int) -> Iterator[tuple[str, bool, int]]:
        """Yield (xml, is_valid, index of the valid document it was made from)."""
        targets, seen = list(self.depth), set()
        self.rng.shuffle(targets)
        twins: dict[Pattern, list[str]] = {}
        # XSD has no wildcard for the document element, so such documents prove nothing.
        roots = {name for start in self.refs(self.start) for name in self.listed(self.elements[start].value)}
        for name in targets:
            twins.setdefault(self.elements[name].value, []).append(name)
        for index, name in enumerate(itertools.islice(itertools.cycle(targets), count)):
            node = self.element(name, self.rng.choice([0.1, 0.3, 0.5, 0.7]))
            root = self.wrap(name, node)
            base = root.xml()
            if root.name not in roots or len(base) > 50_000 or not self.oracle("check-rng", base)[0]:
                continue
            yield base, True, index
            original = node.attributes, node.children
            for _ in range(5):
                node.attributes, node.children = dict(original[0]), list(original[1])
                self.mutate(node, self.element(self.rng.choice(twins[self.elements[name].value]), 0.5))
                xml = root.xml()
                if xml != base and xml not in seen:
                    seen.add(xml)
                    yield xml, self.oracle("check-rng", xml)[0], index
