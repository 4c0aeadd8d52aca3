package org.cochain.internal.linalg.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fast kernel against compressed rows, on matrices that span several strips. */
class FastKernelsTest {
  private static final int SIZE = 2500;

  /**
   * Entries at random columns; where the length varies, some rows are empty and one is very long.
   */
  private static SparseMatrix random(Layout rows, Layout columns, IntUnaryOperator length) {
    MatrixBuilder matrix = new MatrixBuilder(rows, columns, 0);
    for (long row = rows.first(); row < rows.first() + rows.localSize(); row++) {
      Random random = new Random(row);
      for (long column :
          random
              .longs(0, columns.globalSize())
              .distinct()
              .limit(length.applyAsInt((int) row))
              .toArray()) {
        matrix.add(row, column, random.nextGaussian());
      }
    }
    return matrix.build();
  }

  private static int varied(int row) {
    return row == SIZE - 9 ? 400 : row * 7 % 11;
  }

  private static SparseMatrix symmetric(Layout rows) {
    SparseMatrix any = random(rows, rows, FastKernelsTest::varied);
    return Matrices.sum(
        List.of(any, any.transpose(), Matrices.diagonal(Vector.of(rows, i -> 40 + i % 3))));
  }

  private static void assertClose(Vector actual, Vector expected) {
    assertThat(expected.norm()).isPositive();
    Dense.assertClose(
        new double[][] {Dense.gather(actual)}, new double[][] {Dense.gather(expected)});
  }

  private static Vector sum(Vector x, double factor, Vector y) {
    Vector sum = x.copy();
    sum.add(factor, y);
    return sum;
  }

  /** Seven ranks include an empty one. */
  private static void onLayouts(int ranks, BiConsumer<Layout, Layout> check) {
    ThreadEngine.run(
        ranks,
        world ->
            check.accept(
                ranks < 7
                    ? Fixtures.unevenLayout(world, SIZE, new Random(1))
                    : Layout.ofLocalSize(
                        world, world.rank() == 2 || world.rank() == 6 ? 0 : SIZE / 5),
                Fixtures.unevenLayout(world, 700, new Random(2))));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void productAndSweeps(int ranks) {
    onLayouts(
        ranks,
        (rows, unused) -> {
          SparseMatrix a = symmetric(rows);
          SymmetricMatrix packed = new SymmetricMatrix(a);
          Vector b = Vector.random(rows, 1);
          assertClose(packed.times(b), a.times(b));

          SparseMatrix lower = a.mapAndDropZeros((i, j, value) -> j < i ? value : 0);
          SparseMatrix withDiagonal = a.mapAndDropZeros((i, j, value) -> j <= i ? value : 0);
          double[] w = DoubleStream.of(a.diagonal()).map(d -> 1 / d).toArray();
          Vector x = Vector.random(rows, 2);
          Vector y = Vector.random(rows, 3);
          packed.solveLower(w, b, x);
          assertClose(withDiagonal.times(x), b);
          packed.solveUpper(w, b.copy(), x);
          assertClose(withDiagonal.transpose().times(x), b);
          packed.sweepForward(w, b, x, y);
          assertClose(withDiagonal.times(x), b);
          assertClose(sum(b, 1, y), sum(b, -1, lower.transpose().times(x)));
          Vector load = sum(b, -1, lower.times(x));
          packed.sweepBackward(w, b.copy(), x);
          assertClose(withDiagonal.transpose().times(x), load);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void transfers(int ranks) {
    onLayouts(
        ranks,
        (rows, columns) -> {
          SparseMatrix pairs = random(rows, columns, row -> 2);
          assertThat(Transfer.of(pairs)).isInstanceOf(PairTransfer.class);
          // Here one rank takes chunks while the others take pairs.
          SparseMatrix mixed = random(rows, columns, row -> row == 5 ? 3 : 2);
          for (SparseMatrix p :
              List.of(pairs, mixed, random(rows, columns, FastKernelsTest::varied))) {
            Transfer transfer = Transfer.of(p);
            Vector fine = Vector.random(rows, 1);
            Vector coarse = Vector.random(columns, 2);
            Vector prolonged = fine.copy();
            Vector restricted = coarse.copy();
            transfer.prolongAdd(-2, coarse, prolonged);
            transfer.restrictAdd(3, fine, restricted);
            assertClose(prolonged, sum(fine, -2, p.times(coarse)));
            assertClose(restricted, sum(coarse, 3, p.transpose().times(fine)));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"1,3", "2,2", "3,3", "7,2"})
  void nodalFieldsWithoutStoredValues(int ranks, int axes) {
    onLayouts(
        ranks,
        (rows, nodes) -> {
          SparseMatrix mean = random(rows, nodes, row -> row % 4);
          List<Vector> vectors =
              IntStream.range(0, axes).mapToObj(axis -> Vector.random(rows, axis)).toList();
          List<Vector> field =
              IntStream.range(0, axes).mapToObj(axis -> Vector.random(nodes, axis)).toList();
          List<Vector> restricted = field.stream().map(Vector::copy).toList();
          Vector r = Vector.random(rows, 7);
          Vector prolonged = r.copy();
          FieldTransfer transfer = new FieldTransfer(EdgeVectors.of(vectors), mean);
          transfer.restrict(r, restricted);
          transfer.prolongAdd(2, field, prolonged);
          SparseMatrix a = symmetric(rows);
          SparseMatrix trace =
              MatrixProducts.galerkin(
                  new SymmetricMatrix(a).weightedHalf(EdgeVectors.of(vectors)), mean);

          Vector plainProlonged = r.copy();
          Vector plainTrace = Vector.zeros(nodes);
          for (int axis = 0; axis < axes; axis++) {
            double[] along = vectors.get(axis).values();
            SparseMatrix pi = mean.map((row, column, weight) -> along[row] * weight);
            assertClose(restricted.get(axis), pi.transpose().times(r));
            plainProlonged.add(2, pi.times(field.get(axis)));
            plainTrace.add(1, pi.transpose().times(a.times(pi.times(field.get(0)))));
          }
          assertClose(prolonged, plainProlonged);
          assertClose(trace.times(field.get(0)), plainTrace);
        });
  }
}
