#!/usr/bin/env python3
"""Finds out whether a change costs iterations or time.

  regression.py record --checkout OLD old.json    the counts of one checkout
  regression.py record new.json                   those of this one
  regression.py compare old.json new.json         fails if a case got worse
  regression.py race OLD                          both in turn, for the times too
"""

import argparse
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any, TypedDict

from harness import LAUNCHER, ROOT, attempt, execute, positive, print_header, print_row
from regression_cases import CASES

RANKS = [1, 3]
MOST_EXTRA_ITERATIONS = 2
# A time is the least of its repeats, since other work on the machine can only add to it.
LEAST_REPEATS = 3
# One time may rise by this share and so many seconds, and the mean of all by less.
NOISE, NOISE_SECONDS, NOISE_OF_MEAN = 0.25, 0.05, 0.10
PHASES = ["setup", "solve"]


class Result(TypedDict):
    """A case on some ranks. `adapt` has a count for each step, and others have one."""

    failure: str
    unknowns: int
    iterations: list[int]
    seconds: dict[str, list[float]]
    solver: str


# The keys are as in "hx-curl-coil@3", with the number of ranks last.
Record = dict[str, Result]


def keys_matching(pattern: str) -> list[str]:
    keys = [f"{name}@{ranks}" for name in CASES for ranks in RANKS]
    return [key for key in keys if re.search(pattern, key)]


def launcher(checkout: Path) -> Path:
    return checkout.resolve() / LAUNCHER.relative_to(ROOT)


def run(checkout: Path, key: str) -> Result:
    name, ranks = key.split("@")
    case = CASES[name]
    commands = [f"export {case.export} --out {{files}}"] if case.export else []
    commands.append(case.command + " --json {files}/report.json")
    with TemporaryDirectory() as files:
        folders = {"meshes": ROOT / "partitions", "files": files}
        for command in commands:
            words = [word.format(**folders) for word in command.split()]
            done = attempt(launcher(checkout), "--ranks", ranks, *words)
            if done.returncode != 0:
                failure = f"status {done.returncode} {done.stderr}".splitlines()[0]
                return Result(
                    failure=failure, unknowns=0, iterations=[], seconds={}, solver=""
                )
        return result_of(json.loads(Path(files, "report.json").read_text()))


def result_of(report: dict[str, Any]) -> Result:
    solves = report.get("steps", [report])
    return Result(
        failure="" if report["converged"] else "not converged",
        unknowns=report["unknowns"],
        iterations=[solve["iterations"] for solve in solves],
        seconds={
            phase: [sum(solve[phase + "Seconds"] for solve in solves)]
            for phase in PHASES
        },
        solver=report["solver"],
    )


def measure(
    checkouts: list[Path], keys: list[str], repeats: int, jobs: int
) -> list[Record]:
    """The checkouts take turns at each case, so that they share the machine's moods."""
    for checkout in checkouts:
        execute(launcher(checkout), "--version")  # This builds the jar.

    def repeat(key: str) -> list[Result]:
        turns = [[run(checkout, key) for checkout in checkouts] for _ in range(repeats)]
        results = [merged(list(repeated)) for repeated in zip(*turns)]
        print(key, *map(outcome, results), sep="  ", file=sys.stderr, flush=True)
        return results

    with ThreadPoolExecutor(jobs) as pool:
        rows = list(pool.map(repeat, keys))
    return [dict(zip(keys, column)) for column in zip(*rows)]


def merged(repeats: list[Result]) -> Result:
    """A run repeats bit for bit, so only its times need collecting."""
    for result in repeats:
        if result["failure"]:
            return result
    first = repeats[0].copy()
    first["seconds"] = {p: [r["seconds"][p][0] for r in repeats] for p in PHASES}
    return first


def outcome(result: Result) -> str:
    return result["failure"] or " ".join(map(str, result["iterations"]))


def count_fault(old: Result, new: Result) -> str:
    if new["failure"]:
        return new["failure"]
    if old["failure"]:
        return ""
    before, after = old["iterations"], new["iterations"]
    if old["unknowns"] != new["unknowns"] or len(before) != len(after):
        return "it solves another system"
    rise = max(b - a for a, b in zip(before, after))
    return f"{rise} more iterations" if rise > MOST_EXTRA_ITERATIONS else ""


