"""Decides whether a wrong verdict is due to a known fault: it is if mending the offending values flips it."""

import re
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from errors import without_echoes, without_id_errors
from known_faults import PARSER_FAULTS, WRONG_ACCEPTANCES, WRONG_REJECTIONS, WrongRejection
from mending import Edits, Place, edited, places
from oracle import Oracle
from validators import Validators


class Rejection(NamedTuple):
    """A document that a validator should have accepted."""

    xml: str
    errors: list[str]
    respects_ids: bool = True


class Retrial(NamedTuple):
    rejection: int
    faults: list[WrongRejection]
    xml: str  # with the values mended that those faults concern


XsdMends = tuple[Callable[[str], str], ...]


def other_values(place: Place, faults: list[WrongRejection]) -> list[str | None]:
    """One value can meet several faults, as ` +3` does. Those with the most mends come first."""
    others: list[str | None] = []
    for fault in faults:
        twice = [again for other in others if other for again in fault.mend(place._replace(value=other))]
        others = [*twice, *others, *fault.mend(place)]
    return others


class Excuses:
    """For one XSD. Jing has the source loaded, and is None if it cannot load that."""

    def __init__(self, xsd: Path, validators: Validators, jing: Oracle | None) -> None:
        self.xsd, self.validators, self.jing = xsd, validators, jing
        self.xsd_text = "".join(path.read_text(errors="replace") for path in sorted(xsd.parent.glob("*.xsd")))
        self.used: set[str] = set()  # the names of the faults that excused something

    def excuses_leak(self, validator: str, xml: str) -> bool:
        if not self.jing:
            return False
        complaint = self.jing("check-rng", xml)[1]
        for fault in WRONG_ACCEPTANCES:
            is_possible = validator in fault.validators.split() and re.search(fault.xsd, self.xsd_text)
            if is_possible and re.search(fault.message, complaint) and any(self.jing.label(fault.mended(xml))):
                self.used.add(fault.name)
                return True
        return False

    def unexcused(self, validator: str, rejections: list[Rejection]) -> list[str]:
        """For each rejection, an error that no known fault explains, or ''."""
        possible = [fault for fault in WRONG_REJECTIONS if validator in fault.validators.split()]
        possible = [fault for fault in possible if rejections and re.search(fault.xsd, self.xsd_text)]
        left: list[str] = []
        retrials: dict[XsdMends, list[Retrial]] = {}
        for index, rejection in enumerate(rejections):
            errors = self.without_parser_faults(validator, without_echoes(rejection.errors))
            faults = [f for f in possible if any(re.search(f.message, error) for error in errors)]
            faults = [fault for fault in faults if self.has_effect(fault, rejection.xml)]
            unknown = [error for error in errors if not any(re.search(fault.message, error) for fault in faults)]
            left.append(next(iter(unknown + errors), ""))
            if errors and not unknown:
                group = retrials.setdefault(tuple(fault.mend_xsd for fault in faults if fault.mend_xsd), [])
                group += [Retrial(index, faults, xml) for xml in self.mended(rejection.xml, faults)]
        for xsd_mends, group in retrials.items():
            for retrial, errors in zip(group, self.retry(validator, xsd_mends, group), strict=False):
                errors = errors if rejections[retrial.rejection].respects_ids else without_id_errors(errors)
                if not self.without_parser_faults(validator, errors):
                    left[retrial.rejection] = ""
                    self.used.update(fault.name for fault in retrial.faults)
        return left

    def has_effect(self, fault: WrongRejection, xml: str) -> bool:
        changes_xsd = fault.mend_xsd and fault.mend_xsd(self.xsd_text) != self.xsd_text
        return bool(changes_xsd) or any(list(fault.mend(place)) for place in places(xml))

    def without_parser_faults(self, validator: str, errors: list[str]) -> list[str]:
        for name, whose, message in PARSER_FAULTS:
            if whose == validator and any(message in error for error in errors):
                self.used.add(name)
                errors = [error for error in errors if message not in error]
        return errors

    def mended(self, xml: str, faults: list[WrongRejection]) -> set[str]:
        """The document with the mends that keep it valid for Jing, and with the most faithful mend in each place.

        The first leaves `+3` alone where it is a string. The second serves where the source allows no other value.
        """
        valid: Edits = {}
        faithful: Edits = {}
        for place in places(xml):
            if others := other_values(place, faults):
                labels = self.jing.label([edited(xml, valid | {place: other}) for other in others]) if self.jing else []
                if True in labels:
                    valid[place] = others[labels.index(True)]
                faithful[place] = others[0]
        return {edited(xml, valid), edited(xml, faithful)}

    def retry(self, validator: str, xsd_mends: XsdMends, retrials: list[Retrial]) -> list[list[str]]:
        """The errors of each mended document, or nothing if the mended XSD does not load."""
        folder = self.xsd.parent
        # The copy stands beside the XSD's folder, so that relative paths out of that folder still work.
        with tempfile.TemporaryDirectory(prefix=".mended-", dir=folder.parent) as scratch:
            for source in folder.glob("*.xsd"):
                copy = Path(shutil.copy(source, scratch))
                for mend in xsd_mends:
                    copy.write_text(mend(copy.read_text(encoding="utf-8")), encoding="utf-8")
            paths = [Path(scratch, f"{index}.xml") for index in range(len(retrials))]
            for path, retrial in zip(paths, retrials, strict=True):
                path.write_text(retrial.xml, encoding="utf-8")
            return self.validators.run(validator, Path(scratch, self.xsd.name), paths).errors
