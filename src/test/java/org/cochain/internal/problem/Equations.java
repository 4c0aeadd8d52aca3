package org.cochain.internal.problem;

import java.util.stream.Stream;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;

/** The equations by the names that the tests' tables give them. */
public final class Equations {
  private Equations() {}

  /** Eddy currents take the frequency. */
  public static Equation named(String name, double omega) {
    return Stream.of(
            new Darcy(),
            new HodgeLaplace(),
            new GaugedMagnetostatics(),
            new EddyCurrents(omega),
            new Stokes())
        .filter(equation -> equation.name().equalsIgnoreCase(name))
        .map(Equation.class::cast)
        .findFirst()
        .orElseThrow();
  }

  /** Collective. The system of a problem of several fields. */
  public static BlockSystem blocks(Hierarchy meshes, Formulation problem) {
    return BlockSystem.of(meshes, problem.equation().blocks(problem.data(), meshes.finest()));
  }
}
