"""Converts one schema and tries the result on documents."""

import argparse
import hashlib
import json
import os
import random
import re
import shlex
import shutil
import subprocess
import tempfile
import time
import zlib
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from changes import Change
from documents import Document, Generator
from examples import Examples
from hearing import Hearing
from honesty import Admissions
from messages import read_messages
from oracle import Oracle
from programs import CACHE
from reference import Reference
from validators import FOR_XSD_10, FOR_XSD_11, FOR_XSLT_1, FOR_XSLT_2, Validators
from verdict import Verdict

HERE = Path(__file__).resolve().parent
GENERATOR_MODULES = (
    "patterns",
    "documents",
    "changes",
    "nodes",
    "values",
    "datatypes",
    "reference",
    "mending",
    "respellings",
)
GENERATOR = b"".join((HERE / f"{name}.py").read_bytes() for name in GENERATOR_MODULES)


def directive(name: str, schema: Path) -> list[str]:
    """The words after `name:` in the schema's first three lines, at the start of a comment or of a sentence in it."""
    head = "\n".join(schema.read_text(errors="replace").split("\n")[:3])
    found = re.search(rf"^(?:#|<!--|<\?judge)(?:.*\.)? *{name}:(.*?)(?:-->|\?>|$)", head, re.M)
    return found[1].split() if found else []


def has_option(flags: Sequence[str], option: str) -> bool:
    return any(flag.split("=")[0] == option for flag in flags)


def asks_for_xsd_11(flags: Sequence[str]) -> bool:
    return bool(re.search(r"--xsd-version[= ]1\.1", " ".join(flags)))


def rule_processors(rules: Path) -> list[str]:
    if not rules.exists():
        return []
    return FOR_XSLT_2 if b'queryBinding="xslt2"' in rules.read_bytes() else FOR_XSLT_1


def first_error(stderr: str, status: int) -> str:
    errors = [str(message) for message in read_messages(stderr) if message.severity == "error"]
    lines = stderr.splitlines() or [f"exit {status}"]
    return next(iter(errors + [line for line in lines if re.search("^[^{].*(error|panicked)", line)]), lines[0])


