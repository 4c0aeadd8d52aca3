#!/usr/bin/env python3
"""Measures the adaptive loop: its slopes, its counts and its cost."""

import json

from harness import (
    JAR,
    ROOT,
    WORK,
    cochain,
    execute,
    print_header,
    print_row,
    print_tables,
)

FLAGS = ["-XX:+UseParallelGC", "-XX:+UseTransparentHugePages", "-Xms6g", "-Xmx16g"]


def slopes() -> None:
    """The estimate's slope over the last decade up to 200,000 unknowns."""
    print_header("Mesh", "Problem", "Adaptive", "Uniform")
    for mesh, vector in [("lshape:1", "1,2"), ("fichera:1", "1,2,3")]:
        for problem in [
            "--space grad --source 1",
            f"--space curl --source {vector}",
            "--problem darcy --source 1",
        ]:
            command = ["adapt", "--mesh", mesh, *problem.split(), "--unknowns", "2e5"]
            runs = [cochain(*command), cochain(*command, "--theta", 1)]
            print_row(mesh, f"`{problem}`", *(f"{run['slope']:.2f}" for run in runs))


def cost() -> None:
    """Seconds on two threads in a warm JVM, up to a million unknowns."""
    execute("javac", "-cp", JAR, "-d", WORK, ROOT / "benchmarks" / "Adapt.java")
    titles = ["Steps", "Unknowns", "Most iterations", "Loop", "From scratch", "Ratio"]
    print_header("Mesh", "Problem", *titles)
    cases = [("lshape:1", p) for p in ["grad", "curl", "darcy", "stokes"]]
    cases += [("fichera:1", p) for p in ["grad", "curl", "div", "darcy", "hodge"]]
    for mesh, problem in cases:
        program = ["-cp", f"{JAR}:{WORK}", "Adapt", mesh, problem, "1000000", "2"]
        run = json.loads(execute("java", *FLAGS, *program))
        print_row(
            mesh,
            problem,
            len(run["iterations"]) - 1,
            f"{run['unknowns']:,}",
            max(run["iterations"]),
            f"{run['loop']:.1f}",
            f"{run['scratch']:.1f} ({run['cold']})",
            f"{run['loop'] / run['scratch']:.1f}",
        )


if __name__ == "__main__":
    print_tables(__doc__, [slopes, cost])
