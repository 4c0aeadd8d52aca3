package org.cochain.internal.precond.smoother;

import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Smoother;

/** Several sweeps of one smoother. */
final class Repeated extends Overwriting implements Smoother {
  private final Smoother sweep;
  private final int sweeps;
  private final Vector residual;
  private final Vector defect;
  private final Vector update;

  private Repeated(Smoother sweep, int sweeps) {
    super(sweep.range());
    this.sweep = sweep;
    this.sweeps = sweeps;
    residual = Vector.zeros(sweep.range());
    defect = Vector.zeros(sweep.range());
    update = Vector.zeros(sweep.range());
  }

  static Smoother of(Smoother sweep, int sweeps) {
    return sweeps == 1 ? sweep : new Repeated(sweep, sweeps);
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    sweep.presmooth(b, x, r);
    for (int done = 1; done < sweeps; done++) {
      defect.set(r);
      sweep.presmooth(defect, update, r);
      x.add(1, update);
    }
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    for (int done = 0; done < sweeps; done++) {
      sweep.postsmooth(b, x);
    }
  }

  @Override
  public void apply(Vector b, Vector x) {
    presmooth(b, x, residual);
    postsmooth(b, x);
  }

  @Override
  public Description describe() {
    return Description.of(sweep.describe().label() + ", " + sweeps + " sweeps");
  }
}
