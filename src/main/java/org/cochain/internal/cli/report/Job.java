package org.cochain.internal.cli.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cochain.Ranks;
import org.cochain.Stopwatch;

/**
 * One rank's view of a running command: its ranks, where it prints, and how long its phases take.
 *
 * @param engine the name of what the ranks are
 * @param isCrowded whether this rank's host has more ranks than cores
 */
public record Job(
    Ranks ranks, String engine, boolean isCrowded, Console console, Stopwatch stopwatch) {
  /** What the progress line says during each phase. */
  private static final Map<String, String> ACTIVITIES =
      Map.of(
          "read", "reading",
          "assembly", "assembling",
          "setup", "setting up the preconditioner",
          "solve", "solving",
          "write", "writing the solution");

  public static Job of(Ranks ranks, String engine, boolean isCrowded, Console console) {
    Stopwatch stopwatch =
        Stopwatch.on(
            ranks, phase -> console.progress("%s ...", ACTIVITIES.getOrDefault(phase, phase)));
    return new Job(ranks, engine, isCrowded, console, stopwatch);
  }

  /** A new job on the same ranks, whose stopwatch makes profiles. */
  public Job profiled() {
    return of(ranks.profiled(), engine, isCrowded, console);
  }

  /** Collective. */
  public <T> T time(String phase, Supplier<T> work) {
    return stopwatch.time(phase, work);
  }

  public void printHeading(long unknowns, String solver) {
    console.printf(
        "%,d unknowns on %s (%s)\n\n%s\n",
        unknowns, Text.count(ranks.size(), "rank"), engine, solver);
  }

  /** Of a phase that was repeated, the last time counts. */
  public void printTimes() {
    console.print("\n");
    stopwatch
        .seconds()
        .forEach((phase, times) -> console.printf("%-9s %8.3f s\n", phase, last(times)));
  }

  /** Collective. What every JSON report says of how it ran. */
  public Map<String, Object> facts(String solver) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("ranks", ranks.size());
    facts.put("engine", engine);
    facts.put("oversubscribed", ranks.any(isCrowded));
    facts.put("solver", solver);
    Map<String, List<Double>> seconds = stopwatch.seconds();
    seconds.forEach((phase, times) -> facts.put(phase + "Seconds", last(times)));
    seconds.forEach(
        (phase, times) -> {
          if (times.size() > 1) {
            facts.put(phase + "SecondsByRepeat", times);
          }
        });
    return facts;
  }

  /** Returns the exit status, and prints the complaint unless the goal was reached. */
  public int end(boolean hasReachedGoal, String complaint) {
    if (!hasReachedGoal) {
      console.error(complaint);
    }
    return hasReachedGoal ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }

  private static double last(List<Double> times) {
    return times.get(times.size() - 1);
  }
}
