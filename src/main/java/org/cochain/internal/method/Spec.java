package org.cochain.internal.method;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * A parsed preconditioner spec, or a value within one: {@code word} or {@code
 * word(spec,...,key=spec,...)}.
 *
 * @param text the whole spec, for messages
 * @param position where this part of it starts, from 0
 */
record Spec(String text, int position, String word, List<Spec> arguments, List<Setting> settings)
    implements SetupContext.Asker {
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

  boolean isBare() {
    return arguments.isEmpty() && settings.isEmpty();
  }

  /** This spec, which must have no arguments, and settings among the keys, each at most once. */
  Spec allowing(String... keys) {
    if (!arguments.isEmpty()) {
      throw arguments
          .get(0)
          .error(
              keys.length == 0
                  ? "'" + word + "' has no settings"
                  : "expected KEY=VALUE, where the choices for KEY are " + String.join(", ", keys));
    }
    return allowingSettings(keys);
  }

  /** The same, where there may be arguments. */
  Spec allowingSettings(String... keys) {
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

  Optional<Spec> find(String key) {
    return settings.stream()
        .filter(setting -> setting.key.word.equals(key))
        .findFirst()
        .map(Setting::value);
  }

  Spec required(String key) {
    return find(key).orElseThrow(() -> error("'" + word + "' needs the setting " + key)).allowing();
  }

  /** The constant whose name, in lower case, is the word. */
  <T extends Enum<T>> T asChoice(Class<T> type) {
    String name =
        allowing()
            .oneOf(
                Stream.of(type.getEnumConstants())
                    .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                    .toArray(String[]::new));
    return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
  }

  int asCount() {
    if (!allowing().word.matches("0*[1-9][0-9]{0,3}")) {
      throw error("expected a whole number from 1 to 9999");
    }
    return Integer.parseInt(word);
  }

  double asShare() {
    double share =
        allowing().word.matches("[0-9]*[.]?[0-9]+([eE][+-]?[0-9]+)?")
            ? Double.parseDouble(word)
            : 0;
    if (!(share > 0 && share <= 1)) {
      throw error("expected a number above 0 and at most 1");
    }
    return share;
  }

  Path asPath() {
    try {
      return Path.of(word);
    } catch (InvalidPathException e) {
      throw error("expected a path: " + e.getReason());
    }
  }

  @Override
  public BadInputException error(String problem) {
    return error(text, position, problem);
  }

  private static BadInputException error(String text, int position, String problem) {
    return new BadInputException(
        "preconditioner '%s', position %d: %s", text, position + 1, problem);
  }

  private static final class Parser {
    private static final int MAX_DEPTH = 32;
    private static final Pattern WORD =
        Pattern.compile("\\s*(?:([^\\s(),='\"]+)|'([^']+)'|\"([^\"]+)\")\\s*");

    private final String text;
    private int position;

    Parser(String text) {
      this.text = text;
    }

    Spec spec(int depth) {
      Spec spec = word();
      if (depth < MAX_DEPTH && accept('(') && !accept(')')) {
        do {
          Spec item = spec(depth + 1);
          if (item.isBare() && accept('=')) {
            spec.settings.add(new Setting(item, spec(depth + 1)));
          } else {
            spec.arguments.add(item);
          }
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
      int group = word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3;
      return new Spec(
          text, word.start(group), word.group(group), new ArrayList<>(), new ArrayList<>());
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
