#!/usr/bin/env python3
"""Measures the preconditioners' times and iteration counts on nested meshes."""

from functools import cache
from typing import NamedTuple

from harness import JAR, ROOT, WORK, execute, print_header, print_row, print_tables

FLAGS = [
    "-XX:+UseParallelGC",
    "-XX:InitialRAMPercentage=40",
    "-XX:MaxRAMPercentage=75",
    "-XX:+UseTransparentHugePages",
]
SPACES = ["grad", "curl", "div"]
BLOCKS = ["darcy", "hodge-1", "hodge-2", "magnetostatics", "eddy"]


class Mesh(NamedTuple):
    name: str
    halvings: int = 0
    generations: int = 0

    def __str__(self) -> str:
        refined = f", halved {self.halvings} times" if self.halvings else ""
        return self.name + refined + (", graded" if self.generations else "")


class Result(NamedTuple):
    unknowns: int
    iterations: str
    seconds: float


def graded(size: int) -> Mesh:
    return Mesh(f"fichera:{size}", generations=25)


@cache
def class_path() -> str:
    execute("javac", "-cp", JAR, "-d", WORK, ROOT / "benchmarks" / "Solve.java")
    return f"{JAR}:{WORK}"


def solve(
    mesh: Mesh, cases: list[str], ranks: int = 2, repeats: int = 1
) -> list[Result]:
    source = mesh.name if ":" in mesh.name else f"{ROOT}/partitions/{mesh.name}"
    program = ["java", *FLAGS, "-cp", class_path(), "Solve"]
    text = execute(*program, ranks, repeats, source, *mesh[1:], *cases)
    rows = [line.split() for line in text.splitlines()]
    return [
        Result(int(size), steps if why == "CONVERGED" else why, float(a) + float(b))
        for size, steps, why, a, b in rows
    ]


def choice() -> None:
    """Each method's time, on meshes with and without levels."""
    print_header("Space", "Mesh", "Unknowns", "`amg` or `hx`", "`vcycle`", "`bpx`")
    nodal = [Mesh("cube:80"), Mesh("coil.msh", 3), graded(16), Mesh("square:768")]
    others = [Mesh("cube:40"), Mesh("coil.msh", 2), graded(8), Mesh("square:384")]
    for space in SPACES:
        specs = ["amg" if space == "grad" else "hx", "vcycle", "bpx"]
        for mesh in nodal if space == "grad" else others:
            # They take turns, so that a slow spell of the machine hits them alike.
            turns = solve(mesh, [f"{space} 1 {spec}" for spec in specs] * 3, repeats=2)
            results = [min(turns[k::3], key=lambda r: r.seconds) for k in range(3)]
            cells = [f"{r.seconds:.2f} ({r.iterations})" for r in results]
            print_row(space, str(mesh), f"{results[0].unknowns:,}", *cells)


def scaling() -> None:
    """The V-cycle's time for each unknown, from 0.1 to 2 million."""
    print_header("Space", "Mesh", "Unknowns: us for each (iterations)", "Spread")
    sizes = {
        "grad": ([48, 80, 128], [10, 16, 26]),
        "curl": ([24, 40, 64], [5, 8, 14]),
        "div": ([20, 32, 56], [4, 8, 12]),
    }
    for space, (cubes, corners) in sizes.items():
        families = {
            "cube": [Mesh(f"cube:{size}") for size in cubes],
            "graded fichera": [graded(size) for size in corners],
        }
        for family, meshes in families.items():
            # A small system needs more repeats until its code is compiled.
            results = [
                solve(mesh, [f"{space} 1 vcycle"], repeats=repeats)[0]
                for mesh, repeats in zip(meshes, [15, 5, 3])
            ]
            each = [1e6 * result.seconds / result.unknowns for result in results]
            cells = [
                f"{result.unknowns:,}: {time:.2f} ({result.iterations})"
                for result, time in zip(results, each)
            ]
            print_row(space, family, "; ".join(cells), f"{max(each) / min(each):.2f}")


def counts() -> None:
    """Iterations of the V-cycle for beta = 1e-6, 1 and 1e6, and of BPX."""
    print_header("Mesh", "Space", "Unknowns", "`vcycle`", "`bpx`")
    vector = ["curl", "div"]
    for mesh, spaces in [
        (Mesh("cube:24"), vector),
        (Mesh("cube:56"), SPACES),
        (Mesh("cube:128"), ["grad"]),
        (Mesh("fichera:12"), vector),
        (Mesh("fichera:28"), SPACES),
        (Mesh("fichera:64"), ["grad"]),
        (graded(5), vector),
        (graded(12), SPACES),
        (graded(26), ["grad"]),
        (Mesh("bracket.msh", 2), vector),
        (Mesh("bracket.msh", 3), SPACES),
        (Mesh("coil.msh", 2), SPACES),
        (Mesh("coil.msh", 3), ["grad"]),
    ]:
        variants = ["1e-6 vcycle", "1 vcycle", "1e6 vcycle", "1 bpx"]
        results = solve(
            mesh, [f"{s} {variant}" for s in spaces for variant in variants]
        )
        for space in spaces:
            own, results = results[:4], results[4:]
            *cycles, bpx = [r.iterations for r in own]
            size = f"{own[0].unknowns:,}"
            print_row(str(mesh), space, size, ", ".join(cycles), bpx)


def blocks() -> None:
    """Iterations of MINRES with `auto`, by mesh and by frequency."""
    print_header("Mesh", *BLOCKS)
    for mesh in [
        Mesh("cube:16"),
        Mesh("cube:40"),
        Mesh("coil.msh"),
        Mesh("coil.msh", 2),
    ]:
        results = solve(mesh, [f"{problem} 1 auto" for problem in BLOCKS])
        print_row(str(mesh), *(f"{r.iterations} at {r.unknowns:,}" for r in results))
    print()
    omegas = ["1e-4", "1e-2", "1", "1e2", "1e4", "1e6", "1e8"]
    print_header("omega", *omegas)
    results = solve(Mesh("cube:24"), [f"eddy {omega} auto" for omega in omegas])
    print_row("cube:24", *(result.iterations for result in results))


def ranks() -> None:
    """Iterations on 1 and on 16 ranks."""
    meshes = [Mesh("cube:16"), graded(3), Mesh("coil.msh", 1)]
    cases = [
        f"{space} 1 {spec}" for spec in ["auto", "vcycle", "bpx"] for space in SPACES
    ]
    cases += [f"{problem} 1 auto" for problem in BLOCKS]
    columns = [[solve(mesh, cases, count) for count in [1, 16]] for mesh in meshes]
    print_header("Problem", *map(str, meshes))
    for row, case in enumerate(cases):
        cells = [", ".join(run[row].iterations for run in runs) for runs in columns]
        print_row(case.replace(" 1 ", ", "), *cells)


if __name__ == "__main__":
    print_tables(__doc__, [choice, scaling, counts, blocks, ranks])
