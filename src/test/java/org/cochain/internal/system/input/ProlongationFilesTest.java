package org.cochain.internal.system.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.cochain.LinearSystem;
import org.cochain.MatrixFiles;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hierarchies that come as bare matrices. */
class ProlongationFilesTest {
  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name + ".mtx");
  }

  /** Writes the system and the prolongations of each degree; returns the count on the mesh. */
  private int export(String mesh, int halvings, Space space) {
    return ThreadEngine.call(
            2,
            world -> {
              Hierarchy meshes = Hierarchy.of(Fixtures.mesh(world, mesh)).refined(halvings, false);
              DeRhamSystem system = DeRhamSystem.assemble(meshes, WeakForm.of(space));
              MatrixMarketWriter.write(file("A"), system.matrix());
              MatrixMarketWriter.write(
                  file("b"),
                  List.of(
                      system.rhs(),
                      system.matrix().times(Vector.of(system.matrix().range(), i -> 1))));
              MatrixMarketWriter.write(file("X"), system.geometry());
              for (int degree = 0; degree <= system.degree(); degree++) {
                MatrixMarketWriter.write(file("D" + degree), meshes.finest().incidence(degree + 1));
                for (int k = 0; k < halvings; k++) {
                  MatrixMarketWriter.write(
                      file("P" + degree + k),
                      Prolongation.of(Complexes.lineages(meshes).get(halvings - 1 - k), degree));
                }
              }
              return Fixtures.iterations(system, "vcycle");
            })
        .get(0);
  }

  private MatrixFiles files(int degree) {
    MatrixFiles files = MatrixFiles.of(file("A")).rhs(file("b"));
    files = degree > 0 ? files.gradient(file("D0")).coordinates(file("X")) : files;
    return degree > 1 ? files.curl(file("D1")) : files;
  }

  @ParameterizedTest
  @CsvSource({
    Fixtures.PLATE + ",GRAD,0,7",
    Fixtures.PLATE + ",CURL,1,2",
    "cube:2,CURL,1,3",
    "cube:3,DIV,2,3",
    "hexcube:1,DIV,2,1"
  })
  void solveLikeTheirMeshes(String mesh, Space space, int degree, int count) {
    int onMesh = export(mesh, 2, space);
    Ranks.onThreads(
        count,
        ranks -> {
          Solver solver =
              Solver.of(
                  files(degree)
                      .prolongations(file("P" + degree + 0), file("P" + degree + 1))
                      .read(ranks));
          assertThat(solver.toString()).contains("V-cycle");
          List<Solution> solutions = solver.solveEach();
          assertThat(solutions).hasSize(2).allMatch(Solution::converged);
          assertThat(solutions.get(0).iterations()).isLessThanOrEqualTo(onMesh + 2);
          assertThat(
                  Arrays.stream(solutions.get(1).localValues())
                      .allMatch(x -> Math.abs(x - 1) < 1e-3))
              .isTrue();
        });
  }

  @Test
  void nodalProlongationsServeHiptmairXu() {
    export("cube:1", 3, Space.CURL);
    Ranks.onThreads(
        3,
        ranks -> {
          LinearSystem system = files(1).prolongations(file("P00"), file("P01")).read(ranks);
          assertThat(Solver.of(system, "hx(nodal=vcycle)").solveEach().get(0).iterations())
              .isBetween(5, 20);
          assertThatThrownBy(() -> Solver.of(system, "vcycle"))
              .hasMessageContaining("vcycle needs coarser spaces");
        });
  }

  @Test
  void filesThatAreNoHierarchyAreNamed() {
    export("cube:1", 2, Space.CURL);
    assertThatThrownBy(
            () -> Ranks.onThreads(3, ranks -> files(1).prolongations(file("P11")).read(ranks)))
        .hasMessageContaining("P11.mtx has 98 rows, but the spaces have [125, 604] unknowns");
    assertThatThrownBy(
            () ->
                Ranks.onThreads(
                    3, ranks -> files(1).prolongations(file("P10"), file("P01")).read(ranks)))
        .hasMessageContaining("P01.mtx has 27 rows, but needs one for each of the 98 columns");
    assertThatThrownBy(
            () ->
                Ranks.onThreads(
                    3, ranks -> Solver.of(files(1).prolongations(file("D0")).read(ranks))))
        .hasMessageContaining("D0.mtx, column 1");
  }
}
