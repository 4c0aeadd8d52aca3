package org.cochain.internal.precond.auxiliary;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

  /**
   * Collective. The diagonal shows alpha, and A times the derivative of a random potential shows
   * beta.
   */
  public static boolean isHigh(SparseMatrix a, SparseMatrix derivative) {
    FixedUnknowns fixed = FixedUnknowns.of(a);
    double[] isFixedPotential = fixed.columnsOf(derivative).marks();
    long stride = a.range().globalSize() / SAMPLE + 1;
    int[] rows =
        IntStream.range(0, fixed.marks().length)
            .filter(row -> (a.range().first() + row) % stride == 0 && fixed.marks()[row] == 0)
            .toArray();
    double[] mass = new double[rows.length];
    for (int probe = 0; probe < PROBES; probe++) {
      Vector potential = Vector.random(derivative.domain(), probe);
      // Those at an essential boundary are in no kernel, so the rows that they reach drop out.
      Arrays.setAll(
          potential.values(), i -> isFixedPotential[i] > 0 ? Double.NaN : potential.values()[i]);
      double[] field = a.columns().extend(derivative.times(potential).values());
      Arrays.setAll(mass, i -> mass[i] + Math.abs(a.local().dot(rows[i], field)));
    }
    Communicator communicator = a.range().communicator();
    return spread(communicator, IntStream.of(rows).mapToDouble(row -> a.diagonal()[row])) > JUMP
        || spread(
                communicator,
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
