package org.cochain.internal.problem;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Sides;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Shape;

/**
 * The conditions of mixed Poisson, in which a given pressure is a load and no flux is a constraint.
 * All is collective.
 */
final class PressureConditions {
  private final FiniteElementSpace fluxes;
  private final DistributedMesh mesh;
  private final ByTag<Field> pressure;
  private final BitSet given;
  private final BitSet closed;

  /** The boundary value of the data is the pressure. */
  PressureConditions(FiniteElementSpace fluxes, WeakForm data) {
    this.fluxes = fluxes;
    pressure = data.boundaryValue();
    mesh = fluxes.mesh();
    given = Sides.tagged(mesh, data.essential());
    closed = Sides.tagged(mesh, List.of(WeakForm.OUTER));
    mesh.communicator().agree(() -> given.stream().forEach(this::requireOuter));
    closed.andNot(given);
  }

  private void requireOuter(int side) {
    if (!closed.get(side)) {
      throw mesh.piece()
          .error(
              Sides.cell(side),
              "has a side inside the domain with a given pressure or velocity, which the darcy and"
                  + " stokes problems allow on the outer boundary only");
    }
  }

  boolean isGivenEverywhere() {
    return !mesh.communicator().any(!closed.isEmpty());
  }

  EssentialConditions noFlux() {
    return EssentialConditions.zeroOn(fluxes, closed);
  }

  /** The integral of the pressure times each basis function's outward flux. */
  Vector load() {
    double[] terms = new double[fluxes.unknowns().halo().size()];
    Sides.forEachValue(
        mesh,
        given,
        pressure,
        (sides, field) -> mesh.communicator().agree(() -> overwrite(sides, field, terms)));
    return Vector.sum(fluxes.unknowns().halo(), terms);
  }

  private void overwrite(BitSet sides, Field field, double[] terms) {
    Element element = fluxes.element();
    UnaryOperator<double[]> padded = field.padded(1);
    for (int bit : sides.stream().toArray()) {
      int cell = Sides.cell(bit);
      int corners = Shape.mask(mesh.cells().shape(cell).sides()[Sides.side(bit)]);
      element.moveTo(cell);
      double[] integrals = element.weightedFluxes(Sides.side(bit), x -> padded.apply(x)[0]);
      for (int f = 0; f < integrals.length; f++) {
        if (element.slot(f).liesIn(corners)) {
          terms[fluxes.unknowns().of(cell, f)] = integrals[f];
        }
      }
    }
  }
}
