"""Puts a conversion's output and its documents before the validators, and enters what they say in the verdict."""

import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from defaults import REPORTS_DEFAULTS, spoiled
from documents import Document
from errors import ID_ERROR, without_id_errors
from examples import Examples, Fault
from excuses import Excuses, Rejection
from honesty import Admissions, change_in
from oracle import Oracle
from validators import Validators
from verdict import Verdict


@dataclass
class Hearing:
    validators: Validators
    jing: Oracle | None  # with the source loaded, or None if it cannot load that
    folder: Path
    documents: list[Document]
    examples: Examples
    admissions: Admissions | None  # None if the converter has no messages that the judge can read
    verdict: Verdict

    def __post_init__(self) -> None:
        self.xsd = self.folder / "out.xsd"
        self.excuses = Excuses(self.xsd, self.validators, self.jing)
        self.paths: list[Path] = []
        # Valid documents whose IDs could not be made unique. libxml2 reports that like any other wrong value.
        self.with_id_errors: set[int] = set()
        self.rule_errors: list[list[str]] = [[] for _ in self.documents]

    def run(self, panel: list[str], rules_panel: list[str]) -> None:
        """The first of each panel measures the leak."""
        self.verdict.examples = len(self.examples.paths)
        self.verdict.over_budget = sum(not loss.example and loss.blames_budget for loss in self.examples.losses)
        if self.jing:  # it loads no library, which has no `start` and so no documents
            self.enter(self.examples.omissions())
            self.enter(self.examples.faults_in_jing(self.jing))
        with tempfile.TemporaryDirectory(prefix="judge-") as scratch:
            self.paths = [Path(f"{scratch}/{index}.xml") for index in range(len(self.documents))]
            for path, document in zip(self.paths, self.documents, strict=True):
                path.write_text(document.xml, encoding="utf-8")
            for name in reversed(rules_panel):
                self.hear_rules(name)
            for name in panel:
                self.hear(name, is_first=name == panel[0])
            for name in self.examples.panel:
                if name not in panel:
                    self.ask_about_xsd(name, [])
        self.verdict.excused = sorted(self.excuses.used)

    def enter(self, faults: Iterable[Fault]) -> None:
        for kind, seen in faults:
            self.verdict.faults.setdefault(kind, seen)

    def ask(self, name: str, schema: Path, documents: list[Path]) -> list[list[str]] | None:
        """The errors of each document, or None if the schema does not load."""
        result = self.validators.run(name, schema, documents)
        if result.refusal:
            self.verdict.faults[f"illegal in {name}"] = result.refusal
            return None
        self.verdict.load_seconds[name] = result.seconds
        return result.errors

    def ask_about_xsd(self, name: str, indexes: list[int]) -> list[list[str]] | None:
        """The examples go along, since the validator loads the XSD anew for each question."""
        examples = self.examples.paths if name in self.examples.panel else []
        found = self.ask(name, self.xsd, [self.paths[index] for index in indexes] + examples)
        if found and examples:
            self.enter(self.examples.faults_in(name, found[len(indexes) :], self.excuses))
        return found and found[: len(indexes)]

    def blame(self, fault: str, message: str, index: int) -> None:
        self.verdict.faults.setdefault(fault, f"{self.keep('rejected', index)}: {message}")

    def keep(self, kind: str, index: int) -> str:
        name = f"{kind}-{index}.xml"
        (self.folder / name).write_text(self.documents[index].xml, encoding="utf-8")
        return name

    def hear_rules(self, name: str) -> None:
        """The rules see invalid documents too, which must not stop them."""
        rules = self.folder / "out.sch"
        self.verdict.rules_size = rules.stat().st_size
        found = self.ask(name, rules, self.paths + self.examples.paths)
        if found is None:
            return
        self.rule_errors = found[: len(self.paths)]
        self.enter(self.examples.faults_in_rules(name, found[len(self.paths) :]))
        for index, (document, errors) in enumerate(zip(self.documents, self.rule_errors, strict=True)):
            if any(not error.startswith("Schematron: ") for error in errors):
                self.blame(f"illegal in {name}", errors[-1], index)
            elif document.is_valid and errors:
                self.blame(f"unsound in {name}", errors[0], index)

    def hear(self, name: str, is_first: bool) -> None:
        """Validators differ in what they let pass as a datatype, so only the first sees the generated near misses."""
        indexes = [i for i, d in enumerate(self.documents) if is_first or d.is_valid or d.origin < 0]
        indexes = [index for index in indexes if index not in self.with_id_errors]
        found = self.ask_about_xsd(name, indexes)
        if found is None:
            return
        accepted = set()
        rejections: dict[int, Rejection] = {}
        for index, errors in zip(indexes, found, strict=True):
            document = self.documents[index]
            if not document.respects_ids:
                if document.is_valid and any(map(ID_ERROR.search, errors)):
                    self.with_id_errors.add(index)
                errors = without_id_errors(errors)
            if not errors and not self.rule_errors[index]:
                accepted.add(index)
            elif document.is_valid and errors:
                rejections[index] = Rejection(document.xml, errors, document.respects_ids)
        for index, error in zip(rejections, self.excuses.unexcused(name, list(rejections.values())), strict=True):
            if error:
                self.blame(f"unsound in {name}", error, index)
        if is_first:
            self.count(name, accepted)
            self.check_defaults(name, accepted)
        self.check_silence(name, accepted)

    def near_misses(self, accepted: set[int]) -> list[int]:
        """Rejecting a near miss of a rejected document proves nothing, so those are left out."""
        origins = {-1} | {self.documents[i].origin for i in accepted if self.documents[i].is_valid}
        return [i for i, d in enumerate(self.documents) if not d.is_valid and d.origin in origins]

    def count(self, name: str, accepted: set[int]) -> None:
        verdict = self.verdict
        verdict.legal, verdict.measured_by = True, name
        verdict.valid = sum(document.is_valid for document in self.documents)
        verdict.rejected = sum(d.is_valid and i not in accepted for i, d in enumerate(self.documents))
        for index in self.near_misses(accepted):
            document = self.documents[index]
            verdict.invalid += 1
            verdict.plain += bool(document.plain)
            verdict.ideal += bool(document.ideal)
            verdict.leaked += index in accepted
            if index in accepted:
                self.keep("avoidable" if document.plain is False else "leaked", index)

    def check_silence(self, name: str, accepted: set[int]) -> None:
        if not self.admissions:
            return
        for index in sorted(accepted.intersection(self.near_misses(accepted))):
            document = self.documents[index]
            if not self.admissions.admits(document) and not self.excuses.excuses_leak(name, document.xml):
                seen = f"{self.keep('silent', index)} is accepted, and no warning lists {change_in(document).element}"
                self.enter([(f"silent in {name}", seen)])

    def check_defaults(self, name: str, accepted: set[int]) -> None:
        if not self.jing or name not in REPORTS_DEFAULTS or ' default="' not in self.excuses.xsd_text:
            return
        valid = [self.paths[index] for index in sorted(accepted) if self.documents[index].is_valid]
        if first := next(spoiled(self.validators, name, self.xsd, valid, self.jing), None):
            (self.folder / "with-defaults.xml").write_text(first[0], encoding="utf-8")
            self.enter([("harmful default", f"with-defaults.xml: {first[1]}")])
