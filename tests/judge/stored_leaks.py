"""The leak of each corpus schema as it was last accepted. It may shrink, but not grow."""

import argparse
import json
from fractions import Fraction
from pathlib import Path

from verdict import Verdict

STORE = Path(__file__).resolve().parent / "corpus_leaks.json"


class StoredLeaks:
    """The figures for the settings of one run, each as "leaked/near misses"."""

    def __init__(self, args: argparse.Namespace, store: Path = STORE) -> None:
        documents = [f"--documents {args.documents}"] * bool(args.documents)
        self.settings, self.path = " ".join([*args.flags, *documents, f"--seed {args.seed}"]), store
        self.figures: dict[str, dict[str, str]] = json.loads(store.read_text()) if store.exists() else {}

    def key(self, verdict: Verdict) -> str:
        return f"{self.settings}, in {verdict.measured_by}"

    def check(self, verdict: Verdict, skipped: set[str]) -> None:
        if not verdict.invalid:
            return
        stored = self.figures.get(self.key(verdict), {}).get(verdict.name)
        if not stored:
            skipped.add(f"the growth of the leaks that are not stored for {self.key(verdict)}")
        elif Fraction(verdict.leaked, verdict.invalid) > Fraction(stored):
            verdict.faults["leakier"] = f"{verdict.leaked}/{verdict.invalid} near misses leak, and {stored} did"

    def store(self, verdict: Verdict) -> None:
        if verdict.invalid:
            self.figures.setdefault(self.key(verdict), {})[verdict.name] = f"{verdict.leaked}/{verdict.invalid}"
            self.path.write_text(json.dumps(self.figures, indent=2, sort_keys=True) + "\n")
