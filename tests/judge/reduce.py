"""Shrinks a random schema while it keeps its fault."""

from collections.abc import Callable, Iterator
from copy import deepcopy

from schemas import RandomSchema
from syntax import OPERATORS, Tree

NAME_CLASSES = ("name", "anyName", "nsName")
HOLDS_A_LIST = ("file", "grammar", "div", "include", "data", "anyName", "nsName")
NO_PATTERN = ("define", "include", "div", "param", "except", *NAME_CLASSES)


def smaller(node: Tree) -> Iterator[list[Tree]]:
    """Other parts for a node, each with one part gone or simpler."""
    for index, part in enumerate(node.parts):
        replacements: list[list[Tree]] = []
        if node.kind in HOLDS_A_LIST or node.kind in OPERATORS and len(node.parts) > 2:
            replacements.append([])
        if part.kind == "div":
            replacements.append(part.parts)
        if part.kind not in NO_PATTERN:
            is_name_class = all(leaf.kind in (*NAME_CLASSES, "choice", "except") for leaf in part.walk())
            replacements += [[Tree("empty")]] * (part.kind != "empty" and not is_name_class)
            inner = part.parts[1:] if part.kind in ("element", "attribute") else part.parts
            replacements += [[other] for other in inner if other.kind not in NO_PATTERN or is_name_class]
        if part.notes:
            replacements.append([Tree(part.kind, part.parts, part.text, part.detail)])
        if part.kind == "attribute" and part.detail is not None:
            replacements.append([Tree(part.kind, part.parts, notes=part.notes)])
        yield from ([*node.parts[:index], *other, *node.parts[index + 1 :]] for other in replacements)


def plainer(schema: RandomSchema) -> Iterator[RandomSchema]:
    """Changes to the schema as a whole."""
    files, flags = schema.files, schema.flags
    bare = deepcopy(files)
    for node in (node for file in bare.values() for node in file.walk()):
        node.notes = []
    yield RandomSchema(bare, schema.is_compact, flags)
    yield RandomSchema(files, True, flags)
    yield from (RandomSchema(files, schema.is_compact, [f for f in flags if f != flag]) for flag in flags)
    for name, file in files.items():
        others = {other: files[other] for other in files if other != name}
        yield RandomSchema(others | {name: Tree("file", file.parts)}, schema.is_compact, flags)
        if name != "main":
            yield RandomSchema(others, schema.is_compact, flags)
    if "lib" in files:
        parts = [part for part in files["main"].parts if part.kind != "include"] + files["lib"].parts
        others = {other: files[other] for other in files if other != "lib"}
        yield RandomSchema(others | {"main": Tree("file", parts, files["main"].text)}, schema.is_compact, flags)


def reduce(schema: RandomSchema, fails: Callable[[RandomSchema], bool]) -> RandomSchema:
    def shrink(node: Tree) -> None:
        kept = None
        while kept is not node.parts:
            kept = node.parts
            for parts in list(smaller(node)):
                node.parts = parts
                if fails(schema):
                    break
            else:
                node.parts = kept
        for part in node.parts:
            shrink(part)

    before = None
    while schema != before:
        while other := next((other for other in plainer(schema) if other != schema and fails(other)), None):
            schema = other
        before = deepcopy(schema)
        for file in schema.files.values():
            shrink(file)
    return schema
