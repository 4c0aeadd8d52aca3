package org.cochain.internal.cli.scale;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.Meter;

/**
 * What one run reported.
 *
 * @param seconds by phase
 * @param levelSeconds the seconds of the solve on rank 0, by level or other part
 * @param busiest an iteration's traffic on the rank that has the most
 * @param path the critical path of an iteration: the traffic of each level's busiest rank, summed
 * @param cpuSeconds the processor time of an iteration on the busiest rank
 */
record Measurement(
    Study.Run run,
    long unknowns,
    int iterations,
    boolean converged,
    boolean isOversubscribed,
    Map<String, Double> seconds,
    Map<String, Double> levelSeconds,
    List<Double> residuals,
    Traffic busiest,
    Traffic path,
    double cpuSeconds,
    double heldBytes) {
  private static final List<String> PHASES = List.of("read", "assembly", "setup", "solve");

  /** Counts for one iteration. */
  record Traffic(double messages, double bytes, double reductions) {
    private static Traffic of(List<JsonObject> accounts, int iterations) {
      return new Traffic(
          perIteration(accounts, "messages", iterations),
          perIteration(accounts, "bytes", iterations),
          perIteration(accounts, "reductions", iterations));
    }
  }

  /** Takes the JSON of {@code solve --profile}. */
  static Measurement of(Study.Run run, JsonObject facts) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    for (String phase : PHASES) {
      boolean isSkipped = phase.equals("assembly") && !facts.has("assemblySeconds");
      seconds.put(phase, isSkipped ? 0 : facts.get(phase + "Seconds").getAsDouble());
    }
    JsonObject profile = facts.getAsJsonObject("profile");
    JsonObject solve = profile.getAsJsonObject("phases").getAsJsonObject("solve");
    Map<String, JsonElement> parts = solve.getAsJsonObject("parts").asMap();
    Map<String, Double> levelSeconds = new LinkedHashMap<>();
    parts.forEach(
        (name, part) ->
            levelSeconds.put(
                name.equals(Meter.REST) ? "Krylov" : name,
                part.getAsJsonObject().getAsJsonObject("seconds").get("first").getAsDouble()));
    int allIterations =
        facts.getAsJsonArray("columns").asList().stream()
            .mapToInt(column -> column.getAsJsonObject().get("iterations").getAsInt())
            .sum();
    return new Measurement(
        run,
        facts.get("unknowns").getAsLong(),
        facts.get("iterations").getAsInt(),
        facts.get("converged").getAsBoolean(),
        facts.get("oversubscribed").getAsBoolean(),
        seconds,
        levelSeconds,
        facts.getAsJsonArray("residualHistory").asList().stream()
            .takeWhile(value -> !value.isJsonNull())
            .map(JsonElement::getAsDouble)
            .toList(),
        Traffic.of(List.of(solve), allIterations),
        Traffic.of(
            parts.values().stream().map(JsonElement::getAsJsonObject).toList(), allIterations),
        perIteration(List.of(solve), "cpuSeconds", allIterations),
        max(profile, "heldBytes"));
  }

  private static double perIteration(List<JsonObject> accounts, String figure, int iterations) {
    double total = accounts.stream().mapToDouble(account -> max(account, figure)).sum();
    return total / Math.max(1, iterations);
  }

  private static double max(JsonObject account, String figure) {
    return account.getAsJsonObject(figure).get("max").getAsDouble();
  }

  int ranks() {
    return run.ranks();
  }

  double secondsOf(String phase) {
    return seconds.getOrDefault(phase, 0.0);
  }

  /** Set-up plus solve. */
  double time() {
    return secondsOf("setup") + secondsOf("solve");
  }

  double unknownsPerRank() {
    return (double) unknowns / ranks();
  }

  /** The unknowns that a rank solves for in a second, over those in another run. */
  double efficiency(Measurement base) {
    return unknownsPerRank() / time() / (base.unknownsPerRank() / base.time());
  }
}
