package org.cochain.internal.precond.multilevel.edge;

import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;

/**
 * Harmonic extension within a given pattern. CG lowers the trace of P'AP by adding circulations to
 * the rows of P, which keeps P G_c as it is.
 */
final class EnergyMinimisation {
  private final SparseMatrix a;
  private final RowNetworks networks;
  private final SparseMatrix pattern;

  /** For each column of the pattern, a positive number if its energy does not count. */
  private final double[] isFixed;

  private EnergyMinimisation(SparseMatrix a, RowNetworks networks, FixedUnknowns fixed) {
    this.a = a;
    this.networks = networks;
    pattern = networks.pattern();
    isFixed = pattern.columns().extend(fixed.marks());
  }

  /** Collective. The improved prolongation, without the columns of the fixed coarse edges. */
  static SparseMatrix of(
      StoredMatrix a, RowNetworks networks, SparseMatrix start, FixedUnknowns fixed, int steps) {
    SparseMatrix change = new EnergyMinimisation(a.sparse(), networks, fixed).change(start, steps);
    return fixed.removeFrom(Matrices.sum(List.of(start, change)));
  }

  private SparseMatrix change(SparseMatrix start, int steps) {
    Layout entries = Layout.ofLocalSize(a.range().communicator(), pattern.local().entries());
    Vector change = Vector.zeros(entries);
    Vector direction = Vector.zeros(entries);
    Vector force = Vector.wrap(entries, energyGradient(start));
    force.scale(-1);
    double before = Double.POSITIVE_INFINITY;
    double whole = force.dot(Vector.wrap(entries, scaled(force.values().clone())));
    for (int step = 0; step < steps; step++) {
      Vector descent = Vector.wrap(entries, scaled(networks.circulations(force.values())));
      double left = force.dot(descent);
      if (!(left > 1e-12 * whole)) {
        break;
      }
      direction.combine(left / before, 1, descent);
      Vector response =
          Vector.wrap(entries, energyGradient(pattern.withValues(direction.values())));
      double length = left / direction.dot(response);
      change.add(length, direction);
      force.add(-length, response);
      before = left;
    }
    return pattern.withValues(change.values());
  }

  /** The entries of A P that lie in the pattern and count. */
  private double[] energyGradient(SparseMatrix p) {
    double[] gradient = MatrixProducts.within(pattern, a, p);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = isFixed[pattern.local().column()[k]] > 0 ? 0 : gradient[k];
    }
    return gradient;
  }

  /** Divides each row, in place, by A's diagonal and the row's conductance. */
  private double[] scaled(double[] values) {
    Csr rows = pattern.local();
    double[] diagonal = a.diagonal();
    for (int row = 0; row < rows.rows(); row++) {
      double size = diagonal[row] * rows.absoluteSum(row);
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        values[k] /= size;
      }
    }
    return values;
  }
}
