package org.cochain;

import org.cochain.internal.solver.DeRhamSystem;

/** A distributed system A x = b, from a {@link Problem} or from {@link MatrixFiles}. */
public final class LinearSystem {
  final DeRhamSystem equations;

  LinearSystem(DeRhamSystem equations) {
    this.equations = equations;
  }

  /** Returns the number of unknowns on all ranks, those with essential conditions included. */
  public long unknowns() {
    return equations.unknowns();
  }
}
