package org.cochain.internal.studies;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints what a study expects beside what it finds, and counts the misses. */
public final class Findings {
  private final Consumer<String> printer;
  private int checks;
  private int misses;

  public Findings(Consumer<String> printer) {
    this.printer = printer;
  }

  void heading(String title) {
    printer.accept(
        String.format(
            Locale.ROOT,
            "%s%-44s %-22s %s\n",
            checks == 0 ? "" : "\n",
            title,
            "expected",
            "found"));
  }

  void exactly(String what, List<Long> expected, List<Long> found) {
    check(what, joined(expected), joined(found), expected.equals(found));
  }

  void atMost(String what, double bound, double found) {
    check(
        what,
        String.format(Locale.ROOT, "at most %.1e", bound).replace(".0e", "e"),
        String.format(Locale.ROOT, "%.1e", found),
        found <= bound);
  }

  /**
   * The order between each pair of errors under halving; the last must be near the expected one.
   */
  void order(String what, int expected, double tolerance, List<Double> errors) {
    order(what, expected, tolerance, halvings(errors), errors);
  }

  /** The same for meshes with so many cells along a side. */
  void order(String what, int expected, double tolerance, int[] sizes, List<Double> errors) {
    order(
        what,
        expected + " +- " + tolerance,
        sizes,
        errors,
        last -> Math.abs(last - expected) <= tolerance);
  }

  /** Under halving, the last order must reach a bound. */
  void orderAtLeast(String what, double least, List<Double> errors) {
    order(what, "at least " + least, halvings(errors), errors, last -> last >= least);
  }

  private static int[] halvings(List<Double> errors) {
    return IntStream.range(0, errors.size()).map(level -> 1 << level).toArray();
  }

  private void order(
      String what, String expected, int[] sizes, List<Double> errors, DoublePredicate allowsLast) {
    double[] orders =
        IntStream.range(1, errors.size())
            .mapToDouble(
                i ->
                    Math.log(errors.get(i - 1) / errors.get(i))
                        / Math.log((double) sizes[i] / sizes[i - 1]))
            .toArray();
    check(
        what,
        expected,
        DoubleStream.of(orders)
            .mapToObj(order -> String.format(Locale.ROOT, "%.2f", order))
            .collect(Collectors.joining(" ")),
        allowsLast.test(orders[orders.length - 1]));
  }

  void check(String what, String expected, String found, boolean holds) {
    checks++;
    misses += holds ? 0 : 1;
    print(what, expected, holds ? found : found + "  MISSED");
  }

  private void print(String what, String expected, String found) {
    printer.accept(String.format(Locale.ROOT, "  %-42s %-22s %s\n", what, expected, found));
  }

  static String joined(List<? extends Number> numbers) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(" "));
  }

  public boolean allHold() {
    return misses == 0;
  }

  public String verdict() {
    return allHold()
        ? "\nall " + checks + " checks hold\n"
        : "\n" + misses + " of " + checks + " checks MISSED\n";
  }

  /** Each figure must be within a share of the expected one. */
  void near(String what, double[] expected, double share, double[] found) {
    check(
        what,
        rounded(expected),
        rounded(found),
        IntStream.range(0, expected.length)
            .allMatch(i -> Math.abs(found[i] / expected[i] - 1) <= share));
  }

  /** What each figure has above the expected one must pass a test. */
  void compare(String what, double[] expected, double[] found, DoublePredicate allowsExcess) {
    check(
        what,
        plain(expected),
        plain(found),
        IntStream.range(0, expected.length)
            .allMatch(i -> allowsExcess.test(found[i] - expected[i])));
  }

  /** Each count may exceed the expected one by a share of it, rounded up to a whole step. */
  void atMostMore(String what, double[] expected, double share, double... found) {
    check(
        what,
        plain(expected),
        plain(found),
        IntStream.range(0, expected.length)
            .allMatch(i -> found[i] <= expected[i] + Math.ceil(share * expected[i] - 1e-9)));
  }

  /** The figures in a line of a printed table. */
  static double[] numbers(String line) {
    return Stream.of(line.strip().split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  /** Prints figures that depend on what a paper leaves unstated. It is no check. */
  void beside(String what, double[] printed, double[] found) {
    print(what + " (not checked)", plain(printed), plain(found));
  }

  static String plain(double[] numbers) {
    return DoubleStream.of(numbers)
        .mapToObj(x -> String.format(Locale.ROOT, x == Math.rint(x) ? "%.0f" : "%.2f", x))
        .collect(Collectors.joining(" "));
  }

  static String rounded(double... numbers) {
    return DoubleStream.of(numbers)
        .mapToObj(number -> String.format(Locale.ROOT, "%.3g", number))
        .collect(Collectors.joining(" "));
  }

  /** A figure must be within a distance of the expected one. */
  void within(String what, double expected, double distance, double found) {
    check(
        what,
        rounded(expected) + " +- " + distance,
        rounded(found),
        Math.abs(found - expected) <= distance);
  }

  /** The last count may exceed the one before by a fifth. */
  void growth(String what, List<Integer> counts) {
    check(
        what,
        "last rise at most 20%",
        joined(counts),
        counts.get(counts.size() - 1) <= 1.2 * counts.get(counts.size() - 2));
  }
}
