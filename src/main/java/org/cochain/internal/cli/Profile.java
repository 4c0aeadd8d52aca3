package org.cochain.internal.cli;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Meter;

/** What {@code --profile} adds: time, traffic and memory, by phase, by part and by rank. */
final class Profile {
  private static final double NANOSECOND = 1e-9;
  private static final String TOTAL = "total";

  private final Communicator world;
  private final ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final Map<String, Phase> phases = new LinkedHashMap<>();
  private long heldBytes;

  private record Phase(Map<String, long[]> accounts, long cpuNanos, long allocatedBytes) {}

  /** Takes a communicator with a meter. */
  Profile(Communicator world) {
    this.world = world;
  }

  /** Of a phase that repeats, the last is kept. */
  <T> T call(String phase, Supplier<T> work) {
    long cpu = thread.getCurrentThreadCpuTime();
    long allocated = thread.getCurrentThreadAllocatedBytes();
    world.meter().settle();
    T result = work.get();
    phases.put(
        phase,
        new Phase(
            world.meter().settle(),
            thread.getCurrentThreadCpuTime() - cpu,
            thread.getCurrentThreadAllocatedBytes() - allocated));
    return result;
  }

  void noteMemoryOf(Object... roots) {
    heldBytes = Footprint.of(roots);
  }

  /** The figures of all ranks, for people and for the JSON. */
  record Summary(String table, Map<String, Object> facts) {}

  /** Collective. */
  Summary summary() {
    StringBuilder table = new StringBuilder("\nseconds on rank 0; counts on the busiest rank\n");
    row(table, "", "", "seconds", "messages", "bytes", "reductions");
    Map<String, Object> byPhase = new LinkedHashMap<>();
    phases.forEach((name, phase) -> byPhase.put(name, summarise(name, phase, table)));
    OverRanks held = OverRanks.of(world, heldBytes, 1);
    table.append(
        String.format(
            Locale.ROOT,
            "\nthe busiest rank holds %.1f MiB of mesh, system and solver\n",
            held.max() / 0x1p20));
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("heldBytes", held.facts());
    facts.put("phases", byPhase);
    return new Summary(table.toString(), facts);
  }

  private Map<String, Object> summarise(String name, Phase phase, StringBuilder table) {
    long[] total = new long[Meter.Count.values().length];
    Map<String, Object> parts = new LinkedHashMap<>();
    phase.accounts.forEach(
        (part, account) -> {
          Arrays.setAll(total, count -> total[count] + account[count]);
          parts.put(part, summarise(name, part, account, table));
        });
    Map<String, Object> facts =
        summarise(name, TOTAL, total, parts.size() > 1 ? table : new StringBuilder());
    facts.put("cpuSeconds", OverRanks.of(world, phase.cpuNanos, NANOSECOND).facts());
    facts.put("allocatedBytes", OverRanks.of(world, phase.allocatedBytes, 1).facts());
    facts.put("parts", parts);
    return facts;
  }

  private Map<String, Object> summarise(
      String phase, String part, long[] account, StringBuilder table) {
    Map<String, Object> facts = new LinkedHashMap<>();
    List<Object> cells = new ArrayList<>(List.of(phase, part));
    for (Meter.Count count : Meter.Count.values()) {
      boolean isTime = count == Meter.Count.NANOSECONDS;
      OverRanks figure = OverRanks.of(world, count.in(account), isTime ? NANOSECOND : 1);
      facts.put(isTime ? "seconds" : count.name().toLowerCase(Locale.ROOT), figure.facts());
      cells.add(
          isTime
              ? String.format(Locale.ROOT, "%.4f", figure.first())
              : String.format(Locale.ROOT, "%,.0f", figure.max()));
    }
    row(table, cells.toArray());
    return facts;
  }

  private static void row(StringBuilder table, Object... cells) {
    table.append(String.format(Locale.ROOT, "%-9s %-22s %9s %10s %15s %10s\n", cells));
  }
}
