"""The validators that people run, at their default settings unless their line below says otherwise.

Each but xmllint is a process that stays. A request is a line of paths with tabs between them: the schema, then the
documents. The reply is a line with the schema's errors; or a line with the CPU time for loading it in milliseconds,
and then for each document a line of errors with tabs between them. If the word `defaults` stands before the schema,
those lines hold the attributes that the validator adds, as defaults.py describes.
"""

import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import programs

PATIENCE = 300  # seconds for a schema and all its documents
XERCES = "org.apache.xerces.jaxp.validation"
FULL_CHECKING = "http://apache.org/xml/features/validation/schema-full-checking"

# The first of each list measures the leak.
FOR_XSD_10 = ["xerces", "xmllint", "jdk", "lxml", "dotnet", "xerces_c"]
FOR_XSD_11 = ["xmlschema", "xerces_11"]
FOR_XSLT_2 = ["jing_rules", "saxon_rules"]
FOR_XSLT_1 = ["lxml_rules"]
NAMES = FOR_XSD_10 + FOR_XSD_11 + FOR_XSLT_2 + FOR_XSLT_1


@dataclass
class Result:
    refusal: str = ""  # why the schema does not load
    seconds: float = 0  # to load it
    errors: list[list[str]] = field(default_factory=list)  # for each document


def commands(jvm: list[str]) -> dict[str, Callable[[], list[str]]]:
    def python(name: str) -> Callable[[], list[str]]:
        return lambda: [sys.executable, "-B", "-X", "utf8", str(programs.RUNNERS / "python_runner.py"), name]

    def jaxp(class_path: str, *arguments: str) -> list[str]:
        return programs.java("Jaxp", class_path, *jvm) + list(arguments)

    return {
        "xerces": lambda: jaxp(programs.jars("xercesImpl"), f"{XERCES}.XMLSchemaFactory", FULL_CHECKING),
        "jdk": lambda: jaxp("", "jdk"),
        "xerces_11": lambda: jaxp(os.environ["XERCES11"], f"{XERCES}.XMLSchema11Factory"),
        "jing_rules": lambda: programs.java("JingRules", programs.jars("jing", "Saxon-HE"), *jvm),
        "dotnet": lambda: programs.mono("Dotnet"),
        "xerces_c": lambda: programs.native("xerces", "xerces-c"),
        **{name: python(name) for name in ("lxml", "xmlschema", "saxon_rules", "lxml_rules")},
    }


class Validators:
    """Starts each when it is first needed. With `cold`, each schema gets new processes, as a user's would."""

    def __init__(self, cold: bool) -> None:
        self.cold, self.commands = cold, commands([] if cold else programs.THRIFTY_JVM)
        self.running: dict[str, subprocess.Popen[bytes]] = {}

    def run(self, name: str, schema: Path, documents: list[Path], request: str = "") -> Result:
        if name == "xmllint":
            return xmllint(schema, documents)
        if name not in self.running:
            self.running[name] = subprocess.Popen(
                self.commands[name](), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
        process = self.running[name]
        watchdog = threading.Timer(PATIENCE, process.kill)
        watchdog.daemon = True
        watchdog.start()
        result = ask(process, f"{request}\t{schema}" if request else str(schema), documents)
        is_late = watchdog.finished.is_set()
        watchdog.cancel()
        if self.cold or not result:
            process.kill()
            self.running.pop(name).wait()
        return result or Result(f"no answer in {PATIENCE} s" if is_late else "it crashed")


def ask(process: subprocess.Popen[bytes], head: str, documents: list[Path]) -> Result | None:
    """None if the process ends before it has answered."""
    assert process.stdin and process.stdout
    process.stdin.write("\t".join(map(str, [head, *documents])).encode() + b"\n")
    process.stdin.flush()
    first = process.stdout.readline().decode(errors="replace").strip()
    if not first.isdigit():
        return Result(first.split("\t")[0]) if first else None
    lines = [process.stdout.readline().decode(errors="replace") for _ in documents]
    if not all(lines):
        return None
    return Result("", int(first) / 1000, [line[:-1].split("\t") if line[:-1] else [] for line in lines])


def xmllint(schema: Path, documents: list[Path]) -> Result:
    # It wants at least one document, and says how long the schema took only with --timing.
    command: list[str | Path] = ["xmllint", "--noout", "--nonet", "--timing", "--schema", schema, "-", *documents]
    try:
        run = subprocess.run(command, input=b"<probe/>", capture_output=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return Result(f"no answer in {PATIENCE} s")
    lines = run.stderr.decode(errors="replace").split("\n")
    loaded = re.search(r"Compiling the schemas took (\d+) ms", "\n".join(lines))
    if not loaded or run.returncode == 5 or run.returncode < 0:
        return Result(next((line for line in lines if "error" in line), f"it ended with status {run.returncode}"))
    messages: dict[str, list[str]] = {}
    for path, message in re.findall(r"(?ms)^([^\n]*?):\d+: [^\n]*?Schemas validity error : (.*?\.)$", "\n".join(lines)):
        messages.setdefault(path, []).append(message.replace("\n", " "))
    valid = {line.removesuffix(" validates") for line in lines}
    errors = [[] if path in valid else messages.get(path, ["it stopped"]) for path in map(str, documents)]
    return Result("", int(loaded[1]) / 1000, errors)
