package org.cochain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/**
 * Times the phases of a run, each from when all ranks are ready until the slowest has finished.
 * Every rank has a stopwatch of its own. It keeps what it measures, and so is not immutable.
 */
public final class Stopwatch {
  private final Communicator communicator;
  private final Consumer<String> observer;
  private final Map<String, List<Double>> seconds = new LinkedHashMap<>();
  private final Map<String, Profile.Sample> samples = new LinkedHashMap<>();

  private Stopwatch(Communicator communicator, Consumer<String> observer) {
    this.communicator = communicator;
    this.observer = observer;
  }

  /** Returns one that has timed nothing yet. */
  public static Stopwatch on(Ranks ranks) {
    return on(ranks, phase -> {});
  }

  /** The same, with an observer that is told the name of each phase as it begins. */
  public static Stopwatch on(Ranks ranks, Consumer<String> observer) {
    return new Stopwatch(ranks.communicator, observer);
  }

  /**
   * Collective. Does the work as a phase, and returns its result. Timing costs two reductions.
   * Phases may repeat, but must not nest.
   */
  public <T> T time(String phase, Supplier<T> work) {
    observer.accept(phase);
    // Serves as a barrier.
    communicator.any(false);
    long start = System.nanoTime();
    Profile.Sampler sampler =
        communicator.meter().isOn() ? new Profile.Sampler(communicator.meter()) : null;
    T result = work.get();
    if (sampler != null) {
      samples.put(phase, sampler.stop());
    }
    double slowest =
        communicator.allReduce((double) (System.nanoTime() - start) / 1e9, Reduction.MAX);
    seconds.computeIfAbsent(phase, first -> new ArrayList<>()).add(slowest);
    return result;
  }

  /** Collective. As {@link #time}, for work without a result. */
  public void run(String phase, Runnable work) {
    time(
        phase,
        () -> {
          work.run();
          return phase;
        });
  }

  /**
   * Returns the wall-clock seconds of each run of each phase, with the phases in the order of their
   * first runs. They are the same on every rank.
   */
  public Map<String, List<Double>> seconds() {
    Map<String, List<Double>> copy = new LinkedHashMap<>();
    seconds.forEach((phase, times) -> copy.put(phase, List.copyOf(times)));
    return Collections.unmodifiableMap(copy);
  }

  /**
   * Collective. Returns the profile of the last run of each phase, in the order of {@link
   * #seconds}. There are none unless the ranks are {@link Ranks#profiled}.
   */
  public Map<String, Profile> profiles() {
    Map<String, Profile> profiles = new LinkedHashMap<>();
    samples.forEach((phase, sample) -> profiles.put(phase, Profile.of(communicator, sample)));
    return Collections.unmodifiableMap(profiles);
  }
}
