package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.mesh.CurvedCells;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MfemFileTest {
  /** The rectangle [0, 2] x [0, 1]: a quadrilateral and two triangles, and a vertex of none. */
  private static final String TOPOLOGY =
      """
      MFEM mesh v1.0

      # a comment
      dimension
      2

      elements
      3
      7 3 0 1 4 3
      2 2 1 2 5
      2 2 1 4 5

      boundary
      2
      1 1 3 0
      9 1 2 5

      vertices
      7
      """;

  private static final String PLAIN = TOPOLOGY + "2\n0 0\n1 0\n2 0\n0 1\n1 1\n2 1\n9 9\n";

  @TempDir Path folder;

  private static String withNodes(String space, int ordering, String values) {
    return TOPOLOGY
        + "\nnodes\nFiniteElementSpace\nFiniteElementCollection: "
        + space
        + "\nVDim: 2\nOrdering: "
        + ordering
        + "\n\n"
        + values
        + "\n";
  }

  private String rejection(String text) {
    Path file = Fixtures.write(folder, "bad.mesh", text);
    return Fixtures.rejection(3, world -> Fixtures.mesh(world, file.toString()))
        .replace(folder + File.separator, "");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void everyFormOfTheGeometryGivesTheSameMesh(int ranks) {
    List<String> texts =
        List.of(
            PLAIN,
            "\uFEFF" + PLAIN.replace("\n", "\r\n").strip(),
            TOPOLOGY + "3\n0 0 4 1 0 4 2 0 4 0 1 4 1 1 4 2 1 4 9 9 9\n",
            withNodes("H1_2D_P1", 0, "0 1 2 0 1 2 9\n0 0 0 1 1 1 9"),
            withNodes("H1_2D_P2", 1, "0 0 1 0 2 0 0 1 1 1 2 1 9 9" + " 0.5 0.5"),
            withNodes("L2_T1_2D_P1", 1, "0 0 1 0 0 1 1 1\n1 0 2 0 2 1\n1 0 1 1 2 1"));
    Set<Long> fingerprints = ConcurrentHashMap.newKeySet();
    for (String text : texts) {
      for (Path file :
          List.of(
              Fixtures.write(folder, "m.mesh", text),
              Fixtures.writeGzipped(folder, "m.mesh.gz", text))) {
        ThreadEngine.run(
            ranks,
            world -> {
              MeshSource source = MeshFile.read(world, file);
              MeshFacts facts = MeshFacts.of(new DistributedMesh(source.piece()));
              assertThat(new double[] {facts.volume(), facts.outerArea(), facts.taggedArea()})
                  .containsExactly(new double[] {2, 6, 2}, within(1e-14));
              assertThat(source.piece().info().regions()).hasToString("2, 7");
              assertThat(source.piece().info().boundaries()).hasToString("1, 9");
              assertThat(source.warnings())
                  .isEqualTo(
                      text.contains("P2")
                          ? List.of(
                              file
                                  + ": "
                                  + CurvedCells.AS_STRAIGHT
                                  + "the nodes have 8 points where the mesh needs 16")
                          : List.of());
              fingerprints.add(facts.fingerprint());
            });
      }
    }
    assertThat(fingerprints).hasSize(1);
  }

  @Test
  void faultsAreNamedWithTheirPlace() {
    assertThat(rejection(PLAIN.replace("mesh v1.0", "NC mesh v1.0")))
        .startsWith("bad.mesh, line 1: 'MFEM NC mesh v1.0' is not supported");
    assertThat(rejection(PLAIN.replace("dimension\n2", "dimension\n1")))
        .isEqualTo("bad.mesh, line 5: expected a dimension from 2 to 3, but found 1");
    assertThat(rejection(PLAIN.replace("2 2 1 2 5", "2 2 1 2 7")))
        .isEqualTo("bad.mesh, line 10: expected a vertex number from 0 to 6, but found 7");
    assertThat(rejection(PLAIN.replace("2 2 1 2 5", "2 4 1 2 5 3")))
        .startsWith("bad.mesh, line 10: geometry type 4 does not have dimension 2");
    assertThat(rejection(PLAIN + "8 8\n")).contains("line 28: expected no more than 7 vertices");
    assertThat(rejection(withNodes("L2_2D_P1", 0, "0"))).contains("'L2_2D_P1' are not supported");
    assertThat(rejection(PLAIN.replace("0 1 4 3", "0 1 4 4")))
        .startsWith("bad.mesh: cell 0 names node 4 twice");
  }

  @Test
  void aQuadrilateralThatCrossesItselfIsRefused() {
    Path file = Fixtures.write(folder, "m.mesh", PLAIN.replace("0 1 4 3", "0 4 1 3"));
    assertThat(
            Fixtures.rejection(
                2, world -> Fixtures.system(world, file.toString(), WeakForm.of(Space.GRAD))))
        .contains("cell 0 folds over itself");
  }

  @Test
  void everyTruncationIsRefused() throws IOException {
    for (int length = 0; length < PLAIN.strip().length(); length++) {
      assertThat(rejection(PLAIN.substring(0, length))).startsWith("bad.mesh, line ");
    }
    Path packed = Fixtures.writeGzipped(folder, "m.gz", PLAIN);
    byte[] bytes = Files.readAllBytes(packed);
    for (int length = 2; length < bytes.length; length += 5) {
      Files.write(packed, Arrays.copyOf(bytes, length));
      assertThat(Fixtures.rejection(2, world -> MeshFile.read(world, packed)))
          .contains("m.gz", "truncated");
    }
  }
}
