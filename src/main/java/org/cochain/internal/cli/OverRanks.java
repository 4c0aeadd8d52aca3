package org.cochain.internal.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;

/**
 * A figure over the ranks.
 *
 * @param first that of rank 0, which takes part in every level
 * @param byRank empty except on rank 0, and in a job so large that it would swamp the report
 */
record OverRanks(double max, double mean, double first, List<Number> byRank) {
  private static final int MOST_LISTED = 4096;

  /** Collective. Figures are whole numbers of a unit, which is 1 for counts. */
  static OverRanks of(Communicator world, long own, double unit) {
    long[] all = world.allGather(own);
    LongSummaryStatistics figures = LongStream.of(all).summaryStatistics();
    boolean lists = world.isRoot() && all.length <= MOST_LISTED;
    return new OverRanks(
        unit * (double) figures.getMax(),
        unit * figures.getAverage(),
        unit * (double) all[0],
        LongStream.of(all)
            .limit(lists ? all.length : 0)
            .mapToObj(value -> unit == 1 ? (Number) value : (Number) (unit * (double) value))
            .toList());
  }

  Map<String, Object> facts() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("max", max);
    facts.put("mean", mean);
    facts.put("first", first);
    facts.put("byRank", byRank);
    return facts;
  }
}
