package org.cochain.internal.precond.multilevel.amg;

import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.RowAccumulator;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Multipass interpolation followed by a Jacobi step, both from Stueben's introduction to algebraic
 * multigrid (2001). They are one operation: a point's row of P becomes the weighted mean of the
 * rows of the points that it strongly depends on. The passes do so for points without a row yet,
 * spreading out from the coarse points; the Jacobi step does so for all fine points at once.
 */
final class Interpolation {
  /** Longer rows make the coarse matrices denser and hardly save an iteration. */
  private static final int ROW_LENGTH = 4;

  /** The passes give each point a first row, its seed. Longer seeds do not improve the result. */
  private static final int SEED_LENGTH = 2;

  private final Csr strong;
  private final Halo points;
  private final Numbering columns;

  // The seeds are padded with zeros to one length.
  private final int[] seedColumns;
  private final double[] seedValues;

  /** Whether each point had a seed at the end of the last pass. */
  private final boolean[] isSeeded;

  private Interpolation(SparseMatrix graph, Numbering columns) {
    this.columns = columns;
    strong = graph.local();
    points = graph.columns();
    isSeeded = new boolean[points.size()];
    seedColumns = new int[Math.multiplyExact(points.size(), SEED_LENGTH)];
    seedValues = new double[seedColumns.length];
  }

  /** Collective. Completes an injection whose points lie within {@code distance} of all others. */
  static SparseMatrix of(SparseMatrix strong, SparseMatrix injection, int distance) {
    Interpolation steps = new Interpolation(strong, Numbering.extending(injection.columns()));
    steps.seedCoarsePoints(injection.local());
    for (int pass = 0; pass < distance; pass++) {
      steps.spreadSeeds(steps.publishSeeds());
    }
    return SparseMatrix.of(
        injection.range(),
        steps.columns,
        steps.jacobiStep(injection.local(), steps.publishSeeds()));
  }

  private static int place(int point) {
    return point * SEED_LENGTH;
  }

  private void seedCoarsePoints(Csr injection) {
    for (int point = 0; point < injection.rows(); point++) {
      if (injection.length(point) > 0) {
        seedColumns[place(point)] = injection.column()[injection.start()[point]];
        seedValues[place(point)] = 1;
      }
    }
  }

  /** Collective. Ends a pass, and returns an accumulator for the columns that seeds now have. */
  private RowAccumulator publishSeeds() {
    Inbox ghostSeeds = points.sendToGhosts(this::writeSeed);
    int at = place(strong.rows());
    for (Message in : ghostSeeds.messages()) {
      for (; in.hasMore(); at++) {
        long column = in.nextLong();
        seedValues[at] = in.nextDouble();
        seedColumns[at] = seedValues[at] > 0 ? columns.localOf(column) : 0;
      }
    }
    markSeeds();
    return new RowAccumulator(columns.size());
  }

  private void writeSeed(int point, MessageWriter out) {
    for (int at = place(point); at < place(point + 1); at++) {
      out.put(seedValues[at] > 0 ? columns.globalOf(seedColumns[at]) : 0).putDouble(seedValues[at]);
    }
  }

  private void markSeeds() {
    for (int point = 0; point < isSeeded.length; point++) {
      isSeeded[point] = seedValues[place(point)] > 0;
    }
  }

  private void spreadSeeds(RowAccumulator mean) {
    for (int point = 0; point < strong.rows(); point++) {
      if (!isSeeded[point]) {
        average(point, SEED_LENGTH, mean);
        mean.drainInto(seedColumns, seedValues, place(point));
      }
    }
  }

  private Csr jacobiStep(Csr injection, RowAccumulator mean) {
    return CsrBuilder.ofRows(
        strong.rows(),
        (point, row) -> {
          if (injection.length(point) > 0) {
            row.add(seedColumns[place(point)], 1);
          } else {
            average(point, ROW_LENGTH, mean);
            mean.drainEntriesInto(row);
          }
        });
  }

  /** Neighbours without a seed pass their weight on to those with one. */
  private void average(int point, int length, RowAccumulator mean) {
    double all = 0;
    double usable = 0;
    double total = 0;
    for (int k = strong.start()[point], end = strong.start()[point + 1]; k < end; k++) {
      int neighbour = strong.column()[k];
      double weight = strong.value()[k];
      all += weight;
      if (isSeeded[neighbour]) {
        int at = place(neighbour);
        mean.add(seedColumns[at], weight * seedValues[at]);
        if (seedValues[at + 1] > 0) {
          mean.add(seedColumns[at + 1], weight * seedValues[at + 1]);
        }
        usable += weight;
        total += weight * (seedValues[at] + seedValues[at + 1]);
      }
    }
    mean.truncate(length, total * all / usable);
  }
}
