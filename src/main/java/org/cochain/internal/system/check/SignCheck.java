package org.cochain.internal.system.check;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.SemidefiniteCholesky;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Finds rows of a derivative D that are oriented otherwise than their unknowns in A. A column of D
 * is in the kernel of the stiffness term, so it should have the least energy of all choices of
 * signs for its entries. Where the mass term dominates this cannot tell, and there the signs do no
 * harm.
 */
final class SignCheck {
  /** The numbers of columns, and of each rank's rows, that the quick form looks at. */
  private static final int SAMPLE = 64;

  private static final int COLUMNS_AT_ONCE = 20_000;

  /**
   * Other signs are better if their energy is below this share of the given signs', which a mass
   * matrix does not allow.
   */
  private static final double GAIN = 0.1;

  /** They must also be near a kernel: below this share of the sum of their diagonal entries. */
  private static final double NEAR_KERNEL = 0.05;

  /** Relative to the diagonal, far above the error of a printed entry. */
  private static final double NOISE = 1e-5;

  private static final int INVERSE_ITERATIONS = 4;
  private static final long SEED = 5;

  /** A row of A. */
  private record Row(long[] columns, double[] values) {}

  private final SparseMatrix a;
  private final NamedMatrix derivative;
  private final SparseMatrix d;

  SignCheck(SparseMatrix a, NamedMatrix derivative) {
    this.a = a;
    this.derivative = derivative;
    d = derivative.matrix();
  }

  /**
   * Collective. An even sample finds a widespread fault. A lone one shows in t = D v, for which (A
   * t)_i is then 2 a_ii t_i and not 0.
   */
  void runOnSuspects() {
    double[] t = d.times(Vector.random(d.domain(), SEED)).values();
    double[] miss = a.times(Vector.wrap(a.range(), t)).values();
    Arrays.setAll(miss, row -> Math.abs(miss[row] / (a.diagonal()[row] * t[row]) - 2));
    int[] suspects = Indices.where(miss.length, row -> miss[row] < 0.5);
    int[] order = IntStream.range(0, suspects.length).toArray();
    int[] keys = new int[suspects.length];
    Arrays.setAll(keys, i -> (int) (1e9 * miss[suspects[i]]));
    IntArrays.radixSortIndirect(order, keys, false);
    double[] marks = new double[d.columns().size()];
    IntStream.of(order)
        .limit(SAMPLE)
        .map(i -> suspects[i])
        .flatMap(row -> IntStream.range(d.local().start()[row], d.local().start()[row + 1]))
        .forEach(k -> marks[d.local().column()[k]] = 1);
    d.columns().total(marks);
    long stride = d.domain().globalSize() / SAMPLE + 1;
    Arrays.setAll(marks, column -> d.columns().globalOf(column) % stride == 0 ? 1 : marks[column]);
    run(column -> marks[column] > 0);
  }

  /** Collective. */
  void runOnAll() {
    long slices =
        derivative
            .communicator()
            .allReduce(d.domain().localSize() / COLUMNS_AT_ONCE + 1L, Reduction.MAX);
    LongStream.range(0, slices)
        .forEach(slice -> run(column -> d.columns().globalOf(column) % slices == slice));
  }

  private void run(IntPredicate isChosen) {
    SparseMatrix columns =
        d.mapAndDropZeros((row, column, sign) -> isChosen.test(column) ? sign : 0).transpose();
    Csr stars = columns.local();
    long[] members =
        IntStream.range(0, stars.entries())
            .mapToLong(k -> columns.columns().globalOf(stars.column()[k]))
            .toArray();
    Row[] rows = new Row[members.length];
    new IndexScatter(a.range(), members)
        .fetch(this::writeRow, (place, in) -> rows[place] = readRow(in));
    derivative
        .communicator()
        .agree(
            () -> {
              for (int column = 0; column < stars.rows(); column++) {
                int from = stars.start()[column];
                int to = stars.start()[column + 1];
                // Without all its members, as at an essential boundary, a column is in no kernel.
                if (to - from >= 3
                    && Arrays.stream(rows, from, to).allMatch(row -> row.columns.length > 1)) {
                  int wrong =
                      wrongMember(
                          block(
                              Arrays.copyOfRange(members, from, to),
                              Arrays.copyOfRange(rows, from, to),
                              Arrays.copyOfRange(stars.value(), from, to)));
                  if (wrong >= 0) {
                    throw derivative.error(
                        members[from + wrong],
                        "the row has the wrong sign for the matrix: it must be oriented, and"
                            + " numbered, as that unknown is");
                  }
                }
              }
            });
  }

  private void writeRow(int row, MessageWriter out) {
    Csr rows = a.local();
    int first = rows.start()[row];
    int[] nonzero = Indices.where(rows.length(row), k -> rows.value()[first + k] != 0);
    out.put(nonzero.length);
    for (int k : nonzero) {
      out.put(a.columns().globalOf(rows.column()[first + k])).putDouble(rows.value()[first + k]);
    }
  }

  private static Row readRow(Message in) {
    int length = in.nextInt();
    Row row = new Row(new long[length], new double[length]);
    for (int k = 0; k < length; k++) {
      row.columns[k] = in.nextLong();
      row.values[k] = in.nextDouble();
    }
    return row;
  }

  /** The members' block of A, turned by their signs. */
  private static double[][] block(long[] members, Row[] rows, double[] signs) {
    double[][] block = new double[members.length][members.length];
    Long2IntOpenHashMap place =
        new Long2IntOpenHashMap(members, IntStream.range(0, members.length).toArray());
    for (int i = 0; i < members.length; i++) {
      for (int k = 0; k < rows[i].columns.length; k++) {
        int j = place.getOrDefault(rows[i].columns[k], -1);
        if (j >= 0) {
          block[i][j] = signs[i] * signs[j] * rows[i].values[k];
        }
      }
    }
    return block;
  }

  /** The member that weighs most among the fewer ones whose signs should turn, or -1. */
  private static int wrongMember(double[][] block) {
    int n = block.length;
    double trace = IntStream.range(0, n).mapToDouble(i -> block[i][i]).sum();
    double given = energy(block, DoubleStream.generate(() -> 1).limit(n).toArray());
    if (!(given > NOISE * trace && trace > 0)) {
      return -1;
    }
    double[] signs = Arrays.stream(lowestMode(block)).map(value -> value < 0 ? -1 : 1).toArray();
    if (!(Math.abs(energy(block, signs)) < Math.min(GAIN * given, NEAR_KERNEL * trace))) {
      return -1;
    }
    double minority = DoubleStream.of(signs).sum() < 0 ? 1 : -1;
    return IntStream.range(0, n)
        .filter(i -> signs[i] == minority)
        .reduce((i, j) -> block[j][j] > block[i][i] ? j : i)
        .orElse(-1);
  }

  private static double[] lowestMode(double[][] block) {
    double[][] shifted = Stream.of(block).map(double[]::clone).toArray(double[][]::new);
    IntStream.range(0, block.length).forEach(i -> shifted[i][i] *= 1 + NOISE);
    SemidefiniteCholesky factors = new SemidefiniteCholesky(shifted, new double[block.length]);
    double[] mode =
        IntStream.range(0, block.length).mapToDouble(i -> IndexHash.uniform(SEED, i)).toArray();
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
      Arrays.setAll(mode, i -> block[i][i] * mode[i]);
      factors.solve(mode);
    }
    return mode;
  }

  private static double energy(double[][] block, double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        sum += x[i] * block[i][j] * x[j];
      }
    }
    return sum;
  }
}
