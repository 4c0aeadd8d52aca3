package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.SampleMeshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeakFormTest {
  private static double energy(SparseMatrix a, Vector u) {
    return u.dot(a.times(u));
  }

  /** The stiffness of u is the mass of du, which ties the three elements to G and C. */
  @ParameterizedTest
  @CsvSource({"GRAD,CURL,1", "CURL,DIV,2"})
  void stiffnessIsTheMassOfTheDerivative(Space space, Space next, int degree) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, Fixtures.COIL);
          SparseMatrix stiffness =
              WeakForm.of(space)
                  .withAlpha("core", 50)
                  .withBeta("*", 0)
                  .withEssential(List.of())
                  .assemble(mesh)
                  .matrix();
          SparseMatrix mass =
              WeakForm.of(next)
                  .withBeta("2", 50)
                  .withAlpha("*", 0)
                  .withEssential(List.of())
                  .assemble(mesh)
                  .matrix();
          Vector u = Vector.random(stiffness.range(), 1);
          assertThat(energy(stiffness, u))
              .isCloseTo(energy(mass, mesh.incidence(degree).times(u)), withinPercentage(1e-9));
        });
  }

  /** Two layers between electrodes: the potential at the interface is that of a voltage divider. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void coefficientsAndBoundaryValuesFollowTheirTags(int ranks, @TempDir Path folder) {
    Path file = Fixtures.write(folder, "layers.msh", SampleMeshes.TWO_LAYERS_22);
    ThreadEngine.run(
        ranks,
        world -> {
          WeakForm form =
              WeakForm.of(Space.GRAD)
                  .withBeta("*", 0)
                  .withAlpha("right layer", 3)
                  .withSource("*", Field.ZERO)
                  .withEssential(List.of("ground", "12"))
                  .withBoundaryValue("électrode", Field.constant(8));
          DeRhamSystem system = Fixtures.system(world, file.toString(), form);
          double[] u = Fixtures.solutionByLabels(system);
          assertThat(u).containsExactly(new double[] {0, 6, 8, 0, 6, 8}, within(1e-10));
        });
  }

  @Test
  void unknownsAreWrittenInTheOrderAndDirectionOfTheLabels() {
    ThreadEngine.run(
        3,
        world -> {
          WeakForm form =
              WeakForm.of(Space.CURL)
                  .withSource("*", Field.constant(2, 5))
                  .withBoundaryValue("*", Field.constant(2, 5));
          DeRhamSystem system = Fixtures.system(world, "square:1", form);
          double[] u = Fixtures.solutionByLabels(system);
          // The edges are 1-2, 1-3, 1-4, 2-4 and 3-4, with node 2 at (1, 0) and node 3 at (0, 1).
          assertThat(u).containsExactly(new double[] {2, 5, 7, 5, 2}, within(1e-10));
        });
  }

  @Test
  void mistakesAreNamedOnEveryRank() {
    WeakForm curl = WeakForm.of(Space.CURL);
    assertThat(rejection(curl.withAlpha("iron", 2)))
        .isEqualTo(
            "the mesh has no region tagged 'iron'; its region tags are: 1 (air), 2 (core), 3"
                + " (coil)");
    assertThat(rejection(curl.withEssential(List.of("air"))))
        .endsWith("its boundary tags are: 4 (wall)");
    assertThat(rejection(curl.withAlpha("coil", 0).withBeta("coil", 0)))
        .isEqualTo("alpha and beta are both zero in region 3 (coil)");
    assertThat(rejection(curl.withSource("core", Field.constant(1))))
        .contains("needs 3 components");
    assertThat(rejection(curl.withSource("core", Field.constant(1, Double.NaN, 0))))
        .contains("is NaN at [");
    assertThat(
            rejection(
                curl.withEssential(List.of()).withBoundaryValue("wall", Field.constant(1, 0, 0))))
        .contains("'wall' has a value but no essential condition");
  }

  private static String rejection(WeakForm form) {
    return Fixtures.rejection(3, world -> Fixtures.system(world, Fixtures.COIL, form));
  }
}
