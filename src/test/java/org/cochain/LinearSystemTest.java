package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearSystemTest {
  @TempDir Path folder;

  /** The matrix tridiag(-1, diagonal, -1) with 5 rows, so that 7 ranks leave some empty. */
  private static Matrix chain(Ranks ranks, double diagonal) {
    int first = 5 * ranks.rank() / ranks.size();
    int rows = 5 * (ranks.rank() + 1) / ranks.size() - first;
    int[] column = new int[3 * rows];
    double[] value = new double[3 * rows];
    for (int k = 0; k < column.length; k++) {
      int at = first + k / 3 + k % 3 - 1;
      column[k] = Math.max(0, Math.min(4, at));
      value[k] = k % 3 == 1 ? diagonal : at == column[k] ? -1 : 0;
    }
    return Matrix.ofRows(
        ranks, 5, IntStream.rangeClosed(0, rows).map(row -> 3 * row).toArray(), column, value);
  }

  private static double[] ones(LinearSystem system) {
    return DoubleStream.generate(() -> 1).limit(system.localUnknowns()).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aSolverTakesAnotherMatrixWhetherOrNotItKeptAnything(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem system = LinearSystem.of(chain(ranks, 9), SpaceData.NONE);
          for (SolverSettings settings :
              List.of(SolverSettings.DEFAULT, SolverSettings.DEFAULT.withoutReuse())) {
            Solution x =
                Solver.of(system, settings.tolerance(1e-12))
                    .refresh(chain(ranks, 2))
                    .solve(ones(system));
            double[] parabola =
                LongStream.range(0, system.localUnknowns())
                    .map(i -> x.firstIndex() + i + 1)
                    .mapToDouble(i -> i * (6 - i) / 2.0)
                    .toArray();
            assertThat(x.localValues()).containsExactly(parabola, within(1e-10));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void settingsReachTheSolverAndSaveItsMemory(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem system =
              Problem.curl(Mesh.read(ranks, Path.of(Fixtures.PLATE)).refine(1)).assemble();
          List<Integer> seen = new ArrayList<>();
          SolverSettings settings =
              SolverSettings.DEFAULT
                  .preconditioner(Preconditioner.of("hx"))
                  .krylov(Krylov.GMRES)
                  .maxIterations(2)
                  .monitor((iteration, residual) -> seen.add(iteration));
          Solver solver = Solver.of(system, settings);
          assertThat(solver.toString()).startsWith("GMRES").contains("Hiptmair-Xu");
          assertThat(solver.solve().reason()).isEqualTo(StopReason.ITERATION_LIMIT);
          assertThat(seen).containsExactly(0, 1, 2);
          assertThat(Solver.of(system, settings.withoutReuse()).heldBytes().mean())
              .isLessThan(solver.heldBytes().mean());
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aCheckCountsEssentialRowsAndFindsFaults(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem.Findings square =
              Problem.grad(Mesh.builtIn(ranks, "quadsquare:3")).assemble().check();
          assertThat(square.essentialRows()).isEqualTo(12);
          assertThat(square.isSingular()).isFalse();

          Mesh plate = Mesh.read(ranks, Path.of(Fixtures.PLATE));
          LinearSystem sealed =
              Problem.grad(plate).beta("*", 0).essential().source("*", 1).assemble();
          assertThatThrownBy(sealed::check).hasMessageContaining("incompatible");
          assertThat(sealed.check(SolverSettings.DEFAULT.projectLoad()).isSingular()).isTrue();
          assertThat(sealed.warnings()).isEmpty();
          assertThat(Problem.grad(plate.scaled(1, 0.01)).assemble().warnings())
              .singleElement()
              .asString()
              .contains("aspect");
          assertThatThrownBy(LinearSystem.ofNodes(chain(ranks, 1.5))::check)
              .hasMessageContaining("indefinite");
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void writtenFilesHaveTheSameSolution(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem system = Problem.curl(Mesh.read(ranks, Path.of(Fixtures.PLATE))).assemble();
          MatrixFiles files = system.write(folder.resolve("new"));
          List<String> names = new ArrayList<>();
          files.forEach((name, paths) -> names.add(name + " " + paths.get(0).getFileName()));
          assertThat(names)
              .containsExactly(
                  "matrix A.mtx", "rhs b.mtx", "gradient G.mtx", "coordinates coords.mtx");
          Solver.of(system).tolerance(1e-12).solve().write(folder.resolve("mesh.mtx"));
          Solution read = Solver.of(files.read(ranks)).tolerance(1e-12).solve();
          Solution.write(folder.resolve("files.mtx"), List.of(read, read));

          LinearSystem inParts =
              system.write(folder, MatrixFiles.Format.IJ, MatrixFiles.Order.RANKS).read(ranks);
          assertThat(inParts.unknowns()).isEqualTo(system.unknowns());
          Solution onMesh = Solver.of(system).solve();
          assertThatThrownBy(
                  () -> Solution.write(folder.resolve("no.vtu"), List.of(onMesh, onMesh)))
              .hasMessageContaining("several solutions");
        });
    List<Vector> twice = columns("files.mtx");
    assertThat(twice).hasSize(2);
    assertThat(twice.get(1).values())
        .containsExactly(columns("mesh.mtx").get(0).values(), within(1e-9));
  }

  private List<Vector> columns(String name) {
    MatrixSource file = MatrixSource.open(ThreadEngine.single(), folder.resolve(name));
    return file.readColumns(file.rowLayout());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aProblemMovesToAnotherSpace(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh mesh = Mesh.builtIn(ranks, "quadsquare:2");
          LinearSystem nodal = Problem.eddyCurrents(mesh, 1).order(2).formDegree(0).assemble();
          assertThat(nodal.unknowns()).isEqualTo(2 * 25);
          assertThat(nodal.isDefinite()).isFalse();
          assertThat(Problem.curl(mesh).assemble().isDefinite()).isTrue();
          assertThatThrownBy(Problem.darcy(mesh).formDegree(1)::assemble)
              .hasMessageContaining("does not exist in the space curl");
        });
  }
}
