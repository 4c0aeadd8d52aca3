package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectSolveTest {
  /** Two paths of unlike scale with free ends, and an empty row: the kernel has dimension 3. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void isASymmetricGeneralisedInverseOfASingularMatrix(int ranks) {
    int n = 12;
    double[][] a = new double[n][n];
    for (int i = 0; i < n - 2; i++) {
      double weight = i == 4 ? 0 : (i < 4 ? 1e-3 : 1) / (3 + i);
      a[i][i] += weight;
      a[i + 1][i + 1] += weight;
      a[i][i + 1] = -weight;
      a[i + 1][i] = -weight;
    }
    ThreadEngine.run(
        ranks,
        world -> {
          Layout layout = Fixtures.unevenLayout(world, n, new Random(ranks));
          double[][] b =
              Dense.of(new DirectSolve(StoredMatrix.of(Dense.distribute(a, layout, layout))));
          Dense.assertClose(Dense.product(a, b, a), a);
          Dense.assertClose(b, Dense.transpose(b));
          assertThat(Dense.largest(b)).isLessThan(1e5);
        });
  }
}
