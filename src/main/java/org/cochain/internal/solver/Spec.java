package org.cochain.internal.solver;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.comm.BadInputException;

/**
 * A parsed preconditioner spec, or a value within one: {@code word} or {@code word(key=spec,...)}.
 *
 * @param text the whole spec, for messages
 * @param position where this part of it starts, from 0
 */
record Spec(String text, int position, String word, List<Setting> settings) {
  /** The key is a spec without settings, so that it knows its position too. */
  record Setting(Spec key, Spec value) {}

  static Spec parse(String text) {
    Parser parser = new Parser(text);
    Spec spec = parser.spec(0);
    if (parser.position < text.length()) {
      throw error(text, parser.position, "expected the end");
    }
    return spec;
  }

  /** The word, which must be one of the choices. */
  String oneOf(String... choices) {
    if (!List.of(choices).contains(word)) {
      throw error("found '" + word + "', but the choices are " + String.join(", ", choices));
    }
    return word;
  }

  /** This spec, whose settings must be among the keys, each at most once. */
  Spec allowing(String... keys) {
    Set<String> seen = new HashSet<>();
    for (Setting setting : settings) {
      if (keys.length == 0) {
        throw setting.key.error("'" + word + "' has no settings");
      }
      if (!seen.add(setting.key.oneOf(keys))) {
        throw setting.key.error("'" + setting.key.word + "' is set twice");
      }
    }
    return this;
  }

  /** The meaning of a setting's value, or the default if it is not set. */
  <T> T get(String key, Function<Spec, T> meaning, T otherwise) {
    return settings.stream()
        .filter(setting -> setting.key.word.equals(key))
        .findFirst()
        .map(setting -> meaning.apply(setting.value))
        .orElse(otherwise);
  }

  int asCount() {
    if (!allowing().word.matches("[0-9]{1,4}")) {
      throw error("expected a whole number below 10000");
    }
    return Integer.parseInt(word);
  }

  double asNumber() {
    try {
      return Double.parseDouble(allowing().word);
    } catch (NumberFormatException e) {
      throw error("expected a number");
    }
  }

  BadInputException error(String problem) {
    return error(text, position, problem);
  }

  private static BadInputException error(String text, int position, String problem) {
    return new BadInputException(
        "preconditioner '%s', position %d: %s", text, position + 1, problem);
  }

  private static final class Parser {
    private static final int MAX_DEPTH = 32;
    private static final Pattern WORD = Pattern.compile("\\s*([\\w.+-]+)\\s*");

    private final String text;
    private int position;

    Parser(String text) {
      this.text = text;
    }

    Spec spec(int depth) {
      Spec spec = word();
      if (depth < MAX_DEPTH && accept('(') && !accept(')')) {
        do {
          Spec key = word();
          expect('=');
          spec.settings.add(new Setting(key, spec(depth + 1)));
        } while (accept(','));
        expect(')');
      }
      return spec;
    }

    private Spec word() {
      Matcher word = WORD.matcher(text).region(position, text.length());
      if (!word.lookingAt()) {
        throw error(text, position, "expected a name or a number");
      }
      position = word.end();
      return new Spec(text, word.start(1), word.group(1), new ArrayList<>());
    }

    private boolean accept(char symbol) {
      if (position == text.length() || text.charAt(position) != symbol) {
        return false;
      }
      position = text.length() - text.substring(position + 1).stripLeading().length();
      return true;
    }

    private void expect(char symbol) {
      if (!accept(symbol)) {
        throw error(text, position, "expected '" + symbol + "'");
      }
    }
  }
}
