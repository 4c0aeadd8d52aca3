package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.problem.estimate.Estimator;

/**
 * A partial differential equation with its own parameters. A {@link WeakForm} supplies the data
 * that all equations share: elements, coefficients, source and boundary conditions.
 *
 * <p>One of several fields needs only a name, its spaces and its {@link #blocks}. Whatever else it
 * does not override is refused by name.
 */
public interface Equation {
  /** Makes a system of type S from each kind of equations that finite elements yield. */
  record Systems<S>(
      Function<WeakForm, S> ofForm,
      Function<BlockEquations, S> ofBlocks,
      Function<ReducedEquations, S> ofReduced) {}

  /** As in "the darcy problem". */
  String name();

  /** Those that the data's space may be. */
  List<Space> spaces();

  /** Refuses data that do not suit the equation. By default it has no beta. */
  default void check(WeakForm data) {
    if (data.beta().isGiven()) {
      throw new BadInputException("the %s problem has no beta", name());
    }
  }

  /** Collective. Its fields on finite elements, each with its name and the norm to precondition. */
  default BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    throw new BadInputException("the %s problem is not solved for several fields", name());
  }

  /** Collective. Its system on finite elements. */
  default <S> S assemble(WeakForm data, DistributedMesh mesh, Systems<S> systems) {
    return systems.ofBlocks().apply(blocks(data, mesh));
  }

  /** Its collective assembly on virtual elements. */
  default BiFunction<PolytopeMesh, WeakForm, VirtualEquations> onPolytopes() {
    throw needsElements("the " + name() + " problem", "polytopes");
  }

  /** The form to assemble on splines. */
  default WeakForm onSplines(WeakForm data) {
    throw needsElements("the " + name() + " problem", "splines");
  }

  /** The form whose two terms make its eigenproblem. */
  default WeakForm ofModes(WeakForm data) {
    throw new BadInputException("modes are those of a problem of one field: grad, curl or div");
  }

  /** The same equation, with its first field eliminated by the local coderivative. */
  default Equation withLocalCoderivative() {
    throw new BadInputException("the local coderivative is for the problems darcy and hodge");
  }

  /** Its error estimators, by what they estimate. */
  default Map<Estimator.Norm, Estimator> estimators() {
    throw new BadInputException("there is no error estimator for the %s problem", name());
  }

  /** Collective. The data with a default load that stays the same as the mesh is refined. */
  default WeakForm withFixedLoad(WeakForm data, DistributedMesh mesh) {
    return data.withSomeSource(mesh);
  }

  /** The number of rows into which it splits each field, the source and the boundary values. */
  default int rows(int dimension) {
    return 1;
  }

  /** The refusal of all but finite elements. */
  static BadInputException needsElements(String purpose, String found) {
    return new BadInputException(
        "%s needs finite elements on a Gmsh, MFEM or built-in mesh, and does not apply to %s",
        purpose, found);
  }
}
