package org.cochain.internal.precond.smoother;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Smoother;

/** The base of smoothers that go through the phases of {@link RankTurns}, and back. */
public abstract class SweepsInTurns extends Overwriting implements Smoother {
  private final LinearOperator matrix;

  protected SweepsInTurns(LinearOperator matrix) {
    super(matrix.range());
    this.matrix = matrix;
  }

  /** Corrects the solution on one row or patch. */
  protected abstract void relax(int task, double[] load);

  /** Collective. Exchanges what a phase has changed. */
  protected abstract void publish();

  /** Collective. One symmetric sweep. */
  protected final void sweep(int[][] phases, double[] load) {
    for (int[] phase : phases) {
      for (int task : phase) {
        relax(task, load);
      }
      publish();
    }
    for (int phase = phases.length - 1; phase >= 0; phase--) {
      for (int k = phases[phase].length - 1; k >= 0; k--) {
        relax(phases[phase][k], load);
      }
      publish();
    }
  }

  @Override
  public final void presmooth(Vector b, Vector x, Vector r) {
    apply(b, x);
    matrix.residual(b, x, r);
  }

  @Override
  public final void apply(Vector b, Vector x) {
    x.setZero();
    postsmooth(b, x);
  }
}
