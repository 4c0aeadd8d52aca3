package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that the benchmark works, and that hypre reads our files. It asserts nothing about time.
 */
class HypreComparisonIT {
  @BeforeEach
  void requireHypre() {
    Programs.requireMpi();
    Prerequisites.program("mpicc", "libopenmpi-dev");
    Prerequisites.program("python3", "python3");
    Prerequisites.require(
        Files.exists(Path.of("/usr/include/hypre/HYPRE.h")), "hypre (Debian: libhypre-dev)");
  }

  @Tag("slow")
  @Test
  void bothSolversConvergeOnTheSameSystems(@TempDir Path folder) {
    String table =
        Programs.run(
                folder,
                Programs.ROOT.resolve("benchmarks/compare_hypre.py"),
                "--rounds",
                1,
                "--ranks",
                2,
                "grad-cube-8",
                "curl-cube-6",
                "div-cube-5",
                "curl-cube-8-nested")
            .succeeded()
            .out();
    assertThat(table.lines().skip(2))
        .hasSize(4)
        .allSatisfy(
            row -> {
              String[] cells = row.split("\\s*\\|\\s*");
              assertThat(iterations(cells[4])).as("hypre's iterations").isBetween(3, 25);
              assertThat(iterations(cells[5])).as("Cochain's iterations").isBetween(3, 25);
            });
  }

  private static int iterations(String cell) {
    return Integer.parseInt(cell.substring(cell.indexOf('(') + 1, cell.indexOf(')')));
  }

  /** The solution is turned into IJ parts by exporting it as a load. */
  @Test
  void hypreReadsAnExportedSystem(@TempDir Path folder) {
    List<Object> export = List.of(Programs.LAUNCHER, "--ranks", 3, "export", "--out");
    Programs.run(folder, export, "mtx", "--mesh", "cube:3").succeeded();
    Programs.run(folder, export, "ij", "--mesh", "cube:3", "--format", "ij").succeeded();
    Programs.solve(folder, "threads", 2, "--mesh", "cube:3", "--solution", "x.mtx");
    Programs.run(folder, export, "x", "--matrix", "mtx/A.mtx", "--rhs", "x.mtx", "--format", "ij")
        .succeeded();
    Programs.run(
            folder,
            "mpicc",
            "-I/usr/include/hypre",
            Programs.ROOT.resolve("test-suite/c/read_ij.c"),
            "-lHYPRE",
            "-lm")
        .succeeded();
    assertThat(
            Programs.run(folder, "mpirun", "-np", 3, "./a.out", "ij/A", "ij/b", "x/b")
                .succeeded()
                .out()
                .lines())
        .hasSize(3)
        .allMatch(residual -> Double.parseDouble(residual) < 1e-8);
  }
}
