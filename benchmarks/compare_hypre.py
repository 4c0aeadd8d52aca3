#!/usr/bin/env python3
"""Times Cochain and hypre on the same systems and MPI ranks, and prints the ratio.

A system is a folder with A.mtx and b.mtx, and G.mtx, coords.mtx and C.mtx as its space
needs; or a name such as curl-cube-52 or curl-coil-48-jump. Where a name ends in -nested,
Cochain gets the mesh with its levels, and hypre the matrices.
"""

import argparse
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

import exported
import hypre
from harness import Word, build_jar, cochain, positive, print_header, print_row

DEFAULT_SYSTEMS = [
    "curl-cube-52",
    "curl-coil-48",
    "curl-coil-48-jump",
    "div-coil-40",
    "grad-cube-100",
]
REPEATS = 3
# One trial cannot tell apart two configurations that are closer than this.
CLOSE = 1.1


class Timing(NamedTuple):
    iterations: int
    seconds: float


class Comparison(NamedTuple):
    system: str
    ranks: int
    configuration: str
    peer: Timing
    cold: Timing
    warm: Timing

    def ratios(self) -> list[float]:
        return [ours.seconds / self.peer.seconds for ours in (self.cold, self.warm)]

    def cells(self) -> list[Word]:
        return [
            self.system,
            self.ranks,
            self.configuration,
            f"{self.peer.seconds:.2f} ({self.peer.iterations})",
            f"{self.cold.seconds:.2f} ({self.cold.iterations})",
            f"{self.warm.seconds:.2f}",
            *(f"{ratio:.2f}" for ratio in self.ratios()),
        ]


def time_hypre(folder: Path, ranks: int, wanted: list[str]) -> dict[str, Timing]:
    """The configurations that converge."""
    return {
        run["configuration"]: Timing(
            run["iterations"], run["setupSeconds"] + run["solveSeconds"]
        )
        for run in hypre.reports(folder, ranks, wanted)
        if run["converged"]
    }


def time_cochain(system: exported.System, ranks: int) -> list[Timing]:
    """Each repeat in one fresh JVM."""
    options: list[Word] = ["--repeat", REPEATS, *system.options]
    run = cochain("--engine", "mpi", "--ranks", ranks, "solve", *options)
    phases = zip(run["setupSecondsByRepeat"], run["solveSecondsByRepeat"])
    return [Timing(run["iterations"], setup + solve) for setup, solve in phases]


def typical(timings: list[Timing]) -> Timing:
    return Timing(timings[0].iterations, median(each.seconds for each in timings))


def compare(system: exported.System, ranks: int, rounds: int) -> Comparison:
    """The solvers take turns, so that noise hits both alike."""
    trials = time_hypre(system.folder, ranks, hypre.configurations(system.folder))
    if not trials:
        sys.exit(f"no configuration of hypre converges on {system.folder}")
    limit = CLOSE * min(trial.seconds for trial in trials.values())
    finalists = [name for name, trial in trials.items() if trial.seconds <= limit]
    theirs: list[dict[str, Timing]] = []
    ours: list[list[Timing]] = []
    for _ in range(rounds):
        theirs.append(time_hypre(system.folder, ranks, finalists))
        ours.append(time_cochain(system, ranks))
    medians = {name: typical([runs[name] for runs in theirs]) for name in finalists}
    best = min(finalists, key=lambda name: medians[name].seconds)
    cold, warm = (typical([runs[repeat] for runs in ours]) for repeat in (0, -1))
    return Comparison(system.folder.name, ranks, best, medians[best], cold, warm)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", default=DEFAULT_SYSTEMS)
    parser.add_argument(
        "--ranks", type=positive, action="append", help="default: 1 and 2"
    )
    parser.add_argument("--rounds", type=positive, default=5, help="for each median")
    arguments = parser.parse_args()
    build_jar()
    hypre.build()
    systems = [exported.find(text) for text in arguments.systems]
    print_header(
        "System",
        "Ranks",
        "hypre: cycle, aggressive levels",
        "hypre",
        "Cold",
        "Warm",
        "Cold / hypre",
        "Warm / hypre",
    )
    for system in systems:
        for ranks in arguments.ranks or [1, 2]:
            print_row(*compare(system, ranks, arguments.rounds).cells())


if __name__ == "__main__":
    main()
