package org.cochain.internal.cli.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.cochain.Failures;

/**
 * Reads option values of the form {@code V} or {@code TAG=V,TAG=V,*=V}, where V may be a vector.
 */
public final class TaggedValues {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** The components given for one tag. */
  public record Entry(String tag, double[] components) {}

  /** A method such as {@code Problem::alpha}, which returns its target with a value for a tag. */
  public interface Setting<T, V> {
    T apply(T target, String tag, V value);
  }

  private TaggedValues() {}

  /** Applies a setting for each tag in all occurrences of an option, and returns the result. */
  public static <T> T apply(
      T target, String option, List<String> occurrences, Setting<T, double[]> setting) {
    T result = target;
    for (String text : occurrences) {
      for (Entry entry : parse(option, text)) {
        result = setting.apply(result, entry.tag, entry.components);
      }
    }
    return result;
  }

  /** The same for an option whose values are single numbers. */
  public static <T> T applyScalar(
      T target, String option, List<String> occurrences, Setting<T, Double> setting) {
    return apply(
        target,
        option,
        occurrences,
        (sofar, tag, values) -> setting.apply(sofar, tag, scalar(option, values)));
  }

  /** A vector's components are separated by commas too, and may stand in brackets. */
  public static List<Entry> parse(String option, String text) {
    List<Entry> entries = new ArrayList<>();
    for (String item : text.split(",(?=[^,]*=)", -1)) {
      int equals = item.lastIndexOf('=');
      String value = item.substring(equals + 1).strip().replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
      double[] components =
          Arrays.stream(value.split(",", -1))
              .mapToDouble(word -> number(option, word.strip()))
              .toArray();
      entries.add(new Entry(equals < 0 ? "*" : item.substring(0, equals).strip(), components));
    }
    return entries;
  }

  private static double scalar(String option, double[] components) {
    if (components.length != 1) {
      throw Failures.badInput(
          "%s takes one number for each tag, but got %s", option, Arrays.toString(components));
    }
    return components[0];
  }

  private static double number(String option, String word) {
    if (!NUMBER.matcher(word).matches()) {
      throw Failures.badInput(
          "%s: expected a number, but found '%s'; write V or TAG=V,TAG=V,*=V", option, word);
    }
    return Double.parseDouble(word);
  }
}
