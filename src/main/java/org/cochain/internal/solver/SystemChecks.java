package org.cochain.internal.solver;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.IndexHash;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/** The tests that run before every set-up. Each costs about one product with its matrix. */
final class SystemChecks {
  /** Entries printed with seven digits may differ from their mirror images by this much. */
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  private static final long SEED = 3;

  private final DeRhamSystem system;
  private final Communicator communicator;

  private SystemChecks(DeRhamSystem system) {
    this.system = system;
    communicator = system.communicator();
  }

  /** Collective. Throws on all ranks, naming the first row at fault. */
  static void run(DeRhamSystem system, boolean needsPositiveDiagonal) {
    SystemChecks checks = new SystemChecks(system);
    if (needsPositiveDiagonal) {
      checks.requirePositiveDiagonal();
    }
    checks.requireSymmetry();
    // The derivatives of a mesh are right as built, and periodic or composite cells would fail
    // here.
    if (system.elements() == null && system.degree() >= 1) {
      checks.requireGradient();
    }
    if (system.elements() == null && system.degree() == 2) {
      checks.requireCurl();
    }
  }

  private void requirePositiveDiagonal() {
    double[] diagonal = system.matrix().diagonal();
    Csr rows = system.matrix().local();
    rejectRow(
        system.matrix(),
        system.names().matrix(),
        row -> !(diagonal[row] > 0 && Double.isFinite(diagonal[row])),
        row ->
            rows.length(row) == 0
                ? "the row has no entries; the file may be truncated"
                : "the diagonal entry is " + diagonal[row] + ", but must be positive and finite");
  }

  /** Compares A x with A'x for a random x, in the scaling that gives A a unit diagonal. */
  private void requireSymmetry() {
    SparseMatrix a = system.matrix();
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
    Vector difference = a.skewPartTimes(x);
    rejectRow(
        a,
        system.names().matrix(),
        row -> !(Math.abs(difference.values()[row]) * scale[row] <= SYMMETRY_TOLERANCE),
        row ->
            "the row differs from the column of that number, but the matrix must be symmetric; a"
                + " file that holds one triangle must say 'symmetric'");
  }

  private void requireGradient() {
    SparseMatrix g = system.derivatives().get(0);
    DeRhamSystem.Origin origin = system.names().derivatives().get(0);
    Csr rows = g.local();
    rejectRow(
        g,
        origin,
        row ->
            rows.length(row) != 2
                || !isIncidence(rows, row)
                || rows.value()[rows.start()[row]] == rows.value()[rows.start()[row] + 1],
        row ->
            "a row of the discrete gradient must hold one +1 and one -1, but this holds "
                + values(rows, row));
    double[] length = new double[rows.rows()];
    for (Vector axis : system.coordinates()) {
      double[] extent = g.times(axis).values();
      Arrays.setAll(length, row -> length[row] + Math.abs(extent[row]));
    }
    rejectRow(
        g,
        origin,
        row -> length[row] == 0,
        row -> "both ends of this edge have the same coordinates");
  }

  private void requireCurl() {
    SparseMatrix g = system.derivatives().get(0);
    SparseMatrix c = system.derivatives().get(1);
    DeRhamSystem.Origin origin = system.names().derivatives().get(1);
    Csr rows = c.local();
    rejectRow(
        c,
        origin,
        row -> rows.length(row) < 3 || !isIncidence(rows, row),
        row ->
            "a row of the discrete curl must hold +1 or -1 for each of at least three edges, but"
                + " this holds "
                + values(rows, row));
    // Whole numbers, so that the sums are exact.
    Vector potential =
        Vector.of(g.domain(), vertex -> Math.rint(0x1p40 * IndexHash.uniform(SEED, vertex)));
    double[] circulation = c.times(g.times(potential)).values();
    rejectRow(
        c,
        origin,
        row -> circulation[row] != 0,
        row ->
            "C G is not zero: this face's edges do not form a loop in "
                + system.names().derivatives().get(0).name());
  }

  private static boolean isIncidence(Csr rows, int row) {
    for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
      if (Math.abs(rows.value()[k]) != 1) {
        return false;
      }
    }
    return true;
  }

  private static String values(Csr rows, int row) {
    return rows.length(row) == 0 || rows.length(row) > 4
        ? rows.length(row) + " entries"
        : Arrays.toString(
            Arrays.copyOfRange(rows.value(), rows.start()[row], rows.start()[row + 1]));
  }

  private void rejectRow(
      SparseMatrix matrix,
      DeRhamSystem.Origin origin,
      IntPredicate isWrong,
      IntFunction<String> problem) {
    communicator.agree(
        () -> {
          for (int row = 0; row < matrix.local().rows(); row++) {
            if (isWrong.test(row)) {
              throw new BadInputException("%s: %s", origin.row(matrix, row), problem.apply(row));
            }
          }
        });
  }
}
