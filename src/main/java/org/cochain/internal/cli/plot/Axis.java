package org.cochain.internal.cli.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range with its ticks. */
record Axis(boolean isLogarithmic, double low, double high, List<Double> ticks) {
  private static final int MOST_TICKS = 8;

  /** From zero to a round number. */
  static Axis linear(double largest) {
    double rough = (largest > 0 ? largest : 1) / (MOST_TICKS - 2);
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    DoubleStream roundSteps = DoubleStream.of(decade, 2 * decade, 5 * decade);
    double step = roundSteps.filter(round -> round >= rough).min().orElse(10 * decade);
    int steps = (int) Math.max(1, Math.ceil(largest / step - 1e-9));
    return new Axis(
        false, 0, steps * step, IntStream.rangeClosed(0, steps).mapToObj(k -> k * step).toList());
  }

  /** Between powers of the base that enclose the values, which are positive. */
  static Axis logarithmic(DoubleSummaryStatistics values, int base) {
    double unit = Math.log(base);
    boolean isEmpty = values.getCount() == 0;
    int first = isEmpty ? 0 : (int) Math.floor(Math.log(values.getMin()) / unit + 1e-9);
    int above = isEmpty ? 0 : (int) Math.ceil(Math.log(values.getMax()) / unit - 1e-9);
    int last = Math.max(first + 1, above);
    int stride = (last - first) / (MOST_TICKS + 2) + 1;
    return new Axis(
        true,
        Math.pow(base, first),
        Math.pow(base, last),
        IntStream.iterate(first, power -> power <= last, power -> power + stride)
            .mapToObj(power -> Math.pow(base, power))
            .toList());
  }

  /** From 0 at the low end to 1 at the high one. */
  double share(double value) {
    return isLogarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }

  static String label(double value) {
    return value == 0 || (value >= 1e-3 && value < 1e6)
        ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%.2e", value).replaceFirst("\\.?0*e\\+?(-?)0*", "e$1");
  }
}
