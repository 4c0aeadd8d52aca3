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
    """The estimate's slope over the last decade up to 100,000 unknowns."""
    print_header("Mesh", "Problem", "Default", "theta = 0.5", "Uniform")
    electrodes = "--source 0 --essential notch,xmin,ymin,zmin --boundary-value notch=1"
    for mesh, name, problem in [
        ("lshape:1", "grad, source", "--space grad --source 1"),
        ("lshape:1", "curl, source", "--space curl --source 1,2"),
        ("lshape:1", "darcy, source", "--problem darcy --source 1"),
        ("fichera:1", "grad, electrodes", f"--space grad --beta 0 {electrodes}"),
        ("fichera:1", "darcy, electrodes", f"--problem darcy {electrodes}"),
        ("fichera:1", "curl, source", "--space curl --source 1,2,3"),
    ]:
        command = ["adapt", "--mesh", mesh, *problem.split(), "--unknowns", "1e5"]
        runs = [cochain(*command, "--theta", theta) for theta in [0.8, 0.5, 1]]
        print_row(mesh, name, *(f"{run['slope']:.2f}" for run in runs))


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
