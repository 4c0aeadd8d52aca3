package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Darcy;
import org.cochain.internal.problem.Equations;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Wave;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Manufactured solutions on distorted meshes with shuffled vertex numbers. */
class HigherOrderConvergenceTest {
  @Tag("slow")
  @ParameterizedTest(name = "{0}:{1}, order {2}, on {3} ranks")
  @CsvSource({
    "square,8,1,3",
    "square,8,2,1",
    "square,6,3,7",
    "square,6,4,3",
    "cube,4,1,1",
    "cube,3,2,3",
    "cube,2,3,2"
  })
  void errorsFallAtTheOptimalOrderInEveryFamily(String shape, int n, int order, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh coarse = Fixtures.shaken(world, shape, n);
          DistributedMesh fine = Fixtures.shaken(world, shape, 2 * n);
          for (String element :
              List.of(
                  "GRAD lagrange",
                  "CURL nedelec1",
                  "CURL nedelec2,lagrange",
                  "DIV rt,lagrange",
                  "DIV bdm")) {
            String[] words = element.split(" ", -1);
            new Wave(Space.valueOf(words[0]), coarse.dimension())
                .assertOptimal(coarse, fine, order, words[1]);
          }
        });
  }

  @ParameterizedTest(name = "{0}, order {2}, on {3} ranks")
  @CsvSource({"quadsquare,4,2,1", "quadsquare,4,3,3", "quadsquare,4,4,7", "hexcube,3,2,3"})
  void errorsFallAtTheOptimalOrderOnBoxes(String shape, int n, int order, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes = Hierarchy.of(Fixtures.shaken(world, shape, n)).refined(1, false);
          for (Space space : Space.values()) {
            new Wave(space, meshes.finest().dimension())
                .assertOptimal(meshes.coarsest(), meshes.finest(), order, "bernstein");
          }
        });
  }

  /** The pressure is discontinuous, and is given on the boundary through the load. */
  @ParameterizedTest
  @CsvSource({"square,6,3,rt,3", "square,6,2,bdm,3", "cube,3,2,rt,2", "quadsquare,6,2,rt,2"})
  void mixedPoissonConverges(String shape, int n, int order, String family, int fluxOrder) {
    ThreadEngine.run(
        3,
        world -> {
          Hierarchy start = Hierarchy.of(Fixtures.shaken(world, shape, n));
          double[] before = darcyErrors(start, order, family);
          double[] after = darcyErrors(start.refined(1, false), order, family);
          assertThat(Math.log(before[0] / after[0]) / Math.log(2))
              .isCloseTo(fluxOrder, within(0.25));
          assertThat(Math.log(before[1] / after[1]) / Math.log(2)).isCloseTo(order, within(0.25));
        });
  }

  private static double[] darcyErrors(Hierarchy meshes, int order, String family) {
    UnaryOperator<double[]> pressure = x -> new double[] {Math.sin(1 + x[0] - 2 * x[1] + x[2])};
    boolean isPlane = meshes.finest().dimension() == 2;
    WeakForm data =
        WeakForm.of(Space.DIV)
            .withOrder(order)
            .withFamily(family)
            .withBoundaryValue("*", Field.of(pressure))
            .withSource(
                "*", Field.of(x -> new double[] {(isPlane ? 5 : 6) * pressure.apply(x)[0]}));
    BlockSystem system = Equations.blocks(meshes, new Formulation(new Darcy(), data));
    Map<String, DiscreteField> fields = system.fields(Fixtures.solveClosely(system));
    return new double[] {
      fields
          .get("flux")
          .distance(
              DiscreteField::value,
              x -> {
                double slope = Math.cos(1 + x[0] - 2 * x[1] + x[2]);
                return new double[] {-slope, 2 * slope, isPlane ? 0 : -slope};
              }),
      fields.get("pressure").distance(DiscreteField::value, pressure)
    };
  }
}
