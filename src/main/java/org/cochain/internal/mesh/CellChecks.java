package org.cochain.internal.mesh;

import java.util.BitSet;

/** The tests that a mesh passes before it is used. All are collective. */
public final class CellChecks {
  /** A cell flatter than this, relative to its edges, has no correct digit in its gradients. */
  private static final double FLAT = 1e-14;

  private CellChecks() {}

  /** Each cell must have some volume, and no vertex twice. */
  public static void requireSolid(MeshPiece piece) {
    double[][] edges = {new double[3], new double[3], {0, 0, 1}};
    piece
        .communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < piece.cells().size(); cell++) {
                if (isFlat(piece, cell, edges)) {
                  throw piece.error(
                      cell, piece.info().dimension() == 2 ? "has no area" : "has no volume");
                }
                requireDistinctVertices(piece, cell);
              }
            });
  }

  private static boolean isFlat(MeshPiece piece, int cell, double[][] edges) {
    for (int[] simplex : piece.cells().shape(cell).simplices()) {
      double edgeProduct = 1;
      for (int i = 1; i < simplex.length; i++) {
        piece.vector(cell, 0, simplex[i], edges[i - 1]);
        edgeProduct *= Vectors.norm(edges[i - 1]);
      }
      if (Math.abs(Vectors.determinant(edges)) > FLAT * edgeProduct) {
        return false;
      }
    }
    return true;
  }

  private static void requireDistinctVertices(MeshPiece piece, int cell) {
    Cells cells = piece.cells();
    for (int a = 1; a < cells.shape(cell).corners(); a++) {
      for (int b = 0; b < a; b++) {
        if (piece.label(cell, a) == piece.label(cell, b)) {
          throw piece.error(
              cell,
              cells.node(cell, a) == cells.node(cell, b)
                  ? "names node "
                      + piece.label(cell, a)
                      + " twice; a collapsed cell must be saved as the shape that it has"
                  : "holds node "
                      + piece.label(cell, a)
                      + " and its periodic image; a period needs at least two cells across");
        }
      }
    }
  }

  /** Returns the sides that one cell has alone, by their local numbers; none may have three. */
  public static BitSet outerSides(MeshPiece piece, Entities sides) {
    double[] cellsAround = sides.countCells();
    BitSet outer = new BitSet();
    piece
        .communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < piece.cells().size(); cell++) {
                for (int slot = 0; slot < piece.cells().shape(cell).sides().length; slot++) {
                  int side = sides.of(cell, slot);
                  if (cellsAround[side] > 2) {
                    throw piece.error(
                        cell, "shares a side with more than one other cell; cells overlap there");
                  }
                  if (cellsAround[side] == 1) {
                    outer.set(side);
                  }
                }
              }
            });
    return outer;
  }
}
