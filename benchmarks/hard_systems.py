#!/usr/bin/env python3
"""Counts the iterations of `auto` under vanishing beta, jumps and stretched cells."""

import argparse

from harness import Word, build_jar, cochain, coil_mesh, print_header, print_row

SPACES = ["grad", "curl", "div"]
COEFFICIENTS = [
    "--beta 1",
    "--beta 0",
    "--beta air=0",
    "--beta 1e-8",
    "--alpha core=1e6",
    "--alpha core=1e-6",
    "--alpha coil=1e6",
    "--alpha air=1e6",
    "--beta coil=1e6",
    "--beta air=1e-6",
]


def iterations(*options: Word) -> int:
    return int(cochain("--ranks", 2, "solve", *options)["iterations"])


def coefficients() -> None:
    print_header("Coefficients", *SPACES)
    for text in COEFFICIENTS:
        options: list[Word] = ["--mesh", coil_mesh(24), *text.split()]
        cells = [
            ", ".join(
                str(iterations(*options, "--space", space, "--essential", where))
                for where in ["all", "none"]
            )
            for space in SPACES
        ]
        print_row(f"`{text}`", *cells)


def stretching() -> None:
    print_header("Mesh", "Aspect", *SPACES)
    for name, mesh in [
        ("cube:24", "cube:24"),
        ("hexcube:24", "hexcube:24"),
        ("coil-24", str(coil_mesh(24))),
    ]:
        for aspect in [1, 10, 100, 1000]:
            options = ["--mesh", mesh, "--scale", f"1,1,{1 / aspect}"]
            counts = [iterations(*options, "--space", space) for space in SPACES]
            print_row(name, aspect, *counts)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    build_jar()
    coefficients()
    print()
    stretching()


if __name__ == "__main__":
    main()
