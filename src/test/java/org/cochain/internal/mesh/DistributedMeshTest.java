package org.cochain.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributedMeshTest {
  @ParameterizedTest
  @CsvSource({
    "square:1,1,4,4",
    "lshape:3,3,24,8",
    "quadsquare:3,1,12,4",
    "cube:3,1,108,6",
    "fichera:2,7,192,24",
    "hexcube:2,1,24,6",
    "partitions/mixed.msh,3,245,14"
  })
  void meshesHaveTheTopologyAndSizeOfTheirDomain(
      String name, double volume, long outerSides, double area) {
    for (int ranks : new int[] {1, 2, 3, 7}) {
      ThreadEngine.run(
          ranks,
          world -> {
            for (Spread spread : Spread.values()) {
              DistributedMesh mesh = spread.mesh(world, name);
              MeshFacts facts = MeshFacts.of(mesh);
              assertThat(List.of(facts.euler(), facts.outerSides(), facts.taggedSides()))
                  .containsExactly(1L, outerSides, outerSides);
              assertThat(new double[] {facts.volume(), facts.outerArea(), facts.taggedArea()})
                  .containsExactly(new double[] {volume, area, area}, within(1e-11));
              Complexes.assertComplex(mesh);
            }
          });
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "GRAD,fichera:2,notch",
    "CURL,fichera:2,xmin",
    "DIV,fichera:2,notch",
    "GRAD,partitions/mixed.msh,wall",
    "CURL,partitions/mixed.msh,wall",
    "DIV,partitions/mixed.msh,wall"
  })
  void theSolutionDoesNotDependOnThePartition(Space space, String name, String essential) {
    WeakForm form = WeakForm.of(space).withEssential(List.of(essential));
    double[] serial = Fixtures.solutionByLabels(Fixtures.system(ThreadEngine.single(), name, form));
    double size = Dense.largest(new double[][] {serial});
    assertThat(size).isPositive();
    for (int ranks : new int[] {2, 3, 7}) {
      ThreadEngine.run(
          ranks,
          world -> {
            for (Spread spread : Spread.values()) {
              assertThat(
                      Fixtures.solutionByLabels(
                          DeRhamSystem.assemble(spread.mesh(world, name), form)))
                  .containsExactly(serial, within(1e-5 * size));
            }
          });
    }
  }
}
