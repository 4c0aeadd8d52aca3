package org.cochain.internal.cli.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionTest {
  /** 10 iterations of 1 ms, with 100 log2 P messages, a megabyte and 2 reductions each. */
  private static Measurement run(int log) {
    Measurement.Traffic traffic = new Measurement.Traffic(100 * log, 1e6, 2);
    return new Measurement(
        new Study.Run("", "", "", "", 1 << log, List.of()),
        1000L << log,
        10,
        true,
        false,
        Map.of(),
        Map.of(),
        List.of(),
        traffic,
        traffic,
        1e-3,
        0);
  }

  @Test
  void logarithmicCountsAreCarriedOnExactly() {
    List<Projection.Point> points =
        Projection.of(List.of(run(3), run(5), run(7), run(9)), new Network(1e-6, 1e9));
    DoubleUnaryOperator iteration = log -> 1e-3 + 1e-6 * (100 * log + 4 * log) + 1e-3;
    assertThat(points)
        .extracting(Projection.Point::ranks)
        .containsExactly(8, 32, 128, 512, 1000, 10_000, 100_000);
    assertThat(points.get(0).efficiency()).isEqualTo(1);
    assertThat(points.get(6).efficiency())
        .isCloseTo(
            iteration.applyAsDouble(3) / iteration.applyAsDouble(Math.log(1e5) / Math.log(2)),
            within(1e-12));
  }

  @Test
  void twoRunsAreTooFewToProject() {
    assertThat(Projection.of(List.of(run(3), run(5)), Network.DEFAULT)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "cube:16,cube:16 cube:20 cube:32 cube:64",
    "square:10,square:10 square:14 square:28 square:80",
    "partitions/plate.msh,partitions/plate.msh partitions/plate.msh_refined_1"
        + " partitions/plate.msh_refined_2 partitions/plate.msh_refined_3"
  })
  void aWeakStudyGrowsItsMesh(String mesh, String expected) {
    Plan plan =
        new Plan(
            Study.Kind.WEAK,
            List.of(128, 2, 4, 16),
            List.of(mesh),
            List.of(0),
            List.of("auto"),
            List.of());
    assertThat(plan.study("threads", "").runs())
        .extracting(run -> run.input().replace(' ', '_'))
        .containsExactly(expected.split(" "));
  }
}
