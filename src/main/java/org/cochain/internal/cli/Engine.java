package org.cochain.internal.cli;

import java.util.Locale;

/** What the ranks are. */
enum Engine {
  THREADS,
  MPI,
  MPJ;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
