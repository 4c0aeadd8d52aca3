package org.cochain.internal.cli;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.precond.Description;

/** Times the phases of a run, from when all ranks are ready until the slowest has finished. */
final class Phases {
  enum Phase {
    READ("read", "reading"),
    ASSEMBLY("assembly", "assembling"),
    SETUP("setup", "setting up the preconditioner"),
    SOLVE("solve", "solving"),
    WRITE("write", "writing the solution");

    private final String noun;
    private final String activity;

    Phase(String noun, String activity) {
      this.noun = noun;
      this.activity = activity;
    }
  }

  private final Communicator world;
  private final Console console;
  private final Optional<Profile> profile;
  private final Map<Phase, List<Double>> seconds = new EnumMap<>(Phase.class);

  Phases(Communicator world, Console console) {
    this.world = world;
    this.console = console;
    profile = world.meter().isOn() ? Optional.of(new Profile(world)) : Optional.empty();
  }

  /** There is one if the communicator has a meter. */
  Optional<Profile> profile() {
    return profile;
  }

  /** Collective. */
  <T> T call(Phase phase, Supplier<T> work) {
    console.progress("%s ...", phase.activity);
    // Serves as a barrier.
    world.any(false);
    long start = System.nanoTime();
    T result = profile.isPresent() ? profile.get().call(phase.noun, work) : work.get();
    seconds
        .computeIfAbsent(phase, first -> new ArrayList<>())
        .add(world.allReduce((double) (System.nanoTime() - start) / 1e9, Reduction.MAX));
    return result;
  }

  void run(Phase phase, Runnable work) {
    call(
        phase,
        () -> {
          work.run();
          return phase;
        });
  }

  /** The seconds of each phase that ran, by its name; of a repeated one, the last. */
  private Map<String, Double> byName() {
    Map<String, Double> named = new LinkedHashMap<>();
    seconds.forEach((phase, times) -> named.put(phase.noun, times.get(times.size() - 1)));
    return named;
  }

  /** Collective. What every report says of how it ran. */
  Map<String, Object> facts(Engine engine, Description tree) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("ranks", world.size());
    facts.put("engine", engine.toString());
    facts.put(
        "oversubscribed",
        world.any(
            Launcher.isCrowded()
                || world.ranksInProcess() > Runtime.getRuntime().availableProcessors()));
    facts.put("solver", tree.toString());
    byName().forEach((name, time) -> facts.put(name + "Seconds", time));
    seconds.forEach(
        (phase, times) -> {
          if (times.size() > 1) {
            facts.put(phase.noun + "SecondsByRepeat", times);
          }
        });
    return facts;
  }

  String table() {
    StringBuilder table = new StringBuilder("\n");
    byName()
        .forEach(
            (name, time) -> table.append(String.format(Locale.ROOT, "%-9s %8.3f s\n", name, time)));
    return table.toString();
  }
}
