package org.cochain.internal.io.vtk;

import java.util.List;

/** One rank's share of a VTK file. */
record VtkPiece(int points, int cells, List<VtkArray> arrays) {}
