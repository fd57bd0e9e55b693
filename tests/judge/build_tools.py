"""Check that make and ninja convert again exactly when a file in the depfile has changed. See README.md."""

import argparse
import os
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

# make gets the name of OUTPUT through a variable and a pattern rule, so only the depfile has to spell it.
BUILD_FILES = {
    "make": ("Makefile", "all: $(OUTPUT)\n%.xsd:\n\t{command}\n-include book.d\n"),
    "ninja": (
        "build.ninja",
        "rule convert\n  command = {command}\n  depfile = book.d\n  deps = gcc\nbuild {output}: convert\n",
    ),
}
CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:p" uri="{}"/></catalog>'
STEMS = ["plain", "two words", "a#b", "a$b", "a:b", "é(1)", "a=b", "v=1/a", "100%", "a[1]"]
STEMS_FOR_MAKE = ["a;b", "a|b", "a*", "a?", "a[b]", "a[^c]", "a\\b*", "a\\;b"]
"""ninja cannot read these, or not beside the decoy. It must still convert after each change."""
DECOY = "ab.rnc"
"""Some of the stems match it as globs."""
OUTPUT_STEMS = ["v=1/a", "a=b", "100%", "a|b", "a;b", "a[b]", "two words", "a#b"]


@dataclass
class Project:
    builder: str
    entry: str = "book.rnc"
    part: str = "part.rnc"
    output: str = "book.xsd"
    is_minimal: bool = True
    """Whether the builder must also see that nothing has changed."""


def check(project: Project, tool: Path, folder: Path) -> None:
    def converts() -> bool:
        goal = project.output.replace(" ", "\\ ").replace("|", "\\|").replace(";", "\\;").replace("[", "\\[")
        environment = {**os.environ, "OUTPUT": goal}
        run = subprocess.run([project.builder], cwd=folder, env=environment, check=True, capture_output=True, text=True)
        return "--depfile" in run.stdout

    def converts_once() -> bool:
        return converts() and not (project.is_minimal and converts())

    def change(path: Path) -> None:
        """Waits for the file system's clock, which can be coarse."""
        while path.stat().st_mtime_ns <= (folder / project.output).stat().st_mtime_ns:
            os.utime(path)

    def write(name: str, text: str) -> None:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)

    # The catalog is read first, and only without it is the entry file the first prerequisite.
    has_catalog = project.entry == "book.rnc"
    words = [str(tool), "-q", *["-C", "catalog.xml"] * has_catalog, project.entry, project.output]
    command = shlex.join([*words, "--depfile", "book.d"]).replace("$", "$$")
    build_file, rules = BUILD_FILES[project.builder]
    output = project.output.replace(" ", "$ ").replace("|", "${bar}")
    write(build_file, "bar = |\n" + rules.format(command=command, output=output))
    href = "urn:p" if has_catalog else (folder / project.part).as_uri()
    write(project.entry, f"element book {{ external '{href}' }}")
    write("catalog.xml", CATALOG.format("./" + quote(project.part)))
    write(project.part, "element part { text }")
    write(DECOY, "")
    assert converts_once(), "it is not built just once"
    for changed in [project.entry, project.part, *["catalog.xml"] * has_catalog]:
        change(folder / changed)
        assert converts_once(), f"it is not built once after a change of {changed}"
    if set(project.part) & set("=%|"):  # make has no empty rule for these
        return
    (folder / project.part).unlink()
    write(project.entry, "element book { text }")
    change(folder / project.entry)
    assert converts_once(), "it is not built once after the file is deleted"


def projects(builder: str) -> Iterator[Project]:
    for stem in STEMS + STEMS_FOR_MAKE:
        is_minimal = builder == "make" or stem in STEMS
        yield Project(builder, part=f"{stem}.rnc", is_minimal=is_minimal)
        yield Project(builder, entry=f"{stem}.rnc", is_minimal=is_minimal)
    yield from (Project(builder, output=f"{stem}.xsd") for stem in OUTPUT_STEMS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=Path("target/release/rng2xsd"))
    tool, faults = parser.parse_args().tool.resolve(), []
    all_projects = [project for builder in BUILD_FILES for project in projects(builder)]
    for project in all_projects:
        with tempfile.TemporaryDirectory() as folder:
            try:
                check(project, tool, Path(folder))
            except (AssertionError, subprocess.CalledProcessError) as error:
                faults.append(f"{project}: {error}")
    print("\n".join(faults) or f"make and ninja follow the files of {len(all_projects)} projects")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
