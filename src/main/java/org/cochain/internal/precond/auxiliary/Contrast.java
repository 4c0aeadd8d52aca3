package org.cochain.internal.precond.auxiliary;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;

/** Tells from a sample of rows whether the coefficients of an edge or face matrix jump. */
public final class Contrast {
  /** Well above the ratio of some hundreds that uneven cells alone give between the rows. */
  private static final double JUMP = 3e4;

  /** Below this share of the diagonal, a mass term counts as none. */
  private static final double LEAST_MASS = 1e-11;

  private static final int SAMPLE = 4000;
  private static final int PROBES = 4;

  private Contrast() {}

  /** Collective. Whether either coefficient jumps. */
  public static boolean isHigh(StoredMatrix a, SparseMatrix derivative) {
    return isHighOnDiagonal(a) || isHighInMass(a, derivative);
  }

  /** Collective. The diagonal shows alpha, and beta only where the mass term dominates. */
  public static boolean isHighOnDiagonal(StoredMatrix a) {
    return spread(
            a.range().communicator(), IntStream.of(sample(a)).mapToDouble(row -> a.diagonal()[row]))
        > JUMP;
  }

  /** Rows at even steps, but none with an essential condition. */
  private static int[] sample(StoredMatrix a) {
    long stride = a.range().globalSize() / SAMPLE + 1;
    long first = Math.floorMod(-a.range().first(), stride);
    return LongStream.iterate(first, row -> row < a.range().localSize(), row -> row + stride)
        .mapToInt(row -> (int) row)
        .filter(row -> !a.status().isFixed(row))
        .toArray();
  }

  /** A times the derivative of a random potential shows beta. */
  private static boolean isHighInMass(StoredMatrix a, SparseMatrix derivative) {
    double[] isFixedPotential = a.status().fixed().columnsOf(derivative).marks();
    int[] rows = sample(a);
    double[] mass = new double[rows.length];
    for (int probe = 0; probe < PROBES; probe++) {
      Vector potential = Vector.random(derivative.domain(), probe);
      // A gives a fixed potential energy even without beta, so NaN drops the rows it reaches.
      Arrays.setAll(
          potential.values(), i -> isFixedPotential[i] > 0 ? Double.NaN : potential.values()[i]);
      double[] field = a.sparse().columns().extend(derivative.times(potential).values());
      Arrays.setAll(mass, i -> mass[i] + Math.abs(a.sparse().local().dot(rows[i], field)));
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
