package org.cochain.internal.fem.virtual;

import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.precond.FixedUnknowns;

/**
 * The problem -div(alpha grad p) = f as [M / alpha, -D'; -D, 0], for the fluxes and the cells'
 * pressures, in the norms of H(div) and L2. It is stored in units in which the domain's size and
 * the least alpha are 1. All is collective.
 */
public final class VirtualDarcy {
  private final PolytopeMesh mesh;
  private final WeakForm data;
  private final VirtualSpace fluxes;
  private final VirtualSpace pressures;
  private final Walls open;
  private final Walls closed;

  public VirtualDarcy(PolytopeMesh mesh, WeakForm data) {
    this.mesh = mesh;
    this.data = data;
    Walls outer = Walls.tagged(mesh, List.of(WeakForm.OUTER));
    open = Walls.tagged(mesh, data.essential());
    if (!open.without(outer).isEmpty()) {
      throw new BadInputException(
          "%s has a side inside the domain with a given pressure, which the darcy problem allows on"
              + " the outer boundary only",
          mesh.info().source());
    }
    closed = outer.without(open);
    fluxes = VirtualSpace.of(mesh, Space.DIV);
    pressures = fluxes.ofDegree(mesh.dimension());
  }

  public VirtualEquations equations() {
    Tags regions = mesh.info().regions();
    List<Double> alpha = data.alpha().byGroup(regions);
    Coefficient.requirePositive(
        regions, IntStream.range(0, alpha.size()), "alpha is zero", data.alpha());
    double size = mesh.boundingBox().longestSide();
    double volume = Math.pow(size, mesh.dimension());
    double unit = Collections.min(alpha) * volume / (size * size);
    List<Double> resistance = alpha.stream().map(value -> unit / value).toList();
    VirtualForm flux = new VirtualForm(fluxes, everywhere(volume), resistance, closed);
    VirtualForm pressure =
        new VirtualForm(
            pressures, everywhere(0.0), everywhere(1 / volume), Walls.tagged(mesh, List.of()));
    SparseMatrix coupling =
        new FixedUnknowns(closed.marks(fluxes).values())
            .removeFrom(pressures.incidence())
            .scaled(-1);

    double scale = Math.sqrt(unit);
    Vector ofFluxes =
        open.values(
            fluxes,
            data.boundaryValue(),
            field -> (element, side) -> outflowOf(field, element.geometry(), side));
    ofFluxes.scale(-scale);
    // The default source is a divergence, and so is compatible with any conditions.
    Vector ofPressures =
        data.source() == null
            ? coupling.times(fluxes.interpolate(WeakForm.smoothPotential(mesh.boundingBox())))
            : pressures.load(data.source().byGroup(regions));
    ofPressures.scale((data.source() == null ? 1 : -1) / scale);
    Blocks blocks = new Blocks(List.of(fluxes.layout(), pressures.layout()));
    SparseMatrix mass = flux.decoupled(fluxes.matrix(everywhere(0.0), resistance));
    SparseMatrix zero = Matrices.zero(pressures.layout(), pressures.layout());
    return new VirtualEquations(
        blocks.assemble(List.of(List.of(mass, coupling.transpose()), List.of(coupling, zero))),
        blocks.join(List.of(ofFluxes, ofPressures)),
        blocks,
        List.of(
            new VirtualEquations.Unknown("flux", flux, flux.matrix(), List.of(), scale),
            new VirtualEquations.Unknown(
                "pressure", pressure, pressure.matrix(), List.of(coupling), 1 / scale)));
  }

  private List<Double> everywhere(double value) {
    return Collections.nCopies(mesh.info().regions().groups().length, value);
  }

  /** The integral of a pressure times the outward flux of a side's basis function. */
  private static double outflowOf(Field pressure, CellGeometry geometry, int side) {
    UnaryOperator<double[]> padded = pressure.padded(1);
    double[] mean = new double[1];
    CellGeometry.average(
        geometry.points(geometry.dimension() - 1, side),
        (x, weight) -> mean[0] += weight * padded.apply(x)[0]);
    return mean[0] * geometry.cell().orientation(geometry.cell().sides().get(side));
  }
}
