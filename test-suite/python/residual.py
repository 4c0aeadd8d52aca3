"""Prints |b - A x| / |b| for the Matrix Market files A, b and x, as SciPy reads them."""

import sys

import numpy
from scipy.io import mmread

if __name__ == "__main__":
    a, b, x = (mmread(path) for path in sys.argv[1:])
    print(numpy.linalg.norm(b - a @ x) / numpy.linalg.norm(b))
