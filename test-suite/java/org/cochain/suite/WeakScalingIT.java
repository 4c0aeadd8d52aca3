package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The counts of a weak study on thread ranks. It asserts nothing about time. */
@Tag("slow")
class WeakScalingIT {
  @TempDir Path folder;

  @Test
  void eightTimesTheRanksNeedLittleMoreOfTheBusiest() {
    Programs.run(
            folder,
            Programs.LAUNCHER,
            "scale",
            "--study",
            "weak",
            "--ranks",
            "16,128",
            "--mesh",
            "quadsquare:128",
            "--space",
            "grad",
            "--pc",
            "amg",
            "--repeat",
            1,
            "--out",
            "study")
        .succeeded();
    JsonArray runs = Programs.json(folder.resolve("study/results.json")).getAsJsonArray("runs");
    ToDoubleFunction<String> growth =
        key ->
            runs.get(1).getAsJsonObject().get(key).getAsDouble()
                / runs.get(0).getAsJsonObject().get(key).getAsDouble();
    assertThat(growth.applyAsDouble("iterations")).isLessThanOrEqualTo(1.25);
    assertThat(growth.applyAsDouble("heldBytes")).isLessThan(Math.log(128) / Math.log(16));
    requireLogarithmicMessages(runs.get(1).getAsJsonObject().get("run").getAsString(), 128);
  }

  /** They are if no level sends more than the finest, and only log P levels send at all. */
  private void requireLogarithmicMessages(String run, int ranks) {
    JsonObject parts =
        Programs.json(folder.resolve("study/runs/" + run + ".json"))
            .getAsJsonObject("profile")
            .getAsJsonObject("phases")
            .getAsJsonObject("solve")
            .getAsJsonObject("parts");
    List<Double> byLevel =
        parts.keySet().stream()
            .filter(part -> part.startsWith("AMG level"))
            .map(
                part ->
                    parts
                        .getAsJsonObject(part)
                        .getAsJsonObject("messages")
                        .get("max")
                        .getAsDouble())
            .filter(messages -> messages > 0)
            .toList();
    assertThat(byLevel)
        .hasSizeBetween(2, (int) (Math.log(ranks) / Math.log(4)))
        .allMatch(messages -> messages <= byLevel.get(0));
  }
}
