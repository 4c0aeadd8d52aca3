package org.cochain.internal.precond.multilevel.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmgTest {
  private static final WeakForm NEUMANN =
      WeakForm.of(Space.GRAD).withBeta("*", 0).withEssential(List.of());

  @ParameterizedTest
  @CsvSource({"1,1", "2,2", "3,1", "7,2"})
  void interpolationKeepsConstantsAndCrossesRanks(int ranks, int distance) {
    ThreadEngine.run(
        ranks,
        world -> {
          SparseMatrix a = Fixtures.system(world, Fixtures.COIL, NEUMANN).matrix();
          SparseMatrix p = Amg.prolongation(a, Amg.DEFAULT.threshold(), distance, 1).orElseThrow();
          assertThat(Dense.gather(p.times(Vector.of(p.domain(), i -> 1))))
              .containsOnly(new double[] {1}, within(1e-12));
          assertThat(p.domain().globalSize())
              .isLessThan(a.range().globalSize() / (distance == 1 ? 2 : 6));
          assertThat(world.any(p.columns().size() > p.domain().localSize())).isEqualTo(ranks > 1);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void coarsePointsKeepTheirDistanceAcrossRanks(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          int n = 60;
          Layout layout = Fixtures.unevenLayout(world, n, new Random(2));
          SparseMatrix path =
              Dense.distribute(
                  Dense.build(n, n, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0),
                  layout,
                  layout);
          for (int distance = 1; distance <= 2; distance++) {
            Vector marks = Vector.zeros(layout);
            Arrays.stream(CoarsePoints.select(Strength.of(path, 0.25), distance))
                .forEach(i -> marks.values()[i] = 1);
            double[] isCoarse = Dense.gather(marks);
            int[] points = IntStream.range(0, n).filter(i -> isCoarse[i] == 1).toArray();
            assertThat(points.length).isGreaterThanOrEqualTo(n / (2 * distance + 1));
            for (int k = 1; k < points.length; k++) {
              assertThat(points[k] - points[k - 1]).isBetween(distance + 1, 2 * distance + 1);
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theCycleIsSymmetricPositiveDefinite(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Preconditioner cycle =
              Amg.DEFAULT.build(
                  StoredMatrix.of(Fixtures.system(world, "cube:5", NEUMANN).matrix()));
          assertThat(cycle.describe().toString()).contains("level 1");
          double[][] b = Dense.of(cycle);
          Dense.assertClose(b, Dense.transpose(b));
          assertThat(Dense.isPositiveDefinite(b)).isTrue();
        });
  }

  @Test
  void complexityStaysLowAndCoarseLevelsGather() {
    ThreadEngine.run(
        7,
        world -> {
          DeRhamSystem system = DeRhamSystem.assemble(Fixtures.shaken(world, "cube", 28), NEUMANN);
          String tree = Amg.DEFAULT.build(StoredMatrix.of(system.matrix())).describe().toString();
          Matcher complexity = Pattern.compile("complexity (\\S+)").matcher(tree);
          assertThat(complexity.find()).isTrue();
          assertThat(Double.parseDouble(complexity.group(1))).isLessThan(1.6);
          assertThat(tree)
              .containsPattern(
                  "level 0.*on 7 ranks\\s+level 1.*on [2-6] ranks\\s+level 2.*on 1 rank");
          assertThat(Fixtures.iterations(system, "amg")).isLessThanOrEqualTo(16);
        });
  }

  @Test
  void doubledLevelsKeepTheCycleSymmetricAndContracting() {
    ThreadEngine.run(
        3,
        world -> {
          SparseMatrix a = Fixtures.system(world, "square:150", WeakForm.of(Space.GRAD)).matrix();
          Preconditioner cycle = Amg.DEFAULT.build(StoredMatrix.of(a));
          assertThat(cycle.describe().toString()).contains("level 4");
          Vector x = Vector.random(a.range(), 1);
          Vector y = Vector.random(a.range(), 2);
          assertThat(x.dot(cycle.times(y)))
              .isCloseTo(y.dot(cycle.times(x)), withinPercentage(1e-9));
          Spectrum spectrum =
              new ConjugateGradient(a, a, cycle)
                  .solve(
                      x, Vector.zeros(a.range()), StoppingRule.DEFAULT, (iteration, residual) -> {})
                  .spectrum();
          assertThat(spectrum.largest()).isLessThanOrEqualTo(1 + 1e-10);
          assertThat(spectrum.smallest()).isGreaterThan(0.4);
        });
  }

  @Test
  void aMassMatrixIsLeftToTheSmoother() {
    ThreadEngine.run(
        3,
        world -> {
          DeRhamSystem system =
              Fixtures.system(world, "square:30", WeakForm.of(Space.GRAD).withAlpha("*", 0));
          assertThat(Amg.DEFAULT.build(StoredMatrix.of(system.matrix())).describe().toString())
              .contains("coarsest: l1 Gauss-Seidel");
          assertThat(Fixtures.iterations(system, "amg")).isLessThanOrEqualTo(10);
        });
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void jumpsCostFewIterations(double inCore) {
    ThreadEngine.run(
        3,
        world ->
            assertThat(
                    Fixtures.iterations(
                        Fixtures.system(
                            world,
                            Fixtures.COIL,
                            WeakForm.of(Space.GRAD).withAlpha("core", inCore)),
                        "amg"))
                .isLessThanOrEqualTo(15));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void lumpingKeepsRowSumsAndOnlyAddsEnergy(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          SparseMatrix a =
              Fixtures.system(world, "cube:4", WeakForm.of(Space.GRAD).withEssential(List.of()))
                  .matrix();
          SparseMatrix lumped = Lumping.of(StoredMatrix.of(a)).sparse();
          assertThat(lumped.countEntries()).isLessThan(2 * a.countEntries() / 3);
          Vector ones = Vector.of(a.range(), i -> 1);
          assertThat(Dense.gather(lumped.times(ones)))
              .containsExactly(Dense.gather(a.times(ones)), within(1e-14));
          double[][] added = Dense.plus(Dense.of(lumped), -1, Dense.of(a));
          Dense.assertClose(added, Dense.transpose(added));
          assertThat(
                  Dense.isPositiveDefinite(Dense.plus(added, 1e-12, Dense.identity(added.length))))
              .isTrue();
        });
  }
}
