"""Check that make and ninja convert again exactly when a file in the depfile has changed. See README.md."""

import argparse
import os
import shlex
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

BUILD_FILES = {
    "make": ("Makefile", "book.xsd: book.rnc\n\t{command} $< $@ --depfile book.d\n-include book.d\n"),
    "ninja": (
        "build.ninja",
        "rule convert\n  command = {command} $in $out --depfile $out.d\n  depfile = $out.d\n  deps = gcc\n"
        "build book.xsd: convert book.rnc\n",
    ),
}
CATALOG = '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:p" uri="{}"/></catalog>'
NAMES = ["plain.rnc", "two words.rnc", "a#b.rnc", "a$b.rnc", "a:b.rnc", "é(1).rnc", "a=b.rnc", "100%.rnc", "a[1].rnc"]


def check(builder: str, tool: Path, name: str, folder: Path) -> None:
    def converts() -> bool:
        output = subprocess.run([builder], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
        return "--depfile" in output

    def change(path: Path) -> None:
        """Waits for the file system's clock, which can be coarse."""
        while path.stat().st_mtime_ns <= (folder / "book.xsd").stat().st_mtime_ns:
            os.utime(path)

    build_file, rules = BUILD_FILES[builder]
    (folder / build_file).write_text(rules.format(command=f"{shlex.quote(str(tool))} -q -C catalog.xml"))
    (folder / "book.rnc").write_text("element book { external 'urn:p' }")
    (folder / "catalog.xml").write_text(CATALOG.format("./" + quote(name)))
    (folder / name).write_text("element part { text }")
    assert converts() and not converts(), "it is not built just once"
    for changed in (name, "catalog.xml"):
        change(folder / changed)
        assert converts() and not converts(), f"it is not built once after a change of {changed}"
    if set(name) & set("=%"):  # make has no empty rule for these
        return
    (folder / name).unlink()
    (folder / "book.rnc").write_text("element book { text }")
    change(folder / "book.rnc")
    assert converts() and not converts(), "it is not built once after the file is deleted"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=Path("target/release/rng2xsd"))
    tool, faults = parser.parse_args().tool.resolve(), []
    for builder in BUILD_FILES:
        for name in NAMES:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    check(builder, tool, name, Path(folder))
                except (AssertionError, subprocess.CalledProcessError) as error:
                    faults.append(f"{builder} with {name}: {error}")
    print("\n".join(faults) or f"make and ninja follow {len(NAMES)} file names")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
