package org.cochain.internal.comm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterTest {
  private static List<Long> traffic(long[] account) {
    return Stream.of(Meter.Count.MESSAGES, Meter.Count.BYTES, Meter.Count.REDUCTIONS)
        .map(count -> count.in(account))
        .toList();
  }

  @Test
  void aMeteredCommunicatorConforms() {
    ThreadEngine.run(3, world -> Conformance.check(new MeteredCommunicator(world)));
  }

  /** A tridiagonal product sends one value to each rank beside it. */
  @Test
  void eachPartIsChargedItsOwnTrafficOnly() {
    ThreadEngine.run(
        3,
        ranks -> {
          Communicator world = new MeteredCommunicator(ranks);
          Layout rows = Layout.even(world, 9);
          SparseMatrix a =
              Dense.distribute(
                  Dense.build(9, 9, (i, j) -> Math.abs(i - j) < 2 ? 1 : 0), rows, rows);
          Vector x = Vector.random(rows, 1);
          Meter meter = world.meter();
          meter.settle();
          meter.within("outer", () -> x.dot(meter.within("inner", () -> a.times(a.times(x)))));
          Outbox outbox = new Outbox();
          outbox.to(0).put(1).put(2).put(3);
          world.exchange(outbox);
          Map<String, long[]> accounts = meter.settle();
          long sent = world.rank() == 1 ? 4 : 2;
          assertThat(accounts.keySet()).containsExactly("rest", "outer", "inner");
          assertThat(traffic(accounts.get("inner"))).containsExactly(sent, 8 * sent, 0L);
          assertThat(traffic(accounts.get("outer"))).containsExactly(0L, 8L, 1L);
          assertThat(traffic(accounts.get("rest")))
              .isEqualTo(world.isRoot() ? List.of(0L, 0L, 1L) : List.of(1L, 24L, 1L));
        });
  }

  @ParameterizedTest
  @CsvSource({
    "hx,AMG level 1",
    "vcycle,V-cycle level 1",
    "bpx,BPX level 2",
    "edge-amg,edge AMG level 1",
    "hodge,V-cycle level 1"
  })
  void levelsAreBookedAndTheResultIsUnchanged(String spec, String level) {
    ThreadEngine.run(
        3,
        ranks -> {
          Communicator world = new MeteredCommunicator(ranks);
          Vector metered =
              Fixtures.solve(Fixtures.system(world, "cube:8", WeakForm.of(Space.CURL)), spec)
                  .solution();
          Vector plain =
              Fixtures.solve(Fixtures.system(ranks, "cube:8", WeakForm.of(Space.CURL)), spec)
                  .solution();
          assertThat(metered.values()).isEqualTo(plain.values());
          assertThat(world.meter().enter(Meter.REST)).isEqualTo(Meter.REST);
          assertThat(Meter.Count.NANOSECONDS.in(world.meter().settle().get(level))).isPositive();
        });
  }
}
