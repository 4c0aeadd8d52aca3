package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.SampleMeshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherIT {
  @TempDir Path folder;

  /** A constant is in every space, so each cell must show it exactly. Most ranks have no cell. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "square:1;grad;2;u.vtu",
        "square:1;div;2,3;a & b.pvtu",
        "cube:1;curl;2,3,4;u.pvtu",
        "cube:1;div;2,3,4;u.vtu",
        "quadsquare:2;curl;2,3;u.vtu",
        "hexcube:2;div;2,3,4;u.vtu"
      })
  void vtkFilesHoldTheField(String mesh, String space, String value, String file) {
    Programs.solve(
        folder,
        "threads",
        7,
        "--mesh",
        mesh,
        "--space",
        space,
        "--source",
        value,
        "--essential",
        "none",
        "--rtol",
        "1e-13",
        "--solution",
        file);
    JsonObject grid = Programs.readVtk(folder, file);
    assertThat(grid.get("size").getAsDouble()).isCloseTo(1, within(1e-12));
    String[] components = value.split(",");
    for (int bound = 0; bound < 2 * components.length; bound++) {
      assertThat(grid.getAsJsonArray("u").get(bound).getAsDouble())
          .isCloseTo(Double.parseDouble(components[bound / 2]), within(1e-10));
    }
    assertThat(grid.getAsJsonArray(space + "_u"))
        .allSatisfy(bound -> assertThat(bound.getAsDouble()).isCloseTo(0, within(1e-10)));
  }

  @Test
  void worksThroughALinkAndPassesOnTheStatus() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("my cochain"), Programs.LAUNCHER);
    assertThat(Programs.run(folder, link, "solve", "--mesh", "no such.msh"))
        .isEqualTo(
            new Programs.Result(
                2, "", "cochain: cannot read no such.msh: no such file or directory\n"));
  }

  @Test
  void accentsSurviveTheCLocale() {
    Fixtures.write(folder, "m.msh", SampleMeshes.TWO_LAYERS_22);
    Fixtures.write(
        folder,
        "job.sh",
        "LC_ALL=C \"$1\" solve --mesh m.msh --essential électrode --solution é.mtx && test -s"
            + " é.mtx");
    assertThat(Programs.run(folder, "bash", "job.sh", Programs.LAUNCHER).succeeded().out())
        .contains("converged");
  }

  @Test
  void runningOutOfMemoryGivesAdvice() {
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            "COCHAIN_JAVA_OPTIONS=-Xmx48m",
            Programs.LAUNCHER,
            "--ranks",
            3,
            "solve",
            "--mesh",
            "cube:32");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("out of memory", "-Xmx").hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COCHAIN_JAVA_OPTIONS=-XX:+UseG1GC -Xmx200m",
        "JDK_JAVA_OPTIONS=-XX:+UseParallelGC",
        "COCHAIN_JAVA_OPTIONS=-Xmx100m",
        "COCHAIN_JAVA_OPTIONS=-XX:MaxRAM=140m"
      })
  void theUsersHeapAndCollectorReplaceTheLaunchers(String setting) {
    assertThat(
            Programs.run(
                    folder,
                    "env",
                    setting,
                    Programs.LAUNCHER,
                    "--ranks",
                    2,
                    "solve",
                    "--mesh",
                    "cube:3")
                .succeeded()
                .out())
        .contains("converged");
  }

  @Test
  void aSolveFindsItsClassesInTheArchive() {
    assertThat(
            Programs.run(
                    folder,
                    "env",
                    "COCHAIN_JAVA_OPTIONS=-Xlog:class+load",
                    Programs.LAUNCHER,
                    "solve",
                    "--mesh",
                    "cube:3")
                .succeeded()
                .out())
        .contains("krylov.ConjugateGradient source: shared objects file");
  }
}
