package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.io.mesh.CellNumbersFile;
import org.cochain.internal.io.mesh.MeshFile;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people and their editors save them, on 1 and 3 ranks. */
class SavedVariantsTest {
  private static final String MATRIX =
      "%%MatrixMarket matrix coordinate real symmetric\n"
          + "3 3 4\n"
          + "1 1 4\n"
          + "2 1 -1.5\n"
          + "2 2 2e-100\n"
          + "3 3 5\n";

  private static final String SQUARE =
"""
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 1 "Gehäuse <é> & co"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 2.5 0 0
3 2.5 1 0
4000000000 0 1 0
$EndNodes
$Elements
2
1 2 2 1 1 1 2 3
2 2 2 1 1 1 3 4000000000
$EndElements
""";

  private static final String MFEM =
      "MFEM mesh v1.0\n"
          + "dimension\n"
          + "2\n"
          + "elements\n"
          + "2\n"
          + "1 2 0 1 2\n"
          + "1 2 0 2 3\n"
          + "boundary\n"
          + "0\n"
          + "vertices\n"
          + "4\n"
          + "2\n"
          + "0 0\n"
          + "2.5 0\n"
          + "2.5 1\n"
          + "0 1\n";

  @TempDir Path folder;

  private static Stream<byte[]> encodings(String text) {
    Stream<String> texts =
        Stream.of(
            text,
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.replace("\n", "  \n\n"),
            text.strip(),
            "# saved by hand\n" + text);
    return texts.flatMap(
        variant ->
            Stream.of(
                variant.getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + variant).getBytes(StandardCharsets.UTF_8),
                variant.getBytes(StandardCharsets.ISO_8859_1),
                variant.getBytes(StandardCharsets.UTF_16),
                variant.getBytes(StandardCharsets.UTF_16BE),
                variant.getBytes(StandardCharsets.UTF_16LE),
                ("\uFEFF" + variant).getBytes(StandardCharsets.UTF_16LE)));
  }

  private void forEach(Stream<byte[]> variants, BiConsumer<Communicator, Path> assertion)
      throws IOException {
    for (byte[] bytes : variants.toList()) {
      Path file = Files.write(folder.resolve("my file"), bytes);
      IntStream.of(1, 3)
          .forEach(ranks -> ThreadEngine.run(ranks, world -> assertion.accept(world, file)));
    }
  }

  private static Stream<byte[]> utf8(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void matrices() throws IOException {
    forEach(
        Stream.concat(
            encodings(MATRIX),
            utf8(
                MATRIX.toUpperCase(Locale.ROOT),
                MATRIX.replace(' ', '\t'),
                MATRIX.replace("2e-100", "0.2D-99"),
                MATRIX.replace("2e-100", "2.0-100"),
                MATRIX.replace("2 1 -", "1 2 -"),
                MATRIX.replace("2 1 -", "2.000e+00 1.0 -"),
                MATRIX.replace("3 3 4\n1 1 4", "3 3 5\n1 1 3\n% twice\n1 1 1 % a remark"),
                MATRIX.replace("symmetric", "Hermitian"))),
        (world, file) -> {
          MatrixSource opened = MatrixSource.open(world, file);
          assertThat(Dense.of(opened.read(opened.rowLayout(), opened.columnLayout())))
              .isDeepEqualTo(new double[][] {{4, -1.5, 0}, {-1.5, 2e-100, 0}, {0, 0, 5}});
        });
  }

  @Test
  void vectorsAsColumnsOrRows() throws IOException {
    String banner = "%%MatrixMarket matrix ";
    forEach(
        utf8(
            banner + "array integer general\n4 1\n1\n0\n1\n1\n",
            banner + "array real general\n1 4\n1\n0\n1\n1\n",
            banner + "coordinate pattern general\n4 1 3\n4 1\n1 1\n3 1\n",
            banner + "coordinate real general\n1 4 3\n1 4 1\n1 1 1\n1 3 1\n"),
        (world, file) ->
            assertThat(
                    Dense.gather(
                        MatrixSource.open(world, file)
                            .upright()
                            .readColumns(Layout.even(world, 4))
                            .get(0)))
                .containsExactly(1, 0, 1, 1));
  }

  @Test
  void gmshMeshesKeepTheirNames() throws IOException {
    forEach(
        Stream.concat(
            encodings(SQUARE),
            utf8(
                SQUARE.replace("Nodes", "NODES").replace("$MeshFormat", "$meshformat"),
                SQUARE.replace("2.5", "0.25D+01"),
                SQUARE.replace("é", "e\u0301"),
                SQUARE.replace("$Nodes", "# the corners\n$Nodes"))),
        (world, file) ->
            assertThat(rectangle(world, file).info().regions().groupsWith("Gehäuse <é> & co"))
                .containsExactly(0));
  }

  @Test
  void mfemMeshes() throws IOException {
    forEach(
        Stream.concat(
            encodings(MFEM), utf8(MFEM.toUpperCase(Locale.ROOT), MFEM.replace(' ', '\t'))),
        SavedVariantsTest::rectangle);
  }

  private static MeshPiece rectangle(Communicator world, Path file) {
    MeshPiece piece = MeshFile.read(world, file).piece();
    assertThat(piece.cellLayout().globalSize()).isEqualTo(2);
    assertThat(piece.boundingBox().extent(0)).isEqualTo(2.5);
    return piece;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void duplicateCellsAndHollowClaimsAreRefused(int ranks) {
    Function<String, String> refusal =
        text -> {
          Path file = Fixtures.write(folder, "mesh", text);
          return Fixtures.rejection(ranks, world -> MeshFile.read(world, file));
        };
    assertThat(refusal.apply(SQUARE.replace("$Elements\n2\n", "$Elements\n3\n7 2 2 1 1 3 2 1\n")))
        .contains("cell 1 duplicates cell 7");
    assertThat(refusal.apply(MFEM.replace("elements\n2\n", "elements\n3\n5 2 2 1 0\n")))
        .contains("duplicates cell");
    assertThat(refusal.apply(SQUARE.replace("$Nodes\n4", "$Nodes\n900000000000000")))
        .contains("line 14");
    assertThat(refusal.apply(MFEM.replace("vertices\n4", "vertices\n900000000000000")))
        .contains("truncated");
  }

  /**
   * Any damage to a file of any format ends in a result or in one clear line, on all ranks alike.
   */
  @Test
  void mutatedFilesGiveAResultOrAClearError() throws IOException {
    Map<String, BiConsumer<Communicator, Path>> readers = new LinkedHashMap<>();
    readers.put(
        MFEM, (world, file) -> Partitioner.GRAPH.distribute(MeshFile.read(world, file).piece()));
    readers.put(SQUARE, readers.get(MFEM));
    readers.put(
        "0\n1\n",
        (world, file) -> CellNumbersFile.read(file, Fixtures.source(world, "square:1"), "a part"));
    readers.put(
        "7 8 7 8\n7 7 2.5e+00\n7 8 -1\n8 7 -1\n8 8 3\n",
        (world, file) ->
            Fixtures.solve(
                BareSystem.files(file, null, null, null, List.of()).read(world), "auto"));
    Random random = new Random(12);
    byte[] junk = "0123456789 \n\r\t-+.e%#$\0\u00ff".getBytes(StandardCharsets.ISO_8859_1);
    Set<Boolean> outcomes = new HashSet<>();
    for (Map.Entry<String, BiConsumer<Communicator, Path>> reader : readers.entrySet()) {
      List<byte[]> valid = encodings(reader.getKey()).toList();
      for (int trial = 0; trial < 150; trial++) {
        byte[] bytes = valid.get(random.nextInt(valid.size())).clone();
        bytes[random.nextInt(bytes.length)] = junk[random.nextInt(junk.length)];
        Path file =
            Files.write(
                folder.resolve("part.00000"),
                Arrays.copyOf(bytes, trial % 5 == 0 ? random.nextInt(bytes.length) : bytes.length));
        List<String> messages =
            ThreadEngine.call(
                1 + trial % 2 * 2,
                world -> {
                  try {
                    reader.getValue().accept(world, file);
                    return "";
                  } catch (BadInputException e) {
                    return e.getMessage();
                  }
                });
        assertThat(messages)
            .containsOnly(messages.get(0))
            .noneMatch(message -> message.contains("\n"));
        outcomes.add(messages.get(0).isEmpty());
      }
    }
    assertThat(outcomes).hasSize(2);
  }
}
