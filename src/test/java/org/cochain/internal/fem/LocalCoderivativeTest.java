package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Darcy;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.problem.HodgeLaplace;
import org.cochain.internal.problem.Stokes;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.coderivative.CoderivativeStructure;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.system.ReducedSystem;
import org.cochain.internal.system.output.ExportedSystem;
import org.cochain.internal.system.output.SolutionFile;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalCoderivativeTest {
  @TempDir Path folder;

  private static Formulation local(Equation equation, WeakForm data) {
    return new Formulation(equation, data).withLocalCoderivative();
  }

  @ParameterizedTest
  @CsvSource({"1,square", "2,hexcube", "3,cube", "7,quadsquare", "7,cube"})
  void itIsLocalAndConsistentOnAnyRanks(int ranks, String shape) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh =
              shape.matches("square|cube")
                  ? Fixtures.shaken(world, shape, 5)
                  : Fixtures.mesh(world, shape + ":5");
          for (int k = 1; k <= mesh.dimension(); k++) {
            CoderivativeStructure structure = new CoderivativeStructure(mesh, k);
            assertThat(structure.constants()).isLessThan(1e-12);
            assertThat(structure.reach()[0]).isZero();
          }
          assertThat(new CoderivativeStructure(mesh, mesh.dimension()).linearFlux())
              .isLessThan(1e-12);
        });
  }

  /**
   * Two layers in series, with closed walls: the flux is their harmonic mean. Some ranks are empty.
   */
  @ParameterizedTest
  @CsvSource({"1,cube:2", "7,quadsquare:2", "3,square:4"})
  void layeredFlowIsExact(int ranks, String name) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes =
              Hierarchy.of(StudyMeshes.marked(Fixtures.mesh(world, name), x -> x[0] > 0.5));
          WeakForm data =
              WeakForm.of(Space.DIV)
                  .withAlpha("marked", 3)
                  .withOnlySource(Field.ZERO)
                  .withEssential(List.of("xmin", "xmax"))
                  .withBoundaryValue("xmin", Field.constant(1));
          ReducedSystem system = (ReducedSystem) local(new Darcy(), data).assemble(meshes);
          DiscreteField flux =
              system.equations().sigma().apply(system.scaled(Fixtures.solveClosely(system)));
          assertThat(flux.distance(DiscreteField::value, x -> new double[] {1.5})).isLessThan(1e-9);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "cube:2,2,CURL,all,25",
    "hexcube:8,0,DIV,xmin,25",
    "partitions/bracket.msh,1,DIV,all,40",
    "partitions/coil.msh,0,CURL,all,40"
  })
  void theReducedOperatorIsSolvedQuicklyAndAgreesWithTheStandardMethod(
      String name, int halvings, Space space, String essential, int most) {
    ThreadEngine.run(
        3,
        world -> {
          Hierarchy meshes = Hierarchy.of(Fixtures.mesh(world, name)).refined(halvings, false);
          WeakForm data =
              WeakForm.of(space)
                  .withAlpha("*", 4)
                  .withSource("*", Field.constant(1, 2, 3))
                  .withEssential(List.of(essential));
          AssembledSystem reduced = local(new HodgeLaplace(), data).assemble(meshes);
          PreparedSolver.Outcome outcome = Fixtures.solveAndCheck(reduced, "auto");
          AssembledSystem standard = new Formulation(new HodgeLaplace(), data).assemble(meshes);
          assertThat(outcome.result().iterations()).isLessThanOrEqualTo(most);
          assertThat(reduced.rhs().dot(outcome.solution()))
              .isCloseTo(
                  standard.rhs().dot(Fixtures.solve(standard, "auto").solution()),
                  withinPercentage(10));
        });
  }

  @ParameterizedTest
  @CsvSource({"1,cube:8,CURL,1", "2,cube:8,DIV,1", "3,hexcube:8,DIV,0", "7,square:32,CURL,1e-3"})
  void itServesAsTheWeightOfTheAuxiliaryScheme(int ranks, String mesh, Space space, double beta) {
    ThreadEngine.run(
        ranks,
        world ->
            assertThat(
                    Fixtures.iterations(
                        Fixtures.system(
                            world, mesh, WeakForm.of(space).withAlpha("*", 50).withBeta("*", beta)),
                        "hodge(u=local)"))
                .isLessThanOrEqualTo(30));
  }

  @Test
  void whatItCannotTakeIsRefused() {
    WeakForm fluxes = WeakForm.of(Space.DIV);
    assertThat(
            Fixtures.rejection(
                3,
                world ->
                    local(new Darcy(), fluxes)
                        .assemble(Hierarchy.of(Fixtures.shaken(world, "hexcube", 3)))))
        .containsPattern("cell \\d+ is distorted");
    assertThat(
            Fixtures.rejection(
                2,
                world ->
                    local(new Darcy(), fluxes.withOrder(2))
                        .assemble(Hierarchy.of(Fixtures.mesh(world, "square:2")))))
        .contains("order 1");
    assertThat(Fixtures.rejection(1, world -> local(new Stokes(), fluxes)))
        .contains("darcy and hodge");
  }

  @Test
  void theExportedSystemHoldsForTheWrittenPressures() {
    ThreadEngine.run(
        3,
        world -> {
          AssembledSystem system =
              local(new Darcy(), WeakForm.of(Space.DIV))
                  .assemble(Hierarchy.of(Fixtures.mesh(world, Fixtures.PLATE)));
          SolutionFile.write(
              folder.resolve("x.mtx"), system, List.of(Fixtures.solveClosely(system)));
          ExportedSystem exported = ExportedSystem.of(system, ExportedSystem.Order.SOLUTION);
          Vector residual =
              exported
                  .matrix()
                  .times(
                      MatrixSource.open(world, folder.resolve("x.mtx"))
                          .readColumns(exported.matrix().range())
                          .get(0));
          residual.add(-1, exported.loads().get(0));
          assertThat(residual.norm()).isLessThan(1e-9 * exported.loads().get(0).norm());
        });
  }
}
