package org.cochain.internal.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Puts numbers and words into the form in which reports show them. */
public final class Text {
  private Text() {}

  /** Reports look the same in every locale. */
  public static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }

  /** As in "1 rank" and "2 ranks". */
  public static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** The words as a line for a POSIX shell. */
  public static String quoted(List<String> words) {
    return words.stream().map(Text::quoted).collect(Collectors.joining(" "));
  }

  /** One word for a POSIX shell. */
  public static String quoted(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