class Judge:
    def __init__(self, args: argparse.Namespace, job: int = 0) -> None:
        """`job` says which of the `--jobs` shares of the schemas is this one's."""
        self.args, self.job, self.oracle = args, job, Oracle()
        self.validators = Validators(cold=args.set in ("corpus", "file"))
        self.out = Path(args.out)
        self.out.mkdir(parents=True, exist_ok=True)
        self.skipped: set[str] = set()

    @cached_property
    def tool(self) -> list[str]:
        """With `--verify` if it has that flag."""
        tool = shlex.split(self.args.tool)
        if not shutil.which(tool[0]):
            raise SystemExit(f"there is no {tool[0]}: build it, or name the converter with --tool")
        can_verify = subprocess.run([*tool, "--verify", "--version"], capture_output=True).returncode == 0
        return tool + ["--verify"] * (can_verify and "--verify" not in tool + self.args.flags)

    def wants(self, name: str) -> bool:
        return (not self.args.names or name in self.args.names) and self.has_share(name)

    def has_share(self, name: str) -> bool:
        return bool(zlib.crc32(name.encode()) % self.args.jobs == self.job)

    def folder(self, name: str) -> Path:
        shutil.rmtree(self.out / name, ignore_errors=True)
        (self.out / name).mkdir(parents=True)
        return self.out / name

    def flags(self, own: Sequence[str]) -> list[str]:
        """A schema's own flags, and then those of the run that set other options."""
        flags, is_kept = list(own), True
        for flag in self.args.flags:
            if flag.startswith("-"):
                option = flag.split("=")[0]
                is_overruled = has_option(own, option) or (option == "--bundle" and has_option(own, "--overrides"))
                is_kept = not (flag.startswith("--") and is_overruled)
            flags += [flag] * is_kept
        return flags

    def convert(self, schema: Path, folder: Path, *own_flags: str) -> tuple[int, str]:
        """The converter's status, which is -1 after a crash, and its messages."""
        flags = self.flags(own_flags)
        command = self.tool + ["--message-format=json"] * self.args.honesty
        command += ["--examples", str(folder / "examples")] * (self.args.honesty and self.args.examples)
        command += [flag.replace("{}", str(folder / "out")) for flag in flags]
        try:
            run = subprocess.run(
                [*command, schema, folder / "out.xsd"], capture_output=True, text=True, errors="replace", timeout=60
            )
        except subprocess.TimeoutExpired:
            return -1, "no answer in 60 s"
        (folder / "stderr.txt").write_text(run.stderr)
        crashed = re.search(r"panicked at|Exception in thread|\"internal-error\"", run.stderr)
        return (-1 if crashed else run.returncode), run.stderr

    def documents(self, schema: Path, catalog: str, count: int) -> list[Document]:
        """Also leaves the schema loaded in Jing."""
        ok, simplified = self.oracle("load-rng", schema, catalog)
        if not ok:
            raise SystemExit(f"{schema}: Jing refuses it: {simplified}")
        if self.args.set == "random":  # the yardsticks would take most of the time
            return Generator(simplified, self.oracle, random.Random(self.args.seed)).documents(count)
        cached = CACHE / hashlib.sha256(GENERATOR + f"{self.args.seed} {count} {simplified}".encode()).hexdigest()
        if not cached.exists():
            generator = Generator(simplified, self.oracle, random.Random(self.args.seed))
            plain, ideal = Reference(generator, exact_order=False), Reference(generator, exact_order=True)
            made = [
                d if d.is_valid else d._replace(plain=plain.accepts(d.xml), ideal=ideal.accepts(d.xml))
                for d in generator.documents(count)
            ]
            with tempfile.NamedTemporaryFile("w", dir=CACHE, delete=False) as partial:
                json.dump(made, partial)
            Path(partial.name).replace(cached)
        stored = [Document(*fields) for fields in json.loads(cached.read_text())]
        return [document._replace(change=document.change and Change(*document.change)) for document in stored]

    def panel(self, names: list[str], by_default: int, only: Sequence[str] = ()) -> list[str]:
        """Those of some validators that the run asks for, or else the first few."""
        wanted = self.args.validators
        chosen = names if "all" in wanted else [name for name in names if name in wanted] or names[:by_default]
        return self.available(chosen, only)

    def available(self, names: list[str], only: Sequence[str]) -> list[str]:
        chosen = [name for name in names if not only or name in only]
        if "xerces_11" in chosen and not os.environ.get("XERCES11"):
            self.skipped.add("Xerces-J for XSD 1.1, since XERCES11 is not set")
            chosen.remove("xerces_11")
        return chosen

    def one(self, name: str, schema: Path, count: int, catalog: str = "", folder: Path | None = None) -> Verdict:
        documents = self.documents(schema, catalog, self.args.documents or count)
        flags = directive("flags", schema) + (["-C", catalog] if catalog else [])
        return self.judge(name, schema, documents, folder or self.folder(name), *flags)

    def judge(self, name: str, schema: Path, documents: list[Document], folder: Path, *own_flags: str) -> Verdict:
        """Jing has tried to load the schema."""
        verdict, started = Verdict(name), time.perf_counter()
        status, stderr = self.convert(schema, folder, *own_flags)
        verdict.seconds = time.perf_counter() - started
        if status:
            verdict.faults["refused"] = first_error(stderr, status)
            return verdict
        messages = read_messages(stderr)
        if not (folder / "out.sch").exists():  # rules that are only embedded do not run here, so their losses show
            messages = [message.uncovered() for message in messages]
        verdict.warnings = sorted({m.code for m in messages if m.severity == "warning" and not m.is_covered})
        verdict.size = sum(path.stat().st_size for path in folder.rglob("*.xsd"))
        jing = self.oracle if self.oracle.has_schema else None
        validators, only = (
            FOR_XSD_11 if asks_for_xsd_11(self.flags(own_flags)) else FOR_XSD_10,
            directive("only", schema),
        )
        examples = Examples(messages * self.args.examples, validators[:2], self.available(validators, only))
        admissions = Admissions(messages, jing) if self.args.honesty else None
        hearing = Hearing(self.validators, jing, folder, documents, examples, admissions, verdict)
        hearing.run(self.panel(validators, 2, only), self.panel(rule_processors(folder / "out.sch"), 1))
        return verdict
