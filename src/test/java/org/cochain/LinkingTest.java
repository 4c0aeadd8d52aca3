package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A host with its own rows, cut at random places so that some ranks have none. */
class LinkingTest {
  private static BareSystem bare(String mesh, Space space) {
    return BareSystem.of(mesh, WeakForm.of(space));
  }

  private static Layout cut(Ranks ranks, Layout whole) {
    return Fixtures.unevenLayout(
        ranks.communicator, whole.localSize(), new Random(whole.localSize()));
  }

  private static double[] share(Ranks ranks, Vector whole) {
    Layout own = cut(ranks, whole.layout());
    return Arrays.copyOfRange(
        whole.values(), (int) own.first(), (int) own.first() + own.localSize());
  }

  private static Matrix share(Ranks ranks, SparseMatrix whole) {
    Layout own = cut(ranks, whole.range());
    Csr rows = whole.local();
    int[] start =
        Arrays.copyOfRange(
            rows.start(), (int) own.first(), (int) own.first() + own.localSize() + 1);
    return Matrix.ofRows(ranks, whole.domain().globalSize(), start, rows.column(), rows.value());
  }

  private static LinearSystem system(Ranks ranks, BareSystem bare) {
    Matrix a = share(ranks, bare.a());
    List<Matrix> maps = bare.derivatives().stream().map(map -> share(ranks, map)).toList();
    double[][] axes =
        bare.geometry().stream().map(axis -> share(ranks, axis)).toArray(double[][]::new);
    return switch (maps.size()) {
      case 0 -> LinearSystem.ofNodes(a);
      case 1 -> LinearSystem.ofEdges(a, maps.get(0), axes);
      default -> LinearSystem.ofFaces(a, maps.get(1), maps.get(0), axes);
    };
  }

