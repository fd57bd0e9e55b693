"""The sets of schemas to judge."""

import json
import random
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from schemas import random_schema
from suite import suite
from trial import HERE, Judge
from verdict import Verdict


def corpus(judge: Judge) -> Iterator[Verdict]:
    root = Path(judge.args.dir).resolve()
    for name, entry in json.loads((root / "corpus.json").read_text()).items():
        if judge.wants(name):
            yield judge.one(
                name, root / entry["schema"], 600, str(root / entry["catalog"]) if "catalog" in entry else ""
            )


def files(judge: Judge) -> Iterator[Verdict]:
    for path in map(Path, judge.args.names):
        yield judge.one(path.stem, path.resolve(), 300)


def cases(judge: Judge) -> Iterator[Verdict]:
    for path in sorted(Path(judge.args.dir or HERE.parent / "cases/conversions").resolve().glob("*.rn[cg]")):
        if judge.wants(path.stem):
            verdict = judge.one(path.stem, path, 150)
            exact = re.search(r"exact in XSD (1\.[01])", path.read_text())
            if (
                exact
                and (exact[1] == "1.0" or judge.args.xsd11 or judge.args.schematron)
                and verdict.legal
                and (verdict.leaked or verdict.warned)
            ):
                verdict.faults["inexact"] = f"XSD {exact[1]} can say this exactly: no leak and no warning is expected"
            yield verdict


def random_schemas(judge: Judge) -> Iterator[Verdict]:
    for number in map(int, judge.args.names or range(judge.args.count)):
        rng, folder = random.Random(f"{judge.args.seed}/{number}"), judge.folder(str(number))
        while True:
            (folder / "lib.rnc").unlink(missing_ok=True)
            for name, text in random_schema(rng).items():
                (folder / name).write_text(text)
            ok, simplified = judge.oracle("load-rng", folder / "main.rnc", "")
            if ok and "<define" in simplified:
                break
        yield judge.one(str(number), folder / "main.rnc", 40, folder=folder)


SETS: dict[str, Callable[[Judge], Iterator[Verdict]]] = {
    "corpus": corpus,
    "cases": cases,
    "suite": suite,
    "random": random_schemas,
    "file": files,
}
