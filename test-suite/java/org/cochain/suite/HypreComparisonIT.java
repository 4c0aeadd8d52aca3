package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the benchmark works. It asserts nothing about time. */
class HypreComparisonIT {
  @Test
  void bothSolversConvergeOnTheSameSystems(@TempDir Path folder) {
    Programs.requireMpi();
    Prerequisites.program("mpicc", "libopenmpi-dev");
    Prerequisites.program("python3", "python3");
    Prerequisites.require(
        Files.exists(Path.of("/usr/include/hypre/HYPRE.h")), "hypre (Debian: libhypre-dev)");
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
}
