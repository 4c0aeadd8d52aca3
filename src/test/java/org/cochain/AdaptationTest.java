package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.solve.adapt.Slope;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptationTest {
  @TempDir Path folder;

  private record Figures(
      long cells, long unknowns, double estimate, int iterations, double imbalance) {}

  private static Problem problem(String name, Mesh mesh) {
    return switch (name) {
      case "grad" -> Problem.grad(mesh).source("*", 1);
      case "curl" ->
          Problem.curl(mesh)
              .source("*", x -> Arrays.copyOf(new double[] {1, 2, 3}, mesh.dimension()));
      case "electrodes" ->
          Problem.grad(mesh)
              .beta("*", 0)
              .source("*", 0)
              .essential("notch", "xmin", "ymin", "zmin")
              .boundaryValue("notch", 1);
      case "div" -> Problem.div(mesh);
      case "darcy" -> Problem.darcy(mesh).source("*", 1);
      case "hodge" -> Problem.hodge(mesh, 1);
      case "maxwell" -> Problem.magnetostatics(mesh);
      default -> Problem.stokes(mesh);
    };
  }

  private static List<Figures> run(int count, String mesh, Function<Mesh, Adaptation> adaptation) {
    return ThreadEngine.call(
            count,
            world -> {
              List<Figures> steps = new ArrayList<>();
              Ranks ranks = new Ranks(world);
              AdaptiveStep last =
                  adaptation
                      .apply(
                          mesh.contains(":")
                              ? Mesh.builtIn(ranks, mesh)
                              : Mesh.read(ranks, Path.of(mesh)))
                      .run(
                          step -> {
                            assertThat(step.solution().relativeResidual())
                                .isLessThanOrEqualTo(1e-8);
                            double fullest =
                                (double)
                                    world.allReduce(
                                        step.mesh().domain.meshes("a test").finest().cells().size(),
                                        Reduction.MAX);
                            steps.add(
                                new Figures(
                                    step.mesh().cells(),
                                    step.unknowns(),
                                    step.estimate(),
                                    step.solution().iterations(),
                                    fullest * count / (double) step.mesh().cells() - 1));
                          });
              assertThat(last.shortfall()).isEmpty();
              assertThat(last.number()).isEqualTo(steps.size() - 1);
              return steps;
            })
        .get(0);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "lshape:1,grad",
    "lshape:1,stokes",
    "fichera:1,curl",
    "fichera:1,darcy",
    "partitions/bracket.msh,maxwell",
    "partitions/plate.msh,div"
  })
  void theRanksShareTheCellsAndChangeNoMesh(String mesh, String name) {
    Function<Mesh, Adaptation> adaptation =
        first -> Adaptation.of(problem(name, first)).unknowns(4000);
    List<Long> serial = run(1, mesh, adaptation).stream().map(Figures::cells).toList();
    for (int ranks : new int[] {3, 8}) {
      List<Figures> steps = run(ranks, mesh, adaptation);
      assertThat(steps).extracting(Figures::cells).isEqualTo(serial);
      assertThat(steps)
          .filteredOn(step -> step.cells > 20L * ranks)
          .allSatisfy(step -> assertThat(step.imbalance).isLessThan(0.1));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "lshape:1,grad,1,40000,-0.5",
    "lshape:1,curl,1,20000,-0.5",
    "lshape:1,darcy,1,20000,-0.5",
    "lshape:1,grad,3,8000,-1.5",
    "fichera:1,electrodes,1,15000,-0.333"
  })
  void itReachesTheBestSlopeWhereUniformRefinementDoesNot(
      String mesh, String name, int order, long unknowns, double slope) {
    Function<Mesh, Adaptation> adaptation =
        first -> Adaptation.of(problem(name, first).order(order)).theta(0.5).unknowns(unknowns);
    double adaptive =
        Slope.overLastDecade(run(2, mesh, adaptation), Figures::unknowns, Figures::estimate);
    double uniform =
        Slope.overLastDecade(
            run(2, mesh, first -> adaptation.apply(first).theta(1)),
            Figures::unknowns,
            Figures::estimate);
    assertThat(adaptive).isCloseTo(slope, within(0.05 * order));
    assertThat(uniform).isGreaterThan(adaptive + 0.04);
  }

  /** A small share makes the cycle start anew from the history. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"lshape:1,curl,0.5,12", "lshape:1,hodge,0.15,25", "fichera:1,div,0.2,12"})
  void theCountsStayBoundedThroughManySteps(String mesh, String name, double theta, int most) {
    List<Figures> steps =
        run(2, mesh, first -> Adaptation.of(problem(name, first)).theta(theta).unknowns(10_000));
    assertThat(steps)
        .hasSizeGreaterThan(20)
        .allSatisfy(step -> assertThat(step.iterations).isLessThanOrEqualTo(most));
  }

  @Test
  void aStepStartsFromTheLastSolutionAndEndsAtThatOfAPlainSolve() {
    Ranks.onThreads(
        2,
        ranks -> {
          AdaptiveStep last =
              Adaptation.of(problem("darcy", Mesh.builtIn(ranks, "lshape:1")))
                  .preconditioner(Preconditioner.of("hx"))
                  .tolerance(0.1)
                  .run();
          Solution plain = Solver.of(problem("darcy", last.mesh()).assemble(), "hx").solve();
          assertThat(last.estimate()).isBetween(0.05, 0.1);
          assertThat(last.solution().iterations()).isLessThan(plain.iterations());
          assertThat(last.solution().localValues())
              .containsExactly(plain.localValues(), within(1e-7));
        });
  }

  @Test
  void aLimitBeforeTheToleranceIsAShortfall() {
    Adaptation adaptation =
        Adaptation.of(problem("grad", Mesh.builtIn(Ranks.single(), "lshape:2"))).tolerance(1e-9);
    assertThat(adaptation.maxSteps(2).run().shortfall().orElseThrow())
        .contains("limit on the steps");
    assertThat(adaptation.unknowns(50).run().shortfall().orElseThrow())
        .contains("limit on the unknowns");
  }
}
