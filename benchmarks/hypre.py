"""Builds and runs the driver in hypre_solve.c."""

import json
import os
from pathlib import Path
from typing import Any

from harness import ROOT, WORK, Word, execute

DRIVER = WORK / "hypre_solve"


def build() -> None:
    include = os.environ.get("HYPRE_INCLUDE", "/usr/include/hypre")
    source = ROOT / "benchmarks" / "hypre_solve.c"
    execute("mpicc", "-O2", f"-I{include}", source, "-o", DRIVER, "-lHYPRE", "-lm")


def configurations(folder: Path) -> list[str]:
    """Each cycle with 0 and 1 aggressive levels, as the driver takes them."""
    cycles = [0]
    if (folder / "G.mtx").exists():
        cycles = [1, 11] if (folder / "C.mtx").exists() else [1, 13, 14]
    return [f"{cycle},{aggressive}" for cycle in cycles for aggressive in (0, 1)]


def reports(folder: Path, ranks: int, wanted: list[str]) -> list[dict[str, Any]]:
    mpirun: list[Word] = ["mpirun", "-np", ranks, "--oversubscribe"]
    if os.geteuid() == 0:
        mpirun.append("--allow-run-as-root")
    lines = execute(*mpirun, DRIVER, folder, *wanted).splitlines()
    return [json.loads(line) for line in lines if line.startswith("{")]
