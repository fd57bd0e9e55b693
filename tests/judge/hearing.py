"""Puts a conversion's output and its documents before the validators, and enters what they say in the verdict."""

import re
import tempfile
from pathlib import Path

from documents import Document
from known_faults import ID_ERROR, excuse, without_echoes, without_id_errors
from nodes import XSI
from oracle import Oracle
from validators import Validators
from verdict import Verdict

ENTITY_NOTE = "an entity in a choice becomes an NCName"


class Hearing:
    def __init__(self, validators: Validators, folder: Path, documents: list[Document], verdict: Verdict) -> None:
        self.validators, self.folder, self.documents, self.verdict = validators, folder, documents, verdict
        self.xsd_text = "".join(path.read_text(errors="replace") for path in sorted(folder.glob("*.xsd")))
        self.examples: list[Path] = []
        self.paths: list[Path] = []
        # Valid documents whose IDs could not be made unique. libxml2 reports that like any other wrong value.
        self.with_id_errors: set[int] = set()
        self.oracle: Oracle | None = None
        self.rule_errors: list[list[str]] = [[] for _ in documents]

    def add_examples(self, oracle: Oracle) -> None:
        """The converter's examples of what its XSD wrongly accepts. Jing must have the source schema loaded."""
        self.oracle = oracle
        self.examples = sorted((self.folder / "examples").glob("*.xml"))
        self.verdict.examples = len(self.examples)
        labels = oracle.label([path.read_text(encoding="utf-8") for path in self.examples])
        for path, is_valid in zip(self.examples, labels, strict=True):
            if is_valid:
                self.verdict.faults.setdefault("example", f"{path}: the RELAX NG schema allows it")

    def run(self, panel: list[str], rules_panel: list[str]) -> None:
        """The first of each panel measures the leak."""
        with tempfile.TemporaryDirectory(prefix="judge-") as scratch:
            self.paths = [Path(f"{scratch}/{index}.xml") for index in range(len(self.documents))]
            for path, document in zip(self.paths, self.documents, strict=True):
                path.write_text(document.xml, encoding="utf-8")
            for name in reversed(rules_panel):
                self.hear_rules(name)
            for name in panel:
                self.hear(name, is_first=name == panel[0])

    def ask(self, name: str, schema: Path, documents: list[Path]) -> list[list[str]] | None:
        """The errors of each document, or None if the schema does not load."""
        result = self.validators.run(name, schema, documents)
        if not result.refusal:
            self.verdict.load_seconds[name] = result.seconds
            return result.errors
        if self.unexcused(name, [result.refusal], ""):
            self.verdict.faults[f"illegal in {name}"] = result.refusal
        return None

    def unexcused(self, name: str, errors: list[str], document: str) -> str:
        """The first error that no known fault explains, or ''."""
        for error in without_echoes(errors):
            if not (fault := excuse(name, error, self.xsd_text, document)):
                return error
            if fault not in self.verdict.excused:
                self.verdict.excused.append(fault)
        return ""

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
        self.rule_errors = self.ask(name, rules, self.paths) or self.rule_errors
        for index, (document, errors) in enumerate(zip(self.documents, self.rule_errors, strict=True)):
            if any(not error.startswith("Schematron: ") for error in errors):
                self.blame(f"illegal in {name}", errors[-1], index)
            elif document.is_valid and (error := self.unexcused(name, errors, document.xml)):
                self.blame(f"unsound in {name}", error, index)

    def hear(self, name: str, is_first: bool) -> None:
        """Validators differ in what they let pass as a datatype, so only the first sees the generated near misses."""
        indexes = [i for i, d in enumerate(self.documents) if is_first or d.is_valid or d.origin < 0]
        indexes = [index for index in indexes if index not in self.with_id_errors]
        examples = self.examples if is_first else []
        found = self.ask(name, self.folder / "out.xsd", [self.paths[i] for i in indexes] + examples)
        if found is None:
            return
        for path, errors in zip(examples, map(without_id_errors, found[len(indexes) :]), strict=True):
            if error := self.unexcused(name, errors, path.read_text(encoding="utf-8")):
                self.verdict.faults.setdefault("example", f"{path}: the XSD rejects it: {error}")
        accepted = set()
        for index, errors in zip(indexes, found, strict=False):
            document = self.documents[index]
            if not document.respects_ids:
                if document.is_valid and any(map(ID_ERROR.search, errors)):
                    self.with_id_errors.add(index)
                errors = without_id_errors(errors)
            if not errors and not self.rule_errors[index]:
                accepted.add(index)
            elif document.is_valid and (error := self.unexcused(name, errors, document.xml)):
                self.blame(f"unsound in {name}", error, index)
        if is_first:
            self.count(accepted)
        self.check_silence(name, accepted)

    def near_misses(self, accepted: set[int]) -> list[int]:
        """Rejecting a near miss of a rejected document proves nothing, so those are left out."""
        origins = {-1} | {self.documents[i].origin for i in accepted if self.documents[i].is_valid}
        return [i for i, d in enumerate(self.documents) if not d.is_valid and d.origin in origins]

    def count(self, accepted: set[int]) -> None:
        verdict = self.verdict
        verdict.legal = True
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
        for index in accepted.intersection(self.near_misses(accepted)):
            xml = self.documents[index].xml
            if self.verdict.warned or not self.unexcused(name, ["accepted"], xml):
                continue
            if not self.is_noted(xml) and not self.is_only_typed(xml):
                message = f"{self.keep('leaked', index)} is accepted, and there was no warning"
                self.verdict.faults.setdefault(f"silent in {name}", message)

    def is_noted(self, xml: str) -> bool:
        """Whether all that is wrong is an undeclared entity, and a note has said that the XSD lets that pass."""
        if not self.oracle or ENTITY_NOTE not in (self.folder / "stderr.txt").read_text():
            return False
        body = xml.split("]>", 1)[1] if xml.startswith("<!DOCTYPE") else xml
        names = sorted(set(re.findall(r"[^\W\d][\w.-]*", body)))
        entities = "".join(f'<!ENTITY {name} SYSTEM "x" NDATA n>' for name in names)
        return self.oracle.label([f'<!DOCTYPE root [<!NOTATION n SYSTEM "n">{entities}]>{body}'])[0]

    def is_only_typed(self, xml: str) -> bool:
        """Whether all that is wrong is an xsi:type, which XSD allows on every element."""
        prefix = re.search(rf'xmlns:(\w+)="{XSI}"', xml)
        places = re.finditer(rf' {prefix[1]}:type="[^"]*"', xml) if prefix else iter(())
        untyped = [xml[: place.start()] + xml[place.end() :] for place in places]
        return bool(self.oracle and untyped and any(self.oracle.label(untyped)))
