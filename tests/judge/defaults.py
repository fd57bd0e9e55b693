"""A valid document stays valid for its source when a validator has added the XSD's defaults."""

import base64
from collections.abc import Iterator
from pathlib import Path

from mending import Edits, Place, edited
from oracle import Oracle
from validators import Validators

REPORTS_DEFAULTS = ("xerces", "jdk", "xerces_11", "xmlschema")


def filled_in(xml: str, defaults: list[str]) -> str:
    """Each default is the element's index in document order, the attribute's name and its value, in base64."""
    edits: Edits = {}
    for default in defaults:
        index, name, value = (base64.b64decode(field).decode() for field in default.split(" "))
        edits[Place(int(index), name, "")] = value
    return edited(xml, edits)


def spoiled(
    validators: Validators, name: str, xsd: Path, documents: list[Path], jing: Oracle
) -> Iterator[tuple[str, str]]:
    """Those of some valid documents that Jing rejects with the defaults in them: the text, and Jing's error."""
    result = validators.run(name, xsd, documents, request="defaults")
    if result.refusal:
        raise SystemExit(f"{name} did not report the defaults of {xsd}: {result.refusal}")
    pairs = zip(documents, result.errors, strict=True)
    filled = [filled_in(path.read_text(encoding="utf-8"), defaults) for path, defaults in pairs if defaults]
    for xml, is_valid in zip(filled, jing.label(filled), strict=True):
        if not is_valid:
            yield xml, jing("check-rng", xml)[1].partition("\n")[0]
