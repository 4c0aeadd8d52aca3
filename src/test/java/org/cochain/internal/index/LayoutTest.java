package org.cochain.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both below and above the number of ranks from which none holds all ranges. */
class LayoutTest {
  private static long[] sizes(int ranks, long seed) {
    Random random = new Random(seed);
    int[] kinds = {0, 0, 1, 3, 7, 40, 2000};
    return IntStream.range(0, ranks)
        .mapToLong(rank -> kinds[random.nextInt(seed % 2 == 0 ? 5 : 7)])
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 70})
  void everyIndexHasTheOwnerThatTheSizesImply(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          for (long seed = 0; seed < 6; seed++) {
            long[] sizes = sizes(ranks, seed);
            int[] expected =
                IntStream.range(0, ranks)
                    .flatMap(rank -> IntStream.generate(() -> rank).limit(sizes[rank]))
                    .toArray();
            Layout layout = Layout.ofLocalSize(world, sizes[world.rank()]);
            assertThat(layout.first()).isEqualTo(Arrays.stream(sizes, 0, world.rank()).sum());
            assertThat(layout.globalSize()).isEqualTo(expected.length);
            assertThat(layout.activeRanks())
                .isEqualTo(LongStream.of(sizes).filter(size -> size > 0).count());
            long[] asked =
                LongStream.range(0, expected.length)
                    .filter(i -> i % ranks == world.rank())
                    .toArray();
            Owners owners = layout.ownersOf(LongStream.of(asked));
            assertThat(LongStream.of(asked).mapToInt(owners::of).toArray())
                .isEqualTo(LongStream.of(asked).mapToInt(i -> expected[(int) i]).toArray());
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 70})
  void allRanksTellLayoutsApartThatDifferOnTwo(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Layout even = Layout.even(world, 5L * ranks);
          assertThat(even.isSame(Layout.ofLocalSize(world, 5))).isTrue();

          int size = world.rank() == 1 ? 4 : world.rank() == 2 ? 6 : 5;
          assertThat(even.isSame(Layout.ofLocalSize(world, size))).isFalse();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 70})
  void gatheringMergesWholeRangesOntoFewRanks(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          for (long seed = 0; seed < 6; seed++) {
            Layout layout = Layout.ofLocalSize(world, sizes(ranks, seed)[world.rank()]);
            Layout gathered = layout.gathered(10);
            assertThat(gathered.globalSize()).isEqualTo(layout.globalSize());
            assertThat((long) gathered.activeRanks())
                .isLessThanOrEqualTo(layout.globalSize() / 10 + 1);
            long[] firsts = world.allGather(layout.first());
            if (gathered.localSize() > 0) {
              assertThat(firsts).contains(gathered.first());
            }
            assertThat((long) gathered.localSize())
                .isLessThanOrEqualTo(world.allReduce(layout.localSize(), Reduction.MAX) + 20);
          }
        });
  }

  @Test
  void rangesThatAreLargeEnoughStayAndSmallOnesSpread() {
    ThreadEngine.run(
        70,
        world -> {
          Layout layout = Layout.ofLocalSize(world, 10);
          assertThat(layout.gathered(10).isSame(layout)).isTrue();
          boolean hasBoth =
              layout.gathered(50).localSize() > 0
                  & Layout.ofLocalSize(world, 2).gathered(10).localSize() > 0;
          assertThat(world.sum(hasBoth ? 1 : 0)).as("of 14 ranks on each level").isLessThan(7);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 70})
  void aRangeTooLongForAnArrayIsRefusedOnAllRanks(int ranks) {
    assertThat(
            Fixtures.rejection(
                ranks, world -> Layout.ofLocalSize(world, world.rank() == 2 ? 1L << 31 : 1)))
        .contains("rank 2 would hold 2147483648 rows");
  }
}
