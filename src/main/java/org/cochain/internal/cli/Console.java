package org.cochain.internal.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;

/** Where a rank prints: results to standard output; errors, warnings and progress to the other. */
final class Console {
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream out;
  private final PrintStream err;
  private final boolean isTerminal;
  private final Set<String> warnings = new HashSet<>();
  private boolean hasReportedError;

  Console(PrintStream out, PrintStream err, boolean isTerminal) {
    this.out = out;
    this.err = err;
    this.isTerminal = isTerminal;
  }

  /** Only the first rank is heard. */
  Console onRank(int rank) {
    PrintStream silent =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return rank == 0 ? this : new Console(silent, silent, false);
  }

  void print(String text) {
    clearProgress();
    out.print(text);
    out.flush();
  }

  /** On a terminal, shows a line that the next output replaces. */
  void progress(String format, Object... arguments) {
    if (isTerminal) {
      err.print(CLEAR_LINE + String.format(Locale.ROOT, format, arguments));
      err.flush();
    }
  }

  void iteration(int number, double residual) {
    progress("iteration %d: relative residual %.2e", number, residual);
  }

  /** A line for each, with its JSON name spelt out. */
  void printFacts(Map<String, Object> facts) {
    facts.forEach(
        (name, value) ->
            print(
                String.format(
                    Locale.ROOT,
                    "%-18s %s\n",
                    name.replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT),
                    value)));
  }

  /** Prints each warning once, however often a run repeats. */
  void warning(String message) {
    if (warnings.add(message)) {
      remark("warning: " + message);
    }
  }

  void error(BadInputException problem) {
    error(String.valueOf(problem.getMessage()));
  }

  /** Prints the first error only, however many handlers it passes. */
  void error(String message) {
    if (!hasReportedError) {
      hasReportedError = true;
      remark(message);
    }
  }

  void crash(RuntimeException failure) {
    remark("internal error");
    failure.printStackTrace(err);
  }

  private void remark(String message) {
    clearProgress();
    err.println("cochain: " + message.replaceAll("\\R", " "));
    err.flush();
  }

  private void clearProgress() {
    progress("");
  }
}
