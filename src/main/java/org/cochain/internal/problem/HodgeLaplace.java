package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.MixedEstimator;

/** delta(alpha du) + d(alpha delta u) = f, for sigma = alpha delta u and u. */
public record HodgeLaplace() implements MixedEquation {
  @Override
  public String name() {
    return "hodge";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.CURL, Space.DIV);
  }

  @Override
  public MixedForm mixedForm(WeakForm data, DistributedMesh mesh) {
    return MixedForm.withPotentials(data, List.of("sigma", "u"), mesh);
  }

  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    return MixedEstimator.in(Estimator.Norm.NATURAL, Estimator.Norm.DERIVATIVES);
  }
}