def is_timed(result: Result) -> bool:
    return len(result["seconds"].get("solve", [])) >= LEAST_REPEATS


def compare(old: Record, new: Record) -> list[str]:
    """Prints both side by side, and returns what got worse."""
    faults = [f"{key}: missing" for key in old if key not in new]
    ratios: dict[str, list[float]] = {phase: [] for phase in PHASES}
    print_header("Case", "Iterations before", "After", "Set-up ratio", "Solve ratio")
    for key in (key for key in old if key in new):
        if fault := count_fault(old[key], new[key]):
            faults.append(f"{key}: {fault}")
        cells = []
        for phase in PHASES:
            if old[key]["failure"] or new[key]["failure"]:
                cells.append("")
                continue
            before, after = (min(r[key]["seconds"][phase]) for r in (old, new))
            cells.append(f"{after / before:.2f}")
            if is_timed(old[key]) and is_timed(new[key]):
                ratios[phase].append(after / before)
                if after > (1 + NOISE) * before + NOISE_SECONDS:
                    faults.append(f"{key}: {phase} {before:.2f} s, now {after:.2f} s")
        print_row(key, outcome(old[key]), outcome(new[key]), *cells)
    return faults + mean_faults(ratios)


def mean_faults(ratios: dict[str, list[float]]) -> list[str]:
    if not ratios["solve"]:
        print(f"\nTimes are not judged: that takes {LEAST_REPEATS} repeats.")
        return []
    means = {phase: geometric_mean(ratios[phase]) for phase in PHASES}
    print("\nGeometric means:", *(f"{p} {mean:.2f}" for p, mean in means.items()))
    return [
        f"{phase} takes {mean:.2f} times as long on average"
        for phase, mean in means.items()
        if mean > 1 + NOISE_OF_MEAN
    ]


def write(record: Record, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(record, indent=1) + "\n")


def read(file: Path, pattern: str) -> Record:
    record: Record = json.loads(file.read_text())
    return {key: result for key, result in record.items() if re.search(pattern, key)}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    record = commands.add_parser("record", help="runs one checkout")
    record.add_argument("out", type=Path)
    record.add_argument("--checkout", type=Path, default=ROOT, help="default: this one")
    effort = record.add_mutually_exclusive_group()
    effort.add_argument("--repeats", type=positive, default=1, help="for the times")
    effort.add_argument("--jobs", type=positive, default=1, help="cases at once")
    judge = commands.add_parser("compare", help="compares two records")
    judge.add_argument("old", type=Path)
    judge.add_argument("new", type=Path)
    race = commands.add_parser("race", help="runs two checkouts in turn, and compares")
    race.add_argument("old", type=Path)
    race.add_argument(
        "new", type=Path, nargs="?", default=ROOT, help="default: this one"
    )
    race.add_argument("--repeats", type=positive, default=LEAST_REPEATS)
    race.add_argument("--out", type=Path, help="a folder for old.json and new.json")
    for command in (record, judge, race):
        command.add_argument(
            "--only", default="", metavar="REGEX", help="cases, as in 'amg|splines.*@3'"
        )
    return parser.parse_args()


def main() -> None:
    given = arguments()
    if given.command == "compare":
        old, new = read(given.old, given.only), read(given.new, given.only)
        if not old:
            sys.exit(f"no case of {given.old} matches '{given.only}'")
        faults = compare(old, new)
    elif not (keys := keys_matching(given.only)):
        sys.exit(f"no case matches '{given.only}'")
    elif given.command == "record":
        [new] = measure([given.checkout], keys, given.repeats, given.jobs)
        write(new, given.out)
        faults = [f"{key}: {r['failure']}" for key, r in new.items() if r["failure"]]
    else:
        old, new = measure([given.old, given.new], keys, given.repeats, jobs=1)
        if given.out:
            write(old, given.out / "old.json")
            write(new, given.out / "new.json")
        faults = compare(old, new)
    if faults:
        sys.exit("\n".join(["FAILED", *faults]))


if __name__ == "__main__":
    main()
