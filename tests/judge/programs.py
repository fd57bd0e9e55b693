"""Builds the programs in runners/, each once for a given source."""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

RUNNERS = Path(__file__).resolve().parent / "runners"
CACHE = Path(tempfile.gettempdir()) / "judge-cache"
# For many small jobs, the optimizing compiler and parallel collection cost more than they save.
THRIFTY_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]


def jars(*names: str) -> str:
    return ":".join(f"/usr/share/java/{name}.jar" for name in names)


def built(name: str, compiler: Callable[[Path, Path], list[str | Path]]) -> Path:
    """The folder with what `compiler`, a command made of the source and a folder, wrote there."""
    source = RUNNERS / name
    folder = CACHE / f"{name}-{hashlib.sha256(source.read_bytes()).hexdigest()[:12]}"
    if not folder.exists():
        CACHE.mkdir(exist_ok=True)
        partial = Path(tempfile.mkdtemp(dir=CACHE))
        command = compiler(source, partial)
        if not shutil.which(command[0]) or subprocess.run(command).returncode:
            raise SystemExit(f"cannot build {source} with {command[0]}: run tests/judge/setup")
        try:
            partial.rename(folder)
        except OSError:  # another run was quicker
            shutil.rmtree(partial)
    return folder


def java(name: str, class_path: str, *options: str) -> list[str]:
    javac = ["javac", "-Xlint:all,-path", "-Werror", "-cp", class_path]
    classes = built(f"{name}.java", lambda source, folder: [*javac, "-d", folder, source])
    return ["java", *options, "-cp", f"{classes}:{class_path}".rstrip(":"), name]


def mono(name: str) -> list[str]:
    folder = built(f"{name}.cs", lambda source, folder: ["mcs", "-warnaserror", f"-out:{folder}/main.exe", source])
    return ["mono", str(folder / "main.exe")]


def native(name: str, library: str) -> list[str]:
    compiler = ["g++", "-Wall", "-Wextra", "-Werror"]
    folder = built(f"{name}.cpp", lambda source, folder: [*compiler, "-o", folder / "main", source, f"-l{library}"])
    return [str(folder / "main")]
