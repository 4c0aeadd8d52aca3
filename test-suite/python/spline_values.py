"""Evaluates plane H(curl) coefficients with SciPy: FILE DEGREE KNOTS_X KNOTS_Y X Y."""

import sys

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.io import mmread


def basis(knots: str, degree: int, x: float, is_d: bool) -> NDArray[np.float64]:
    t = np.array(knots.split(","), float)
    if not is_d:
        return np.asarray(BSpline.design_matrix([x], t, degree).toarray()[0])
    lower = BSpline.design_matrix([x], t[1:-1], degree - 1).toarray()[0]
    return np.asarray(lower * degree / (np.roll(t, -degree) - t)[1:][: len(lower)])


def main() -> None:
    path, degree, along_x, along_y, x, y = sys.argv[1:]
    rest = mmread(path).ravel()
    for component in range(2):
        weights = np.kron(
            basis(along_y, int(degree), float(y), component == 1),
            basis(along_x, int(degree), float(x), component == 0),
        )
        own, rest = np.split(rest, [len(weights)])
        print(weights @ own)


if __name__ == "__main__":
    main()
