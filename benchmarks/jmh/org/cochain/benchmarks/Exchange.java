package org.cochain.benchmarks;

import java.util.stream.LongStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A halo update between two thread ranks. */
@State(Scope.Benchmark)
public class Exchange {
  /** Enough to outweigh starting the ranks. */
  private static final int UPDATES = 20_000;

  @Param({"10", "10000"})
  public int ghosts;

  @Benchmark
  @OperationsPerInvocation(UPDATES)
  public void halo() {
    ThreadEngine.run(
        2,
        world -> {
          long firstOfOther = (long) ghosts * (1 - world.rank());
          Halo halo =
              new Halo(
                  Layout.ofLocalSize(world, ghosts),
                  LongStream.range(firstOfOther, firstOfOther + ghosts).toArray());
          double[] extended = new double[halo.size()];
          for (int update = 0; update < UPDATES; update++) {
            halo.update(extended);
          }
        });
  }
}
