"""Ties a near miss to the elements that can be to blame if the XSD accepts it.

That is the element that was changed, unless its name does not say which definition it has. In
`element r { element a { xsd:int }, element a { xsd:date } }`, a date in the first `a` is wrong only because of what
`r` demands, so `r` is a suspect too.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from datatypes import ENTITY_TYPES, QUALIFIED_TYPES
from nodes import Node
from patterns import Name, Pattern, Schema

Definitions = frozenset[str]
WILDCARD = "*"


class Change(NamedTuple):
    element: str  # the one that was changed; all names are `{uri}local` or `local`
    suspects: list[str]  # the elements whose loosening can let the change pass
    # Each element on the way there whose place a widened wildcard may have taken, and its parent.
    beside_wildcards: list[tuple[str, str]]


def clark(name: Name) -> str:
    return f"{{{name[0]}}}{name[1]}" if name[0] else name[1]


def path_to(node: Node, root: Node) -> list[Node]:
    """From the root down to the node, or nothing if the node is not there."""
    if root is node:
        return [root]
    below = next(filter(None, (path_to(node, child) for child in root.elements())), [])
    return below and [root, *below]


def has_unchecked_values(p: Pattern) -> bool:
    """Whether the generator can fill the pattern with a value that it does not allow, such as an excepted one."""
    if p.kind == "data":
        return bool(p.parts) or p.value[0] in (*QUALIFIED_TYPES, *ENTITY_TYPES)
    return p.kind == "list" or any(map(has_unchecked_values, p.parts))


class Changes:
    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.children, self.named = cache(self._children), cache(self._named)
        self.has_unchecked_values = cache(lambda name: has_unchecked_values(schema.elements[name]))
        self.wildcards = {name for name, element in schema.elements.items() if schema.is_open(element.value)}

    def _children(self, parent: Definitions) -> Definitions:
        return frozenset(child for one in parent for child in self.schema.refs(self.schema.elements[one].parts[0]))

    def _named(self, among: Definitions, name: Name) -> Definitions:
        return frozenset(one for one in among if self.schema.holds(self.schema.elements[one].value, name))

    def in_doubt(self, node: Node, definitions: Definitions) -> Iterator[str]:
        """The node's name, and those below it that may have to match another definition than they were made from."""
        yield clark(node.name)
        if definitions & self.wildcards:
            yield WILDCARD
        for child in node.elements():
            candidates = self.named(self.children(definitions), child.name)
            if candidates and candidates != {child.definition}:
                yield from self.in_doubt(child, candidates)

    def unchecked(self, borrowed: Node) -> Iterator[str]:
        """The elements that may be invalid by themselves in a child which Jing has not seen in the valid document."""
        if self.has_unchecked_values(borrowed.definition):
            yield clark(borrowed.name)
            yield from [WILDCARD] * (borrowed.definition in self.wildcards)
        for child in borrowed.elements():
            yield from self.unchecked(child)

    def at(self, node: Node, root: Node, earlier_children: list[Node]) -> Change:
        """The node is the one that was changed."""
        steps: list[tuple[Node, Definitions]] = []
        beside_wildcards = []
        siblings = frozenset(self.schema.refs(self.schema.start))
        for step in path_to(node, root):
            if steps and siblings & self.wildcards:
                beside_wildcards.append((clark(step.name), clark(steps[-1][0].name)))
            steps.append((step, self.named(siblings, step.name)))
            siblings = self.children(steps[-1][1])
        # The nearest element that can have only one definition is invalid whatever stands around it.
        top = next((step for step in reversed(steps) if len(step[1]) == 1), steps[0])
        suspects = set(self.in_doubt(*top))
        for child in node.elements():
            if not any(child is earlier for earlier in earlier_children):
                suspects.update(self.unchecked(child))
        if any(definitions & self.wildcards for _, definitions in steps):
            suspects.add(WILDCARD)
        return Change(clark(node.name), sorted(suspects), beside_wildcards)
