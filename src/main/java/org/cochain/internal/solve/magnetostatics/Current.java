package org.cochain.internal.solve.magnetostatics;

import java.util.List;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.solve.eigen.PotentialProjection;

/**
 * A current density that is constant or smooth in each region, as a flux through each face. All is
 * collective.
 *
 * @param isInside for each face, 1 if all its cells carry current, and otherwise 0
 */
public record Current(FiniteElementSpace space, Vector flux, double[] isInside) {
  private static final double TOLERANCE = 1e-9;
  private static final StoppingRule PROJECTION = new StoppingRule(1e-13, 500);

  /** A face between two regions has the mean of their fluxes. */
  public static Current of(DistributedMesh mesh, ByTag<Field> density) {
    if (mesh.dimension() != 3) {
      throw new BadInputException(
          "magnetostatics needs a solid mesh, but %s is plane", mesh.piece().info().source());
    }
    FiniteElementSpace space = FiniteElementSpace.of(mesh, Space.DIV);
    List<Field> fields = density.byGroup(mesh.piece().info().regions());
    Entities faces = space.unknowns();
    double[] cells = faces.countCells();
    double[] flux = new double[cells.length];
    double[] share = new double[cells.length];
    Element element = space.element();
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < mesh.cells().size(); cell++) {
                Field field = fields.get(mesh.cells().group(cell));
                element.moveTo(cell);
                for (int slot = 0; slot < element.size() && !field.equals(Field.ZERO); slot++) {
                  int face = faces.of(cell, slot);
                  flux[face] +=
                      element.interpolant(field.padded(3)).applyAsDouble(slot) / cells[face];
                  share[face] += 1 / cells[face];
                }
              }
            });
    return new Current(
        space,
        Vector.sum(faces.halo(), flux),
        DoubleStream.of(faces.halo().sum(share)).map(Math::floor).toArray());
  }

  /** The nearest current without divergence that stays in the cells which carry this one. */
  public Current projected() {
    SparseMatrix outflow = outflow();
    SparseMatrix differences =
        outflow.transpose().mapAndDropZeros((face, cell, sign) -> isInside[face] * sign);
    Vector kept = Vector.zeros(flux.layout());
    kept.setProduct(isInside, flux);
    StoredMatrix unit =
        StoredMatrix.assembled(Matrices.diagonal(Vector.of(flux.layout(), face -> 1)));
    new PotentialProjection(unit, differences, DiscreteSpace.unknown(), Amg.DEFAULT)
        .project(kept, PROJECTION);
    return new Current(space, kept, isInside);
  }

  /**
   * The divergence, with signs that are opposite across each face whatever the cells' handedness.
   */
  private SparseMatrix outflow() {
    DistributedMesh mesh = space.mesh();
    int[] handedness = new int[mesh.entities(3).layout().localSize()];
    Element element = space.element();
    mesh.entities(3)
        .forEachOwned(
            (row, cell, slot) -> {
              element.moveTo(cell);
              handedness[row] = element.handedness();
            });
    return mesh.incidence(3).map((row, face, sign) -> handedness[row] * sign);
  }

  /** Fails, naming a cell, unless as much flows into each cell as out of it. */
  public Vector conservedFlux() {
    Vector net = outflow().times(flux);
    double largest = net.largest();
    double typical = flux.largest();
    if (largest > TOLERANCE * typical) {
      FiniteElementSpace cells = new FiniteElementSpace(space.mesh(), 3, false);
      space
          .mesh()
          .communicator()
          .agree(
              () -> {
                for (int cell = 0; cell < net.values().length; cell++) {
                  if (Math.abs(net.values()[cell]) == largest) {
                    throw new BadInputException(
                        "%s: the current is not conserved: a share of %.2e of the largest flux"
                            + " arises here. Close its path, or project it (%s)",
                        cells.place(cell), largest / typical, Remedy.PROJECT_LOAD);
                  }
                }
              });
    }
    return flux;
  }
}
