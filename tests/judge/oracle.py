"""Jing, which says what a RELAX NG schema allows."""

import base64
import subprocess

import programs


class Oracle:
    """One JVM for a whole run. Each call returns (ok, text): the result, or the errors."""

    def __init__(self) -> None:
        class_path = programs.jars("jing", "xercesImpl", "xml-resolver")
        command = programs.java("Oracle", class_path, "-Xss256m", "-Xmx6g", *programs.THRIFTY_JVM)
        self.jvm = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.checked_values: dict[tuple[str, ...], bool] = {}
        self.has_schema = False  # whether it took the schema that it was given last

    def __call__(self, *fields: object) -> tuple[bool, str]:
        assert self.jvm.stdin and self.jvm.stdout
        self.jvm.stdin.write(b" ".join(base64.b64encode(str(f).encode()) for f in fields) + b"\n")
        self.jvm.stdin.flush()
        reply = self.jvm.stdout.readline()
        if not reply:
            raise SystemExit("Jing did not start: run tests/judge/setup")
        if fields[0] == "load-rng":
            self.has_schema = reply[:1] == b"+"
        return reply[:1] == b"+", base64.b64decode(reply[1:]).decode()

    def label(self, documents: list[str]) -> list[bool]:
        """Whether the schema that was loaded last allows each document."""
        ok, labels = self("label", *documents) if documents else (True, "")
        if not ok:
            raise SystemExit(f"Jing stopped on a document: {labels}")
        return [label == "+" for label in labels]

    def is_value(self, kind: str, value: str, params: tuple[tuple[str, str], ...] = ()) -> bool:
        """Whether Jing allows the value under the parameters, and Xerces under the built-in type."""
        fields = (kind, value, *(part for param in params for part in param))
        if fields not in self.checked_values:
            self.checked_values[fields] = self("check-value", *fields)[0]
        return self.checked_values[fields]
