package org.cochain.internal.system;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Equation;

/** A problem, apart from any mesh: an equation, and data that suit it. */
public record Formulation(Equation equation, WeakForm data) {
  public Formulation {
    equation.check(data);
    if (!equation.spaces().contains(data.space())) {
      throw new BadInputException(
          "the %s problem does not exist in the space %s", equation.name(), data.space());
    }
  }

  public Formulation withData(WeakForm changed) {
    return new Formulation(equation, changed);
  }

  public Formulation withLocalCoderivative() {
    return new Formulation(equation.withLocalCoderivative(), data);
  }

  /** Collective. Assembles on the finest mesh. */
  public AssembledSystem assemble(Hierarchy meshes) {
    return equation.assemble(
        data,
        meshes.finest(),
        new Equation.Systems<AssembledSystem>(
            form -> DeRhamSystem.assemble(meshes, form),
            blocks -> BlockSystem.of(meshes, blocks),
            reduced -> ReducedSystem.of(meshes, reduced)));
  }
}
