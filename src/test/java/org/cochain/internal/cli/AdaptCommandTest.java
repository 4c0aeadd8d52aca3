package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.cochain.internal.io.text.TextFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptCommandTest {
  @TempDir Path folder;

  private JsonObject adapt(String options) {
    Commands.run(false, "--ranks 3 adapt --json " + folder.resolve("r.json") + " " + options)
        .succeeded();
    return Commands.json(folder.resolve("r.json"));
  }

  @Test
  void itWritesATableASeriesAndAPlot() {
    Commands.Run run =
        Commands.run(
                false,
                "--ranks 2 adapt --mesh lshape:2 --space grad --max-steps 3 --series "
                    + folder.resolve("a&b.pvd")
                    + " --plot "
                    + folder.resolve("e.svg")
                    + " --solution "
                    + folder.resolve("x.mtx"))
            .succeeded();
    assertThat(run.out().lines().filter(line -> line.matches(" +\\d .*% .*"))).hasSize(4);
    assertThat(run.out()).contains("by the strategy residual, after 3 steps");
    assertThat(TextFile.read(folder.resolve("a&b.pvd")))
        .contains("timestep=\"3\" file=\"a&amp;b_003.vtu\"");
    assertThat(
            TextFile.read(folder.resolve("e.svg"))
                .lines()
                .filter(line -> line.startsWith("<circle")))
        .hasSize(4);
    assertThat(folder.toFile().list()).hasSize(7);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--space curl --beta 0",
        "--problem stokes",
        "--problem hodge --essential xmin",
        "--problem magnetostatics"
      })
  void theMeshesDoNotDependOnTheUnits(String problem) {
    String options = "--mesh lshape:2 --max-steps 6 " + problem;
    assertThat(adapt(options + " --scale 1e-3 --alpha 8e5").get("cells"))
        .isEqualTo(adapt(options).get("cells"));
  }

  @Test
  void theLoadIsResolvedFirstAtAnyOrder() {
    JsonObject report =
        adapt("--mesh square:1 --problem stokes --order 2 --strategy load-first --tolerance 0.02");
    assertThat(report.get("estimate").getAsDouble()).isLessThanOrEqualTo(0.02);
    assertThat(report.getAsJsonArray("steps").get(0).getAsJsonObject().get("cells").getAsInt())
        .isGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource({
    "--tolerance 1e-9 --max-steps 1,the limit on the steps",
    "--max-iterations 1 --pc jacobi,ended as ITERATION_LIMIT"
  })
  void fallingShortGivesStatusOneAndStillWrites(String options, String reason) {
    Commands.Run run =
        Commands.run(
            false, "adapt --mesh lshape:3 --solution " + folder.resolve("u.vtu") + " " + options);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(reason);
    assertThat(folder.resolve("u.vtu")).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--mesh hexcube:2;bisection needs triangles or tetrahedra",
        "--matrix a.mtx;adapt needs --mesh",
        "--mesh square:2 --theta 0;theta must be above 0",
        "--mesh square:2 --tolerance NaN;must be finite",
        "--mesh square:2 --unknowns 0;must be positive",
        "--mesh square:2 --max-steps -1;must not be negative",
        "--mesh square:2 --strategy natural;its strategies are residual",
        "--mesh square:2 --problem eddy;no error estimator for the eddy problem",
        "--mesh square:2 --problem darcy --local-coderivative;no error estimator for the local",
        "--mesh square:2 --problem darcy --strategy load-first;needs a tolerance",
        "--mesh square:2 --problem darcy --strategy load-first --tolerance 1e-9 --max-steps"
            + " 2;resolved only to",
        "--mesh square:2 --series a.vtu;must end in .pvd",
        "--mesh square:2 --plot missing/a.svg;cannot write"
      })
  void badInputIsNamed(String options, String message) {
    Commands.Run run = Commands.run(false, "--ranks 3 adapt " + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).hasLineCount(1);
  }
}
