#!/usr/bin/env python3
"""Times Cochain and hypre on the same systems and MPI ranks, and prints the ratio.

A system is a folder with A.mtx and b.mtx, and G.mtx, coords.mtx and C.mtx as its space
needs; or a name such as curl-cube-52 or div-coil-40, which is assembled on first use.
"""

import argparse
import json
import os
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import JAR, ROOT, WORK, Word, build_jar, cochain, coil_mesh, execute
from harness import positive, print_header, print_row

DRIVER = WORK / "hypre_solve"
DEFAULT_SYSTEMS = ["curl-cube-52", "curl-coil-48", "div-coil-40", "grad-cube-100"]
OPTION_OF_FILE = {
    "A.mtx": "--matrix",
    "b.mtx": "--rhs",
    "G.mtx": "--gradient",
    "C.mtx": "--curl",
    "coords.mtx": "--coords",
    "M.mtx": "--mass",
}
WARM_REPEATS = 3


@dataclass(frozen=True)
class Run:
    converged: bool
    iterations: int
    seconds: float

    @staticmethod
    def from_json(report: dict[str, Any]) -> "Run":
        seconds = report["setupSeconds"] + report["solveSeconds"]
        return Run(report["converged"], report["iterations"], seconds)


def build() -> None:
    build_jar()
    include = os.environ.get("HYPRE_INCLUDE", "/usr/include/hypre")
    source = ROOT / "benchmarks" / "hypre_solve.c"
    execute("mpicc", "-O2", f"-I{include}", source, "-o", DRIVER, "-lHYPRE", "-lm")


def folder_of(system: str) -> Path:
    if Path(system).is_dir():
        return Path(system)
    name = re.fullmatch(r"(grad|curl|div|modes)-(cube|coil)-(\d+)", system)
    if name is None:
        sys.exit(f"{system} is neither a folder nor grad|curl|div-cube|coil-N")
    space, shape, size = name.groups()
    folder = WORK / system
    if not (folder / "A.mtx").exists():
        folder.mkdir(exist_ok=True)
        mesh: Word = coil_mesh(int(size)) if shape == "coil" else f"cube:{size}"
        exporter = ROOT / "benchmarks" / "ExportSystem.java"
        heap = "-XX:MaxRAMPercentage=75"
        execute("java", heap, "-cp", JAR, exporter, space, mesh, folder)
    return folder


def hypre_configurations(folder: Path) -> list[str]:
    """Each cycle with 0 and 1 aggressive levels, as the driver takes them."""
    cycles = [0]
    if (folder / "G.mtx").exists():
        cycles = [1, 11] if (folder / "C.mtx").exists() else [1, 13, 14]
    return [f"{cycle},{aggressive}" for cycle in cycles for aggressive in (0, 1)]


def hypre_reports(
    folder: Path, ranks: int, configurations: list[str]
) -> list[dict[str, Any]]:
    mpirun: list[Word] = ["mpirun", "-np", ranks, "--oversubscribe"]
    if os.geteuid() == 0:
        mpirun.append("--allow-run-as-root")
    lines = execute(*mpirun, DRIVER, folder, *configurations).splitlines()
    return [json.loads(line) for line in lines if line.startswith("{")]


def run_hypre(folder: Path, ranks: int, configurations: list[str]) -> dict[str, Run]:
    reports = hypre_reports(folder, ranks, configurations)
    return {report["configuration"]: Run.from_json(report) for report in reports}


def file_options(folder: Path) -> list[Word]:
    options: list[Word] = []
    for file, option in OPTION_OF_FILE.items():
        if (folder / file).exists():
            options += [option, folder / file]
    return options


def run_cochain(folder: Path, ranks: int, repeats: int) -> Run:
    options: list[Word] = ["--repeat", repeats, *file_options(folder)]
    return Run.from_json(
        cochain("--engine", "mpi", "--ranks", ranks, "solve", *options)
    )


def median_seconds(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def compare(folder: Path, ranks: int, rounds: int) -> list[Word]:
    """One row of the table. The solvers take turns, so that noise hits both alike."""
    trials = run_hypre(folder, ranks, hypre_configurations(folder))
    converged = [name for name, run in trials.items() if run.converged]
    if not converged:
        return [folder.name, "no configuration converged"]
    # One trial cannot tell the best two apart, so both stay in the race.
    finalists = sorted(converged, key=lambda name: trials[name].seconds)[:2]
    hypre: list[dict[str, Run]] = []
    cold: list[Run] = []
    warm: list[Run] = []
    for _ in range(rounds):
        hypre.append(run_hypre(folder, ranks, finalists))
        cold.append(run_cochain(folder, ranks, 1))
        warm.append(run_cochain(folder, ranks, WARM_REPEATS))
    seconds, best = min(
        (median_seconds([runs[name] for runs in hypre]), name) for name in finalists
    )
    ours = [median_seconds(cold), median_seconds(warm)]
    return [
        folder.name,
        best,
        trials[best].iterations,
        f"{seconds:.2f}",
        cold[0].iterations,
        *(f"{time:.2f}" for time in ours),
        *(f"{time / seconds:.2f}" for time in ours),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", default=DEFAULT_SYSTEMS)
    parser.add_argument("--ranks", type=positive, default=2)
    parser.add_argument("--rounds", type=positive, default=5, help="for each median")
    arguments = parser.parse_args()
    build()
    folders = [folder_of(system) for system in arguments.systems]
    print_header(
        "System",
        "hypre: cycle, aggressive levels",
        "hypre: iterations",
        "hypre: s",
        "Iterations",
        "Cold: s",
        "Warm: s",
        "Cold / hypre",
        "Warm / hypre",
    )
    for folder in folders:
        print_row(*compare(folder, arguments.ranks, arguments.rounds))


if __name__ == "__main__":
    main()
