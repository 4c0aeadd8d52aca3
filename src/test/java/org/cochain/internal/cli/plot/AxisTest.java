package org.cochain.internal.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxisTest {
  @ParameterizedTest
  @CsvSource({
    "0,0",
    "0.30000000000000004,0.3",
    "1e-5,1e-5",
    "2.5e-10,2.5e-10",
    "100000,100000",
    "1e6,1e6"
  })
  void labelsAreShort(double value, String label) {
    assertThat(Axis.label(value)).isEqualTo(label);
  }

  @Test
  void anAxisEnclosesItsValuesEvenIfThereIsOneOrNone() {
    assertThat(Axis.linear(17).ticks()).containsExactly(0.0, 5.0, 10.0, 15.0, 20.0);
    assertThat(Axis.linear(Double.NEGATIVE_INFINITY).share(0)).isZero();
    assertThat(Axis.logarithmic(DoubleStream.of(3, 8).summaryStatistics(), 2).ticks())
        .containsExactly(2.0, 4.0, 8.0);
    assertThat(Axis.logarithmic(DoubleStream.of(4).summaryStatistics(), 2).share(4)).isZero();
    assertThat(Axis.logarithmic(DoubleStream.empty().summaryStatistics(), 10).share(10))
        .isEqualTo(1);
  }
}
