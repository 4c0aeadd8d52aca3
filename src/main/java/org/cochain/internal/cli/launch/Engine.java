package org.cochain.internal.cli.launch;

import java.util.Locale;

/** What the ranks are. */
public enum Engine {
  THREADS,
  MPI,
  MPJ;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
