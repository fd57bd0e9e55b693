"""The outside validators: Jing for RELAX NG; Xerces, libxml2 and xmlschema for XSD."""

import base64
import re
import subprocess
import warnings
from collections.abc import Callable
from pathlib import Path

import xmlschema

JARS = ":".join(f"/usr/share/java/{name}.jar" for name in ("jing", "xercesImpl", "xml-resolver"))

Check = Callable[[str], str]  # from a document to its first validity error, or ''


class Oracle:
    """One JVM for a whole run. Each call returns (ok, text): the result, or the errors."""

    def __init__(self) -> None:
        command = ["java", "-Xss256m", "-Xmx6g", "-cp", JARS, str(Path(__file__).with_name("Oracle.java"))]
        self.jvm = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __call__(self, *fields: object) -> tuple[bool, str]:
        assert self.jvm.stdin and self.jvm.stdout
        self.jvm.stdin.write(b" ".join(base64.b64encode(str(f).encode()) for f in fields) + b"\n")
        self.jvm.stdin.flush()
        reply = self.jvm.stdout.readline()
        if not reply:
            raise SystemExit("the Java validators did not start: run tests/judge/setup")
        return reply[:1] == b"+", base64.b64decode(reply[1:]).decode()


def load_xerces(oracle: Oracle, xsd: Path) -> tuple[list[str], Check]:
    """The errors in the schema, and how to check a document if there are none."""
    ok, text = oracle("load-xsd", xsd)
    return ([] if ok else text.splitlines()), lambda document: oracle("check-xsd", document)[1].split("\n")[0]


def load_xsd11(xsd: Path) -> tuple[list[str], Check]:
    """The same for XSD 1.1, which Debian's Xerces does not implement."""

    def check(document: str) -> str:
        reasons = (str(error.reason) for error in schema.iter_errors(document))
        return next((r for r in reasons if not re.search(r"IDREF|xs:ID", r)), "")

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            schema = xmlschema.XMLSchema11(str(xsd))
    except Exception as error:
        return [str(error).split("\n")[0]], check
    return [], check


def libxml2_error(xsd: Path, seconds: int = 60) -> str:
    """Why xmllint cannot compile the schema, or ''."""
    command = ["xmllint", "--noout", "--nonet", "--schema", str(xsd), "-"]
    try:
        run = subprocess.run(
            command, input="<probe/>", capture_output=True, text=True, errors="replace", timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return f"xmllint did not compile it in {seconds} s"
    if run.returncode in (0, 3):
        return ""
    return next((line for line in run.stderr.splitlines() if "error" in line), f"xmllint exit {run.returncode}")
