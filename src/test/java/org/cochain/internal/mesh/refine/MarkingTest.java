package org.cochain.internal.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkingTest {
  private static double[] marks(int ranks, double[] all, double bulk) {
    return ThreadEngine.call(
            ranks,
            world -> {
              Layout layout = Fixtures.unevenLayout(world, all.length, new Random(ranks));
              BitSet marked =
                  Marking.bulk(world, Vector.of(layout, cell -> all[(int) cell]).values(), bulk);
              return Dense.gather(
                  Vector.of(layout, cell -> marked.get((int) (cell - layout.first())) ? 1 : 0));
            })
        .get(0);
  }

  @ParameterizedTest
  @CsvSource({"1,0.1,500", "2,0.5,500", "3,0.8,500", "7,0.999,500", "7,0.5,3"})
  void theMarksAreThoseThatSortingGives(int ranks, double bulk, int cells) {
    // Over twelve decades, and further apart than those that count as equal.
    List<Double> shuffled =
        new ArrayList<>(IntStream.range(0, cells).mapToObj(i -> Math.pow(0.946, i)).toList());
    Collections.shuffle(shuffled, new Random(5));
    double[] all = shuffled.stream().mapToDouble(x -> x).toArray();
    double[] ascending = DoubleStream.of(all).sorted().toArray();
    int least = cells;
    for (double left = bulk * DoubleStream.of(all).sum(); left > 0; left -= ascending[least]) {
      least--;
    }
    double threshold = ascending[least];
    assertThat(marks(ranks, all, bulk))
        .containsExactly(DoubleStream.of(all).map(x -> x >= threshold ? 1 : 0).toArray());
  }

  @Test
  void tiesAreMarkedTogetherAndZerosOnlyWithAll() {
    double[] all = {4, 4 + 1e-7, 4 - 1e-7, 4, 1, 0};
    assertThat(marks(3, all, 0.1)).containsExactly(1, 1, 1, 1, 0, 0);
    assertThat(marks(3, all, 0.99)).containsExactly(1, 1, 1, 1, 1, 0);
    assertThat(marks(3, all, 1)).containsOnly(1);
    assertThat(marks(2, new double[4], 0.5)).containsOnly(0);
  }
}
