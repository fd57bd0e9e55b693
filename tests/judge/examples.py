"""Each warning about a loss has an example, on which Jing and the validators disagree as the warning says."""

from collections.abc import Iterator
from pathlib import Path

from excuses import Excuses, Rejection
from messages import Message
from oracle import Oracle

Fault = tuple[str, str]  # the kind, and what was seen


class Examples:
    """`witnesses` must confirm each example whose warning names no validators. `available` are all that can run."""

    def __init__(self, messages: list[Message], witnesses: list[str], available: list[str]) -> None:
        self.losses = [message for message in messages if message.is_loss]
        self.shown = [(loss, loss.example) for loss in self.losses if loss.example]
        self.paths = [path for _, path in self.shown]
        self.texts = [path.read_text(encoding="utf-8") for path in self.paths]
        self.witnesses = witnesses
        named = {name for loss, _ in self.shown for name in loss.shows_in}
        self.panel = [name for name in available if self.shown and (name in witnesses or name in named)]

    def omissions(self) -> Iterator[Fault]:
        for loss in self.losses:
            if not loss.example and not loss.blames_budget:
                yield "no example", str(loss)
            if not loss.elements and not loss.is_about_rejection:
                yield "no elements", str(loss)

    def faults_in_jing(self, jing: Oracle) -> Iterator[Fault]:
        for (loss, path), is_valid in zip(self.shown, jing.label(self.texts), strict=True):
            if is_valid != loss.is_about_rejection:
                yield false_example(path, f"the RELAX NG schema {'allows' if is_valid else 'rejects'} it")

    def faults_in(self, validator: str, found: list[list[str]], excuses: Excuses) -> Iterator[Fault]:
        """`found` has the validator's errors for each example."""
        rejected: list[tuple[Path, Rejection]] = []
        for (loss, path), xml, errors in zip(self.shown, self.texts, found, strict=True):
            shows = bool(errors) == loss.is_about_rejection
            if validator not in (loss.shows_in or self.witnesses):
                if shows and validator in self.witnesses:
                    yield false_example(path, f"the loss shows in {validator} too, which the warning leaves out")
            elif not shows and errors:
                rejected.append((path, Rejection(xml, errors)))
            elif not shows:
                yield false_example(path, f"{validator} accepts it")
        unexcused = excuses.unexcused(validator, [rejection for _, rejection in rejected])
        for (path, _), error in zip(rejected, unexcused, strict=True):
            if error:
                yield false_example(path, f"{validator} rejects it: {error}")

    def faults_in_rules(self, processor: str, found: list[list[str]]) -> Iterator[Fault]:
        for (loss, path), errors in zip(self.shown, found, strict=True):
            if loss.is_covered and not loss.is_about_rejection and not errors:
                yield false_example(path, f"the rules are said to cover it, and {processor} accepts it")


def false_example(path: Path, reason: str) -> Fault:
    return "false example", f"{path}: {reason}"
