package org.cochain.internal.problem;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualDarcy;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.MixedEstimator;

/**
 * -div(alpha grad p) = f, for the flux -alpha grad p and the pressure p, which is given on the
 * essential facets. The rest of the boundary has no flux.
 */
public record Darcy() implements MixedEquation {
  @Override
  public String name() {
    return "darcy";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.DIV);
  }

  @Override
  public MixedForm mixedForm(WeakForm data, DistributedMesh mesh) {
    FiniteElementSpace fluxes = data.elements(mesh);
    PressureConditions boundary = new PressureConditions(fluxes, data);
    EssentialConditions free = EssentialConditions.zeroOn(fluxes.next(), new BitSet());
    return new MixedForm(
        data, List.of("flux", "pressure"), boundary.noFlux(), boundary.load(), free);
  }

  @Override
  public BiFunction<PolytopeMesh, WeakForm, VirtualEquations> onPolytopes() {
    return (mesh, data) -> new VirtualDarcy(mesh, data).equations();
  }

  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    return MixedEstimator.OF_FLUXES;
  }
}
