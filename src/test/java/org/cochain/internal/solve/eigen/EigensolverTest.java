package org.cochain.internal.solve.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.SymmetricEigen;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both ways around the kernel, against formulas and dense algebra. */
class EigensolverTest {
  private static final List<String> METHODS = List.of("auto", "hodge");
  private static final WeakForm MAXWELL = WeakForm.of(Space.CURL);

  @TempDir Path folder;

  private static Pencil pencil(DistributedMesh mesh, WeakForm form) {
    return Pencil.assemble(Hierarchy.of(mesh), form);
  }

  /** Checks the residuals and the orthogonality apart from the solver. */
  private static ModeSearch.Result solve(Pencil pencil, String spec, int count) {
    ModeSearch.Result found =
        new PreparedEigensolver(pencil, Methods.parse(spec))
            .solve(count, StoppingRule.DEFAULT, (step, residual) -> {});
    assertThat(found.converged()).isTrue();
    List<Mode> modes = found.ofKind(Mode.Kind.TRUE);
    for (Mode mode : modes) {
      Vector mass = pencil.mass().times(mode.vector());
      Vector residual = pencil.system().matrix().times(mode.vector());
      residual.add(-mode.eigenvalue(), mass);
      assertThat(residual.norm()).isLessThan(1e-5 * mode.eigenvalue() * mass.norm());
      modes.forEach(
          other ->
              assertThat(other.vector().dot(mass))
                  .isCloseTo(other.equals(mode) ? 1 : 0, within(1e-9)));
    }
    return found;
  }

  private static void assertValues(ModeSearch.Result found, double[] expected, double tolerance) {
    List<Mode> modes = found.ofKind(Mode.Kind.TRUE);
    assertThat(modes).hasSameSizeAs(expected);
    IntStream.range(0, expected.length)
        .forEach(
            i ->
                assertThat(modes.get(i).eigenvalue() / expected[i])
                    .isCloseTo(1, within(tolerance)));
  }

