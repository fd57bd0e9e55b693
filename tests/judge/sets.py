"""The sets of schemas to judge."""

import json
import random
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from documents import Document
from generators import generate
from readme import readme
from reduce import reduce
from schemas import RandomSchema, is_usable, random_schema
from suite import suite
from trial import HERE, Judge, asks_for_xsd_11, directive, has_option
from verdict import Verdict

CASES = HERE.parent / "cases"


def schemas_in(judge: Judge, root: Path) -> Iterator[tuple[str, Path, str]]:
    """The name, entry file and catalog of each wanted schema of a corpus."""
    manifest = root / "corpus.json" if (root / "corpus.json").exists() else HERE / "corpus.json"
    for name, entry in json.loads(manifest.read_text()).items():
        if judge.wants(name):
            yield name, root / entry["schema"], str(root / entry["catalog"]) if "catalog" in entry else ""


def corpus(judge: Judge) -> Iterator[Verdict]:
    for name, schema, catalog in schemas_in(judge, Path(judge.args.dir).resolve()):
        yield judge.one(name, schema, 600, catalog)


def generated_code(judge: Judge) -> Iterator[Verdict]:
    """A folder with schemas at its top holds cases, and any other is a corpus."""
    root = Path(judge.args.dir or CASES / "generators").resolve()
    paths = sorted(root.glob("*.rn[cg]"))
    as_cases = [(path.stem, path, "") for path in paths if judge.wants(path.stem)]
    for name, schema, catalog in as_cases if paths else schemas_in(judge, root):
        yield generate(judge, name, schema, catalog)


def files(judge: Judge) -> Iterator[Verdict]:
    for path in map(Path, filter(judge.has_share, judge.args.names)):
        yield judge.one(path.stem, path.resolve(), 300)


def given_documents(schema: Path) -> list[Document]:
    """NAME.valid*.xml and NAME.invalid*.xml, beside the schema or in the subfolder `documents`."""
    return [
        Document(path.read_text(encoding="utf-8"), kind == "valid", respects_ids=True)
        for kind in ("valid", "invalid")
        for folder in (schema.parent, schema.parent / "documents")
        for path in sorted(folder.glob(f"{schema.stem}.{kind}*.xml"))
    ]


def only_flattens(judge: Judge, verdict: Verdict) -> bool:
    """Whether the run asks for the profile, and every warning is about what that gives up on purpose."""
    return has_option(judge.args.flags, "--profile") and verdict.warnings == ["flattened-content"]


def judge_case(judge: Judge, name: str, path: Path, documents: list[Document]) -> Verdict:
    own_flags = directive("flags", path)
    verdict = judge.judge(name, path, documents, judge.folder(name), *own_flags)
    flags = judge.flags(own_flags)
    exact = re.search(r"exact in XSD (1\.[01])|^# exact$", path.read_text(errors="replace"), re.M)
    has_tests = asks_for_xsd_11(flags) or has_option(flags, "--schematron") and "xslt1" not in " ".join(flags)
    if exact and (exact[1] != "1.1" or has_tests) and verdict.warnings and not only_flattens(judge, verdict):
        verdict.faults["inexact"] = "this can be said exactly: no warning is expected"
    return verdict


def cases(judge: Judge) -> Iterator[Verdict]:
    for path in sorted(Path(judge.args.dir or CASES / "conversions").resolve().glob("*.rn[cg]")):
        if judge.wants(path.stem):
            documents = given_documents(path)
            if not documents or judge.oracle("load-rng", path, "")[0]:
                documents += judge.documents(path, "", judge.args.documents or 150)
            yield judge_case(judge, path.stem, path, documents)


def faults(judge: Judge) -> Iterator[Verdict]:
    paths = Path(judge.args.dir).resolve().glob("*.rn[cg]") if judge.args.dir else CASES.glob("*/*.rn[cg]")
    for path in sorted(paths):
        name = f"{path.parent.name}/{path.stem}"
        is_wanted = judge.wants(name if name in judge.args.names else path.stem)
        if is_wanted and (documents := given_documents(path)):
            judge.oracle("load-rng", path, "")
            yield judge_case(judge, name, path, documents)


def draw(judge: Judge, number: int) -> RandomSchema:
    """Its flags give way to those of the run."""
    schema = random_schema(random.Random(f"{judge.args.seed}/{number}"), judge.oracle, judge.folder(str(number)))
    given = [flag.split("=")[0] for flag in judge.args.flags]
    if {"--xsd-version", "--schematron"} & set(given):
        given += ["--xsd-version", "--schematron", "--schematron-binding"]
    if {"--bundle", "--overrides"} & set(given):
        given += ["--bundle", "--overrides"]
    schema.flags = [flag for flag in schema.flags if judge.args.random_flags and flag.split("=")[0] not in given]
    return schema


def judge_random(judge: Judge, name: str, schema: RandomSchema) -> Verdict:
    folder = judge.folder(name)
    path = schema.write(folder)
    return judge.one(name, path, 40, folder=folder) if is_usable(judge.oracle, path) else Verdict(name)


def reduced(judge: Judge, verdict: Verdict, schema: RandomSchema) -> Verdict:
    """The verdict on the smallest part of the schema that has the first of its faults."""
    fault = next(iter(verdict.faults))
    schema = reduce(schema, lambda smaller: fault in judge_random(judge, verdict.name, smaller).faults)
    return judge_random(judge, verdict.name, schema)


def numbers(judge: Judge) -> Iterator[int]:
    return map(int, filter(judge.has_share, judge.args.names or map(str, range(judge.args.count))))


def random_schemas(judge: Judge) -> Iterator[Verdict]:
    for number in numbers(judge):
        schema = draw(judge, number)
        verdict = judge_random(judge, str(number), schema)
        yield reduced(judge, verdict, schema) if verdict.faults and judge.args.reduce else verdict


def write_random_schemas(judge: Judge) -> None:
    for number in numbers(judge):
        draw(judge, number).write(judge.out / str(number))


SETS: dict[str, Callable[[Judge], Iterator[Verdict]]] = {
    "corpus": corpus,
    "cases": cases,
    "faults": faults,
    "suite": suite,
    "random": random_schemas,
    "file": files,
    "readme": readme,
    "generate": generated_code,
}
