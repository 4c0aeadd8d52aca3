package org.cochain.internal.comm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What every engine must do, as one program for any number of ranks. */
public final class Conformance {
  private Conformance() {}

  /** Checks the communicator, and then the sub-communicators split from it. */
  public static void check(Communicator world) {
    checkOperations(world);
    try (Communicator half = world.split(world.rank() % 2)) {
      assertThat(half.ranksInProcess()).isEqualTo(world.ranksInProcess()).isIn(1, world.size());
      assertThat(half.rank()).isEqualTo(world.rank() / 2);
      assertThat(half.size()).isEqualTo((world.size() + 1 - world.rank() % 2) / 2);
      checkOperations(half);
      assertThat(world.sum(1)).isEqualTo(world.size());
    }
  }

  private static void checkOperations(Communicator c) {
    reductions(c);
    gatherAndBroadcast(c);
    sparseExchange(c);
    questions(c);
    neighbourExchange(c);
    agreement(c);
  }

  private static void reductions(Communicator c) {
    long n = c.size();
    long[] integers = {c.rank(), 1L << 40};
    c.allReduce(integers, Reduction.SUM);
    assertThat(integers).containsExactly(n * (n - 1) / 2, n << 40);
    assertThat(c.allReduce(c.rank() - 5L, Reduction.MIN)).isEqualTo(-5);
    assertThat(c.allReduce(c.rank() - 5L, Reduction.MAX)).isEqualTo(n - 6);
    assertThat(c.allReduce(c.rank() + 0.5, Reduction.MIN)).isEqualTo(0.5);
    assertThat(c.allReduce(c.rank() + 0.5, Reduction.MAX)).isEqualTo(n - 0.5);
    double sum = c.allReduce(1.0 / (3 + c.rank()), Reduction.SUM);
    assertThat(sum)
        .isCloseTo(
            IntStream.range(0, c.size()).mapToDouble(r -> 1.0 / (3 + r)).sum(), within(1e-14));
    assertThat(c.allGather(Double.doubleToLongBits(sum)))
        .containsOnly(Double.doubleToLongBits(sum));
    c.allReduce(new double[0], Reduction.SUM);
  }

  private static void gatherAndBroadcast(Communicator c) {
    assertThat(c.allGather(3L * c.rank()))
        .containsExactly(LongStream.range(0, c.size()).map(r -> 3 * r).toArray());
    assertThat(c.sumBefore((c.rank() + 1L) << 33))
        .isEqualTo((long) c.rank() * (c.rank() + 1) << 32);
    Message message =
        c.broadcast(c.size() - 1, out -> out.putText("né " + c.rank()).putDouble(-0.0));
    assertThat(message.nextText()).isEqualTo("né " + (c.size() - 1));
    assertThat(Double.doubleToRawLongBits(message.nextDouble())).isEqualTo(Long.MIN_VALUE);
    assertThat(c.broadcast(0, out -> {}).hasMore()).isFalse();
    Message shared = c.shareAll(out -> out.putInts(new int[c.rank()]));
    for (int rank = 0; rank < c.size(); rank++) {
      assertThat(shared.nextInts()).hasSize(rank);
    }
    assertThat(shared.hasMore()).isFalse();
  }

  /** Rounds follow each other at once, with messages from empty to past any eager limit. */
  private static void sparseExchange(Communicator c) {
    for (int round = 0; round < 20; round++) {
      Outbox outbox = new Outbox();
      for (int to = 0; to < c.size(); to++) {
        if (length(round, c.rank(), to) >= 0) {
          LongStream.range(round, round + length(round, c.rank(), to)).forEach(outbox.to(to)::put);
        }
      }
      int now = round;
      Inbox inbox = c.exchange(outbox);
      assertThat(inbox.messages().stream().map(Message::source).toList())
          .isEqualTo(
              IntStream.range(0, c.size())
                  .filter(from -> length(now, from, c.rank()) >= 0)
                  .boxed()
                  .toList());
      for (Message message : inbox.messages()) {
        long[] words = LongStream.generate(message::nextLong).limit(message.size()).toArray();
        assertThat(words)
            .isEqualTo(
                LongStream.range(round, round + length(round, message.source(), c.rank()))
                    .toArray());
      }
    }
  }

  /** Negative for no message. */
  private static int length(int round, int from, int to) {
    return new int[] {-1, 0, 3, -1, 20_000}[(round + 2 * from + 3 * to) % 5];
  }

  private static void questions(Communicator c) {
    int next = (c.rank() + 1) % c.size();
    Outbox questions = new Outbox();
    questions.to(next).put(2).put(5);
    Message reply =
        c.ask(questions, (in, out) -> out.put(in.nextLong() * 100 + c.rank())).from(next);
    assertThat(new long[] {reply.nextLong(), reply.nextLong()})
        .containsExactly(200 + next, 500 + next);
  }

  /** Two exchanges are in flight together, and are finished in the opposite order. */
  private static void neighbourExchange(Communicator c) {
    int length = 10_000;
    int next = (c.rank() + 1) % c.size();
    int previous = (c.rank() + c.size() - 1) % c.size();
    Neighbours right = new Neighbours(new int[] {next}, new int[] {0, length});
    Neighbours left = new Neighbours(new int[] {previous}, new int[] {0, length});
    Neighbours nobody = new Neighbours(new int[0], new int[1]);
    NeighbourExchange ring = c.neighbourExchange(right, left);
    NeighbourExchange chain =
        c.neighbourExchange(next > 0 ? right : nobody, c.isRoot() ? nobody : left);
    double[] buffer = new double[length];
    for (int round = 0; round < 30; round++) {
      Arrays.fill(buffer, 100 * round + c.rank());
      ring.start(buffer);
      Arrays.fill(buffer, -100 * round - c.rank() - 1);
      chain.start(buffer);
      Arrays.fill(buffer, 0.5);
      chain.finish(buffer);
      assertThat(Arrays.stream(buffer).distinct().toArray())
          .containsExactly(c.isRoot() ? 0.5 : -100 * round - previous - 1);
      ring.finish(buffer);
      assertThat(Arrays.stream(buffer).distinct().toArray())
          .containsExactly(100 * round + previous);
    }
  }

  private static void agreement(Communicator c) {
    assertThat(c.agreeOn(c::rank)).isEqualTo(c.rank());
    assertThatThrownBy(
            () ->
                c.agree(
                    () -> {
                      if (c.rank() >= c.size() / 2) {
                        throw new BadInputException("100%% wrong on %d", c.rank());
                      }
                    }))
        .isInstanceOf(BadInputException.class)
        .hasMessage("100% wrong on " + c.size() / 2);
  }
}
