package org.cochain.internal.fem;

import java.util.Collections;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;

/**
 * The lowest-order forms of one degree on a mesh.
 *
 * @param isTurned whether plane 1-forms are read as fluxes, which makes H(div) of H(curl)
 */
public record FiniteElementSpace(DistributedMesh mesh, int degree, boolean isTurned) {
  public static FiniteElementSpace of(DistributedMesh mesh, Space space) {
    return new FiniteElementSpace(
        mesh, space.degree(mesh.dimension()), space == Space.DIV && mesh.dimension() == 2);
  }

  public Entities unknowns() {
    return mesh.entities(degree);
  }

  /** A new cursor over the cells' basis functions. */
  public Element element() {
    return new Element(mesh.piece(), degree, isTurned);
  }

  public int components() {
    return degree == 0 || degree == mesh.dimension() ? 1 : mesh.dimension();
  }

  public int derivativeComponents() {
    return degree >= mesh.dimension() - 1 ? 1 : mesh.dimension();
  }

  /** The space of the complex that is named after this one's derivative. */
  public Space space() {
    return degree == 0 ? Space.GRAD : degree == 1 && !isTurned ? Space.CURL : Space.DIV;
  }

  /** Collective. The matrix of (u, v). */
  public SparseMatrix unitMass() {
    int groups = mesh.piece().info().regions().groups().length;
    return new Assembly(this)
        .matrix(Collections.nCopies(groups, 0.0), Collections.nCopies(groups, 1.0));
  }

  /** The function with the same unknowns as a field. */
  public Vector interpolate(Field field) {
    Vector result = Vector.zeros(unknowns().layout());
    Element element = element();
    UnaryOperator<double[]> padded = field.padded(components());
    unknowns()
        .forEachOwned(
            (unknown, cell, slot) -> {
              element.moveTo(cell);
              result.values()[unknown] = element.interpolate(slot, padded);
            });
    return result;
  }

  /** Names a cell that has one of this rank's unknowns, for a message. */
  public String place(int unknown) {
    int[] ofCells = unknowns().ofCells();
    int cell =
        IntStream.range(0, ofCells.length)
                .filter(at -> ofCells[at] == unknown)
                .findFirst()
                .orElseThrow()
            / unknowns().perCell();
    return mesh.piece().info().source() + ", cell " + mesh.cells().id(cell);
  }
}
