package org.cochain.internal.system.check;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** The tests of the system matrix alone. */
final class MatrixChecks {
  /** Entries printed with seven digits may differ from their mirror images by this much. */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  private static final long SEED = 3;

  private MatrixChecks() {}

  static void run(
      NamedMatrix given, SparseMatrix symmetric, boolean mustBeDefinite, boolean allowsZeroRows) {
    double[] diagonal = given.matrix().diagonal();
    Csr rows = given.rows();
    IntPredicate isZero = row -> diagonal[row] == 0 && rows.absoluteSum(row) == 0;
    given.reject(
        row -> !allowsZeroRows && isZero.test(row),
        row ->
            "the row is zero; an essential condition needs a diagonal entry, and a missing row may"
                + " mean a truncated file");
    if (mustBeDefinite) {
      given.reject(
          row -> diagonal[row] <= 0 && !isZero.test(row),
          row ->
              "the diagonal entry is "
                  + diagonal[row]
                  + ", so the matrix is not positive definite, which CG needs; for an indefinite"
                  + " one use MINRES ("
                  + Remedy.MINRES
                  + ")");
    }
    NamedMatrix a = new NamedMatrix(symmetric, given.origin());
    IntPredicate isSkewed = skewedRows(symmetric);
    boolean isSuspect = a.communicator().any(Indices.any(rows.rows(), isSkewed));
    if (isSuspect || !symmetric.equals(given.matrix())) {
      given.reject(
          row -> !Double.isFinite(rows.absoluteSum(row)),
          row -> "its entries overflow when they are summed");
      requireBothTriangles(given);
    }
    if (isSuspect) {
      rejectAsymmetry(a, isSkewed);
    }
  }

  /** Compares A x with A'x for a random x, in the scaling that gives A a unit diagonal. */
  private static IntPredicate skewedRows(SparseMatrix a) {
    double[] scale = a.diagonal().clone();
    Arrays.setAll(
        scale,
        row ->
            1
                / Math.sqrt(
                    scale[row] > 0
                        ? scale[row]
                        : Math.max(Double.MIN_NORMAL, a.local().absoluteSum(row))));
    Vector x = Vector.random(a.range(), SEED);
    x.setProduct(scale, x);
    double[] difference = a.skewPartTimes(x).values();
    return row -> !(Math.abs(difference[row]) * scale[row] <= SYMMETRY_TOLERANCE);
  }

  private static void requireBothTriangles(NamedMatrix a) {
    long[] belowAndAbove = new long[2];
    Csr rows = a.rows();
    for (int row = 0; row < rows.rows(); row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        if (rows.column()[k] != row && rows.value()[k] != 0) {
          belowAndAbove[
              a.matrix().columns().globalOf(rows.column()[k]) < a.matrix().range().first() + row
                  ? 0
                  : 1]++;
        }
      }
    }
    a.communicator().allReduce(belowAndAbove, Reduction.SUM);
    if ((belowAndAbove[0] == 0) != (belowAndAbove[1] == 0)) {
      throw new BadInputException(
          "%s, line 1: the matrix has no entry %s its diagonal; a file that holds one triangle must"
              + " say 'symmetric' in place of 'general'",
          a.origin().name(), belowAndAbove[0] == 0 ? "below" : "above");
    }
  }

  private static void rejectAsymmetry(NamedMatrix a, IntPredicate isSkewed) {
    SparseMatrix skew = Matrices.sum(List.of(a.matrix(), a.matrix().transpose().scaled(-1)));
    Csr rows = skew.local();
    a.reject(
        isSkewed,
        row -> {
          int worst =
              IntStream.range(rows.start()[row], rows.start()[row + 1])
                  .reduce((k, l) -> Math.abs(rows.value()[l]) > Math.abs(rows.value()[k]) ? l : k)
                  .orElseThrow();
          return String.format(
              Locale.ROOT,
              "the entry in column %d differs from its mirror image by %.3g, but the matrix must be"
                  + " symmetric",
              a.origin().firstRow() + skew.columns().globalOf(rows.column()[worst]),
              Math.abs(rows.value()[worst]));
        });
  }
}
