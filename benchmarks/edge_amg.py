#!/usr/bin/env python3
"""Measures edge AMG by aggregates on unstructured meshes with jumps."""

import argparse
import re
from pathlib import Path

from harness import WORK, Word, build_jar, cochain, coil_mesh, execute
from harness import print_header, print_row

DISCS = """
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.3, 0.3, 0, 0.17}; Disk(3) = {0.7, 0.4, 0, 0.12};
Disk(4) = {0.45, 0.75, 0, 0.15};
BooleanFragments{Surface{1}; Delete;}{Surface{2:4}; Delete;}
Physical Surface("discs") = {2:4}; Physical Surface("rest") = {5};
Mesh.Algorithm = 5;
"""


def discs_mesh(size: int) -> Path:
    """Delaunay triangles, so many along a side of the square."""
    mesh = WORK / f"discs-{size}.msh"
    if not mesh.exists():
        geometry = WORK / "discs.geo"
        geometry.write_text(DISCS)
        execute("gmsh", "-2", "-clmax", 1 / size, "-o", mesh, geometry)
    return mesh


def measure(mesh: Path, coefficients: str) -> None:
    options: list[Word] = ["solve", "--mesh", mesh, *coefficients.split()]
    options += ["--pc", "edge-amg(coarsening=aggregates)"]
    timed = cochain("--ranks", 2, *options, "--repeat", 3)
    serial, many = (cochain("--ranks", count, *options) for count in [1, 16])
    print_row(
        mesh.stem,
        f"`{coefficients}`",
        f"{timed['unknowns']:,}",
        ", ".join(str(report["iterations"]) for report in [serial, timed, many]),
        re.findall(r"operator complexity (\S+)", timed["solver"])[0],
        *(
            f"{1e6 * timed[phase] / timed['unknowns']:.1f}"
            for phase in ["setupSeconds", "solveSeconds"]
        ),
    )


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    build_jar()
    print_header(
        "Mesh",
        "Coefficients",
        "Unknowns",
        "Iterations on 1, 2, 16 ranks",
        "Complexity",
        "Set-up: us each",
        "Solve: us each",
    )
    for size in [41, 120, 340]:
        for coefficients in ["--alpha discs=100", "--alpha discs=1e-6"]:
            measure(discs_mesh(size), coefficients)
    for size in [24, 48]:
        for coefficients in ["--alpha 1", "--alpha core=1e-3 --beta core=1e3,*=1e-3"]:
            measure(coil_mesh(size), coefficients)


if __name__ == "__main__":
    main()
