"""The cases of regression.py: every method, space and discretisation at least once.

A case is the launcher's arguments. In them, {meshes} is the folder of sample meshes,
and {files} the folder into which the case's `export` has written a system.
"""

from typing import NamedTuple


class Case(NamedTuple):
    command: str
    export: str = ""


COIL = "--mesh {meshes}/coil.msh --alpha core=1e-3 --beta air=1e-4 --essential wall"
PLATE = "--mesh {meshes}/plate.msh --alpha inlay=1e4 --essential wall"
BRACKET = "--mesh {meshes}/bracket.msh --refine 1 --essential wall"
MIXED = "--mesh {meshes}/mixed.msh --alpha prisms=100"


def solve(options: str, pc: str = "auto") -> Case:
    return Case(f"solve {options} --pc {pc}")


def from_files(export: str, pc: str, **files: str) -> Case:
    """Each keyword is an option, and its value names files that `export` writes."""
    options = [
        f"--{option} " + ",".join("{files}/" + name for name in names.split())
        for option, names in files.items()
    ]
    return Case(f"solve {' '.join(options)} --pc {pc}", export)


CASES = {
    # Algebraic multigrid. The large cases have four levels or more.
    "amg-grad-large": solve("--mesh square:240 --space grad", "amg"),
    "amg-grad-cube": solve("--mesh hexcube:28 --space grad --essential xmin", "amg"),
    "amg-grad-plate": solve(
        f"{PLATE} --refine 3 --space grad", "amg(smoother=chebyshev,threshold=0.25)"
    ),
    "amg-grad-singular": solve(
        "--mesh lshape:40 --space grad --beta 0 --essential none"
    ),
    "edge-amg-large": solve("--mesh square:101", "edge-amg(coarsening=aggregates)"),
    "edge-amg-refinement": solve(f"{PLATE} --refine 3", "edge-amg"),
    "edge-amg-paths": solve("--mesh quadsquare:33", "edge-amg(coarsening=paths)"),
    "edge-amg-coil": solve(COIL, "edge-amg"),
    # Hiptmair-Xu, and the compositions that spell it out.
    "hx-curl-coil": solve(COIL),
    "hx-curl-large": solve("--mesh cube:17 --essential none", "hx"),
    "hx-curl-singular": solve("--mesh fichera:4 --beta 0", "hx"),
    "hx-div-coil": solve(f"{COIL} --space div", "hx"),
    "hx-div-mixed-cells": solve(f"{MIXED} --space div", "hx(cycle=additive)"),
    "hx-nodal-bpx": solve(
        "--mesh cube:8", "hx(nodal=bpx,smoother=chebyshev(degree=3))"
    ),
    "hx-successive": solve(f"{BRACKET} --krylov gmres", "hx(cycle=successive)"),
    "product-sum": solve(
        BRACKET, "product(gauss-seidel,sum(fields(amg),potentials(amg)))"
    ),
    # Multigrid on nested meshes.
    "vcycle-curl-coil": solve(f"{COIL} --refine 1"),
    "vcycle-div": solve("--mesh cube:12 --space div", "vcycle"),
    "vcycle-coarse": solve(
        f"{PLATE} --refine 3 --space grad", "vcycle(smoother=ilu,coarse=amg)"
    ),
    "wcycle-curl": solve("--mesh lshape:32", "wcycle(smoother=schwarz)"),
    "bpx-grad": solve("--mesh square:128 --space grad", "bpx"),
    "bpx-curl": solve("--mesh hexcube:12 --essential xmin,ymax", "bpx"),
    # The auxiliary Hodge scheme.
    "hodge-vcycle": solve("--mesh cube:8", "hodge"),
    "hodge-ilu-div": solve(f"{BRACKET} --space div", "hodge(ilu)"),
    "hodge-local": solve("--mesh quadsquare:24 --beta 0", "hodge(inner=amg,u=local)"),
    # Methods of one level.
    "none": solve("--mesh square:16 --space grad", "none"),
    "direct": solve("--mesh cube:3", "direct"),
    "jacobi-sait": solve(f"{PLATE} --space grad --krylov minres", "sum(jacobi,sait)"),
    "hybrid": solve("--mesh cube:5", "hybrid(smoother=gauss-seidel,sweeps=2)"),
    # Higher orders.
    "order3-grad": solve(f"{PLATE} --space grad --order 3", "pmg(coarse=amg)"),
    "order2-curl": solve(f"{BRACKET} --order 2"),
    "order2-bdm": solve("--mesh cube:2 --space div --family bdm --order 2", "hx"),
    "order4-curl": solve("--mesh quadsquare:8 --order 4", "pmg(smoother=gauss-seidel)"),
    "order2-patch": solve("--mesh square:8 --family nedelec2 --order 2", "patch"),
    # Polytopes.
    "polytopes-grad": solve("--mesh slivers:1e-4 --space grad"),
    "polytopes-curl": solve("--mesh cutcube:6"),
    "polytopes-div": solve(
        "--mesh polysquare:12 --space div",
        "hx(cycle=additive,smoother=jacobi,matrices=virtual)",
    ),
    "polytopes-darcy": solve("--mesh polycube:8 --problem darcy"),
    # Splines.
    "splines-grad": solve("--mesh square:32 --splines 3 --space grad", "gauss-seidel"),
    "splines-curl": solve("--mesh cube:12 --splines 3 --beta 1e-4"),
    "splines-div": solve("--mesh cube:8 --splines 2 --space div", "hx(cycle=additive)"),
    "splines-glt": solve("--mesh square:16 --splines 4", "glt"),
    "splines-components": solve(
        "--mesh square:16 --splines 2 --beta 1e3", "components"
    ),
    # Several fields.
    "block-darcy": solve(f"{PLATE} --refine 1 --problem darcy", "diagonal(hx,jacobi)"),
    "block-triangular": solve(
        "--mesh cube:6 --problem darcy --krylov gmres", "triangular(auto)"
    ),
    "block-hodge": solve("--mesh cube:6 --problem hodge --space div"),
    "block-magnetostatics": solve(f"{BRACKET} --problem magnetostatics"),
    "block-eddy": solve(f"{MIXED} --problem eddy --omega 50"),
    "block-stokes": solve("--mesh square:16 --problem stokes"),
    "block-micromorphic": solve("--mesh cube:4 --problem micromorphic"),
    "coderivative-darcy": solve(
        f"{PLATE} --refine 2 --problem darcy --local-coderivative"
    ),
    "coderivative-hodge": solve(
        "--mesh square:6 --refine 2 --problem hodge --local-coderivative"
    ),
    # Systems given as matrices.
    "files-curl": from_files(
        COIL, "auto", matrix="A.mtx", rhs="b.mtx", gradient="G.mtx", coords="coords.mtx"
    ),
    "files-no-coordinates": from_files(
        "--mesh cube:9", "auto", matrix="A.mtx", rhs="b.mtx", gradient="G.mtx"
    ),
    "files-div-ij": from_files(
        "--mesh cube:7 --space div --format ij",
        "auto",
        matrix="A",
        rhs="b",
        gradient="G",
        curl="C",
        coords="coords1 coords2 coords3",
    ),
    "files-order2": from_files(
        "--mesh cube:3 --order 2",
        "hx",
        matrix="A.mtx",
        gradient="G.mtx",
        interpolation="Pix.mtx Piy.mtx Piz.mtx",
    ),
    # The gradient serves as a basis, and the matrix as an operator from a file.
    "files-subspace": from_files(
        "--mesh square:8 --essential none",
        "sum(jacobi,subspace(amg,basis={files}/G.mtx))",
        matrix="A.mtx",
    ),
    "files-matrix": from_files(
        "--mesh square:4 --space grad", "matrix(file={files}/A.mtx)", matrix="A.mtx"
    ),
    # The other commands that solve.
    "eigen-curl": Case(f"eigen {BRACKET} --count 3"),
    "eigen-hodge": Case("eigen --mesh square:16 --count 3 --pc hodge"),
    "adapt-grad": Case(f"adapt {PLATE} --space grad --source 1 --unknowns 4000"),
    "adapt-curl": Case(
        "adapt --mesh fichera:1 --unknowns 2000 --pc vcycle(levels=generations)"
    ),
    "adapt-darcy": Case("adapt --mesh lshape:2 --problem darcy --unknowns 2000"),
    "scalar-potential": Case("magnetostatics --mesh cube:10 --source 0,0,1"),
}
