"""Runs code generators on an XSD, compiles what they write, and sends documents through that code."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from copies import invalid_copies, is_whole
from oracle import Oracle
from programs import RUNNERS, THRIFTY_JVM, jars, java, mono
from trial import Judge, directive, first_error, has_option
from verdict import Verdict

FLAGS = ["--profile=codegen", "--jaxb-bindings={}.xjb", "--jaxb-version=2"]
JAXB = jars("jaxb-api", "jaxb-runtime", "javax.activation")
MOST_DOCUMENTS = 100
TIMEOUT = 600
KEEP_VALIDITY = ("xjc", "xsdata")  # the generators whose copies Jing checks
ENVIRONMENT = os.environ | {
    "JAVA_TOOL_OPTIONS": " ".join(THRIFTY_JVM),
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",  # xsdata calls ruff
}


class NoCodeError(Exception):
    """A generator, a compiler or a runner has failed."""


def run(folder: Path, *command: str | Path) -> None:
    try:
        done = subprocess.run(
            command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, errors="replace", timeout=TIMEOUT
        )
    except subprocess.TimeoutExpired as error:
        raise NoCodeError(f"{command[0]} gave no answer in {TIMEOUT} s") from error
    except FileNotFoundError as error:
        raise SystemExit(f"there is no {command[0]}: run tests/judge/setup") from error
    output = done.stdout + done.stderr
    with (folder / "log.txt").open("a") as log:
        log.write(output)
    if done.returncode:
        lines = output.splitlines() or ["no message"]
        raise NoCodeError(next((line for line in lines if re.search("error|exception", line, re.I)), lines[-1]))


def xjc(xsd: Path, documents: list[Path], folder: Path) -> None:
    run(folder, "xjc", "-quiet", "-encoding", "UTF-8", "-d", folder, "-b", xsd.with_suffix(".xjb"), xsd)
    packages = ":".join(".".join(path.parent.relative_to(folder).parts) for path in folder.rglob("ObjectFactory.java"))
    run(folder, "javac", "-nowarn", "-proc:none", "-encoding", "UTF-8", "-cp", JAXB, *folder.rglob("*.java"))
    *command, class_path, main = java("Jaxb", JAXB)
    run(folder, *command, f"{class_path}:{folder}", main, packages, folder, *documents)


def xsdata(xsd: Path, documents: list[Path], folder: Path, *options: str) -> None:
    run(folder, "xsdata", "generate", xsd, "--package", "model", "--structure-style", "single-package", *options)
    run(folder, sys.executable, RUNNERS / "xsdata_runner.py", folder, *documents)


def xsd_exe(xsd: Path, documents: list[Path], folder: Path) -> None:
    """It looks for includes in the working folder, and wants every imported file named."""
    texts = "".join(Path(shutil.copy(path, folder)).read_text() for path in xsd.parent.glob("*.xsd"))
    imported = sorted(set(re.findall(r'<xs:import [^>]*schemaLocation="([^"]+)"', texts)) - {xsd.name})
    run(folder, "xsd", *(folder / name for name in [*imported, xsd.name]), "/classes")
    sources = [path for path in folder.glob("*.cs") if path.stat().st_size]
    if not sources:
        raise NoCodeError("no code was written")
    run(folder, "mcs", "-t:library", "-r:System.Xml", "-out:model.dll", *sources)
    run(folder, *mono("Serializer"), folder / "model.dll", folder, *documents)


GENERATORS: dict[str, Callable[[Path, list[Path], Path], None]] = {"xjc": xjc, "xsdata": xsdata, "xsd_exe": xsd_exe}


def faults_of(name: str, xsd: Path, documents: list[Path]) -> dict[str, str]:
    """One document in twenty may be lost, since each library has values that it cannot read."""
    (folder := xsd.parent / name).mkdir()
    try:
        GENERATORS[name](xsd, documents, folder)
    except NoCodeError as error:
        return {f"no code from {name}": str(error)}
    lost = [path.name for path in documents if not is_whole(path, folder)]
    if len(lost) > len(documents) // 20:
        return {f"lossy in {name}": f"{len(lost)} of {len(documents)} documents lose elements, such as {lost[0]}"}
    return {}


def validity_faults(jing: Oracle, name: str, xsd: Path, documents: list[Path]) -> dict[str, str]:
    """xsdata keeps the order of different children only with `--compound-fields`, so it gets a second try with that."""
    folder = xsd.parent / name
    invalid = invalid_copies(jing, name, documents, folder)
    if invalid and name == "xsdata":
        (ordered := xsd.parent / "xsdata-compound").mkdir()
        try:
            xsdata(xsd, list(invalid), ordered, "--compound-fields")
        except NoCodeError as error:
            return {"no code from xsdata": f"with --compound-fields: {error}"}
        left = invalid_copies(jing, name, list(invalid), ordered)
        invalid = {path: error for path, error in invalid.items() if path in left or not is_whole(path, ordered)}
    if not invalid:
        return {}
    path, first = next(iter(invalid.items()))
    return {f"invalid from {name}": f"{len(invalid)} of {len(documents)}, such as {folder / path.name}: {first}"}


def generate(judge: Judge, name: str, schema: Path, catalog: str = "") -> Verdict:
    verdict, folder = Verdict(name), judge.folder(name)
    own = [flag for flag in directive("flags", schema) if not has_option(FLAGS, flag.split("=")[0])]
    status, stderr = judge.convert(schema, folder, *FLAGS, *own, *["-C", catalog] * bool(catalog))
    if status:
        verdict.faults["refused"] = first_error(stderr, status)
        return verdict
    made = judge.documents(schema, catalog, judge.args.documents or 60)
    texts = [document.xml for document in made if document.is_valid][:MOST_DOCUMENTS]
    documents = [folder / f"valid-{index}.xml" for index in range(len(texts))]
    for path, text in zip(documents, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for faults in pool.map(lambda one: faults_of(one, folder / "out.xsd", documents), judge.args.generators):
            verdict.faults |= faults
    for one in judge.args.generators:
        if one in KEEP_VALIDITY:
            verdict.faults |= validity_faults(judge.oracle, one, folder / "out.xsd", documents)
    return verdict
