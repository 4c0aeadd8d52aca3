"""The systems that both Cochain and hypre solve, as folders of Matrix Market files."""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from harness import JAR, ROOT, WORK, Word, coil_mesh, execute

NAMES = "grad|curl|div-cube|coil-N[-jump|-nested]"
NESTED_HALVINGS = 2
OPTION_OF_FILE = {
    "A.mtx": "--matrix",
    "b.mtx": "--rhs",
    "G.mtx": "--gradient",
    "C.mtx": "--curl",
    "coords.mtx": "--coords",
    "M.mtx": "--mass",
}


class System(NamedTuple):
    folder: Path
    options: list[Word]

    @staticmethod
    def in_folder(folder: Path) -> "System":
        options: list[Word] = []
        for file, option in OPTION_OF_FILE.items():
            if (folder / file).exists():
                options += [option, folder / file]
        return System(folder, options)


def find(text: str) -> System:
    """A folder, or a name that is assembled on first use."""
    if Path(text).is_dir():
        return System.in_folder(Path(text))
    name = re.fullmatch(
        r"(grad|curl|div|modes)-(cube|coil)-(\d+)(?:-(jump|nested))?", text
    )
    if name is None:
        sys.exit(f"{text} is neither a folder nor {NAMES}")
    space, shape, size, variant = name.groups("plain")
    if variant == "jump" and shape != "coil":
        sys.exit(f"{text}: only the coil has regions for a jump")
    halvings = NESTED_HALVINGS if variant == "nested" else 0
    cells, rest = divmod(int(size), 2**halvings)
    if rest:
        sys.exit(f"{text}: a nested size is a multiple of {2**halvings}")
    mesh: Word = coil_mesh(cells) if shape == "coil" else f"cube:{cells}"
    folder = WORK / text
    if not (folder / "A.mtx").exists():
        folder.mkdir(exist_ok=True)
        exporter = ROOT / "benchmarks" / "ExportSystem.java"
        java: list[Word] = ["java", "-XX:MaxRAMPercentage=75", "-cp", JAR]
        execute(*java, exporter, space, mesh, halvings, variant, folder)
    if variant != "nested":
        return System.in_folder(folder)
    problem: list[Word] = ["--space", space, "--essential", "none"]
    return System(folder, ["--mesh", mesh, "--refine", halvings, *problem])
