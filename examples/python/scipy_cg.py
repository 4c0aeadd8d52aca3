#!/usr/bin/env python3
"""Cochain as the preconditioner of SciPy's cg, through ctypes.

cochain export --mesh cube:16 --space curl --out system
python3 scipy_cg.py system
"""

import ctypes
import inspect
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import LinearOperator, cg


def load_library() -> ctypes.CDLL:
    query = ["pkg-config", "--variable=libdir", "cochain"]
    folder = subprocess.check_output(query, text=True).strip()
    library = ctypes.CDLL(f"{folder}/libcochain.so")
    library.cochain_message.restype = ctypes.c_char_p
    return library


LIBRARY = load_library()


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(LIBRARY.cochain_message().decode())


def array(values: Any, kind: type = np.float64) -> Any:
    """A pointer that keeps its array alive."""
    return np.ascontiguousarray(values, kind).ctypes.data_as(ctypes.c_void_p)


def rows(matrix: Any) -> list[Any]:
    csr = csr_matrix(matrix)
    return [array(csr.indptr, np.int64), array(csr.indices, np.int64), array(csr.data)]


@contextmanager
def preconditioner(
    a: Any, gradient: Any = None, curl: Any = None, points: Any = None, pc: str = "auto"
) -> Iterator[Any]:
    solver = ctypes.c_void_p()
    check(LIBRARY.cochain_create_serial(ctypes.byref(solver)))

    def apply(r: Any) -> Any:
        z = np.empty(a.shape[0])
        check(LIBRARY.cochain_apply(solver, array(r), array(z)))
        return z

    try:
        setters = [LIBRARY.cochain_set_gradient, LIBRARY.cochain_set_curl]
        for setter, matrix in zip(setters, [gradient, curl]):
            if matrix is not None:
                check(setter(solver, *map(ctypes.c_int64, matrix.shape), *rows(matrix)))
        if points is not None:
            count, dimension = ctypes.c_int64(len(points)), points.shape[1]
            check(
                LIBRARY.cochain_set_coordinates(solver, count, dimension, array(points))
            )
        size = ctypes.c_int64(a.shape[0])
        check(LIBRARY.cochain_setup(solver, size, *rows(a), pc.encode()))
        yield LinearOperator(a.shape, matvec=apply, dtype=np.float64)
    finally:
        LIBRARY.cochain_destroy(solver)


def main(folder: Path) -> None:
    def read(name: str) -> Any:
        file = folder / f"{name}.mtx"
        return mmread(str(file)) if file.exists() else None

    a, b = csr_matrix(read("A")), read("b")[:, 0]
    steps: list[Any] = []
    # SciPy 1.12 renamed the relative tolerance.
    name = "rtol" if "rtol" in inspect.signature(cg).parameters else "tol"
    with preconditioner(a, read("G"), read("C"), read("coords")) as m:
        x, _ = cg(a, b, M=m, atol=0, callback=steps.append, **{name: 1e-8})
    residual = np.linalg.norm(b - a @ x) / np.linalg.norm(b)
    print(f"{len(steps)} iterations, relative residual {residual:.1e}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
