package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;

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

  /** Takes the tags on which the pressure is given. */
  PressureConditions(FiniteElementSpace fluxes, List<String> tags, ByTag<Field> pressure) {
    this.fluxes = fluxes;
    this.pressure = pressure;
    mesh = fluxes.mesh();
    given = Sides.tagged(mesh, tags);
    closed = Sides.tagged(mesh, List.of(WeakForm.OUTER));
    mesh.communicator()
        .agree(
            () ->
                given.stream()
                    .filter(side -> !closed.get(side))
                    .findFirst()
                    .ifPresent(
                        side -> {
                          throw mesh.piece()
                              .error(
                                  Sides.cell(side),
                                  "has a side inside the domain with a given pressure, which the"
                                      + " darcy problem allows on the outer boundary only");
                        }));
    closed.andNot(given);
  }

  EssentialConditions noFlux() {
    return EssentialConditions.zeroOn(fluxes, closed);
  }

  /**
   * The integral of the pressure times each basis function's outward flux, by the midpoint rule.
   */
  Vector load() {
    double[] terms = new double[fluxes.unknowns().halo().size()];
    Element element = fluxes.element();
    Sides.forEachValue(
        mesh,
        given,
        pressure,
        (sides, field) ->
            mesh.communicator()
                .agree(
                    () ->
                        sides.stream()
                            .forEach(
                                bit -> {
                                  int cell = Sides.cell(bit);
                                  int side = Sides.side(bit);
                                  element.moveTo(cell);
                                  double outwardFlux = 0;
                                  for (Sample point : element.rule()) {
                                    element.at(point);
                                    outwardFlux += element.weight() * element.derivative(side)[0];
                                  }
                                  double[] centre =
                                      mesh.piece()
                                          .nodes()
                                          .centre(
                                              0,
                                              mesh.cells()
                                                  .nodes(
                                                      cell, mesh.cells().shape(cell).sides()[side]))
                                          .position();
                                  terms[fluxes.unknowns().of(cell, side)] =
                                      Math.signum(outwardFlux) * field.padded(1).apply(centre)[0];
                                })));
    return fluxes.unknowns().halo().sum(terms);
  }
}
