package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.nested.MeshStages;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.setup.Stage;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultigridTest {
  private static Hierarchy meshes(Communicator world, String name, int halvings, int generations) {
    return StudyMeshes.graded(
        Hierarchy.of(Fixtures.mesh(world, name)).refined(halvings, false), generations);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "cube:8,0,0,1",
    "fichera:1,0,25,3",
    "lshape:4,0,25,7",
    Fixtures.BRACKET + ",1,0,2",
    Fixtures.PLATE + ",2,0,7",
    Fixtures.MIXED + ",1,0,3",
    "hexcube:2,2,0,7",
    "quadsquare:32,0,0,2"
  })
  void theVCycleIsRobustInBetaOnEveryKindOfHierarchy(
      String name, int halvings, int generations, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes = meshes(world, name, halvings, generations);
          for (Space space : Space.values()) {
            for (double beta : new double[] {1e-6, 1, 1e6}) {
              assertThat(
                      Fixtures.iterations(
                          DeRhamSystem.assemble(meshes, WeakForm.of(space).withBeta("*", beta)),
                          "vcycle"))
                  .as("%s, beta %s", space, beta)
                  .isLessThanOrEqualTo(space == Space.GRAD ? 15 : 20);
            }
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "wcycle;14",
        "bpx;75",
        "vcycle(smoother=patch);18",
        "vcycle(smoother=chebyshev(degree=3));16",
        "vcycle(smoother=hybrid(smoother=jacobi,sweeps=2));24",
        "vcycle(coarse=hx,levels=generations);16",
        "hx(nodal=vcycle);25",
        "hx(nodal=bpx);50",
        "sum(jacobi,fields(vcycle),potentials(vcycle));70"
      })
  void everyVariantSolvesEdgeAndFaceProblems(String spec, int most) {
    ThreadEngine.run(
        3,
        world -> {
          Hierarchy meshes = meshes(world, "fichera:2", 0, 6);
          for (Space space : List.of(Space.CURL, Space.DIV)) {
            assertThat(
                    Fixtures.iterations(
                        DeRhamSystem.assemble(
                            meshes, WeakForm.of(space).withEssential(List.of("notch"))),
                        spec))
                .isBetween(4, most);
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "CURL,vcycle,3",
    "DIV,wcycle,2",
    "CURL,bpx,7",
    "DIV,vcycle(smoother=patch),3",
    "GRAD,wcycle(coarse=amg),1"
  })
  void isSymmetricPositiveDefiniteWithMixedConditions(Space space, String spec, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          double[][] b =
              Dense.of(
                  Fixtures.preconditioner(
                      DeRhamSystem.assemble(
                          meshes(world, "cube:1", 0, 5),
                          WeakForm.of(space).withEssential(List.of("xmin", "zmax"))),
                      spec));
          Dense.assertClose(b, Dense.transpose(b));
          assertThat(Dense.isPositiveDefinite(b)).isTrue();
        });
  }

  @Test
  void theLevelsOfAGradedMeshHoldAFewTimesItsUnknowns() {
    ThreadEngine.run(
        2,
        world -> {
          Hierarchy meshes = meshes(world, "lshape:2", 0, 70);
          List<Stage> stages =
              MeshStages.of(meshes, MeshStages.derivatives(meshes.finest(), 1), false);
          long listed =
              stages.stream()
                  .flatMap(
                      stage ->
                          stage instanceof Stage.Graded graded
                              ? graded.levels().stream().map(Stage.Level::unknowns)
                              : stage instanceof Stage.Whole whole
                                  ? Stream.of(whole.prolongation().range())
                                  : Stream.empty())
                  .mapToLong(Layout::globalSize)
                  .sum();
          long unknowns = meshes.finest().entities(1).layout().globalSize();
          // Whole levels would hold 17 times as many.
          assertThat(listed).isBetween(unknowns, 4 * unknowns);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "cube:5;0;0;CURL;no coarser spaces;Hiptmair-Xu",
        "cube:5;0;0;GRAD;no coarser spaces;AMG",
        "cube:6;0;0;CURL;nested spaces;V-cycle",
        Fixtures.PLATE + ";1;0;GRAD;nested spaces;V-cycle",
        "cube:2;0;3;CURL;bisected mesh;Hiptmair-Xu",
        "cube:2;0;3;DIV;bisected mesh;V-cycle"
      })
  void autoSaysWhatItPicksAndWhy(
      String name, int halvings, int generations, Space space, String reason, String method) {
    DeRhamSystem system =
        DeRhamSystem.assemble(
            meshes(ThreadEngine.single(), name, halvings, generations), WeakForm.of(space));
    Description tree = Fixtures.preconditioner(system, "auto").describe();
    assertThat(tree.label()).contains(reason);
    assertThat(tree.parts().get(0).label()).startsWith(method);
  }

  @Test
  void aLargeCoarsestMeshGetsHiptmairXuAndAMeshWithoutLevelsAWarning() {
    Communicator world = ThreadEngine.single();
    PreparedSolver refined =
        new PreparedSolver(
            DeRhamSystem.assemble(meshes(world, "cube:5", 1, 0), WeakForm.of(Space.CURL)),
            Methods.parse("vcycle"));
    assertThat(refined.describe().toString())
        .containsSubsequence("V-cycle", "coarsest", "Hiptmair-Xu");
    assertThat(refined.warnings()).isEmpty();
    assertThat(
            new PreparedSolver(
                    Fixtures.system(world, "cube:5", WeakForm.of(Space.CURL)),
                    Methods.parse("vcycle"))
                .warnings())
        .singleElement()
        .asString()
        .contains("no coarser levels");
  }
}
