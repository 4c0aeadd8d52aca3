package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.SampleMeshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GmshFileTest {
  @TempDir Path folder;

  private String rejection(String text) {
    Path file = Fixtures.write(folder, "bad.msh", text);
    return Fixtures.rejection(3, world -> Fixtures.mesh(world, file.toString()))
        .replace(folder + File.separator, "");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void bothVersionsGiveTheCellsAndTheirGroups(int ranks) {
    String windows = "\uFEFF" + SampleMeshes.TWO_LAYERS_22.replace("\n", " \r\n");
    for (String text :
        List.of(
            SampleMeshes.TWO_LAYERS_22,
            SampleMeshes.TWO_LAYERS_41,
            windows,
            SampleMeshes.TWO_LAYERS_41.strip())) {
      Path file = Fixtures.write(folder, "two layers.msh", text);
      ThreadEngine.run(
          ranks,
          world -> {
            DistributedMesh mesh = Fixtures.mesh(world, file.toString());
            assertThat(mesh.dimension()).isEqualTo(2);
            assertThat(mesh.entities(0).layout().globalSize()).isEqualTo(6);
            assertThat(mesh.entities(1).layout().globalSize()).isEqualTo(9);
            assertThat(mesh.piece().info().boundaries()).hasToString("11 (ground), 12 (électrode)");
            assertThat(MeshFacts.of(mesh).taggedSides()).isEqualTo(2);
            assertThat(
                    List.of(cellsIn(mesh, "left layer"), cellsIn(mesh, "2"), cellsIn(mesh, "both")))
                .containsExactly(2L, 2L, 4L);
          });
    }
  }

  @Test
  void aGzippedFileIsTheSameMesh() {
    Path plain = Fixtures.write(folder, "plain.msh", SampleMeshes.TWO_LAYERS_41);
    Path packed = Fixtures.writeGzipped(folder, "packed.msh.gz", SampleMeshes.TWO_LAYERS_41);
    ThreadEngine.run(
        3,
        world ->
            assertThat(MeshFacts.of(Fixtures.mesh(world, packed.toString())))
                .isEqualTo(MeshFacts.of(Fixtures.mesh(world, plain.toString()))));
  }

  private static long cellsIn(DistributedMesh mesh, String tag) {
    int[] groups = mesh.piece().info().regions().groupsWith(tag);
    return mesh.communicator()
        .sum(
            IntStream.range(0, mesh.cells().size())
                .filter(cell -> Arrays.binarySearch(groups, mesh.cells().group(cell)) >= 0)
                .count());
  }

  @Test
  void faultsAreNamedWithTheirPlace() {
    String good = SampleMeshes.TWO_LAYERS_22;
    assertThat(rejection("")).isEqualTo("bad.msh, line 1: the file is empty");
    assertThat(rejection("solid cube\n")).contains("not a Gmsh or MFEM mesh");
    assertThat(rejection(good.replace("2.2 0", "4.0 0")))
        .contains("line 2: MSH version 4.0 is not supported");
    assertThat(rejection(good.replace("30 2 0 5", "30 2,5 0 5")))
        .isEqualTo("bad.msh, line 16: expected a coordinate, but found '2,5'");
    assertThat(rejection(good.replace("3 1 2 12", "3 34 2 12")))
        .contains("line 26: element type 34 is not supported");
    assertThat(rejection(good.replace("20 30 60", "20 31 60")))
        .isEqualTo("bad.msh: element 8 uses node 31, which the file does not define");
    assertThat(rejection(good.replace("99 7", "60 7")))
        .isEqualTo("bad.msh: node 60 is defined twice");
    assertThat(rejection(good.replace("20 30 60", "10 20 30")))
        .isEqualTo("bad.msh: cell 8 has no area");
    assertThat(rejection(good.replace("20 30 60", "20 30 20")))
        .isEqualTo("bad.msh: cell 8 has no area");
    assertThat(rejection(good.replace("20 30 60", "50 20 40"))).contains("cells overlap there");
    assertThat(rejection(good.replace("60 2 1 5", "60 2 1 6")))
        .contains("not in a plane of constant z");
    assertThat(rejection(good.replace("$Nodes\n7", "$Nodes\n999999999999")))
        .contains("expected a node number, but found '$EndNodes'");
  }

  @Test
  void everyTruncationIsRefused() {
    String good = SampleMeshes.TWO_LAYERS_22.strip();
    for (int length = 0; length < good.length(); length++) {
      assertThat(rejection(good.substring(0, length))).startsWith("bad.msh, line ");
    }
  }
}
