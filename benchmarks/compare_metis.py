#!/usr/bin/python3
"""Partitions tetrahedral meshes with Cochain and with mpmetis, and compares the cuts."""

import argparse
from pathlib import Path

import meshio

from harness import (
    WORK,
    build_jar,
    cochain,
    coil_mesh,
    execute,
    print_header,
    print_row,
)

PARTS = [2, 7, 16, 64]


def write_for_metis(mesh: Path) -> Path:
    blocks = [block.data for block in meshio.read(mesh).cells if block.type == "tetra"]
    lines = [" ".join(str(node + 1) for node in cell) for b in blocks for cell in b]
    file = WORK / f"{mesh.stem}.metis"
    file.write_text("\n".join([str(len(lines)), *lines, ""]))
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "meshes", nargs="*", type=Path, help="default: the coil, finely"
    )
    meshes = parser.parse_args().meshes
    build_jar()
    inputs = [(mesh, write_for_metis(mesh)) for mesh in meshes or [coil_mesh(48)]]
    print_header("Mesh", "Cells", "Parts", "mpmetis: cut", "Cut", "Ratio", "Imbalance")
    for mesh, for_metis in inputs:
        for parts in PARTS:
            execute("mpmetis", "-ncommon=3", for_metis, parts)
            file = f"{for_metis}.epart.{parts}"
            theirs = cochain("partition", "--mesh", mesh, "--partition", file)
            ours = cochain("partition", "--mesh", mesh, "--parts", parts)
            print_row(
                mesh.stem,
                f"{ours['cells']:,}",
                parts,
                f"{theirs['cut']:,}",
                f"{ours['cut']:,}",
                f"{ours['cut'] / theirs['cut']:.2f}",
                f"{ours['imbalance']:.1%}",
            )


if __name__ == "__main__":
    main()
