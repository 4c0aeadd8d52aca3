package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.precond.smoother.Jacobi;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmootherTest {
  private static final Map<String, Recipe> RECIPES =
      Map.of(
          "one sweep",
          new GaussSeidel.Settings(1),
          "three sweeps",
          new GaussSeidel.Settings(3),
          "jacobi",
          new Jacobi(1),
          "two jacobi",
          new Jacobi(2),
          "chebyshev",
          new Chebyshev.Settings(3),
          "schwarz",
          schwarz(Schwarz.Patch.STAR),
          "schwarz on cells",
          schwarz(Schwarz.Patch.CELLS));

  private static SmootherRecipe schwarz(Schwarz.Patch patch) {
    return context ->
        Schwarz.withJacobi(
            context.matrix(),
            List.of(Fixtures.mesh(context.layout().communicator(), "cube:1").incidence(1)),
            patch);
  }

  private static StoredMatrix edgeMatrix(Communicator world) {
    return StoredMatrix.of(
        Fixtures.system(world, "cube:1", WeakForm.of(Space.CURL).withEssential(List.of()))
            .matrix());
  }

  /** S, checking on the way that the residual which comes with it is right. */
  private static double[][] presmoother(Smoother smoother, SparseMatrix a) {
    double[][] columns = new double[(int) a.range().globalSize()][];
    Arrays.setAll(
        columns,
        j -> {
          Vector b = Vector.of(a.range(), i -> i == j ? 1 : 0);
          Vector x = Vector.random(a.range(), 1);
          Vector r = Vector.random(a.range(), 2);
          smoother.presmooth(b, x, r);
          r.add(1, a.times(x));
          assertThat(Dense.gather(r)).containsExactly(Dense.gather(b), within(1e-12));
          return Dense.gather(x);
        });
    return Dense.transpose(columns);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void eachContractsAndIsFollowedByItsTranspose(int ranks) {
    ThreadEngine.run(
        ranks,
        world ->
            RECIPES.forEach(
                (name, recipe) -> {
                  StoredMatrix matrix = edgeMatrix(world);
                  Smoother smoother = recipe.smoother(matrix);
                  double[][] a = Dense.of(matrix.sparse());
                  double[][] s = presmoother(smoother, matrix.sparse());
                  double[][] error = Dense.plus(Dense.identity(a.length), -1, Dense.product(s, a));
                  assertThat(
                          Dense.isPositiveDefinite(
                              Dense.plus(a, -1, Dense.product(Dense.transpose(error), a, error))))
                      .as(name)
                      .isTrue();

                  Vector b = Vector.random(matrix.range(), 3);
                  Vector x = Vector.random(matrix.range(), 4);
                  double[][] before = {Dense.gather(x)};
                  double[][] residual =
                      Dense.plus(new double[][] {Dense.gather(b)}, -1, Dense.product(before, a));
                  smoother.postsmooth(b, x);
                  Dense.assertClose(
                      new double[][] {Dense.gather(x)},
                      Dense.plus(before, 1, Dense.product(residual, s)));

                  double[][] alone = Dense.of(smoother);
                  Dense.assertClose(alone, Dense.transpose(alone));
                }));
  }

  @Test
  void onOneRankGaussSeidelInvertsTheLowerTriangle() {
    StoredMatrix matrix = edgeMatrix(ThreadEngine.single());
    double[][] a = Dense.of(matrix.sparse());
    double[][] lower = Dense.build(a.length, a.length, (i, j) -> j <= i ? a[i][j] : 0);
    Dense.assertClose(
        presmoother(new GaussSeidel.Settings(1).smoother(matrix), matrix.sparse()),
        Dense.inverse(lower));
  }

  /** The error polynomial is W_k(1 - 2 t) / (2 k + 1), with t = lambda / rho. */
  @Test
  void chebyshevIsThePolynomialOfTheFourthKind() {
    Layout two = Layout.even(ThreadEngine.single(), 2);
    StoredMatrix matrix =
        StoredMatrix.of(Dense.distribute(new double[][] {{1, 0.5}, {0.5, 1}}, two, two));
    Vector eigenvector = Vector.wrap(two, new double[] {1, -1});
    double lambda = 0.5;
    double rho = 4 / (3 * new Jacobi(1).smoother(matrix).times(eigenvector).values()[0]);
    assertThat(rho).isBetween(1.5, 1.8);
    double angle = Math.acos(1 - 2 * lambda / rho);
    for (int k = 1; k <= 4; k++) {
      double error =
          1 - lambda * new Chebyshev.Settings(k).smoother(matrix).times(eigenvector).values()[0];
      assertThat(error)
          .isCloseTo(
              Math.sin((k + 0.5) * angle) / Math.sin(angle / 2) / (2 * k + 1), within(1e-12));
    }
  }
}
