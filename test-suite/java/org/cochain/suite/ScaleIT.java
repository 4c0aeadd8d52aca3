package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScaleIT {
  @TempDir Path folder;

  private List<JsonObject> runs() {
    return Programs.json(folder.resolve("study/results.json"))
        .getAsJsonArray("runs")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private long finished() {
    String[] names = folder.resolve("study/runs").toFile().list();
    return names == null ? 0 : Stream.of(names).filter(name -> name.endsWith(".json")).count();
  }

  @Tag("slow")
  @Test
  void aWeakStudyResumesAfterAnInterruptionAndReports() {
    int many = 4 * Runtime.getRuntime().availableProcessors();
    List<Object> command =
        List.of(
            Programs.LAUNCHER,
            "scale",
            "--study",
            "weak",
            "--ranks",
            "1,2," + many,
            "--mesh",
            "square:8",
            "--space",
            "div",
            "--pc",
            "hx(cycle=additive,smoother=jacobi)",
            "--repeat",
            1,
            "--out",
            "study");
    try (Programs.Running first = Programs.start(folder, command)) {
      first.awaitUntil(() -> finished() > 0);
      first.process().destroy();
      assertThat(first.await().status()).isNotZero();
    }
    assertThat(
            Programs.run(folder, Programs.LAUNCHER, "scale", "--collect", "--out", "study").err())
        .contains("have no result");
    assertThat(Programs.run(folder, command).succeeded().out())
        .contains("1 rank: kept", many + " ranks: done");

    checkReports();
  }

  private void checkReports() {
    List<JsonObject> runs = runs();
    assertThat(runs)
        .extracting(run -> run.get("oversubscribed").getAsBoolean())
        .startsWith(false)
        .endsWith(true);
    assertThat(runs.get(1).get("unknowns").getAsInt()).as("the edges of square:12").isEqualTo(456);
    ToDoubleFunction<JsonObject> rate =
        run ->
            run.get("unknowns").getAsDouble()
                / run.get("ranks").getAsInt()
                / (run.get("setupSeconds").getAsDouble() + run.get("solveSeconds").getAsDouble());
    assertThat(runs.get(2).get("efficiency").getAsDouble())
        .isCloseTo(
            rate.applyAsDouble(runs.get(2)) / rate.applyAsDouble(runs.get(0)), within(1e-12));
    assertThat(runs)
        .extracting(run -> run.get("messagesPerIteration").getAsDouble())
        .startsWith(0.0)
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(Programs.read(folder.resolve("study/results.csv")))
        .hasLineCount(4)
        .contains(",\"hx(cycle=additive,smoother=jacobi)\",threads,2,");
    assertThat(
            Programs.read(folder.resolve("study/report.html"))
                .replace("http://www.w3.org/2000/svg", ""))
        .contains(
            "Efficiency",
            "Residual histories",
            "Time by phase",
            "AMG level 0",
            "not a measurement",
            "more ranks than cores")
        .doesNotContain("http", "src=", "href=", "NaN", "Infinity");
  }

  @Test
  void badInputStopsAStudyAtItsFirstRun() {
    Programs.Result result =
        Programs.run(
            folder,
            Programs.LAUNCHER,
            "scale",
            "--mesh",
            "cube:2",
            "--alpha",
            "iron=2",
            "--out",
            "study");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("iron").hasLineCount(1);
  }

  /** sbatch and srun are stand-ins that run their script or command here. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"THREADS", "OPEN_MPI", "MPJ_CLUSTER"})
  void slurmScriptsAreWrittenAndTheirResultsCollected(Way way) {
    way.require();
    Fixtures.write(folder, "sbatch", "#!/bin/sh\ncd /;  sh \"$3\" >\"$2\"\n")
        .toFile()
        .setExecutable(true);
    Fixtures.write(folder, "srun", "#!/bin/sh\necho 127.0.0.1\n").toFile().setExecutable(true);
    Programs.run(
            folder,
            Programs.LAUNCHER,
            "scale",
            "--engine",
            way.engine,
            "--ranks",
            2,
            "--mesh",
            "square:4",
            "--repeat",
            1,
            "--slurm",
            "--sbatch=--time=5",
            "--out",
            "study")
        .succeeded();
    assertThat(finished()).isZero();
    assertThat(
            folder
                .resolve("study/slurm")
                .toFile()
                .listFiles((parent, name) -> name.endsWith(".sbatch")))
        .singleElement()
        .satisfies(
            script ->
                assertThat(script)
                    .content()
                    .contains(
                        "#SBATCH --time=5\n",
                        way == Way.THREADS ? "--cpus-per-task=2\n" : "--ntasks=2\n"));
    Programs.run(
            folder,
            "env",
            "PATH=" + folder + ":" + System.getenv("PATH"),
            "sh",
            "study/slurm/submit.sh")
        .succeeded();
    Programs.run(folder, Programs.LAUNCHER, "scale", "--collect", "--out", "study").succeeded();
    assertThat(runs())
        .singleElement()
        .satisfies(run -> assertThat(run.get("unknowns").getAsInt()).isEqualTo(56));
  }
}
