#!/usr/bin/env python3
"""Times `eigen` and hypre's AME on the lowest ten modes of a cavity, on two MPI ranks."""

import argparse
from typing import Any

import exported
import hypre
from harness import build_jar, cochain, print_header, print_row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", nargs="?", default="modes-coil-48")
    parser.add_argument("--hodge", action="store_true", help="time that scheme too")
    arguments = parser.parse_args()
    build_jar()
    hypre.build()
    folder, files = exported.find(arguments.system)
    runs: dict[str, dict[str, Any]] = {}
    for cycle in [1, 13]:
        runs[f"AME, AMS cycle {cycle}"] = hypre.reports(folder, 2, [f"{cycle},1"])[0]
    for spec in ["auto", "hodge"] if arguments.hodge else ["auto"]:
        options = ["--count", "10", "--pc", spec, *files]
        runs[f"`eigen --pc {spec}`"] = cochain(
            "--engine", "mpi", "--ranks", 2, "eigen", *options
        )
    reference = runs["`eigen --pc auto`"]["eigenvalues"]
    print_header("Solver", "Seconds", "Largest relative difference of eigenvalues")
    for name, run in runs.items():
        seconds = run["setupSeconds"] + run["solveSeconds"]
        pairs = zip(run["eigenvalues"], reference)
        difference = max(abs(value / other - 1) for value, other in pairs)
        print_row(name, f"{seconds:.1f}", f"{difference:.0e}")


if __name__ == "__main__":
    main()
