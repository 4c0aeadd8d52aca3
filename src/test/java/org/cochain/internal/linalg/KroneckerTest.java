package org.cochain.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.linalg.tensor.Band;
import org.cochain.internal.linalg.tensor.Kronecker;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.linalg.tensor.Slabs;
import org.cochain.internal.linalg.tensor.TensorSpace;
import org.cochain.internal.precond.tensor.PlaneGaussSeidel;
import org.cochain.internal.system.SplineSystem;
import org.cochain.internal.testing.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KroneckerTest {
  private static Band random(Random random, int rows, int columns, int reach) {
    return Band.of(
        rows,
        columns,
        (row, i) ->
            Arrays.setAll(row, j -> Math.abs(i - j) <= reach ? random.nextDouble() - 0.5 : 0));
  }

  private static double[][] dense(Kronecker k) {
    int rows = k.x().rows();
    int columns = k.x().columns();
    return Dense.build(
        k.planeRows() * k.z().rows(),
        k.planeColumns() * k.z().columns(),
        (i, j) ->
            k.x().at(i % rows, j % columns)
                * k.y().at(i % k.planeRows() / rows, j % k.planeColumns() / columns)
                * k.z().at(i / k.planeRows(), j / k.planeColumns()));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,1", "3,2", "7,1", "7,9"})
  void bothWaysOfApplyingGiveTheDenseProduct(int ranks, int reach) {
    ThreadEngine.run(
        ranks,
        world -> {
          Random random = new Random(reach);
          Kronecker k =
              new Kronecker(
                  random(random, 3, 2, reach),
                  random(random, 5, 6, reach),
                  random(random, 4, 5, reach));
          Slabs.Cache cache = new Slabs.Cache(world);
          KroneckerMatrix a =
              KroneckerMatrix.diagonal(
                  TensorSpace.of(cache, List.of(k)),
                  TensorSpace.of(cache, List.of(k.transpose())),
                  List.of(k));
          double[][] expected = dense(k);
          Dense.assertClose(Dense.of(a.banded()), expected);
          Dense.assertClose(Dense.of(a.dense()), expected);
          KroneckerMatrix square = a.transpose().times(a);
          double[][] product = Dense.product(Dense.transpose(expected), expected);
          Dense.assertClose(
              Dense.of(square.scaled(2).plus(square).banded()), Dense.plus(product, 2, product));
          assertThat(Dense.gather(Vector.wrap(square.rows().layout(), square.diagonal())))
              .containsExactly(
                  IntStream.range(0, product.length).mapToDouble(i -> product[i][i]).toArray(),
                  within(1e-14));
        });
  }

  private static SplineMatrix matrix(Communicator world, Space space, List<String> essential) {
    SplineBox box =
        SplineBox.of(
            world,
            2,
            List.of(new double[] {0, 0.3, 1}, new double[] {0, 2}, new double[] {0, 0.2, 0.5, 1}));
    return SplineSystem.of(
            box, WeakForm.of(space).withAlpha("*", 3).withBeta("*", 0.5).withEssential(essential))
        .matrix();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void fastDiagonalisationInvertsTheScalarMatrix(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          for (List<String> essential : List.of(List.<String>of(), List.of("xmin", "zmax"))) {
            SplineMatrix a = matrix(world, Space.GRAD, essential);
            Dense.assertClose(
                Dense.product(Dense.of(a.space().inverseOfBlocks(3, 0.5)), Dense.of(a)),
                Dense.identity((int) a.range().globalSize()));
          }
        });
  }

  @Test
  void gaussSeidelIsTheSolveWithTheDenseTriangles() {
    SplineMatrix a = matrix(ThreadEngine.single(), Space.CURL, List.of("ymin"));
    double[][] whole = Dense.of(a);
    int n = whole.length;
    double[][] lower = Dense.inverse(Dense.build(n, n, (i, j) -> j <= i ? whole[i][j] : 0));
    Dense.assertClose(
        Dense.of(new PlaneGaussSeidel(a.terms(), 5)),
        Dense.product(
            Dense.transpose(lower), Dense.build(n, n, (i, j) -> i == j ? whole[i][i] : 0), lower));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void itsColoursMakeItTheSameOnAnyRanks(int ranks) {
    Function<Communicator, double[]> smoothed =
        world -> {
          SplineMatrix a = matrix(world, Space.DIV, List.of());
          TensorSpace space = a.space().tensors();
          return Dense.gather(
              space.stacked(
                  new PlaneGaussSeidel(a.terms())
                      .times(space.vector((c, i, j, k) -> Math.sin(c + 2 * i + 3 * j + 5 * k)))));
        };
    assertThat(ThreadEngine.call(ranks, smoothed::apply).get(0))
        .containsExactly(smoothed.apply(ThreadEngine.single()));
  }
}
