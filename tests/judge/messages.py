"""The converter's messages, as `--message-format=json` prints them."""

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path

COVERED = "the Schematron rules cover this"
LOSS_CODES = re.compile(
    "attribute-choice|attribute-or-content|mixed-content|interleave|ambiguous-content|flattened-content"
    "|merged-elements|wildcard-.*|xml-attribute|data-except|list-items|wider-datatype|xsi-nil|xsi-type"
)
# What a note calls each validator, and the names that the judge has for it.
VALIDATORS = {
    "Xerces-J": ("xerces", "xerces_11"),
    "Xerces-C": ("xerces_c",),
    "JDK": ("jdk",),
    "libxml2": ("xmllint",),
    ".NET": ("dotnet",),
    "xmlschema": ("xmlschema",),
}


@dataclass(frozen=True)
class Message:
    severity: str
    code: str
    headline: str
    notes: tuple[str, ...] = ()
    elements: frozenset[str] = frozenset()  # those that a loss loosens: `{uri}local`, `local` or `*`
    fragment: str = ""  # of the example
    example: Path | None = None

    def __str__(self) -> str:
        return f"{self.severity}[{self.code}]: {self.headline}"

    @property
    def is_loss(self) -> bool:
        return self.severity == "warning" and bool(self.elements or LOSS_CODES.fullmatch(self.code))

    @property
    def is_covered(self) -> bool:
        return COVERED in self.notes

    def uncovered(self) -> "Message":
        return replace(self, notes=tuple(note for note in self.notes if note != COVERED))

    @property
    def is_about_rejection(self) -> bool:
        """Whether the XSD rejects valid documents here. After any other loss it accepts invalid ones."""
        return self.headline.startswith("the XSD rejects")

    @property
    def blames_budget(self) -> bool:
        return any("budget" in note for note in self.notes)

    @property
    def shows_in(self) -> set[str]:
        """The validators that a note such as "only Xerces-J and the JDK accept this" names."""
        clauses = (clause for note in self.notes for clause in re.split("[:;]", note))
        claims = " ".join(clause for clause in clauses if re.search(r"\bonly\b|\bshows in\b", clause))
        return {name for spelling, names in VALIDATORS.items() if spelling in claims for name in names}


def read_message(line: str) -> Message:
    fields = json.loads(line)
    example = fields["example"] or {"fragment": "", "file": None}
    return Message(
        fields["severity"],
        fields["code"],
        fields["message"],
        tuple(fields["notes"]),
        frozenset(fields.get("elements", ())),
        example["fragment"],
        Path(example["file"]) if example["file"] else None,
    )


def read_messages(stderr: str) -> list[Message]:
    """Lines end only at a line feed, since a message can quote a value with U+2028 in it."""
    return [read_message(line) for line in stderr.split("\n") if line.startswith("{")]
