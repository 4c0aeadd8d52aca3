package org.cochain;

import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.GivenRows;

/**
 * A distributed system A x = b, from a {@link Problem} or from {@link MatrixFiles}. It is
 * immutable.
 */
public final class LinearSystem {
  final AssembledSystem equations;

  LinearSystem(AssembledSystem equations) {
    this.equations = equations;
  }

  /** Returns the number of unknowns on all ranks, those with essential conditions included. */
  public long unknowns() {
    return equations.unknowns();
  }

  /** Returns the number of this rank's unknowns. */
  public int localUnknowns() {
    return equations.matrix().range().localSize();
  }

  /** Returns the index, from 0, of this rank's first unknown. */
  public long firstIndex() {
    return equations.matrix().range().first();
  }

  /**
   * Collective. Returns the system with the same matrix and these entries of b, in the order of
   * {@link Solution#localValues}.
   */
  public LinearSystem withRhs(double[] localValues) {
    return new LinearSystem(
        equations.withLoad(
            equations.scaled(GivenRows.toVector(equations.matrix().range(), localValues))));
  }
}
