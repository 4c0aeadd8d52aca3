package org.cochain.internal.problem;

import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;

/** An equation with a {@link MixedForm}, which is solved as a saddle point or for u alone. */
public interface MixedEquation extends Equation {
  /** Collective. */
  MixedForm mixedForm(WeakForm data, DistributedMesh mesh);

  @Override
  default BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    return mixedForm(data, mesh).saddlePoint();
  }

  @Override
  default Equation withLocalCoderivative() {
    return new LocallyReduced(this);
  }
}
