#!/usr/bin/env python3
"""Measures virtual elements and splines: iterations and seconds on two threads."""

from harness import Word, cochain, print_header, print_row, print_tables

PAPER = "hx(cycle=additive,smoother=jacobi,matrices=virtual)"


def cell(*options: Word) -> str:
    run = cochain("--ranks", 2, "solve", *options)
    seconds = run["setupSeconds"] + run["solveSeconds"]
    return f"{run['iterations']} ({seconds:.1f})"


def polytopes() -> None:
    """Iterations of auto, with the seconds of set-up and solve."""
    problems = [f"--space {space}" for space in ["grad", "curl", "div"]]
    problems += ["--problem darcy", f"--space div --pc {PAPER}"]
    print_header("Mesh", "grad", "curl", "div", "darcy", "div, additive")
    meshes = ["polysquare:32", "polysquare:128", "slivers:1e-6", "cutcube:16"]
    for mesh in [*meshes, "cutcube:32"]:
        print_row(mesh, *(cell("--mesh", mesh, *text.split()) for text in problems))


def splines() -> None:
    """The same in H(curl), for three preconditioners."""
    methods = ["auto", "hx(cycle=additive)", "glt"]
    print_header("Mesh", "Degree", *(f"`{method}`" for method in methods))
    cases = [("square:128", degree) for degree in [1, 3, 6, 10]]
    for mesh, degree in [*cases, ("cube:16", 6), ("cube:32", 3)]:
        options = ["--mesh", mesh, "--splines", str(degree)]
        print_row(mesh, degree, *(cell(*options, "--pc", pc) for pc in methods))
    largest = ["--mesh", "cube:64", "--splines", "3"]
    print_row("cube:64", 3, *(cell(*largest, "--pc", pc) for pc in methods[:2]), "")


if __name__ == "__main__":
    print_tables(__doc__, [polytopes, splines])
