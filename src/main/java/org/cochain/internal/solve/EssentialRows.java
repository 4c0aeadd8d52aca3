package org.cochain.internal.solve;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.SystemOperator;

/**
 * The fixed rows of a system, each of which gives its unknown a value. The iteration works on the
 * others, so neither the scale of these rows matters, nor whether their columns were cleared. All
 * is collective.
 */
final class EssentialRows {
  private final LinearOperator original;
  private final int[] rows;
  private final SystemOperator symmetric;
  private final boolean hadColumns;

  EssentialRows(SystemOperator given) {
    original = given.exact();
    rows = given.status().fixedRows().stream().toArray();
    symmetric = given.withoutFixedColumns();
    hadColumns = !symmetric.equals(given);
  }

  /** The operator with these rows' columns cleared. */
  SystemOperator symmetric() {
    return symmetric;
  }

  long count() {
    return original.range().communicator().sum(rows.length);
  }

  /** Adds the fixed values to x, and says whether any is not zero. */
  boolean addValues(Vector load, Vector x) {
    boolean isChanged = false;
    for (int row : rows) {
      double value = load.values()[row] / symmetric.diagonal()[row];
      x.values()[row] += value;
      isChanged |= value != 0;
    }
    return load.layout().communicator().any(isChanged);
  }

  /**
   * The load on the other unknowns, with the effect of the fixed values in it, and zero in these
   * rows.
   */
  Vector freeLoad(Vector load) {
    Vector free = load.copy();
    if (hadColumns) {
      Vector fixed = Vector.zeros(load.layout());
      if (addValues(load, fixed)) {
        original.residual(load, fixed, free);
      }
    }
    for (int row : rows) {
      free.values()[row] = 0;
    }
    return free;
  }
}
