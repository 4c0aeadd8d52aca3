package org.cochain.internal.precond.smoother;

import java.util.Collections;
import java.util.List;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Smoother;

/** Several smoothers in turn before a correction, and in reverse after it. */
public final class Sequence extends Overwriting implements Smoother {
  private final List<Smoother> steps;
  private final Description description;
  private final Vector residual;
  private final Vector defect;
  private final Vector update;

  Sequence(List<Smoother> steps, Description description) {
    super(steps.get(0).range());
    this.steps = steps;
    this.description = description;
    residual = Vector.zeros(range());
    defect = Vector.zeros(range());
    update = Vector.zeros(range());
  }

  public static Smoother repeated(Smoother sweep, int sweeps) {
    return sweeps == 1
        ? sweep
        : new Sequence(
            Collections.nCopies(sweeps, sweep),
            Description.of(sweep.describe().label() + ", " + sweeps + " sweeps"));
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    steps.get(0).presmooth(b, x, r);
    for (int step = 1; step < steps.size(); step++) {
      defect.set(r);
      steps.get(step).presmooth(defect, update, r);
      x.add(1, update);
    }
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    for (int step = steps.size() - 1; step >= 0; step--) {
      steps.get(step).postsmooth(b, x);
    }
  }

  @Override
  public void apply(Vector b, Vector x) {
    presmooth(b, x, residual);
    postsmooth(b, x);
  }

  @Override
  public List<Smoother> parts() {
    return steps;
  }

  @Override
  public Description describe() {
    return description;
  }
}
