#!/usr/bin/env python3
"""Runs the JMH benchmarks in benchmarks/jmh, and relates the kernels to STREAM."""

import argparse
import json
import shutil
from pathlib import Path
from typing import Any

from harness import JAR, ROOT, WORK, Word, build_jar, coil_mesh, execute, positive
from harness import print_header, print_row

SOURCES = ROOT / "benchmarks" / "jmh"
BUILD = WORK / "jmh"
CLASS_PATH = f"{JAR}:{BUILD}/classes:{BUILD}/lib/*"
FLAGS = [
    f"@{ROOT}/mpi-launch/jit.options",
    "-XX:+UseSerialGC",
    "-XX:MaxRAMPercentage=50",
    "-XX:+UseTransparentHugePages",
]


def build() -> None:
    build_jar()
    pom, jars = SOURCES / "pom.xml", f"-DoutputDirectory={BUILD}/lib"
    execute("mvn", "-B", "-f", pom, "dependency:copy-dependencies", jars)
    shutil.rmtree(BUILD / "classes", ignore_errors=True)
    generator = "org.openjdk.jmh.generators.BenchmarkProcessor"
    options: list[Word] = ["-cp", CLASS_PATH, "-processor", generator]
    execute("javac", *options, "-d", BUILD / "classes", *SOURCES.rglob("*.java"))


def run(options: list[Word]) -> list[dict[str, Any]]:
    file = BUILD / "results.json"
    report: list[Word] = ["-foe", "true", "-rf", "json", "-rff", file]
    execute(
        "java", *FLAGS, "-cp", CLASS_PATH, "org.openjdk.jmh.Main", *report, *options
    )
    results: list[dict[str, Any]] = json.loads(file.read_text())
    return results


def rate(result: dict[str, Any], counter: str) -> float:
    return float(result["secondaryMetrics"][counter]["score"])


def print_results(results: list[dict[str, Any]]) -> None:
    triad = next(result for result in results if result["benchmark"].endswith("triad"))
    print_header(
        "Benchmark", "Case", "ms", "GB/s", "Share of the triad", "As compressed rows"
    )
    for result in results:
        case = ", ".join(
            Path(value).name for value in result.get("params", {}).values()
        )
        time = 1e3 * result["threads"] / result["primaryMetric"]["score"]
        traffic = ["", "", ""]
        if result["secondaryMetrics"]:
            own, plain = rate(result, "ownBytes"), rate(result, "plainBytes")
            peak = rate(triad, "ownBytes")
            traffic = [f"{own / 1e9:.1f}", f"{own / peak:.0%}", f"{plain / peak:.0%}"]
        print_row(result["benchmark"].split(".")[-1], case, f"{time:.3g}", *traffic)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--threads",
        type=positive,
        default=1,
        help="more than 1 runs only those that stream",
    )
    parser.add_argument("--smoke", action="store_true", help="only see that all run")
    arguments = parser.parse_args()
    build()
    options: list[Word] = ["-t", arguments.threads]
    if arguments.smoke:
        options += ["-p", "mesh=cube:4", *"-f 0 -wi 0 -i 1 -r 10ms".split()]
    else:
        meshes = f"mesh=cube:52,{coil_mesh(48)}"
        options += ["-p", meshes, *"-f 1 -wi 2 -w 1s -i 3 -r 1s".split()]
    print_results(
        run(options + (["Kernels|Streaming"] if arguments.threads > 1 else []))
    )


if __name__ == "__main__":
    main()