  private static double dot(Ranks ranks, double[] x, double[] y) {
    return ranks.communicator.allReduce(
        IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum(), Reduction.SUM);
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + factor * y[i]).toArray();
  }

  /** The iterations of a textbook CG that knows the solver only by its apply. */
  private static int hostsOwnCg(Ranks ranks, Matrix a, Solver solver, double[] b) {
    double[] r = b;
    double[] z = new double[b.length];
    double[] p = new double[b.length];
    double previous = 1;
    int iterations = 0;
    for (; iterations < 200 && dot(ranks, r, r) > 1e-16 * dot(ranks, b, b); iterations++) {
      solver.apply(r, z);
      double rho = dot(ranks, r, z);
      p = plus(z, rho / previous, p);
      double[] q = a.times(p);
      r = plus(r, -rho / dot(ranks, p, q), q);
      previous = rho;
    }
    return iterations;
  }

  @ParameterizedTest
  @CsvSource({
    "1,cube:6,DIV",
    "2,cube:8,GRAD",
    "3,square:20,DIV",
    "7,cube:6,CURL",
    "7,hexcube:6,DIV"
  })
  void aHostGetsASolverOrJustItsPreconditioner(int count, String mesh, Space space) {
    BareSystem bare = bare(mesh, space);
    Ranks.onThreads(
        count,
        ranks -> {
          Solver solver = Solver.of(system(ranks, bare));
          Matrix a = share(ranks, bare.a());
          double[] b = share(ranks, bare.b());
          Solution x = solver.solve(b);
          double[] residual = plus(b, -1, a.times(x.localValues()));
          assertThat(dot(ranks, residual, residual)).isLessThan(1e-16 * dot(ranks, b, b));
          assertThat(x.iterations()).isBetween(3, 30);
          assertThat(hostsOwnCg(ranks, a, solver, b)).isCloseTo(x.iterations(), within(1));
          assertThat(b).isEqualTo(share(ranks, bare.b()));
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "edge-amg", "hodge", "hx(cycle=additive)", "jacobi"})
  void theMapIsSymmetricAndDefiniteOnEssentialRowsToo(String spec) {
    BareSystem bare = bare("cube:2", Space.CURL);
    Solver solver = Solver.of(system(Ranks.single(), bare), spec);
    double[][] map = Dense.identity(bare.b().values().length);
    for (double[] column : map) {
      solver.apply(column, column);
    }
    Dense.assertClose(map, Dense.transpose(map));
    assertThat(Dense.isPositiveDefinite(map)).isTrue();
  }

  @Test
  void anExactInverseOfTwoFieldsWorksInTheUsersUnits() {
    LinearSystem darcy =
        Problem.darcy(Mesh.builtIn(Ranks.single(), "square:2")).alpha("*", 1e4).assemble();
    Solver solver =
        Solver.of(darcy, Preconditioner.custom("inverse", LinkingTest::inverse), Krylov.GMRES);
    double[] b = new Random(1).doubles(darcy.localUnknowns()).toArray();
    double[] z = new double[b.length];
    solver.apply(b, z);
    double[] x = solver.solve(b).localValues();
    Dense.assertClose(new double[][] {z}, new double[][] {x});
  }

  private static Operator inverse(Matrix a) {
    double[][] dense = new double[a.localRows()][a.localRows()];
    a.forEachEntry((row, column, value) -> dense[row][(int) column] = value);
    double[][] inverse = Dense.inverse(dense);
    return (r, z) -> Arrays.setAll(z, row -> dot(Ranks.single(), inverse[row], r));
  }

  @Test
  void aRefreshFollowsNewValuesAndEdgesNeedNoCoordinates() {
    BareSystem bare = bare("square:16", Space.CURL).withGeometry(List.of());
    Ranks.onThreads(
        3,
        ranks -> {
          Solver solver = Solver.of(system(ranks, bare));
          Solver refreshed = solver.refresh(system(ranks, bare.withMatrix(bare.a().scaled(4))));
          double[] b = share(ranks, bare.b());
          double[] x = solver.solve(b).localValues();
          double[] miss = plus(x, -4, refreshed.solve(b).localValues());
          assertThat(solver.toString()).contains("edge AMG");
          assertThat(dot(ranks, miss, miss)).isLessThan(1e-12 * dot(ranks, x, x));
        });
  }

  private static String rejection(Consumer<Ranks> work) {
    return Fixtures.rejection(3, world -> work.accept(new Ranks(world)));
  }

  @Test
  void faultsAreNamedOnEveryRank() {
    BareSystem bare = bare("cube:2", Space.CURL);
    assertThat(rejection(ranks -> LinearSystem.ofNodes(share(ranks, bare.last()))))
        .isEqualTo("the matrix is 98 x 27, but a system matrix must be square and not empty");
    assertThat(
            rejection(
                ranks ->
                    system(
                        ranks,
                        bare.withLast(bare("cube:1", Space.CURL).last()).withGeometry(List.of()))))
        .startsWith(
            "the gradient has 19 rows, but needs one for each of the 98 columns of the matrix");
    assertThat(
            rejection(
                ranks ->
                    LinearSystem.ofEdges(
                        share(ranks, bare.a()),
                        share(ranks, bare.last()),
                        new double[ranks.rank()][0])))
        .contains("the same number of axes");
    Vector broken = Vector.of(bare.last().domain(), i -> i == 26 ? Double.NaN : i);
    assertThat(rejection(ranks -> system(ranks, bare.withGeometry(List.of(broken, broken)))))
        .isEqualTo("the coordinates: entry 26 of the vector is NaN");
    assertThat(
            rejection(
                ranks -> {
                  double[] r = share(ranks, bare.b());
                  Solver.of(system(ranks, bare)).apply(r, ranks.rank() == 2 ? new double[500] : r);
                }))
        .startsWith("rank 2 gave 500 values");
    assertThat(rejection(ranks -> Ranks.ofMpj("world")))
        .contains("java.lang.String is not an mpi.Intracomm");
  }
}
