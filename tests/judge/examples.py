"""Checks the documents that the converter gives as examples of what its XSD wrongly accepts."""

from pathlib import Path

from oracle import Check, Oracle
from verdict import Verdict


def check_examples(folder: Path, oracle: Oracle, check_xsd: Check, verdict: Verdict) -> None:
    """Each must be invalid for Jing, which has the source schema loaded, and valid against the XSD."""
    for path in sorted(folder.glob("*.xml")):
        verdict.examples += 1
        document = path.read_text(encoding="utf-8")
        if oracle("check-rng", document)[0]:
            verdict.faults.setdefault("example", f"{path}: the RELAX NG schema allows it")
        elif error := check_xsd(document):
            verdict.faults.setdefault("example", f"{path}: the XSD rejects it: {error}")
