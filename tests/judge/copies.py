"""The copies that generated code writes of valid documents: they keep their elements, and stay valid."""

from collections import Counter
from pathlib import Path

from lxml import etree

from mending import Edits, Place, edited, split_doctype
from oracle import Oracle
from reference import parse


def elements(path: Path) -> Counter[str] | None:
    try:
        return Counter(node.tag for node in etree.parse(str(path)).iter(etree.Element))
    except (OSError, etree.XMLSyntaxError):
        return None


def is_whole(original: Path, folder: Path) -> bool:
    """Whether its copy in the folder has the same elements."""
    return elements(original) == elements(folder / original.name)


def with_empty_lists(original: str, copy: str) -> str:
    """The copy with the blank attributes of the original put back. xsdata writes no attribute for an empty list."""
    namesakes: dict[str, list[etree._Element]] = {}
    for node in parse(original).iter(etree.Element):
        namesakes.setdefault(node.tag, []).append(node)
    edits: Edits = {}
    for index, node in enumerate(parse(copy).iter(etree.Element)):
        for name, value in namesakes[node.tag].pop(0).attrib.items():
            if not value.strip() and name not in node.attrib:
                edits[Place(index, name, "")] = value
    return edited(copy, edits)


def invalid_copies(jing: Oracle, generator: str, originals: list[Path], folder: Path) -> dict[Path, str]:
    """Jing's error for each original whose copy is whole but invalid."""
    errors = {}
    for path in originals:
        if is_whole(path, folder):
            original, copy = (file.read_text(encoding="utf-8") for file in (path, folder / path.name))
            # No generated code keeps the declarations of unparsed entities.
            copy = split_doctype(original)[0] + split_doctype(copy)[1]
            is_valid, error = jing("check-rng", with_empty_lists(original, copy) if generator == "xsdata" else copy)
            if not is_valid:
                errors[path] = error.partition("\n")[0]
    return errors
