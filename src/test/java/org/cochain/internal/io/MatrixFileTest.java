package org.cochain.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixFileTest {
  private static final double[][] SYMMETRIC = {{4, -1, 0}, {-1, 2.5, 3}, {0, 3, 100}};
  private static final String BANNER = "%%MatrixMarket matrix coordinate real general\n";

  @TempDir Path folder;

  private static double[][] read(Communicator world, Path path) {
    MatrixSource file = MatrixSource.open(world, path);
    return Dense.of(file.read(file.rowLayout(), file.columnLayout()));
  }

  private static void assertReads(Path path, double[][] expected) {
    for (int ranks : new int[] {1, 2, 3, 7}) {
      ThreadEngine.run(ranks, world -> Dense.assertClose(read(world, path), expected));
    }
  }

  private String rejection(Path path) {
    return Fixtures.rejection(3, world -> read(world, path)).replace(folder + File.separator, "");
  }

  private String rejection(String text) {
    return rejection(Fixtures.write(folder, "a.mtx", text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        BANNER + "3 3 8\n1 1 4\n2 1 -1\n1 2 -1\n2 2 2\n2 2 .5\n3 2 3\n2 3 3\n3 3 1e2",
        "%%MatrixMarket matrix coordinate real symmetric\n"
            + "3 3 5\n"
            + "1 1 4\n"
            + "2 1 -1\n"
            + "2 2 2.5\n"
            + "3 2 3\n"
            + "3 3 100\n",
        "\uFEFF%%matrixmarket MATRIX Coordinate Real Symmetric\r\n"
            + "% note\r\n\r\n"
            + " 3\t3 5\r\n"
            + "1 1 +4.\r\n\r\n"
            + "1 2 -1\r\n"
            + "% note\r\n"
            + "2 2 0.25D+01\r\n"
            + "2 3 3 \r\n"
            + "3 3 100.000000000000000000000\r\n\r\n",
        "%%MatrixMarket matrix array real general\n3 3\n4\n-1\n0\n-1\n2.5\n3\n0\n3\n100\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n4\n-1\n0\n2.5\n3\n100\n"
      })
  void everyFormOfMatrixMarketGivesTheSameMatrix(String text) {
    assertReads(Fixtures.write(folder, "a.mtx", text), SYMMETRIC);
  }

  @Test
  void readsPatternsAndSkewSymmetry() {
    assertReads(
        Fixtures.write(
            folder, "p.mtx", "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n"),
        new double[][] {{0, 1}});
    assertReads(
        Fixtures.write(
            folder,
            "s.mtx",
            "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 7\n"),
        new double[][] {{0, -7}, {7, 0}});
  }

  @Test
  void matrixMarketFaultsAreNamedWithTheirPlace() {
    assertThat(rejection(folder.resolve("none.mtx")))
        .isEqualTo("cannot read none.mtx: no such file or directory");
    assertThat(rejection(folder)).endsWith("it is a directory");
    assertThat(rejection("1 2 3\n")).contains("not a Matrix Market file");
    assertThat(rejection(BANNER.replace("real", "complex")))
        .contains("line 1: the field is 'complex'");
    assertThat(rejection(BANNER + "2 2 3\n1 1 1\n2 2 1\n"))
        .isEqualTo(
            "a.mtx: the header announces 3 entries, but the file holds 2; it may be truncated");
    assertThat(rejection(BANNER + "2 2 1\n1 1 1\n2 2 1\n")).endsWith("but the file holds 2");
    assertThat(rejection(BANNER + "2 2 999999999999\n1 1 1\n"))
        .contains("more than the file can hold");
    assertThat(rejection(BANNER + "2 2 2\n1 1 1\n2 2"))
        .isEqualTo(
            "a.mtx, line 4: expected a finite value, but the file ends; it may be truncated");
    assertThat(rejection(BANNER + "2 2 2\n1 1 1\n2 3 1\n"))
        .isEqualTo("a.mtx, line 4: expected a column number from 1 to 2, but found 3");
    assertThat(rejection(BANNER + "2 2 2\n1 1 NaN\n2 2 1e999\n"))
        .isEqualTo("a.mtx, line 3: expected a finite value, but found 'NaN'");
    assertThat(rejection(BANNER + "2 2 2\n1 1 1 0\n2 2 1\n"))
        .isEqualTo("a.mtx, line 3: expected the end of the line, but found '0'");
    assertThat(rejection(BANNER.replace("general", "symmetric") + "2 2 2\n1 2 1\n2 1 1\n"))
        .contains("holds one triangle");
  }

  private Path parts(String name, String... texts) {
    for (int part = 0; part < texts.length; part++) {
      if (texts[part] != null) {
        Fixtures.write(folder, name + ".0000" + part, texts[part]);
      }
    }
    return folder.resolve(name);
  }

  @Test
  void readsHypreIjInAnyNumberOfPartsAndFromAnyBase() {
    assertReads(
        parts("one", "0 2 0 2\n0 0 4\n0 1 -1\n1 0 -1\n1 1 2.5\n1 2 3\n2 1 3\n2 2 100\n"),
        SYMMETRIC);
    parts(
        "three",
        "1 2 1 2\n1 1 4\n1 2 -1\n2 2 2.5\n2 1 -1\n2 3 3\n",
        "3 2 3 2\n",
        "3 3 3 3\n3 3 100\n3 2 3\n");
    assertReads(folder.resolve("three"), SYMMETRIC);
    assertReads(folder.resolve("three.00000"), SYMMETRIC);
    assertReads(parts("vector", "1 1\n1 7\n", "2 3\n2 0\n3 9\n"), new double[][] {{7}, {0}, {9}});
  }

  @Test
  void hypreIjFaultsAreNamedWithTheirPlace() {
    assertThat(rejection(parts("gap", "0 0\n0 1\n", null, "2 2\n2 1\n")))
        .isEqualTo("cannot read gap.00001: no such file or directory");
    assertThat(rejection(parts("last", "0 0 0 0\n0 0 1\n0 1 1\n")))
        .contains("last.00000, line 3", "last.00001 may be missing");
    assertThat(rejection(parts("cut", "0 1\n0 1.5\n1 2.")))
        .contains("cut.00000, line 3", "may be truncated");
    assertThat(rejection(parts("short", "0 1\n0 1.5\n")))
        .isEqualTo("short has no value for row 1; a part may be truncated");
    assertThat(rejection(parts("mixed", "0 0\n0 1\n", "5 5\n5 1\n")))
        .contains("mixed.00001, line 1: its ranges do not continue");
    assertThat(rejection(parts("stray", "0 0\n3 1\n"))).contains("line 2: row 3 is outside");
  }

  /** Large enough that lines straddle the reader's buffer and the ranks' shares. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void whatIsWrittenReadsBackBitForBit(int ranks) {
    Path path = folder.resolve("x.mtx");
    ThreadEngine.run(
        ranks,
        world -> {
          Layout layout = Fixtures.unevenLayout(world, 30_000, new Random(4));
          List<Vector> columns =
              List.of(Vector.random(layout, 1), Vector.of(layout, i -> Math.exp(i / 22.0 - 690)));
          MatrixMarketWriter.write(path, columns);
          MatrixSource file = MatrixSource.open(world, path);
          List<Vector> read = file.readColumns(file.rowLayout());
          assertThat(read.stream().map(Dense::gather).toArray())
              .isEqualTo(columns.stream().map(Dense::gather).toArray());
        });
    assertThat(folder.toFile().list()).containsExactly("x.mtx");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() {
    Path path = Fixtures.write(folder, "x.mtx", "old");
    Fixtures.rejection(
        3,
        world ->
            SharedFile.write(
                world,
                path,
                file -> {
                  file.appendOnce("new");
                  throw new BadInputException("disk full");
                }));
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("x.mtx");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aGzippedFileIsReadInShares(int ranks) {
    Path file =
        Fixtures.writeGzipped(
            folder,
            "A.mtx.gz",
            BANNER + "3 3 7\n1 1 4\n1 2 -1\n2 1 -1\n2 2 2.5\n2 3 3\n3 2 3\n3 3 100\n");
    ThreadEngine.run(ranks, world -> assertThat(read(world, file)).isDeepEqualTo(SYMMETRIC));
  }
}
