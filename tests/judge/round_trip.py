"""Convert schemas to the other syntax of RELAX NG and back, and check that nothing is lost. See README.md."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from oracle import Oracle
from suite import body, unpack

RELAX_NG = "{http://relaxng.org/ns/structure/1.0}"
XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
SEGMENT = r"""(?:\"\"\".*?\"\"\"|'''.*?'''|"[^"\n]*"|'[^'\n]*')"""
# A comment, the value after `=`, text in several pieces, or a bracket.
COMPACT_TOKEN = re.compile(rf"#[^\n]*|=\s*{SEGMENT}(?:\s*~\s*{SEGMENT})*|(?:{SEGMENT}[\s~]*)+|[\[\]]", re.DOTALL)


@dataclass
class Schema:
    name: str
    path: Path
    catalog: str = ""


def corpus(args: argparse.Namespace) -> Iterator[Schema]:
    for name, entry in json.loads((args.dir / "corpus.json").read_text()).items():
        yield Schema(name, args.dir / entry["schema"], str(args.dir / entry["catalog"]) if "catalog" in entry else "")


def suite(args: argparse.Namespace) -> Iterator[Schema]:
    for path in sorted(args.dir.glob("*.xml")):
        for index, case in enumerate(etree.parse(path).iter("testCase"), 1):
            holders = [(case, "rng"), (case.find("compact"), "rnc"), (case.find("xml"), "rng")]
            for number, (holder, syntax) in enumerate(holders):
                if holder is not None and holder.find("correct") is not None:
                    name = f"{path.stem}-{case.get('number', index)}{'-xml' * (number == 2)}"
                    folder = args.out / name / "source"
                    shutil.rmtree(folder, ignore_errors=True)
                    folder.mkdir(parents=True)
                    unpack(holder, folder)
                    (folder / f"in.{syntax}").write_text(body(holder.find("correct")))
                    yield Schema(name, folder / f"in.{syntax}")


def files(args: argparse.Namespace) -> Iterator[Schema]:
    for path in sorted(args.dir.glob(args.pattern)):
        yield Schema("-".join(path.relative_to(args.dir).with_suffix("").parts), path)


def remarks_in_xml(data: bytes) -> Iterator[str]:
    root = etree.fromstring(data, etree.XMLParser(huge_tree=True, resolve_entities=True))
    yield from (comment.text or "" for comment in root.xpath("/comment() | /*//comment()"))
    for element in root.iter(etree.Element):
        if element.tag.startswith(RELAX_NG):
            yield from (value for key, value in element.items() if key.startswith("{") and key != XML_BASE)
        else:
            yield from [*element.values(), *element.xpath("text()")]


def remarks_in_compact(text: str) -> Iterator[str]:
    def character(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 16)).replace("\n", " ")

    depth = 0
    for token in COMPACT_TOKEN.findall(re.sub(r"\\x+\{([0-9A-Fa-f]+)\}", character, text)):
        depth += (token == "[") - (token == "]")
        if token.startswith("#"):
            yield token
        elif depth:
            yield "".join(segment.strip(segment[0]) for segment in re.findall(SEGMENT, token, re.DOTALL))


def words(paths: list[Path]) -> Counter[str]:
    """Those of the comments, the documentation and the annotations."""
    found: Counter[str] = Counter()
    for data in (path.read_bytes() for path in paths):
        is_xml = data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        for remark in remarks_in_xml(data) if is_xml else remarks_in_compact(data.decode()):
            found.update(re.findall(r"\w+", remark))
    return found


def sources(schema: Schema, outputs: list[Path]) -> list[Path]:
    """The entry file, and the one file of its folder that each further output is named after."""
    beside = [
        path for path in schema.path.parent.rglob("*") if path.is_file() and path.suffix in ("", schema.path.suffix)
    ]
    named = ([path for path in beside if path.stem == output.stem] for output in outputs if output.stem != "entry")
    return [schema.path, *(paths[0] for paths in named if len(paths) == 1)]


def loads_in_libxml2(schema: Path) -> bool:
    command = ["xmllint", "--noout", "--nonet", "--relaxng", str(schema), "-"]
    try:
        return subprocess.run(command, input=b"<probe/>", capture_output=True, timeout=60).returncode in (0, 3)
    except subprocess.TimeoutExpired:
        return False


class Fault(Exception):
    pass


def convert(tool: str, source: Path, folder: Path, suffix: str, catalog: str = "") -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    entry = folder / f"entry{suffix}"
    flags = ["-C", catalog] if catalog else []
    run = subprocess.run([tool, *flags, source, entry], capture_output=True, text=True, timeout=60)
    if run.returncode:
        raise Fault(f"refused: {source}: {run.stderr.strip()}")
    return entry


def contents(entry: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in entry.parent.iterdir()}


def trang_loads_in_libxml2(schema: Schema, folder: Path) -> bool:
    try:
        return loads_in_libxml2(convert("trang", schema.path, folder, ".rng", schema.catalog))
    except Fault:
        return False


def check(schema: Schema, oracle: Oracle, args: argparse.Namespace) -> bool:
    """False if it is skipped. For a module or a bare pattern, Jing's errors must stay the same."""
    expected = oracle("load-rng", schema.path, schema.catalog)
    if not expected[0] and args.set == "files":
        return False
    folder, suffix = args.out / schema.name, schema.path.suffix
    there = convert(args.tool, schema.path, folder / "there", ".rnc" if suffix == ".rng" else ".rng", schema.catalog)
    back = convert(args.tool, there, folder / "back", suffix)
    formatted = convert(args.tool, schema.path, folder / "formatted", suffix, schema.catalog)
    original = words(sources(schema, list(there.parent.iterdir())))
    for entry in (there, back, formatted):
        if (found := oracle("load-rng", entry, "")) != expected:
            raise Fault(f"changed: {entry}: {'another simplified schema' if found[0] else found[1]}")
        if lost := original - words(list(entry.parent.iterdir())):
            raise Fault(f"lost: {entry}: {' '.join(lost)}")
        if contents(convert(args.tool, entry, folder / "again", entry.suffix)) != contents(entry):
            raise Fault(f"unstable: {entry}")
    as_xml = back if suffix == ".rng" else there
    if not loads_in_libxml2(as_xml) and trang_loads_in_libxml2(schema, folder / "trang"):
        raise Fault(f"libxml2: {as_xml}")
    return True


def main() -> int:
    sets = {"corpus": corpus, "suite": suite, "files": files}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=list(sets))
    parser.add_argument("names", nargs="*", help="only these")
    parser.add_argument("--dir", type=lambda name: Path(name).resolve(), required=True, help="where the schemas are")
    parser.add_argument("--pattern", default="*.rn[cg]", help="which of them, for `files`")
    parser.add_argument("--tool", default="target/release/rng2xsd")
    parser.add_argument("--out", type=lambda name: Path(name).resolve(), help="where the outputs go")
    args = parser.parse_intermixed_args()
    args.out = args.out or Path(tempfile.mkdtemp(prefix="round-trip-"))
    oracle, passed, failed, skipped = Oracle(), 0, 0, []
    for schema in sets[args.set](args):
        if args.names and schema.name not in args.names:
            continue
        try:
            if check(schema, oracle, args):
                passed += 1
            else:
                skipped.append(schema.name)
        except Fault as fault:
            failed += 1
            print(f"{schema.name:20} FAIL {str(fault)[:300]}", flush=True)
    print(f"outputs: {args.out}")
    if skipped:
        print(f"skipped, since Jing refuses them: {len(skipped)} ({' '.join(skipped[:12])})")
    print(f"{passed}/{passed + failed} pass")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
