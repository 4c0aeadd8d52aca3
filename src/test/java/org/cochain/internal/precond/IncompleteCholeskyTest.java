package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IncompleteCholeskyTest {
  private static StoredMatrix matrix(Communicator world) {
    return StoredMatrix.of(
        Fixtures.system(
                world,
                "square:6",
                WeakForm.of(Space.GRAD).withEssential(List.of()).withBeta("*", 30))
            .matrix());
  }

  /** That is what defines ILU(0), in any order of elimination. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theProductOfTheFactorsIsTheMatrixOnItsPattern(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          StoredMatrix matrix = matrix(world);
          double[][] a = Dense.of(matrix.sparse());
          double[][] product = Dense.inverse(Dense.of(IncompleteCholesky.of(matrix)));
          Dense.assertClose(
              Dense.build(a.length, a.length, (i, j) -> a[i][j] == 0 ? 0 : product[i][j]), a);
          Dense.assertClose(product, Dense.transpose(product));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void saitTendsToIluAndIsPositiveDefiniteWhenCutShort(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          StoredMatrix matrix = matrix(world);
          IncompleteCholesky ilu = IncompleteCholesky.of(matrix);

          Dense.assertClose(Dense.of(ilu.approximateInverse(1e-300, 49)), Dense.of(ilu));
          double[][] sait = Dense.of(ilu.approximateInverse(0.05, 2));
          Dense.assertClose(sait, Dense.transpose(sait));
          assertThat(Dense.isPositiveDefinite(sait)).isTrue();
        });
  }

  /** Kershaw's matrix is positive definite, but its last pivot is negative. */
  @Test
  void aBreakdownEnlargesTheDiagonal() {
    Layout four = Layout.even(ThreadEngine.single(), 4);
    double[][] kershaw = {{3, -2, 0, 2}, {-2, 3, -2, 0}, {0, -2, 3, -2}, {2, 0, -2, 3}};
    Preconditioner ilu =
        IncompleteCholesky.of(
            StoredMatrix.of(
                Dense.distribute(kershaw, four, four)
                    .mapAndDropZeros((row, column, value) -> value)));
    assertThat(ilu.describe().label()).contains("enlarged by 16%");
    assertThat(Dense.isPositiveDefinite(Dense.of(ilu))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "GRAD,ilu,40",
    "GRAD,sait,50",
    "GRAD,amg(smoother=ilu),14",
    "CURL,vcycle(smoother=ilu),25",
    "CURL,hx(smoother=sait),35"
  })
  void bothServeAloneAndAsSmoothers(Space space, String spec, int most) {
    ThreadEngine.run(
        3,
        world ->
            assertThat(
                    Fixtures.iterations(Fixtures.system(world, "cube:8", WeakForm.of(space)), spec))
                .isLessThanOrEqualTo(most));
  }
}
