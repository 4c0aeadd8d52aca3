package org.cochain.internal.cli.report;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.cochain.Failures;

/** Where a rank prints: results to standard output; errors, warnings and progress to the other. */
public final class Console {
  /** The flags for the settings that the library's messages name in Java's terms. */
  private static final Map<String, String> FLAGS =
      Map.of(
          "Krylov.MINRES", "--krylov minres",
          "projectLoad of Solver or SolverSettings", "--project-load",
          "MatrixFiles.mass", "--mass",
          "interpolation of MatrixFiles or SpaceData", "--interpolation",
          "edgeInterpolation of MatrixFiles or SpaceData", "--edge-interpolation");

  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream out;
  private final PrintStream err;
  private final boolean isTerminal;
  private final Set<String> warnings = new HashSet<>();
  private boolean hasReportedError;

  public Console(PrintStream out, PrintStream err, boolean isTerminal) {
    this.out = out;
    this.err = err;
    this.isTerminal = isTerminal;
  }

  /** Only the first rank is heard. */
  public Console onRank(int rank) {
    PrintStream silent =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return rank == 0 ? this : new Console(silent, silent, false);
  }

  public void print(String text) {
    clearProgress();
    out.print(text);
    out.flush();
  }

  public void printf(String format, Object... arguments) {
    print(Text.format(format, arguments));
  }

  /** On a terminal, shows a line that the next output replaces. */
  public void progress(String format, Object... arguments) {
    if (isTerminal) {
      err.print(CLEAR_LINE + Text.format(format, arguments));
      err.flush();
    }
  }

  public void iteration(int number, double residual) {
    progress("iteration %d: relative residual %.2e", number, residual);
  }

  /** Prints a line for each fact, with its JSON key written as words. */
  public void printFacts(Map<String, Object> facts) {
    facts.forEach(
        (name, value) ->
            printf("%-18s %s\n", name.replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT), value));
  }

  /** Prints each warning once, however often a run repeats. */
  public void warning(String message) {
    if (warnings.add(message)) {
      remark("warning: " + message);
    }
  }

  public void warnings(List<String> messages) {
    messages.forEach(this::warning);
  }

  public void error(Throwable failure) {
    error(Failures.describe(failure, FLAGS));
  }

  /** Prints the first error only, however many handlers it passes. */
  public void error(String message) {
    if (!hasReportedError) {
      hasReportedError = true;
      remark(message);
    }
  }

  public void crash(RuntimeException failure) {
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
