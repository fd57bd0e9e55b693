"""Measure how much of each schema survives in the XSD, beside Trang's.

    python3 tests/judge/likeness.py CORPUS [NAME...]

CORPUS is a folder with a corpus.json, as the judge reads it. Prints a Markdown table of the size, the
definition names kept and the documentation texts kept. Needs Trang.
"""

import argparse
import json
import re
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring

RNG = "{http://relaxng.org/ns/structure/1.0}"
XSD = "{http://www.w3.org/2001/XMLSchema}"
DOCUMENTATION = "{http://relaxng.org/ns/compatibility/annotations/1.0}documentation"


@dataclass
class Contents:
    size: int
    names: set[str]
    texts: set[str]


def text_of(element: Element) -> str:
    """The text without white space, which converters lay out as they like."""
    return "".join("".join(element.itertext()).split())


def read(files: list[Path], name_path: str, text_tag: str) -> Contents:
    # Trang can write `--` into a comment.
    roots = [fromstring(re.sub(rb"(?s)<!--.*?-->", b"", file.read_bytes())) for file in files]
    return Contents(
        size=sum(file.stat().st_size for file in files),
        names={node.get("name", "") for root in roots for node in root.iterfind(name_path)} - {""},
        texts={text_of(node) for root in roots for node in root.iter(text_tag)} - {""},
    )


def convert(tool: str, schema: list[str], output: Path) -> list[Path]:
    """Return the files written, or none if the tool refuses the schema."""
    output.parent.mkdir()
    run = subprocess.run([*shlex.split(tool), *schema, str(output)], capture_output=True, check=False)
    return sorted(output.parent.iterdir()) if run.returncode == 0 else []


def row(name: str, schema: list[str], tools: list[str], folder: Path) -> str:
    # Trang gathers the source and all that it includes, in the XML syntax, with nothing simplified.
    source = read(convert(tools[-1], schema, folder / "source" / "in.rng"), f".//{RNG}define", DOCUMENTATION)
    outputs = [
        read(convert(tool, schema, folder / str(index) / "out.xsd"), "*", f"{XSD}documentation")
        for index, tool in enumerate(tools)
    ]
    sizes = [output.size // 1024 for output in outputs]
    names = [len(source.names), *(len(source.names & output.names) for output in outputs)]
    texts = [len(source.texts), *(len(source.texts & output.texts) for output in outputs)]
    return "| " + " | ".join(map(str, [name, *sizes, *names, *texts])) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("names", nargs="*", help="only these schemas")
    parser.add_argument("--tool", default="target/release/rng2xsd")
    parser.add_argument("--trang", default="trang")
    arguments = parser.parse_args()

    print("| Schema | KiB | Trang | Definitions | Kept | Trang | Texts | Kept | Trang |")
    print("|---|" + "--:|" * 8)
    for name, entry in json.loads((arguments.corpus / "corpus.json").read_text()).items():
        if name in arguments.names or not arguments.names:
            catalog = ["-C", str(arguments.corpus / entry["catalog"])] if "catalog" in entry else []
            schema = [*catalog, str(arguments.corpus / entry["schema"])]
            with tempfile.TemporaryDirectory() as folder:
                print(row(name, schema, [arguments.tool, arguments.trang], Path(folder)), flush=True)


if __name__ == "__main__":
    main()
