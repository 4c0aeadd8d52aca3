package org.cochain.internal.precond.auxiliary;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.FixedUnknowns;

/** Tells from a sample of rows whether the coefficients of an edge or face matrix jump. */
public final class Contrast {
  /** The estimates below scatter by some hundreds on a mesh with constant coefficients. */
  private static final double JUMP = 3e4;

  /** Below this share of the diagonal, a mass term counts as none. */
  private static final double LEAST_MASS = 1e-11;

  private static final int SAMPLE = 4000;
  private static final int PROBES = 4;

  private Contrast() {}

  /** Collective. Whether either coefficient jumps. */
  public static boolean isHigh(SparseMatrix a, SparseMatrix derivative) {
    return isHighOnDiagonal(a) || isHighInMass(a, derivative);
  }

  /** Collective. The diagonal shows alpha, and beta only where the mass term dominates. */
  public static boolean isHighOnDiagonal(SparseMatrix a) {
    return spread(
            a.range().communicator(), IntStream.of(sample(a)).mapToDouble(row -> a.diagonal()[row]))
        > JUMP;
  }

  /** Rows at even steps, but none with an essential condition. */
  private static int[] sample(SparseMatrix a) {
    long stride = a.range().globalSize() / SAMPLE + 1;
    long first = Math.floorMod(-a.range().first(), stride);
    return LongStream.iterate(first, row -> row < a.local().rows(), row -> row + stride)
        .mapToInt(row -> (int) row)
        .filter(row -> !a.uncoupledRows()[row] || a.diagonal()[row] == 0)
        .toArray();
  }

  /** A times the derivative of a random potential shows beta. */
  private static boolean isHighInMass(SparseMatrix a, SparseMatrix derivative) {
    double[] isFixedPotential = FixedUnknowns.of(a).columnsOf(derivative).marks();
    int[] rows = sample(a);
    double[] mass = new double[rows.length];
    for (int probe = 0; probe < PROBES; probe++) {
      Vector potential = Vector.random(derivative.domain(), probe);
      // Those at an essential boundary are in no kernel, so the rows that they reach drop out.
      Arrays.setAll(
          potential.values(), i -> isFixedPotential[i] > 0 ? Double.NaN : potential.values()[i]);
      double[] field = a.columns().extend(derivative.times(potential).values());
      Arrays.setAll(mass, i -> mass[i] + Math.abs(a.local().dot(rows[i], field)));
    }
    return spread(
            a.range().communicator(),
            IntStream.range(0, rows.length)
                .filter(i -> !Double.isNaN(mass[i]))
                .mapToDouble(i -> Math.max(LEAST_MASS, mass[i] / a.diagonal()[rows[i]])))
        > JUMP;
  }

  private static double spread(Communicator communicator, DoubleStream values) {
    DoubleSummaryStatistics local = values.summaryStatistics();
    return communicator.allReduce(local.getMax(), Reduction.MAX)
        / communicator.allReduce(local.getMin(), Reduction.MIN);
  }
}
