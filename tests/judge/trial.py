"""Converts one schema and tries the result on documents."""

import argparse
import hashlib
import json
import random
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from documents import Generator
from examples import check_examples
from oracle import Check, Oracle, libxml2_error, load_xerces, load_xsd11
from reference import Reference
from schematron import leaves_losses, load_schematron, with_rules
from verdict import Verdict

HERE = Path(__file__).resolve().parent
CACHE = Path(tempfile.gettempdir()) / "judge-cache"
GENERATOR = b"".join((HERE / f"{name}.py").read_bytes() for name in ("patterns", "documents", "values", "reference"))


class Document(NamedTuple):
    xml: str
    is_valid: bool
    origin: int  # shared by a valid document and its near misses
    plain: bool  # whether each yardstick accepts it
    ideal: bool


class Judge:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args, self.oracle = args, Oracle()
        self.out = Path(args.out or tempfile.mkdtemp(prefix="judge-")).resolve()
        self.out.mkdir(parents=True, exist_ok=True)

    def wants(self, name: str) -> bool:
        return not self.args.names or name in self.args.names

    def folder(self, name: str) -> Path:
        shutil.rmtree(self.out / name, ignore_errors=True)
        (self.out / name).mkdir()
        return self.out / name

    def convert(self, schema: Path, folder: Path, *flags: str) -> tuple[int, str]:
        """The converter's status, which is -1 after a crash, and its messages."""
        command = shlex.split(self.args.tool) + ["--xsd-version", "1.1"] * self.args.xsd11
        command += ["--examples", str(folder / "examples")] * self.args.examples
        command += ["--schematron", str(folder / "out.sch"), "--all-warnings"] * self.args.schematron
        command += [*flags, str(schema), str(folder / "out.xsd")]
        try:
            run = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
        except subprocess.TimeoutExpired:
            return -1, "no answer in 60 s"
        (folder / "stderr.txt").write_text(run.stderr)
        crashed = re.search(r"panicked at|Exception in thread", run.stderr)
        return (-1 if crashed else run.returncode), run.stderr

    def documents(self, schema: Path, catalog: str, count: int) -> list[Document]:
        """Also leaves the schema loaded in Jing."""
        ok, simplified = self.oracle("load-rng", schema, catalog)
        if not ok:
            raise SystemExit(f"{schema}: Jing refuses it: {simplified}")
        cached = CACHE / hashlib.sha256(GENERATOR + f"{self.args.seed} {count} {simplified}".encode()).hexdigest()
        if not cached.exists():
            CACHE.mkdir(exist_ok=True)
            generator = Generator(simplified, self.oracle, random.Random(self.args.seed))
            plain, ideal = Reference(generator, exact_order=False), Reference(generator, exact_order=True)
            made = [
                Document(xml, is_valid, origin, is_valid or plain.accepts(xml), is_valid or ideal.accepts(xml))
                for xml, is_valid, origin in generator.documents(count)
            ]
            with tempfile.NamedTemporaryFile("w", dir=CACHE, delete=False) as partial:
                json.dump(made, partial)
            Path(partial.name).replace(cached)
        return [Document(*fields) for fields in json.loads(cached.read_text())]

    def one(self, name: str, schema: Path, count: int, catalog: str = "", folder: Path | None = None) -> Verdict:
        documents = self.documents(schema, catalog, self.args.documents or count)
        return self.judge(name, schema, documents, folder or self.folder(name), *(["-C", catalog] if catalog else []))

    def judge(self, name: str, schema: Path, documents: list[Document] | None, folder: Path, *flags: str) -> Verdict:
        """`documents` is None for a library of definitions, which Jing does not load."""
        verdict, started = Verdict(name), time.perf_counter()
        status, stderr = self.convert(schema, folder, *flags)
        verdict.seconds = time.perf_counter() - started
        if status:
            lines = stderr.splitlines() or [f"exit {status}"]
            verdict.faults["refused"] = next((line for line in lines if re.search("error|panicked", line)), lines[0])
            return verdict
        verdict.warned = leaves_losses(stderr) if self.args.schematron else bool(re.search(r"\bwarning[\[:]", stderr))
        verdict.size = sum(path.stat().st_size for path in folder.rglob("*.xsd"))
        xsd = folder / "out.xsd"
        errors, check = load_xsd11(xsd) if self.args.xsd11 else load_xerces(self.oracle, xsd)
        check_all = check
        if self.args.schematron and not errors:
            errors, check_rules = load_schematron(folder / "out.sch")
            check_all = with_rules(check, check_rules, verdict)
        if errors:
            verdict.faults["illegal"] = f"{len(errors)} errors: {errors[0]}"
            return verdict
        verdict.legal = True
        if not self.args.xsd11 and (error := libxml2_error(xsd)):
            verdict.faults["libxml2"] = error
        if documents is not None:
            check_examples(folder / "examples", self.oracle, check, verdict)
            try_documents(documents, check_all, folder, verdict)
        if verdict.leaked and not verdict.warned:
            verdict.faults["silent"] = "accepts invalid documents and gave no warning"
        return verdict


def try_documents(documents: list[Document], check: Check, folder: Path, verdict: Verdict) -> None:
    accepted_origins = set()
    for index, document in enumerate(documents):
        if document.is_valid:
            verdict.valid += 1
            if error := check(document.xml):
                verdict.rejected += 1
                verdict.faults.setdefault("unsound", error)
                (folder / f"rejected-{index}.xml").write_text(document.xml)
            else:
                accepted_origins.add(document.origin)
        elif document.origin in accepted_origins:  # rejecting a near miss of a rejected document proves nothing
            verdict.invalid += 1
            verdict.plain += document.plain
            verdict.ideal += document.ideal
            if not check(document.xml):
                verdict.leaked += 1
                (folder / f"{'leaked' if document.plain else 'avoidable'}-{index}.xml").write_text(document.xml)
