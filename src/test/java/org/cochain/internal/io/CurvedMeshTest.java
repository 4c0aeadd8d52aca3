package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.io.mesh.CurvedCells;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.Conformity;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Wave;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CurvedMeshTest {
  /**
   * A square of two triangles. One side bulges as a parabola, which adds two thirds of its height.
   */
  private static final String BULGING =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $Nodes
      9
      1 0 0 0
      2 1 0 0
      3 1 1 0
      4 0 1 0
      5 0.5 -0.3 0
      6 1 0.5 0
      7 0.55 0.45 0
      8 0.5 1 0
      9 0 0.5 0
      $EndNodes
      $Elements
      2
      1 9 0 1 2 3 5 6 7
      2 9 0 4 3 1 8 7 9
      $EndElements
      """;

  @TempDir Path folder;

  private static void assertArea(DistributedMesh mesh, double area) {
    assertThat(MeshFacts.of(mesh).volume()).isCloseTo(area, within(1e-11));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theDomainSurvivesScalingRefinementAndCoarsening(int ranks) {
    String file = Fixtures.write(folder, "m.msh", BULGING).toString();
    ThreadEngine.run(
        ranks,
        world -> {
          assertArea(
              Partitioner.GEOMETRIC.distribute(Fixtures.piece(world, file).scaled(2, 5)), 12);
          Hierarchy halved = Hierarchy.of(Fixtures.mesh(world, file)).refined(2, false);
          assertArea(halved.finest(), 1.2);
          Hierarchy bisected = StudyMeshes.graded(halved, 5);
          assertArea(bisected.finest(), 1.2);
          DistributedMesh coarsened =
              bisected.coarsened(cell -> true).coarsened(cell -> true).finest();
          assertThat(coarsened.cellLayout().globalSize())
              .isLessThan(bisected.finest().cellLayout().globalSize());
          assertArea(coarsened, 1.2);
          assertThat(
                  Conformity.jump(
                      FiniteElementSpace.of(coarsened, Space.DIV, Polynomials.LOWEST.firstKind(2))))
              .isLessThan(1e-10);
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void errorsFallAtTheOptimalOrder(int order) {
    String file = Fixtures.write(folder, "m.msh", BULGING).toString();
    ThreadEngine.run(
        3,
        world -> {
          Hierarchy coarse = Hierarchy.of(Fixtures.mesh(world, file)).refined(3, false);
          for (Space space : Space.values()) {
            new Wave(space, 2)
                .assertOptimal(
                    coarse.finest(), coarse.refined(1, false).finest(), order, "bernstein");
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "5 0.5 -0.3 0;5 0.5 0.9 0;cell 1 folds over itself",
        "8 7 9;8 7 10;element 2 uses node 10, which the file does not define"
      })
  void curvesThatCannotBeHadLeaveTheMeshStraight(String good, String bad, String reason) {
    Path file = Fixtures.write(folder, "m.msh", BULGING.replace(good, bad));
    ThreadEngine.run(
        3,
        world -> {
          MeshSource source = MeshFile.read(world, file);
          assertThat(source.warnings())
              .singleElement()
              .asString()
              .contains(CurvedCells.AS_STRAIGHT + reason);
          assertArea(new DistributedMesh(source.piece()), 1);
        });
  }
}
