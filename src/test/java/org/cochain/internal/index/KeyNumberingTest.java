package org.cochain.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.junit.jupiter.api.Test;

class KeyNumberingTest {
  /** Few distinct words, so that keys repeat within ranks and across them; some ranks have none. */
  private static List<long[]> keysOf(int rank, long seed) {
    Random random = new Random(31 * seed + rank);
    return Stream.generate(
            () -> random.longs(1 + random.nextInt(3), -4, 9).map(word -> word << 33).toArray())
        .limit(random.nextBoolean() ? random.nextInt(400) : 0)
        .toList();
  }

  @Property(tries = 30, seed = "1")
  void keysAreNumberedAsASerialSortWould(
      @ForAll @IntRange(min = 1, max = 7) int ranks, @ForAll long seed) {
    TreeSet<long[]> all = new TreeSet<>(Arrays::compare);
    IntStream.range(0, ranks).forEach(rank -> all.addAll(keysOf(rank, seed)));
    ThreadEngine.run(
        ranks,
        world -> {
          List<long[]> own = keysOf(world.rank(), seed);
          Keys keys = new Keys();
          own.forEach(keys::add);
          IndexScatter numbers = KeyNumbering.of(world, keys);
          assertThat(numbers.layout().globalSize()).isEqualTo(all.size());
          assertThat(numbers.indices())
              .containsExactly(own.stream().mapToLong(key -> all.headSet(key).size()).toArray());

          long[] repeats =
              own.stream()
                  .mapToLong(
                      key ->
                          IntStream.range(0, ranks)
                              .boxed()
                              .flatMap(rank -> keysOf(rank, seed).stream())
                              .filter(other -> Arrays.equals(key, other))
                              .count())
                  .limit(10)
                  .toArray();
          assertThat(Arrays.copyOf(numbers.combine(place -> 1, Reduction.SUM), repeats.length))
              .isEqualTo(repeats);
        });
  }

  @Test
  void keysFromOneRankAreSpreadOverAll() {
    ThreadEngine.run(
        7,
        world -> {
          IndexScatter numbers =
              KeyNumbering.of(world, Keys.of(world.isRoot() ? 7000 : 0, key -> (long) key * key));
          assertThat(numbers.layout().localSize()).isBetween(900, 1100);
        });
  }
}
