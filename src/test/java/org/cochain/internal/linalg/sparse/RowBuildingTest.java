package org.cochain.internal.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowBuildingTest {
  /**
   * The sample sees only the rows of one length, and so predicts far too few or too many entries.
   */
  @ParameterizedTest
  @CsvSource({"0,1,1", "5,3,3", "500,0,9", "500,9,0"})
  void rowsSurviveAMisleadingSample(int rows, int sampledLength, int otherLength) {
    IntUnaryOperator length = row -> row % 61 == 30 ? sampledLength : otherLength;
    Csr built =
        CsrBuilder.ofRows(
            rows,
            (row, out) ->
                IntStream.range(0, length.applyAsInt(row)).forEach(column -> out.add(column, row)));
    assertThat(built.rows()).isEqualTo(rows);
    for (int row = 0; row < rows; row++) {
      assertThat(built.length(row)).isEqualTo(length.applyAsInt(row));
      assertThat(built.absoluteSum(row)).isEqualTo((double) row * length.applyAsInt(row));
    }
  }

  @Property(tries = 50, seed = "1")
  void truncationKeepsTheLargestEntriesAndForgetsTheRest(@ForAll long seed) {
    Random random = new Random(seed);
    double[] entries = random.doubles(1 + random.nextInt(12)).toArray();
    int most = 1 + random.nextInt(5);
    int[] largest =
        IntStream.range(0, entries.length)
            .boxed()
            .sorted(Comparator.comparingDouble(column -> -entries[column]))
            .limit(most)
            .mapToInt(column -> column)
            .toArray();
    double kept = IntStream.of(largest).mapToDouble(column -> entries[column]).sum();
    RowAccumulator row = new RowAccumulator(entries.length);
    CsrBuilder twice = new CsrBuilder(2, 0);
    for (int pass = 0; pass < 2; pass++) {
      IntStream.range(0, entries.length).forEach(column -> row.add(column, entries[column]));
      row.truncate(most, 3);
      row.drainInto(twice);
    }
    Csr rows = twice.build();
    assertThat(rows.entries()).isEqualTo(2 * largest.length);
    for (int column : largest) {
      assertThat(rows.value()[rows.find(1, column)])
          .isCloseTo(3 * entries[column] / kept, within(1e-14));
    }
  }
}
