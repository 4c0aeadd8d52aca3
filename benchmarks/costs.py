#!/usr/bin/env python3
"""Measures the speed-up, the heap, reading, a small solve, and growth with size."""

import json
import sys
import time
from statistics import median
from typing import Any, Callable

import exported
from harness import LAUNCHER, WORK, Word, attempt, cochain, execute
from harness import print_header, print_row, print_tables

ROUNDS = 5
OUT_OF_MEMORY = 3
PLACES = [(engine, ranks) for engine in ("threads", "mpi") for ranks in (1, 2)]
TITLES = [f"{engine}, {ranks}" for engine, ranks in PLACES]


def solving(engine: str, ranks: int, options: list[Word]) -> list[Word]:
    return ["--engine", engine, "--ranks", ranks, "solve", *options]


def in_turns(
    measure: Callable[[list[Word]], float], options: list[Word]
) -> list[float]:
    """The median for each engine and number of ranks."""
    turns = [
        [measure(solving(*place, options)) for place in PLACES] for _ in range(ROUNDS)
    ]
    return [median(column) for column in zip(*turns)]


def speed_up() -> None:
    """Seconds of the warm solve, by engine and ranks."""
    print_header("System", *TITLES, "Speed-up: threads", "Speed-up: mpi")
    for name in ["curl-coil-48", "grad-cube-100"]:
        options: list[Word] = ["--repeat", 2, *exported.find(name).options]
        times = in_turns(lambda words: float(cochain(*words)["solveSeconds"]), options)
        gains = [times[0] / times[1], times[2] / times[3]]
        print_row(name, *(f"{value:.2f}" for value in times + gains))


def completes(words: list[Word], mebibytes: int) -> bool:
    done = attempt("env", f"COCHAIN_JAVA_OPTIONS=-Xmx{mebibytes}m", LAUNCHER, *words)
    if done.returncode not in (0, OUT_OF_MEMORY):
        sys.exit(done.stderr)
    return done.returncode == 0


def least_heap(engine: str, ranks: int, options: list[Word], guess: int) -> int:
    """The MiB of all processes together, to within 4%."""
    processes = ranks if engine == "mpi" else 1
    words = solving(engine, ranks, options)
    failing, passing = 0, guess // processes
    while not completes(words, passing):
        failing, passing = passing, passing + passing // 4
    while passing - failing > 0.04 * passing:
        middle = max((failing + passing) // 2, passing - passing // 8)
        failing, passing = (
            (failing, middle) if completes(words, middle) else (middle, passing)
        )
    return passing * processes


def heap() -> None:
    """The least heap in MiB that solves a system from its files."""
    print_header("System", *TITLES)
    options = exported.find("curl-cube-52").options
    print_row("curl-cube-52", *(least_heap(*place, options, 640) for place in PLACES))


def reading() -> None:
    """MB of Matrix Market text a second on each rank, from the page cache."""
    print_header("System", "MB", *TITLES)
    system = exported.find("curl-cube-52")
    size = sum(file.stat().st_size for file in system.folder.glob("*.mtx")) / 1e6
    options: list[Word] = [*system.options, "--pc", "none", "--rtol", 0.99]
    times = in_turns(lambda words: float(cochain(*words)["readSeconds"]), options)
    rates = [size / seconds / ranks for seconds, (_, ranks) in zip(times, PLACES)]
    print_row("curl-cube-52", f"{size:.0f}", *(f"{rate:.0f}" for rate in rates))


def start() -> None:
    """Seconds from command to exit for about 10,000 unknowns."""

    def wall_seconds(words: list[Word]) -> float:
        begin = time.perf_counter()
        execute(LAUNCHER, *words)
        return time.perf_counter() - begin

    print_header("Input", *TITLES)
    inputs: dict[str, list[Word]] = {
        "curl-cube-11": exported.find("curl-cube-11").options,
        "`--mesh cube:11 --space curl`": ["--mesh", "cube:11", "--space", "curl"],
    }
    for name, options in inputs.items():
        print_row(name, *(f"{value:.2f}" for value in in_turns(wall_seconds, options)))


def growth() -> None:
    """Time and memory for each unknown, on two MPI ranks, from files."""
    print_header(
        "System", "Unknowns", "Iterations", "Cold: us", "Warm: us", "Resident: bytes"
    )
    for name in ["curl-cube-52", "curl-cube-112"]:
        run, resident = peak_of(
            solving("mpi", 2, ["--repeat", 3, *exported.find(name).options])
        )
        phases = zip(run["setupSecondsByRepeat"], run["solveSecondsByRepeat"])
        each = [1e6 * (setup + solve) / run["unknowns"] for setup, solve in phases]
        print_row(
            name,
            f"{run['unknowns']:,}",
            run["iterations"],
            f"{each[0]:.2f}",
            f"{each[-1]:.2f}",
            f"{2 * resident / run['unknowns']:.0f}",
        )


def peak_of(words: list[Word]) -> tuple[dict[str, Any], int]:
    """A run's report, and the resident bytes of its largest process."""
    report, peak = WORK / "cochain.json", WORK / "peak.txt"
    execute("time", "-f", "%M", "-o", peak, LAUNCHER, *words, "--json", report)
    return json.loads(report.read_text()), 1024 * int(peak.read_text())


if __name__ == "__main__":
    print_tables(__doc__, [speed_up, heap, reading, start, growth])
