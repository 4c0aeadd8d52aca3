package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.PrimalEstimator;

/** delta(alpha du) + beta u = f, in H1, H(curl) or H(div): the {@link WeakForm} itself. */
public record OneField() implements Equation {
  @Override
  public String name() {
    return "one-field";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.CURL, Space.GRAD, Space.DIV);
  }

  @Override
  public void check(WeakForm data) {}

  @Override
  public <S> S assemble(WeakForm data, DistributedMesh mesh, Systems<S> systems) {
    return systems.ofForm().apply(data);
  }

  @Override
  public BiFunction<PolytopeMesh, WeakForm, VirtualEquations> onPolytopes() {
    return VirtualEquations::of;
  }

  @Override
  public WeakForm onSplines(WeakForm data) {
    return data;
  }

  @Override
  public WeakForm ofModes(WeakForm data) {
    return data;
  }

  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    return Map.of(Estimator.Norm.ENERGY, (data, u, frozen) -> PrimalEstimator.of(data, u.get(0)));
  }

  @Override
  public WeakForm withFixedLoad(WeakForm data, DistributedMesh mesh) {
    return data;
  }
}
