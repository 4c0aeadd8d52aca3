package org.cochain.internal.system.check;

import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.RowStatus;

/**
 * The tests of G and C as incidences. Both may lack the rows and columns of an essential boundary.
 */
final class IncidenceChecks {
  private static final long SEED = 3;

  /** Files may hold six digits. */
  private static final double TOLERANCE = 1e-4;

  private IncidenceChecks() {}

  /** For any order and basis. */
  static void requireComplex(NamedMatrix c, NamedMatrix g, RowStatus status) {
    Vector field = g.matrix().times(Vector.random(g.matrix().domain(), SEED));
    double[] circulation = c.matrix().times(field).values();
    double size =
        field.largest()
            * c.communicator()
                .allReduce(
                    IntStream.range(0, circulation.length)
                        .mapToDouble(c.rows()::absoluteSum)
                        .max()
                        .orElse(0),
                    Reduction.MAX);
    c.reject(
        row -> status.isFree(row) && Math.abs(circulation[row]) > TOLERANCE * size,
        row ->
            "C G is not zero here, so "
                + g.origin().name()
                + " is not in the basis of this matrix's columns");
  }

  static void requireGradient(NamedMatrix g) {
    Csr rows = g.rows();
    g.reject(
        row ->
            rows.length(row) > 2
                || !isIncidence(rows, row)
                || (rows.length(row) == 2
                    && rows.value()[rows.start()[row]] == rows.value()[rows.start()[row] + 1]),
        row ->
            "a row of the discrete gradient must hold one +1 and one -1, but this holds "
                + g.values(row)
                + (isIncidence(rows, row)
                    ? ""
                    : "; a higher order needs its nodal interpolation too ("
                        + Remedy.INTERPOLATION
                        + ")"));
  }

  static void requireCurl(NamedMatrix c, NamedMatrix g, RowStatus status) {
    c.reject(
        row -> !isIncidence(c.rows(), row),
        row ->
            "a row of the discrete curl must hold +1 or -1 for each of its edges, but this holds "
                + c.values(row));
    // Whole numbers, so that the sums are exact.
    Vector potential =
        Vector.of(
            g.matrix().domain(), vertex -> Math.rint(0x1p40 * IndexHash.uniform(SEED, vertex)));
    double[] circulation = c.matrix().times(g.matrix().times(potential)).values();
    if (c.communicator()
        .any(Indices.any(circulation.length, row -> circulation[row] != 0 && status.isFree(row)))) {
      SparseMatrix ends =
          MatrixProducts.of(c.matrix(), g.matrix())
              .mapAndDropZeros((row, column, value) -> !status.isFree(row) ? 0 : value);
      requireOnlyBoundaryGaps(c, ends, g.origin().name());
    }
  }

  /**
   * A face that lacks a boundary edge is a path, whose ends are in C G. Other such faces end at the
   * same vertices, which tells a boundary from a stray entry.
   */
  private static void requireOnlyBoundaryGaps(NamedMatrix c, SparseMatrix ends, String gradient) {
    Csr rows = ends.local();
    double[] faces = new double[ends.columns().size()];
    IntStream.range(0, rows.entries()).forEach(k -> faces[rows.column()[k]]++);
    ends.columns().total(faces);
    c.reject(
        row ->
            !isIncidence(rows, row)
                || (rows.length(row) > 2 && c.rows().length(row) > 2)
                || IntStream.range(rows.start()[row], rows.start()[row + 1])
                    .anyMatch(k -> faces[rows.column()[k]] < 2),
        row -> "C G is not zero: this face's edges do not form a loop in " + gradient);
  }

  private static boolean isIncidence(Csr rows, int row) {
    for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
      if (Math.abs(rows.value()[k]) != 1) {
        return false;
      }
    }
    return true;
  }
}
