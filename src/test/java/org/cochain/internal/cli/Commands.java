package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.io.text.TextFile;

/** Runs the command line in this JVM. */
final class Commands {
  record Run(int status, String out, String err) {
    Run succeeded() {
      assertThat(status).as(out + err).isZero();
      return this;
    }
  }

  private Commands() {}

  static Run run(boolean isTerminal, String arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            isTerminal);
    int status =
        Main.run(arguments.isEmpty() ? new String[0] : arguments.split(" "), console, Map.of());
    return new Run(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  static JsonObject json(Path file) {
    return JsonParser.parseString(TextFile.read(file)).getAsJsonObject();
  }
}
