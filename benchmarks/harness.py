"""What the benchmarks share: paths, running programs, and printing tables."""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, Union

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "benchmarks"
JAR = ROOT / "target" / "cochain.jar"
LAUNCHER = ROOT / "mpi-launch" / "cochain"

Word = Union[str, int, float, Path]


def attempt(*command: Word) -> "subprocess.CompletedProcess[str]":
    words = [str(word) for word in command]
    try:
        return subprocess.run(words, capture_output=True, text=True)
    except FileNotFoundError:
        sys.exit(f"{words[0]} is not installed; see benchmarks/README.md")


def execute(*command: Word) -> str:
    done = attempt(*command)
    if done.returncode != 0:
        sys.exit(f"{' '.join(done.args)} failed:\n{done.stderr}")
    return done.stdout


def build_jar() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    execute(LAUNCHER, "--version")


def cochain(*arguments: Word) -> dict[str, Any]:
    """Runs the launcher, and returns its JSON report."""
    file = WORK / "cochain.json"
    execute(LAUNCHER, *arguments, "--json", file)
    report: dict[str, Any] = json.loads(file.read_text())
    return report


def coil_mesh(size: int) -> Path:
    """The sample geometry with so many cells along a side, meshed on first use."""
    mesh = WORK / f"coil-{size}.msh"
    if not mesh.exists():
        geometry = ROOT / "partitions" / "coil.geo"
        execute("gmsh", "-3", "-setnumber", "n", size, "-o", mesh, geometry)
    return mesh


def print_row(*cells: Word) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_header(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")


def print_tables(description: str, tables: list[Callable[[], None]]) -> None:
    """The main program of a benchmark that prints some or all of its tables."""
    names = [table.__name__ for table in tables]
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--table", choices=names, action="append", help="default: all")
    wanted = parser.parse_args().table or names
    build_jar()
    for table in tables:
        if table.__name__ in wanted:
            print(f"{table.__doc__}\n")
            table()
            print()


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
