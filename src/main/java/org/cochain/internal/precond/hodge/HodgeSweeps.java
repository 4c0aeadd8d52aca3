package org.cochain.internal.precond.hodge;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.smoother.RankTurns;
import org.cochain.internal.precond.smoother.SweepsInTurns;

/**
 * Symmetric Gauss-Seidel on A + F F' without its entries: each update of x also updates F'x. Ranks
 * take turns for the rows that affect one another, so it is exact on any partition.
 */
final class HodgeSweeps extends SweepsInTurns {

  private final SparseMatrix a;
  private final SparseMatrix factor;
  private final int sweeps;
  private final double[] inverse;
  private final int[][] phases;

  private final double[] solution;

  /** F'x. */
  private final double[] potentials;

  /** The ghosts' potentials as their owners last told them. */
  private final double[] told;

  HodgeSweeps(HodgeLaplacian h, int sweeps) {
    super(h);
    this.sweeps = sweeps;
    a = h.matrix().sparse();
    factor = h.factor();
    inverse = Preconditioners.invert(h.diagonal());
    phases = RankTurns.ofRows(List.of(a, factor));
    solution = new double[a.columns().size()];
    potentials = new double[factor.columns().size()];
    told = new double[potentials.length - factor.domain().localSize()];
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    int owned = x.values().length;
    System.arraycopy(x.values(), 0, solution, 0, owned);
    Arrays.fill(potentials, 0);
    Arrays.fill(told, 0);
    for (int row = 0; row < owned; row++) {
      factor.local().addRow(row, solution[row], potentials);
    }
    publish();
    for (int count = 0; count < sweeps; count++) {
      sweep(phases, b.values());
    }
    System.arraycopy(solution, 0, x.values(), 0, owned);
  }

  @Override
  protected void relax(int row, double[] load) {
    double change =
        inverse[row]
            * (load[row] - a.local().dot(row, solution) - factor.local().dot(row, potentials));
    solution[row] += change;
    factor.local().addRow(row, change, potentials);
  }

  @Override
  protected void publish() {
    a.columns().update(solution);
    int owned = potentials.length - told.length;
    for (int ghost = 0; ghost < told.length; ghost++) {
      told[ghost] = potentials[owned + ghost] - told[ghost];
    }
    factor.columns().startAccumulate(told);
    factor.columns().finishAccumulate(potentials);
    factor.columns().update(potentials);
    System.arraycopy(potentials, owned, told, 0, told.length);
  }

  @Override
  public Description describe() {
    return Description.of(
        "symmetric Gauss-Seidel, " + sweeps + (sweeps == 1 ? " sweep" : " sweeps"));
  }
}
