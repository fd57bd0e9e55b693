"""Judge a RELAX NG to XSD converter with validators that share no code with it. See README.md."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

from sets import SETS
from trial import Judge
from verdict import Verdict, leaks


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="judge", description=__doc__)
    add = parser.add_argument
    add("set", choices=list(SETS))
    add("names", nargs="*", help="only these (for `file`: the schemas to judge)")
    add("--dir", help="the folder of the corpus or the suites, or another folder of cases")
    add("--tool", default="target/release/rng2xsd", help="converter, with any flags; IN and OUT are appended")
    add("--strict", default="--strict", help="flag given for the suite's incorrect schemas")
    add("--xsd11", action="store_true", help="ask for XSD 1.1 and validate with xmlschema")
    add("--schematron", action="store_true", help="ask for Schematron too, and validate with both")
    add("--examples", action=argparse.BooleanOptionalAction, help="check the warnings' examples (default for rng2xsd)")
    add("--seed", type=int, default=1)
    add("--count", type=int, default=200, help="how many random schemas")
    add("--documents", type=int, help="valid documents a schema; each gets up to five near misses")
    add("--out", help="where outputs and offending documents go")
    add("--json", help="also write the verdicts to this file")
    args = parser.parse_intermixed_args()
    if args.set in ("corpus", "suite") and not args.dir:
        parser.error(f"`{args.set}` needs --dir: its schemas are not part of this project")
    if args.examples is None:
        args.examples = "rng2xsd" in args.tool
    return args


def print_verdict(verdict: Verdict, out: Path) -> None:
    figures = f"rejects {verdict.rejected}/{verdict.valid} valid, {leaks([verdict])} of {verdict.invalid}"
    figures = f"{figures}, {verdict.size // 1024} KiB" if verdict.legal else ""
    print(f"{verdict.name:20} {'FAIL' if verdict.faults else 'ok  '} {figures}")
    for kind, example in verdict.faults.items():
        print(f"    {kind}: {example.replace(f'{out}/', '')[:240]}")
    sys.stdout.flush()


def print_summary(verdicts: list[Verdict]) -> None:
    legal = [verdict for verdict in verdicts if verdict.legal]
    kinds = Counter(kind for verdict in verdicts for kind in verdict.faults)
    passed = sum(not verdict.faults for verdict in verdicts)
    exact = sum(not verdict.warned and not verdict.faults for verdict in legal)
    if examples := sum(verdict.examples for verdict in verdicts):
        print(f"example documents checked: {examples}")
    if unproven := [verdict.name for verdict in legal if verdict.warned and not verdict.leaked]:
        print(f"warned, though no near miss leaked: {len(unproven)} ({' '.join(unproven[:12])})")
    faults = "".join(f"{count} {kind}, " for kind, count in kinds.items())
    print(f"{passed}/{len(verdicts)} pass; {faults}{exact} exact; mean over {len(legal)} legal: {leaks(legal)}")


def main() -> int:
    sys.setrecursionlimit(20_000)  # the yardsticks recurse once for each item of a sequence
    args = parse_arguments()
    judge, verdicts = Judge(args), []
    for verdict in SETS[args.set](judge):
        verdicts.append(verdict)
        if verdict.faults or args.set in ("corpus", "file"):
            print_verdict(verdict, judge.out)
    if args.json:
        Path(args.json).write_text(json.dumps([vars(verdict) for verdict in verdicts], indent=1))
    print(f"outputs and offending documents: {judge.out}")
    print_summary(verdicts)
    return 0 if verdicts and not any(verdict.faults for verdict in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
