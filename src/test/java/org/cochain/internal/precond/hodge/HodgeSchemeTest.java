package org.cochain.internal.precond.hodge;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.smoother.RankTurns;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Patchy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HodgeSchemeTest {
  @TempDir Path folder;

  private static HodgeLaplacian laplacian(DeRhamSystem system) {
    return new HodgeLaplacian(
        StoredMatrix.assembled(system.matrix()),
        system.derivatives().get(system.degree() - 1),
        new HodgeLaplacian.Penalty(
            () -> system.newSpaces().get(0).mass().orElseThrow(),
            false,
            Weighting.diagonal(size -> 2 / size)));
  }

  @ParameterizedTest
  @CsvSource({"1,CURL", "2,DIV", "3,CURL", "7,DIV"})
  void whatIsRecoveredHasTheResidualOfTheAuxiliarySolution(int ranks, Space space) {
    ThreadEngine.run(
        ranks,
        world -> {
          DeRhamSystem system =
              Patchy.system(world, Fixtures.MIXED, 0, WeakForm.of(space).withBeta("marked", 1e3));
          HodgeLaplacian h = laplacian(system);
          Vector w = Vector.random(h.range(), 1);
          Vector image = h.times(w);
          for (Vector other :
              List.of(system.matrix().times(h.recover(w)), h.assembled().sparse().times(w))) {
            other.add(-1, image);
            assertThat(other.norm()).isLessThan(1e-11 * image.norm());
          }
        });
  }

  /**
   * Symmetric Gauss-Seidel in any order is (L + D)'^-1 D (L + D)^-1, whose inverse exceeds H by L
   * D^-1 L'.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theSweepsAreGaussSeidelOnTheAssembledMatrix(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          HodgeLaplacian h =
              laplacian(
                  Fixtures.system(
                      world, "square:4", WeakForm.of(Space.CURL).withEssential(List.of())));
          double[][] a = Dense.of(h.assembled().sparse());
          int[][] phases = RankTurns.ofRows(List.of(h.matrix().sparse(), h.factor()));
          Vector turn = Vector.zeros(h.range());
          for (int phase = 0; phase < phases.length; phase++) {
            for (int row : phases[phase]) {
              turn.values()[row] = phase * a.length + (double) (h.range().first() + row);
            }
          }
          double[] order = Dense.gather(turn);
          double[][] inverse =
              Dense.inverse(
                  Dense.build(a.length, a.length, (i, j) -> order[j] <= order[i] ? a[i][j] : 0));
          Dense.assertClose(
              Dense.of(new HodgeSweeps(h, 1)),
              Dense.product(
                  Dense.transpose(inverse),
                  Dense.build(a.length, a.length, (i, j) -> i == j ? a[i][i] : 0),
                  inverse));
        });
  }

  @ParameterizedTest
  @CsvSource({
    "hexcube:2,2,CURL,hodge,1,20",
    "cube:2,2,DIV,hodge(inner=vcycle(sweeps=3)),2,30",
    "partitions/plate.msh,2,DIV,hodge,3,30",
    "partitions/coil.msh,0,CURL,hodge,3,80",
    "partitions/mixed.msh,0,DIV,hodge(ilu),7,60",
    "hexcube:2,2,CURL,hodge(inner=sait),2,80",
    "cube:2,1,CURL,hodge(direct),7,1"
  })
  void itSolvesTheOriginalSystem(
      String mesh, int levels, Space space, String spec, int ranks, int most) {
    ThreadEngine.run(
        ranks,
        world -> {
          WeakForm unit = WeakForm.of(space);
          assertThat(Fixtures.iterations(Patchy.system(world, mesh, levels, unit), spec))
              .isLessThanOrEqualTo(most);
          for (WeakForm form :
              List.of(
                  unit.withEssential(List.of()).withBeta("*", 1e-6),
                  unit.withAlpha("marked", 100).withBeta("marked", 1e3))) {
            assertThat(Fixtures.iterations(Patchy.system(world, mesh, levels, form), spec))
                .isLessThanOrEqualTo(3 * most);
          }
        });
  }

  @Test
  void itChoosesItsPenaltyOnAGradedMesh() {
    ThreadEngine.run(
        2,
        world -> {
          Hierarchy graded = StudyMeshes.graded(StudyMeshes.builtIn(world, "lshape:4"), 20);
          DeRhamSystem system = DeRhamSystem.assemble(graded, WeakForm.of(Space.CURL));
          assertThat(Fixtures.iterations(system, "hodge")).isLessThanOrEqualTo(150);
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"RING,CURL,none,1", "HOLLOW,CURL,all,1", "RING,DIV,all,3", "HOLLOW,DIV,none,3"})
  void harmonicFormsAreDeflatedFromASingularSystem(
      Carved domain, Space space, String essential, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          WeakForm form =
              WeakForm.of(space)
                  .withEssential(essential.equals("all") ? List.of("all") : List.of());
          DistributedMesh mesh = domain.mesh(world);
          DeRhamSystem system = DeRhamSystem.assemble(mesh, form.withBeta("*", 0));
          assertThat(Fixtures.preconditioner(system, "hodge").describe().label())
              .isEqualTo("deflation of 1 harmonic form");
          Vector u = Fixtures.solveAndCheck(system, "hodge").solution();
          // The solution of least norm is the limit of those for a small beta.
          Vector limit =
              Fixtures.solve(DeRhamSystem.assemble(mesh, form.withBeta("*", 1e-4)), "auto")
                  .solution();
          limit.add(-1, u);
          assertThat(limit.norm()).isLessThan(1e-3 * u.norm());
          Fixtures.solveAndCheck(DeRhamSystem.assemble(mesh, form.withBeta("air", 0)), "hodge");
        });
  }

  @Test
  void bareMatricesNeedTheMassWhereBetaIsZero() {
    DistributedMesh mesh = Carved.BLOCKS.mesh(ThreadEngine.single());
    BareSystem system =
        BareSystem.of(mesh, WeakForm.of(Space.CURL).withBeta("air", 0)).withGeometry(List.of());
    SystemFiles without = system.save(folder);
    assertThat(Fixtures.rejection(3, world -> Fixtures.solve(without.read(world), "hodge")))
        .endsWith("give MatrixFiles.mass");
    SystemFiles with = system.save(folder, FiniteElementSpace.of(mesh, Space.CURL).unitMass());
    ThreadEngine.run(
        3,
        world ->
            assertThat(Fixtures.iterations(with.read(world), "hodge")).isLessThanOrEqualTo(80));
  }

  @Test
  void insideAnotherMethodItIsASymmetricMap() {
    ThreadEngine.run(
        2,
        world -> {
          DeRhamSystem system = Fixtures.system(world, "hexcube:8", WeakForm.of(Space.CURL));
          assertThat(Fixtures.iterations(system, "sum(hodge)")).isLessThanOrEqualTo(25);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "cube:2,GRAD,hodge,for nodal unknowns use amg",
    "cube:3,CURL,hodge(vcycle),use ilu",
    "cube:2,CURL,hodge(inner=hx),'the choices are auto, amg, vcycle,'"
  })
  void whatItCannotDoIsNamed(String mesh, Space space, String spec, String message) {
    assertThat(
            Fixtures.rejection(
                3, world -> Fixtures.solve(Fixtures.system(world, mesh, WeakForm.of(space)), spec)))
        .contains(message);
  }
}
