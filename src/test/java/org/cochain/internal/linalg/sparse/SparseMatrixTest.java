package org.cochain.internal.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;

/** Random matrices on random layouts, empty ranks included, against dense algebra. */
class SparseMatrixTest {
  private static void onAllRankCounts(long seed, BiConsumer<Communicator, Random> check) {
    for (int ranks : new int[] {1, 2, 3, 7}) {
      ThreadEngine.run(ranks, world -> check.accept(world, new Random(seed)));
    }
  }

  private static Layout layout(Communicator world, Random random) {
    return Fixtures.unevenLayout(world, 1 + random.nextInt(18), random);
  }

  private static double[][] sparse(Layout rows, Layout columns, Random random) {
    double density = random.nextDouble();
    return Dense.build(
        (int) rows.globalSize(),
        (int) columns.globalSize(),
        (i, j) -> random.nextDouble() < density ? random.nextGaussian() : 0);
  }

  @Property(tries = 20, seed = "1")
  void transposeAndProduct(@ForAll long seed) {
    onAllRankCounts(
        seed,
        (world, random) -> {
          Layout rows = layout(world, random);
          Layout inner = layout(world, random);
          Layout columns = layout(world, random);
          double[][] a = sparse(rows, inner, random);
          double[][] b = sparse(inner, columns, random);
          SparseMatrix left = Dense.distribute(a, rows, inner);
          Dense.assertClose(Dense.of(left), a);
          Dense.assertClose(Dense.of(left.transpose()), Dense.transpose(a));
          Dense.assertClose(
              Dense.of(MatrixProducts.of(left, Dense.distribute(b, inner, columns))),
              Dense.product(a, b));
        });
  }

  @Property(tries = 20, seed = "2")
  void galerkinProductAndPackedForm(@ForAll long seed) {
    onAllRankCounts(
        seed,
        (world, random) -> {
          Layout fine = layout(world, random);
          Layout coarse = layout(world, random);
          double[][] any = sparse(fine, fine, random);
          double[][] a = Dense.plus(any, 1, Dense.transpose(any));
          double[][] p = sparse(fine, coarse, random);
          SparseMatrix matrix = Dense.distribute(a, fine, fine);
          SparseMatrix product =
              MatrixProducts.galerkin(
                  new SymmetricMatrix(matrix).half(), Dense.distribute(p, fine, coarse));
          Dense.assertClose(Dense.of(product), Dense.product(Dense.transpose(p), a, p));
          Dense.assertClose(Dense.of(new SymmetricMatrix(matrix)), a);
        });
  }

  @Property(tries = 20, seed = "3")
  void transferAndSkewPart(@ForAll long seed) {
    onAllRankCounts(
        seed,
        (world, random) -> {
          Layout fine = layout(world, random);
          Layout coarse = layout(world, random);
          double[][] p = sparse(fine, coarse, random);
          Transfer transfer = Transfer.of(Dense.distribute(p, fine, coarse));
          Vector x = Vector.random(fine, 1);
          double[][] start = row(x);
          Vector restricted = Vector.zeros(coarse);
          transfer.restrictAdd(1, x, restricted);
          Dense.assertClose(row(restricted), Dense.product(start, p));

          double[][] a = sparse(fine, fine, random);
          double[][] skew = row(Dense.distribute(a, fine, fine).skewPartTimes(x));
          Dense.assertClose(
              Dense.plus(skew, 1, Dense.product(start, a)),
              Dense.product(start, Dense.transpose(a)));

          transfer.prolongAdd(1, restricted, x);
          Dense.assertClose(
              row(x), Dense.plus(start, 1, Dense.product(start, p, Dense.transpose(p))));
        });
  }

  private static double[][] row(Vector vector) {
    return new double[][] {Dense.gather(vector)};
  }

  @Test
  void aResidualSurvivesCancellation() {
    Layout three = Layout.even(ThreadEngine.single(), 3);
    double[] row = {0.1, 0.7, -0.8};
    double[] x = {1e12 + 1, 1e12 + 2, 1e12 + 4};
    Vector r = Vector.zeros(three);
    Dense.distribute(new double[][] {row, row, row}, three, three)
        .residual(Vector.zeros(three), Vector.wrap(three, x), r);
    BigDecimal exact =
        IntStream.range(0, 3)
            .mapToObj(i -> new BigDecimal(row[i]).multiply(new BigDecimal(x[i])))
            .reduce(BigDecimal.ZERO, BigDecimal::subtract);
    assertThat(r.values()[0]).isCloseTo(exact.doubleValue(), within(1e-15));
  }
}
