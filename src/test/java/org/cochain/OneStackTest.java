package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every discretisation takes the same compositions, and refuses by name what it cannot serve. */
class OneStackTest {
  private static final double[] KNOTS = {0, 0.2, 0.5, 0.5, 0.8, 1};

  /** A user's Jacobi, which reads the diagonal off the entries. */
  private static final Preconditioner MINE =
      Preconditioner.custom(
          "mine",
          a -> {
            double[] diagonal = new double[a.localRows()];
            a.forEachEntry(
                (row, column, value) -> {
                  if (column == a.firstRow() + row) {
                    diagonal[row] = value;
                  }
                });
            assertThat(DoubleStream.of(diagonal)).allMatch(entry -> entry > 0);
            return (r, z) -> IntStream.range(0, r.length).forEach(i -> z[i] = r[i] / diagonal[i]);
          });

  /** It has so few planes that some of seven ranks are empty. */
  private static Problem onSplines(Ranks ranks) {
    return Problem.curl(Mesh.splines(ranks, 2, KNOTS, KNOTS, new double[] {0, 1, 2}))
        .beta("*", 30)
        .essential("xmin", "ymax");
  }

  private static Solution solve(LinearSystem system, String spec) {
    Solution u =
        Solver.of(system, Preconditioner.of(spec, Map.of("mine", MINE))).tolerance(1e-11).solve();
    assertThat(u.converged()).as(spec).isTrue();
    return u;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void splinesTakeSumsProductsAndAUsersPreconditioner(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem system = onSplines(ranks).assemble();
          Solution jacobi = solve(system, "jacobi");
          assertThat(solve(system, "mine").iterations()).isCloseTo(jacobi.iterations(), within(2));
          for (String spec :
              new String[] {
                "sum(mine,hx)",
                "product(gauss-seidel(sweeps=2),hx(cycle=additive))",
                "product(chebyshev,components)",
                "hx(cycle=additive,smoother=mine)"
              }) {
            Solution u = solve(system, spec);
            assertThat(u.iterations()).as(spec).isLessThan(jacobi.iterations());
            assertThat(u.localValues()).containsExactly(jacobi.localValues(), within(1e-8));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7})
  void theEntriesOfSplinesAreThoseOfTheirProducts(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          double[] largest = {0};
          Preconditioner probe =
              Preconditioner.custom(
                  "probe",
                  a -> {
                    double[] sum = new double[a.localRows()];
                    a.forEachEntry((row, column, value) -> sum[row] += value * Math.sin(column));
                    double[] x =
                        IntStream.range(0, sum.length)
                            .mapToDouble(i -> Math.sin(a.firstRow() + i))
                            .toArray();
                    assertThat(a.times(x)).containsExactly(sum, within(1e-9));
                    largest[0] = DoubleStream.of(sum).max().orElse(0);
                    return (r, z) -> System.arraycopy(r, 0, z, 0, r.length);
                  });
          Solver.of(onSplines(ranks).assemble(), probe);
          ranks.communicator.allReduce(largest, Reduction.MAX);
          assertThat(largest[0]).isGreaterThan(1);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sum(jacobi,amg);12: amg",
        "ilu;1: ilu",
        "hybrid;1: hybrid",
        "patch;1: patch",
        "schwarz;1: schwarz",
        "vcycle;1: vcycle",
        "edge-amg;1: edge-amg",
        "hodge;1: hodge",
        "potentials(jacobi);1: potentials",
        "hx(nodal=amg);1: hx",
        "hx(smoother=gauss-seidel(extra=1));13: gauss-seidel"
      })
  void aMethodThatNeedsEntriesRefusesSplinesByItsName(String spec, String place) {
    Ranks.onThreads(
        2,
        ranks ->
            assertThatThrownBy(() -> Solver.of(onSplines(ranks).assemble(), spec))
                .hasMessageContaining(
                    "position " + place + " needs entries, but splines have no stored matrix"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"polysquare:2", "cutcube:2", "cube:2", "splines"})
  void aFilePreconditionerIsRefusedOnEveryKindOfMesh(String name) {
    Ranks.onThreads(
        2,
        ranks -> {
          Problem problem =
              name.equals("splines") ? onSplines(ranks) : Problem.div(Mesh.builtIn(ranks, name));
          for (String spec :
              new String[] {"matrix(file=B.mtx)", "sum(jacobi,subspace(jacobi,basis=P.mtx))"}) {
            assertThatThrownBy(() -> Solver.of(problem.assemble(), spec))
                .hasMessageContaining("a file needs a system given as matrices");
          }
        });
  }

  /** The fixed rows of the coarse matrix are empty inside, which a user's method need not know. */
  @ParameterizedTest
  @ValueSource(strings = {"pmg(coarse=mine)", "pmg(coarse=vcycle(coarse=mine))"})
  void aUsersCoarseSolverSeesADiagonalInEachFixedRow(String spec) {
    Ranks.onThreads(
        3, ranks -> solve(Problem.grad(Mesh.builtIn(ranks, "square:8")).order(2).assemble(), spec));
  }

  /**
   * The load is a gradient plus a compatible field, and the projection must leave just the latter.
   */
  @ParameterizedTest
  @CsvSource({"2,1", "6,3"})
  void projectingOnSplinesLeavesTheCompatiblePart(int degree, int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Problem problem =
              Problem.curl(Mesh.splines(ranks, degree, KNOTS, KNOTS).refine(2)).beta("*", 0);
          Solution compatible =
              Solver.of(problem.source("*", x -> new double[] {x[1], -x[0]}).assemble())
                  .tolerance(1e-11)
                  .solve();
          LinearSystem polluted =
              problem
                  .source(
                      "*",
                      x ->
                          new double[] {
                            x[1] + 9 * (1 - 2 * x[0]) * x[1] * (1 - x[1]),
                            -x[0] + 9 * (1 - 2 * x[1]) * x[0] * (1 - x[0])
                          })
                  .assemble();
          Solution projected = Solver.of(polluted).tolerance(1e-11).projectLoad().solve();
          assertThat(projected.removedLoad()).isGreaterThan(0.5);
          assertThat(projected.localValues())
              .containsExactly(compatible.localValues(), within(1e-9));
        });
  }
}
