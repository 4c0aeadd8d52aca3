package org.cochain.internal.cli.report;

/** What the process exits with, unless it fails unexpectedly. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int NOT_CONVERGED = 1;
  public static final int BAD_INPUT = 2;

  private ExitStatus() {}
}
