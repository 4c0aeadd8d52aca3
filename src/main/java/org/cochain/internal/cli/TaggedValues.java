package org.cochain.internal.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.ByTag;

/**
 * Reads option values of the form {@code V} or {@code TAG=V,TAG=V,*=V}, where V may be a vector.
 */
final class TaggedValues {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** The components given for one tag. */
  record Entry(String tag, double[] components) {}

  private TaggedValues() {}

  /** Those of all occurrences of an option. */
  static List<Entry> parseAll(String option, List<String> occurrences) {
    return occurrences.stream().flatMap(text -> parse(option, text).stream()).toList();
  }

  /** A vector's components are separated by commas too, and may stand in brackets. */
  static List<Entry> parse(String option, String text) {
    List<Entry> entries = new ArrayList<>();
    for (String item : text.split(",(?=[^,]*=)", -1)) {
      int equals = item.lastIndexOf('=');
      String value = item.substring(equals + 1).strip().replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
      double[] components =
          Arrays.stream(value.split(",", -1))
              .mapToDouble(word -> number(option, word.strip()))
              .toArray();
      entries.add(
          new Entry(equals < 0 ? ByTag.ELSEWHERE : item.substring(0, equals).strip(), components));
    }
    return entries;
  }

  /** The value of an entry that must be one number. */
  static double scalar(String option, Entry entry) {
    if (entry.components.length != 1) {
      throw new BadInputException(
          "%s takes one number for each tag, but got %s",
          option, Arrays.toString(entry.components));
    }
    return entry.components[0];
  }

  private static double number(String option, String word) {
    if (!NUMBER.matcher(word).matches()) {
      throw new BadInputException(
          "%s: expected a number, but found '%s'; write V or TAG=V,TAG=V,*=V", option, word);
    }
    return Double.parseDouble(word);
  }
}
