package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.problem.estimate.Estimator;

/**
 * A mixed equation for u alone. Quadrature at the vertices makes the mass matrix of sigma block
 * diagonal, so that sigma can be eliminated: see {@link LocalCoderivative}.
 */
record LocallyReduced(MixedEquation mixed) implements Equation {
  @Override
  public String name() {
    return mixed.name();
  }

  @Override
  public List<Space> spaces() {
    return mixed.spaces();
  }

  @Override
  public <S> S assemble(WeakForm data, DistributedMesh mesh, Systems<S> systems) {
    return systems
        .ofReduced()
        .apply(mixed.mixedForm(data, mesh).reduced(LocalCoderivative.identity()));
  }

  @Override
  public BiFunction<PolytopeMesh, WeakForm, VirtualEquations> onPolytopes() {
    throw Equation.needsElements("the local coderivative", "polytopes");
  }

  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    throw new BadInputException("there is no error estimator for the local coderivative");
  }
}