  /** All nonzero eigenvalues, from M^(-1/2) K M^(-1/2). */
  private static double[] denseValues(Pencil pencil) {
    SymmetricEigen mass = SymmetricEigen.of(Dense.of(pencil.mass()));
    int n = mass.values().length;
    double[][] root =
        Dense.build(
            n,
            n,
            (i, j) ->
                mass.values()[i] > 1e-12 ? mass.vectors()[i][j] / Math.sqrt(mass.values()[i]) : 0);
    return DoubleStream.of(
            SymmetricEigen.of(
                    Dense.product(root, Dense.of(pencil.system().matrix()), Dense.transpose(root)))
                .values())
        .filter(value -> value > 1e-7)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aCubesModesHaveTheirMultiplicities(int ranks) {
    IntToDoubleFunction string =
        k -> 6 * 64 * (1 - Math.cos(k * Math.PI / 8)) / (2 + Math.cos(k * Math.PI / 8));
    double one = string.applyAsDouble(1);
    double two = string.applyAsDouble(2);
    double[] expected = {2 * one, 2 * one, 2 * one, 3 * one, 3 * one, one + two, one + two};
    ThreadEngine.run(
        ranks,
        world -> {
          Pencil pencil = pencil(Fixtures.mesh(world, "hexcube:8"), MAXWELL);
          for (String spec : METHODS) {
            ModeSearch.Result found = solve(pencil, spec, expected.length);
            assertValues(found, expected, 1e-12);
            assertThat(found.ofKind(Mode.Kind.HARMONIC)).isEmpty();
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "cube:2,CURL,all,3",
    "cube:2,DIV,none,1",
    "square:5,DIV,xmin,2",
    "lshape:2,CURL,none,7",
    "square:6,GRAD,none,3",
    "cube:1,CURL,none,11"
  })
  void smallProblemsAgreeWithDenseAlgebraUpToTheLastMode(
      String mesh, Space space, String essential, int ranks) {
    WeakForm form =
        WeakForm.of(space)
            .withEssential(essential.equals("none") ? List.of() : List.of(essential))
            .withAlpha("marked", 30)
            .withBeta("marked", 5);
    ThreadEngine.run(
        ranks,
        world -> {
          Pencil pencil =
              pencil(StudyMeshes.marked(Fixtures.mesh(world, mesh), x -> x[0] < 0.4), form);
          double[] all = denseValues(pencil);
          for (String spec : space == Space.GRAD ? List.of("auto") : METHODS) {
            assertValues(solve(pencil, spec, 4), Arrays.copyOf(all, 4), 1e-9);
            assertValues(solve(pencil, spec, all.length), all, 1e-9);
            assertThatThrownBy(() -> solve(pencil, spec, all.length + 1))
                .hasMessageContaining("the space has only " + all.length);
          }
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "RING,CURL,none,1",
    "RING,CURL,all,0",
    "HOLLOW,CURL,all,1",
    "HOLLOW,DIV,none,1",
    "RING,DIV,all,1",
    "SPLIT,GRAD,none,2"
  })
  void harmonicFormsAreCountedApartFromTheModes(
      Carved domain, Space space, String essential, int harmonic) {
    ThreadEngine.run(
        2,
        world -> {
          Pencil pencil =
              pencil(
                  domain.mesh(world),
                  WeakForm.of(space)
                      .withEssential(essential.equals("all") ? List.of("all") : List.of()));
          ModeSearch.Result projected = solve(pencil, "auto", 2);
          assertThat(projected.ofKind(Mode.Kind.HARMONIC)).hasSize(harmonic);
          if (space == Space.CURL) {
            ModeSearch.Result penalised = solve(pencil, "hodge", 2);
            assertThat(penalised.ofKind(Mode.Kind.HARMONIC)).hasSize(harmonic);
            assertValues(
                penalised,
                projected.ofKind(Mode.Kind.TRUE).stream().mapToDouble(Mode::eigenvalue).toArray(),
                1e-10);
          }
        });
  }

  @Test
  void aModeThatSharesItsEigenvalueWithAnAuxiliaryOneIsSetApart() {
    Layout layout = Layout.even(ThreadEngine.single(), 40);
    SparseMatrix identity = Matrices.diagonal(Vector.of(layout, i -> 1));
    SparseMatrix sum = Matrices.diagonal(Vector.of(layout, i -> (double) (i / 2 + 1)));
    SparseMatrix penalty = sum.map((row, column, value) -> row % 2 * value);
    Eigenproblem problem =
        new Eigenproblem(
            sum,
            identity,
            identity,
            null,
            new Eigenproblem.Scales(identity.diagonal(), new double[40], 1));
    ModeSearch.Result found =
        new ModeSearch(problem, penalty).trueModes(3, StoppingRule.DEFAULT, (step, residual) -> {});
    assertValues(found, new double[] {1, 2, 3}, 1e-12);
    assertThat(found.ofKind(Mode.Kind.TRUE))
        .allSatisfy(mode -> assertThat(penalty.times(mode.vector()).norm()).isLessThan(1e-7));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1e-9,1e30", "1e6,1e-30"})
  void unitsChangeNothing(double width, double alpha) {
    ThreadEngine.run(
        2,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, "cube:5");
          for (String spec : METHODS) {
            double[] unit =
                solve(pencil(mesh, MAXWELL), spec, 3).ofKind(Mode.Kind.TRUE).stream()
                    .mapToDouble(mode -> mode.eigenvalue() * alpha / width / width)
                    .toArray();
            assertValues(
                solve(
                    pencil(
                        new DistributedMesh(mesh.piece().scaled(width)),
                        MAXWELL.withAlpha("*", alpha)),
                    spec,
                    3),
                unit,
                1e-10);
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"0,false", "7,false", "-3,true"})
  void aMatrixMayHoldAMultipleOfTheMassAndLackItsEssentialRows(
      double multiple, boolean removesRows) {
    DistributedMesh mesh = Carved.HOLLOW.mesh(ThreadEngine.single());
    Pencil own = pencil(mesh, MAXWELL);
    double[] expected =
        solve(own, "auto", 3).ofKind(Mode.Kind.TRUE).stream()
            .mapToDouble(mode -> mode.eigenvalue() + multiple)
            .toArray();
    BareSystem system =
        BareSystem.of(mesh, MAXWELL)
            .withMatrix(Matrices.sum(List.of(own.system().matrix(), own.mass().scaled(multiple))));
    SparseMatrix kept =
        BareSystem.picking(
            own.mass().range(),
            IntStream.range(0, own.mass().local().rows())
                .filter(row -> !removesRows || own.mass().diagonal()[row] > 0)
                .toArray());
    SystemFiles files =
        system
            .mapped(kept)
            .save(
                folder,
                MatrixProducts.of(
                    MatrixProducts.of(kept, FiniteElementSpace.of(mesh, Space.CURL).unitMass()),
                    kept.transpose()));
    ThreadEngine.run(
        3,
        world -> {
          for (String spec : METHODS) {
            ModeSearch.Result found = solve(Pencil.of(files.read(world)), spec, 3);
            assertValues(found, expected, 1e-10);
            assertThat(found.ofKind(Mode.Kind.HARMONIC)).hasSize(1);
          }
        });
  }

  @Test
  void pencilsThatHaveNoModesAreNamed() {
    DistributedMesh mesh = Carved.BLOCKS.mesh(ThreadEngine.single());
    SparseMatrix mass = FiniteElementSpace.of(mesh, Space.CURL).unitMass();
    BareSystem system = BareSystem.of(mesh, MAXWELL.withEssential(List.of()).withBeta("metal", 3));
    Function<SystemFiles, String> rejection =
        files -> Fixtures.rejection(3, world -> solve(Pencil.of(files.read(world)), "auto", 1));
    assertThat(rejection.apply(system.save(folder))).endsWith("give MatrixFiles.mass");
    assertThat(rejection.apply(system.save(folder, mass)))
        .contains("A.mtx is not a stiffness matrix plus a multiple of the mass matrix");
    assertThat(
            rejection.apply(
                system.save(folder, mass.map((row, column, value) -> row == 8 ? 0 : value))))
        .contains("M.mtx, row 9: the diagonal entry is 0.0");
    assertThat(rejection.apply(system.save(folder, system.last()))).contains("the mass matrix of");
    assertThat(
            Fixtures.rejection(
                3, world -> pencil(Carved.BLOCKS.mesh(world), MAXWELL.withBeta("air", 0))))
        .startsWith("modes need a positive beta, but it is zero in region");
  }
}
