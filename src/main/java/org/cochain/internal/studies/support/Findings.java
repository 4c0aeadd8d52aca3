package org.cochain.internal.studies.support;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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

  public void heading(String title) {
    printer.accept(
        String.format(
            Locale.ROOT,
            "%s%-44s %-22s %s\n",
            checks == 0 ? "" : "\n",
            title,
            "expected",
            "found"));
  }

  public void exactly(String what, List<Long> expected, List<Long> found) {
    check(what, joined(expected), joined(found), expected.equals(found));
  }

  public void exactly(String what, long expected, long found) {
    exactly(what, List.of(expected), List.of(found));
  }

  /** The bound must hold in every case. */
  public <T> void atMost(String what, double bound, List<T> cases, ToDoubleFunction<T> figure) {
    atMost(what, bound, cases.stream().mapToDouble(figure).max().orElseThrow());
  }

  /** The same for so many form degrees from 0 in each case. */
  public <T> void atMost(
      String what,
      double bound,
      List<T> cases,
      int degrees,
      BiFunction<T, Integer, Double> figure) {
    atMost(
        what,
        bound,
        cases,
        one ->
            IntStream.range(0, degrees).mapToDouble(k -> figure.apply(one, k)).max().orElseThrow());
  }

  public void atMost(String what, double bound, double found) {
    check(
        what,
        String.format(Locale.ROOT, "at most %.1e", bound).replace(".0e", "e"),
        String.format(Locale.ROOT, "%.1e", found),
        found <= bound);
  }

  /**
   * The order between each pair of errors under halving; the last must be near the expected one.
   */
  public void order(String what, int expected, double tolerance, List<Double> errors) {
    order(what, expected, tolerance, halvings(errors), errors, error -> error);
  }

  /** The same for runs on meshes with so many cells along a side. */
  public <T> void order(
      String what,
      int expected,
      double tolerance,
      int[] sizes,
      List<T> runs,
      Function<T, Double> error) {
    DoublePredicate isNear = last -> Math.abs(last - expected) <= tolerance;
    order(what, expected + " +- " + tolerance, sizes, runs.stream().map(error).toList(), isNear);
  }

  /** Under halving, the last order must reach a bound. */
  public void orderAtLeast(String what, double least, List<Double> errors) {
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

  public void check(String what, String expected, String found, boolean holds) {
    checks++;
    misses += holds ? 0 : 1;
    print(what, expected, holds ? found : found + "  MISSED");
  }

  /** Shows the figures to three digits. */
  public void check(String what, String expected, boolean holds, double... found) {
    check(what, expected, rounded(found), holds);
  }

  private void print(String what, String expected, String found) {
    printer.accept(String.format(Locale.ROOT, "  %-42s %-22s %s\n", what, expected, found));
  }

  public static String joined(List<? extends Number> numbers) {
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
  public void near(String what, double[] expected, double share, double[] found) {
    Tolerance isNear = (printed, figure) -> Math.abs(figure / printed - 1) <= share;
    check(what, rounded(expected), isNear.allowsAll(expected, found), found);
  }

  /** How far a figure may be from the printed one. */
  public interface Tolerance {
    boolean allows(double printed, double found);

    default boolean allowsAll(double[] printed, double[] found) {
      return IntStream.range(0, printed.length).allMatch(i -> allows(printed[i], found[i]));
    }

    static Tolerance within(double distance) {
      return (printed, found) -> Math.abs(found - printed) <= distance;
    }

    /** A count may exceed the printed one by a share of it, rounded up to a whole step. */
    static Tolerance moreBy(double share) {
      return (printed, found) -> found <= printed + Math.ceil(share * printed - 1e-9);
    }
  }

  public void compare(String what, double[] printed, Tolerance tolerance, double... found) {
    check(what, plain(printed), plain(found), tolerance.allowsAll(printed, found));
  }

  /** The figures in a line of a printed table. */
  public static double[] numbers(String line) {
    return Stream.of(line.strip().split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  /** Prints figures that depend on what a paper leaves unstated. It is no check. */
  public void beside(String what, double[] printed, double[] found) {
    print(what + " (not checked)", plain(printed), plain(found));
  }

  private static String plain(double[] numbers) {
    return DoubleStream.of(numbers)
        .mapToObj(x -> String.format(Locale.ROOT, x == Math.rint(x) ? "%.0f" : "%.2f", x))
        .collect(Collectors.joining(" "));
  }

  public static String rounded(double... numbers) {
    return DoubleStream.of(numbers)
        .mapToObj(number -> String.format(Locale.ROOT, "%.3g", number))
        .collect(Collectors.joining(" "));
  }

  /** A figure must be within a distance of the expected one. */
  public void within(String what, double expected, double distance, double found) {
    check(
        what, rounded(expected) + " +- " + distance, Math.abs(found - expected) <= distance, found);
  }

  /** The last count may exceed the one before by a fifth. */
  public void growth(String what, List<Integer> counts) {
    boolean isFlat = counts.get(counts.size() - 1) <= 1.2 * counts.get(counts.size() - 2);
    check(what, "last rise at most 20%", joined(counts), isFlat);
  }
}
