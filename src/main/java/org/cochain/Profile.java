package org.cochain;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Meter;

/**
 * What a phase of a {@link Stopwatch} cost on the ranks, or what a part of it did, such as one
 * level of a multigrid cycle. It is immutable.
 */
public final class Profile {
  private static final double NANOSECOND = 1e-9;

  private final Map<String, Figure> figures;
  private final Map<String, Profile> parts;

  /** A quantity that has a value on each rank. */
  public static final class Figure {
    private static final int MOST_LISTED = 4096;

    private final double max;
    private final double mean;
    private final double first;
    private final List<Number> byRank;

    /** Collective. Takes this rank's value as a whole number of a unit, which is 1 for counts. */
    Figure(Communicator communicator, long own, double unit) {
      long[] all = communicator.allGather(own);
      LongSummaryStatistics statistics = LongStream.of(all).summaryStatistics();
      max = unit * (double) statistics.getMax();
      mean = unit * statistics.getAverage();
      first = unit * (double) all[0];
      byRank =
          LongStream.of(all)
              .limit(communicator.isRoot() && all.length <= MOST_LISTED ? all.length : 0)
              .mapToObj(value -> unit == 1 ? (Number) value : (Number) (unit * (double) value))
              .toList();
    }

    /** Returns the largest value. */
    public double max() {
      return max;
    }

    /** Returns the mean over the ranks. */
    public double mean() {
      return mean;
    }

    /** Returns the value of rank 0, which takes part in every level. */
    public double first() {
      return first;
    }

    /**
     * Returns all values on rank 0, as longs for counts and as doubles for times. The list is empty
     * on the other ranks, and in a job of more than 4096.
     */
    public List<Number> byRank() {
      return byRank;
    }
  }

  /** One rank's measurements of a phase. */
  record Sample(Map<String, long[]> accounts, long cpuNanos, long allocatedBytes) {}

  /** Measures this rank from its creation until it is stopped. */
  static final class Sampler {
    private final ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final long cpuNanos = thread.getCurrentThreadCpuTime();
    private final long allocatedBytes = thread.getCurrentThreadAllocatedBytes();
    private final Meter meter;

    Sampler(Meter meter) {
      this.meter = meter;
      meter.settle();
    }

    Sample stop() {
      return new Sample(
          meter.settle(),
          thread.getCurrentThreadCpuTime() - cpuNanos,
          thread.getCurrentThreadAllocatedBytes() - allocatedBytes);
    }
  }

  private Profile(Map<String, Figure> figures, Map<String, Profile> parts) {
    this.figures = Collections.unmodifiableMap(figures);
    this.parts = Collections.unmodifiableMap(parts);
  }

  /** Collective. */
  static Profile of(Communicator communicator, Sample sample) {
    long[] total = new long[Meter.Count.values().length];
    Map<String, Profile> parts = new LinkedHashMap<>();
    sample.accounts.forEach(
        (part, account) -> {
          Arrays.setAll(total, count -> total[count] + account[count]);
          parts.put(part, new Profile(figuresOf(communicator, account), Map.of()));
        });
    Map<String, Figure> figures = figuresOf(communicator, total);
    figures.put("cpuSeconds", new Figure(communicator, sample.cpuNanos, NANOSECOND));
    figures.put("allocatedBytes", new Figure(communicator, sample.allocatedBytes, 1));
    return new Profile(figures, parts);
  }

  private static Map<String, Figure> figuresOf(Communicator communicator, long[] account) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (Meter.Count count : Meter.Count.values()) {
      boolean isTime = count == Meter.Count.NANOSECONDS;
      figures.put(
          isTime ? "seconds" : count.name().toLowerCase(Locale.ROOT),
          new Figure(communicator, count.in(account), isTime ? NANOSECOND : 1));
    }
    return figures;
  }

  /**
   * Returns the figures by name: {@code seconds} of wall-clock time, {@code messages} to other
   * ranks, the {@code bytes} in those and in the results of collective operations, and {@code
   * reductions}, which counts all operations that wait for every rank. A whole phase also has
   * {@code cpuSeconds} and {@code allocatedBytes}. Later releases may add more.
   */
  public Map<String, Figure> figures() {
    return figures;
  }

  /**
   * Returns the parts, which add up to the phase, in the order in which they began. Their names are
   * for people to read, and may change between releases.
   */
  public Map<String, Profile> parts() {
    return parts;
  }
}
