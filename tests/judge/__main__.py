"""Judge a RELAX NG to XSD converter with validators that share no code with it. See README.md."""

import argparse
import json
import shlex
import sys
import tempfile
from collections import Counter
from pathlib import Path

from generators import GENERATORS
from jobs import verdicts_of
from sets import SETS, write_random_schemas
from stored_leaks import StoredLeaks
from trial import Judge
from validators import NAMES
from verdict import Verdict, leaks


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="judge", description=__doc__)
    add = parser.add_argument
    add("set", choices=list(SETS))
    add("names", nargs="*", help="only these (for `file`: the schemas to judge)")
    add("--dir", help="the folder of the corpus or the suites, or another folder of cases")
    add("--tool", default="target/release/rng2xsd", help="the converter; IN and OUT are appended")
    add("--flags", type=shlex.split, default=[], help="for the converter, as --flags='...'; {} is OUT without .xsd")
    add("--validators", help=f"all, or some of {','.join(NAMES)}")
    add("--generators", default=",".join(GENERATORS), help="for `generate`; the default is %(default)s")
    add("--strict", default="--strict", help="flag given for the suite's incorrect schemas")
    add("--xsd11", action="store_true", help="ask for XSD 1.1")
    add("--schematron", action="store_true", help="ask for Schematron too, and validate with both")
    add("--honesty", action=argparse.BooleanOptionalAction, help="check the warnings (default for rng2xsd)")
    add("--examples", action=argparse.BooleanOptionalAction, help="check their examples too (default with --honesty)")
    add("--store-leaks", action="store_true", help="for `corpus`: rewrite the stored leaks, which may not grow")
    add("--jobs", type=int, default=1, help="how many processes share the schemas")
    add("--seed", type=int, default=1)
    add("--count", type=int, default=200, help="how many random schemas")
    add("--random-flags", action=argparse.BooleanOptionalAction, help="vary the outputs too (default for rng2xsd)")
    add("--reduce", action="store_true", help="shrink each random schema that fails")
    add("--write-only", action="store_true", help="write the random schemas into --out, and judge nothing")
    add("--documents", type=int, help="valid documents a schema; each gets up to five near misses")
    add("--out", help="where outputs and offending documents go")
    add("--json", help="also write the verdicts to this file")
    args = parser.parse_intermixed_args()
    if args.set in ("corpus", "suite") and not args.dir:
        parser.error(f"`{args.set}` needs --dir: its schemas are not part of this project")
    if args.write_only and (args.set != "random" or not args.out):
        parser.error("--write-only needs the set `random` and --out")
    if args.store_leaks and args.set != "corpus":
        parser.error("--store-leaks needs the set `corpus`")
    if args.jobs < 1 or args.jobs > 1 and args.write_only:
        parser.error("--jobs is at least 1, and just 1 with --write-only")
    args.validators = (args.validators or ("all" if args.set == "faults" else "")).replace(",", " ").split()
    if unknown := set(args.validators) - {"all", *NAMES}:
        parser.error(f"there is no validator {unknown.pop()}")
    args.generators = args.generators.split(",")
    if unknown := set(args.generators) - set(GENERATORS):
        parser.error(f"there is no generator {unknown.pop()}")
    args.flags += ["--xsd-version=1.1"] * args.xsd11 + ["--schematron={}.sch"] * args.schematron
    if args.honesty is None:
        args.honesty = "rng2xsd" in args.tool
    args.examples = args.honesty and args.examples is not False
    if args.random_flags is None:
        args.random_flags = "rng2xsd" in args.tool
    args.out = Path(args.out or tempfile.mkdtemp(prefix="judge-")).resolve()
    return args


def print_verdict(verdict: Verdict, out: Path) -> None:
    figures = f"rejects {verdict.rejected}/{verdict.valid} valid, {leaks([verdict])} of {verdict.invalid}"
    figures = f"{figures}, {verdict.size // 1024} KiB" if verdict.legal else ""
    print(f"{verdict.name:20} {'FAIL' if verdict.faults else 'ok  '} {figures}")
    if verdict.load_seconds and not verdict.faults or max(verdict.load_seconds.values(), default=0) > 1:
        print("    loads in " + ", ".join(f"{name} {seconds:.1f} s" for name, seconds in verdict.load_seconds.items()))
    for kind, example in verdict.faults.items():
        print(f"    {kind}: {example.replace(f'{out}/', '')[:240]}")
    sys.stdout.flush()


def print_summary(verdicts: list[Verdict]) -> None:
    legal = [verdict for verdict in verdicts if verdict.legal]
    kinds = Counter(kind for verdict in verdicts for kind in verdict.faults)
    passed = sum(not verdict.faults for verdict in verdicts)
    exact = sum(not verdict.warnings and not verdict.faults for verdict in legal)
    if examples := sum(verdict.examples for verdict in verdicts):
        print(f"example documents checked: {examples}")
    if unshown := {verdict.name: verdict.over_budget for verdict in verdicts if verdict.over_budget}:
        print(f"no example within the budget: {sum(unshown.values())} warnings ({' '.join(list(unshown)[:12])})")
    if unproven := [verdict.name for verdict in legal if verdict.warnings and not verdict.leaked]:
        print(f"warned, though no near miss leaked: {len(unproven)} ({' '.join(unproven[:12])})")
    for name in dict.fromkeys(name for verdict in verdicts for name in verdict.load_seconds):
        times = [(verdict.load_seconds[name], verdict.name) for verdict in verdicts if name in verdict.load_seconds]
        print(f"{name} loads {len(times)}, the slowest in {max(times)[0]:.2f} s ({max(times)[1]})")
    if rules_size := sum(verdict.rules_size for verdict in verdicts):
        print(f"Schematron rules: {rules_size // 1024} KiB")
    for name, count in Counter(name for verdict in verdicts for name in verdict.excused).items():
        print(f"excused in {count}: {name}")
    faults = "".join(f"{count} {kind}, " for kind, count in kinds.items())
    figures = f"{exact} exact; mean over {len(legal)} legal: {leaks(legal)}" if legal else ""
    print(f"{passed}/{len(verdicts)} pass; {faults}{figures}".rstrip(";, "))


def main() -> int:
    sys.setrecursionlimit(20_000)  # the yardsticks recurse once for each item of a sequence
    args = parse_arguments()
    if args.write_only:
        write_random_schemas(Judge(args))
        return 0
    verdicts, skipped = [], set[str]()
    stored_leaks = StoredLeaks(args) if args.set == "corpus" and args.honesty else None
    for verdict in verdicts_of(args, skipped):
        verdicts.append(verdict)
        if stored_leaks and args.store_leaks:
            stored_leaks.store(verdict)
        elif stored_leaks:
            stored_leaks.check(verdict, skipped)
        if verdict.faults or args.set in ("corpus", "file"):
            print_verdict(verdict, args.out)
    if args.json:
        Path(args.json).write_text(json.dumps([vars(verdict) for verdict in verdicts], indent=1))
    print(f"outputs and offending documents: {args.out}")
    for what in sorted(skipped):
        print(f"skipped: {what}")
    print_summary(verdicts)
    return 0 if verdicts and not any(verdict.faults for verdict in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
