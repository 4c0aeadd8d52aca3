#!/usr/bin/env python3
"""Times refinement on two ranks, and finds the least heap in which it completes."""

import argparse
import bisect
from typing import Optional

from harness import (
    JAR,
    ROOT,
    WORK,
    attempt,
    build_jar,
    execute,
    print_header,
    print_row,
)

# The method, its steps, and the N of each cube:N; the last reaches 10 million cells.
CASES = [
    ("uniform", 3, [7, 10, 15]),
    ("bisection", 9, [7, 10, 15]),
    ("graded", 10, [14, 21, 30]),
]
BYTES_PER_CELL = range(130, 271, 10)
# The collector of MPI ranks. It compacts, so the least heap is the peak of live data.
FLAGS = ["-XX:+UseSerialGC", "-Xmn12m", "-XX:+UseTransparentHugePages"]


def refine(
    size: int, method: str, steps: int, heap: Optional[int] = None
) -> Optional[tuple[int, float]]:
    """The cells and the seconds, or nothing if the heap is too small."""
    limit = "-XX:MaxRAMPercentage=75" if heap is None else f"-Xmx{heap >> 20}m"
    program = ["-cp", f"{JAR}:{WORK}", "Refine", f"cube:{size}", method, str(steps)]
    done = attempt("java", limit, *FLAGS, *program)
    if done.returncode != 0:
        if "OutOfMemory" in done.stderr or "too many cells" in done.stderr:
            return None
        raise SystemExit(done.stderr)
    cells, seconds = done.stdout.split()
    return int(cells), float(seconds)


def least_bytes_per_cell(size: int, method: str, steps: int, cells: int) -> str:
    def fits(each: int) -> bool:
        return refine(size, method, steps, each * cells) is not None

    index = bisect.bisect_left(BYTES_PER_CELL, True, key=fits)
    return str(BYTES_PER_CELL[index]) if index < len(BYTES_PER_CELL) else "more"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    build_jar()
    execute("javac", "-cp", JAR, "-d", WORK, ROOT / "benchmarks" / "Refine.java")
    print_header(
        "Method", "Cells", "Seconds", "us per cell", "Least heap: bytes per cell"
    )
    for method, steps, sizes in CASES:
        for size in sizes:
            result = refine(size, method, steps)
            if result is None:
                raise SystemExit(f"cube:{size} does not fit in this machine's memory")
            cells, seconds = result
            least = least_bytes_per_cell(size, method, steps, cells)
            each = 1e6 * seconds / cells
            print_row(method, f"{cells:,}", f"{seconds:.1f}", f"{each:.1f}", least)


if __name__ == "__main__":
    main()
