#!/usr/bin/env python3
"""Measures the higher orders: counts under refinement, and times beside MFEM's."""

import json
import os
import statistics
import sys
from functools import cache
from pathlib import Path
from typing import Any

from harness import ROOT, WORK, cochain, execute, print_header, print_row, print_tables

SPACES = ["grad", "curl", "div"]
ORDERS = [2, 3, 4]
REPEATS = 3


def solve(mesh: str, space: str, order: int, *options: Any) -> dict[str, Any]:
    problem = ["--mesh", mesh, "--space", space, "--order", str(order)]
    return cochain("solve", *problem, *options)


def counts() -> None:
    """Iterations of `auto` at orders 2, 3 and 4, on a mesh and two finer ones."""
    print_header("Mesh", *SPACES)
    bracket = str(ROOT / "partitions" / "bracket.msh")
    rows = {
        "square:8, 32, 128": [(f"square:{n}", 0) for n in (8, 32, 128)],
        "cube:3, 6, 12": [(f"cube:{n}", 0) for n in (3, 6, 12)],
        "hexcube:3, 6, 9": [(f"hexcube:{n}", 0) for n in (3, 6, 9)],
        "bracket.msh, halved 0 to 2 times": [(bracket, k) for k in range(3)],
    }
    for name, meshes in rows.items():
        cells = [
            "; ".join(
                " ".join(
                    str(solve(mesh, space, order, "--refine", k)["iterations"])
                    for mesh, k in meshes
                )
                for order in ORDERS
            )
            for space in SPACES
        ]
        print_row(name, *cells)


def memory() -> None:
    """KiB that the system and the solver hold for each unknown, at orders 2, 3 and 4."""
    print_header("Mesh", *SPACES)
    for mesh in ["cube:6", "hexcube:6"]:
        print_row(mesh, *(", ".join(held(mesh, s, p) for p in ORDERS) for s in SPACES))


def held(mesh: str, space: str, order: int) -> str:
    run = solve(mesh, space, order, "--profile", "--ranks", 1)
    return f"{run['profile']['heldBytes']['max'] / run['unknowns'] / 1024:.1f}"


@cache
def peer() -> Path:
    prefix = os.environ.get("MFEM_DIR") or sys.exit("set MFEM_DIR to MFEM's prefix")
    program = WORK / "mfem_peer"
    paths = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
    source = ROOT / "benchmarks" / "mfem_peer.cpp"
    execute("g++", "-O2", source, *paths, "-lmfem", "-lHYPRE", "-lmpi", "-o", program)
    return program


def summary(runs: list[dict[str, Any]]) -> list[str]:
    assembly = statistics.median(run["assemblySeconds"] for run in runs)
    seconds = statistics.median(run["seconds"] for run in runs)
    return [f"{assembly:.1f}", f"{seconds:.1f} ({runs[0]['iterations']})"]


def mfem() -> None:
    """Seconds on one rank, cold, with the iterations in brackets."""
    times = ["MFEM assembles", "hypre solves", "Cochain assembles", "Cochain solves"]
    print_header("Cells", "Space", "Order", "Unknowns", *times)
    cases = [
        ("tetrahedron", 2, 18, 34),
        ("tetrahedron", 4, 8, 15),
        ("hexahedron", 3, 11, 20),
    ]
    for shape, order, size, nodal_size in cases:
        for space in SPACES:
            mesh = WORK / "shuffled.mesh"
            n = nodal_size if space == "grad" else size
            execute(peer(), "mesh", shape, n, "none", mesh)
            source = "1" if space == "grad" else "1,2,3"
            theirs, ours = [], []
            for _ in range(REPEATS):
                text = execute(peer(), "solve", mesh, space, order)
                theirs.append(json.loads(text.splitlines()[-1]))
                run = solve(str(mesh), space, order, "--source", source, "--ranks", 1)
                ours.append(
                    run | {"seconds": run["setupSeconds"] + run["solveSeconds"]}
                )
            unknowns = f"{ours[0]['unknowns']:,}"
            print_row(shape, space, order, unknowns, *summary(theirs), *summary(ours))


if __name__ == "__main__":
    print_tables(__doc__, [counts, memory, mfem])
