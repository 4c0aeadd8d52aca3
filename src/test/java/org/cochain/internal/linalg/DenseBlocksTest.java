package org.cochain.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.dense.SymmetricEigen;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenseBlocksTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 40})
  void theEigenpairsOfAStringAreTheKnownOnes(int n) {
    double[][] string = Dense.build(n, n, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    // Its square is not tridiagonal, and so needs the reflections.
    SymmetricEigen eigen = SymmetricEigen.of(Dense.product(string, string));
    for (int k = 0; k < n; k++) {
      assertThat(eigen.values()[k])
          .isCloseTo(Math.pow(2 - 2 * Math.cos((k + 1) * Math.PI / (n + 1)), 2), within(1e-13));
    }
  }

  @Test
  void eigenvectorsAreOrthonormalAlsoForMultipleEigenvalues() {
    Random random = new Random(1);
    double[][] factor = Dense.build(12, 4, (i, j) -> random.nextGaussian());
    double[][] a = Dense.product(factor, Dense.transpose(factor));
    SymmetricEigen eigen = SymmetricEigen.of(Dense.product(factor, Dense.transpose(factor)));
    double[][] q = eigen.vectors();
    Dense.assertClose(Dense.product(q, Dense.transpose(q)), Dense.identity(12));
    Dense.assertClose(
        Dense.product(q, a, Dense.transpose(q)),
        Dense.build(12, 12, (i, j) -> i == j ? eigen.values()[i] : 0));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,4", "3,7", "7,10"})
  void productsOfBlocksAgreeWithDenseAlgebra(int ranks, int count) {
    ThreadEngine.run(
        ranks,
        world -> {
          Random random = new Random(count);
          Layout layout = Fixtures.unevenLayout(world, 700, random);
          List<Vector> block =
              IntStream.range(0, count).mapToObj(j -> Vector.random(layout, j)).toList();
          double[][] x = block.stream().map(Dense::gather).toArray(double[][]::new);
          Dense.assertClose(VectorBlocks.gram(block, block), Dense.product(x, Dense.transpose(x)));
          double[][] weights = Dense.build((count + 1) / 2, count, (i, j) -> random.nextGaussian());
          VectorBlocks.recombine(block, weights);
          Dense.assertClose(
              block.stream().limit(weights.length).map(Dense::gather).toArray(double[][]::new),
              Dense.product(weights, x));
        });
  }
}
