package org.cochain.internal.fem;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.LocalDof;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.fem.element.ReferenceElement;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.jspecify.annotations.Nullable;

/** The forms of one degree on a mesh. Beyond the lowest order, making one is collective. */
public final class FiniteElementSpace {
  private final DistributedMesh mesh;
  private final int degree;
  private final boolean isRotated;
  private final Polynomials polynomials;
  private final Entities unknowns;
  private @Nullable FiniteElementSpace potentials;
  private @Nullable SparseMatrix derivative;

  /**
   * The lowest order. {@code isRotated} reads plane 1-forms as fluxes, which makes H(div) of
   * H(curl).
   */
  public FiniteElementSpace(DistributedMesh mesh, int degree, boolean isRotated) {
    this(mesh, degree, isRotated, Polynomials.LOWEST);
  }

  public FiniteElementSpace(
      DistributedMesh mesh, int degree, boolean isRotated, Polynomials polynomials) {
    this.mesh = mesh;
    this.degree = degree;
    this.isRotated = isRotated;
    this.polynomials = polynomials;
    if (polynomials.isLowest()) {
      unknowns = mesh.entities(degree);
    } else {
      mesh.piece().agreeOnCells(this::requireShape);
      unknowns = Unknowns.of(mesh, this::slots);
    }
  }

  public static FiniteElementSpace of(DistributedMesh mesh, Space space) {
    return of(mesh, space, Polynomials.LOWEST);
  }

  public static FiniteElementSpace of(DistributedMesh mesh, Space space, Polynomials polynomials) {
    return new FiniteElementSpace(
        mesh,
        space.degree(mesh.dimension()),
        space == Space.DIV && mesh.dimension() == 2,
        polynomials);
  }

  private void requireShape(int cell) {
    Shape shape = mesh.cells().shape(cell);
    if (polynomials.isSecondKind() && !shape.isSimplex()) {
      throw mesh.piece()
          .error(cell, "is a " + shape + ", but nedelec2 and bdm need triangles or tetrahedra");
    }
    if (shape == Shape.PYRAMID) {
      throw mesh.piece().error(cell, "is a pyramid, whose only order is 1");
    }
  }

  public DistributedMesh mesh() {
    return mesh;
  }

  public int degree() {
    return degree;
  }

  public Polynomials polynomials() {
    return polynomials;
  }

  public Entities unknowns() {
    return unknowns;
  }

  /** Whether the forms have the highest degree, and so no continuity. */
  public boolean isDiscontinuous() {
    return degree == mesh.dimension();
  }

  /** A new cursor over the cells' basis functions. */
  public Element element() {
    return new Element(mesh.piece(), degree, isRotated, polynomials);
  }

  List<LocalDof> slots(Shape shape) {
    return ReferenceElement.of(shape, degree, polynomials).slots();
  }

  /** The place of one of a cell's functions. */
  LocalDof slot(int cell, int function) {
    return slots(mesh.cells().shape(cell)).get(function);
  }

  public int components() {
    return degree == 0 || isDiscontinuous() ? 1 : mesh.dimension();
  }

  public int derivativeComponents() {
    return degree >= mesh.dimension() - 1 ? 1 : mesh.dimension();
  }

  /** The space of the complex that is named after this one's derivative. */
  public Space space() {
    return degree == 0 ? Space.GRAD : degree == 1 && !isRotated ? Space.CURL : Space.DIV;
  }

  /** Collective. The forms of the first kind with some order. */
  public FiniteElementSpace ofOrder(int order) {
    return new FiniteElementSpace(mesh, degree, isRotated, polynomials.firstKind(order));
  }

  /** Collective. The space before this one in its complex. */
  public FiniteElementSpace potentials() {
    if (potentials == null) {
      potentials = new FiniteElementSpace(mesh, degree - 1, false, polynomials.ofPotentials());
    }
    return potentials;
  }

  /** Collective. The space after this one in its complex. */
  public FiniteElementSpace next() {
    return new FiniteElementSpace(mesh, degree + 1, false, polynomials.ofDerivatives());
  }

  /** Collective. The spaces of the complex, from the nodal one up to this. */
  public List<FiniteElementSpace> complex() {
    return Stream.concat(
            degree == 0 ? Stream.empty() : potentials().complex().stream(), Stream.of(this))
        .toList();
  }

  /** Collective. The matrices between the spaces of the {@link #complex}: none, G, or G and C. */
  public List<SparseMatrix> derivatives() {
    return complex().stream().skip(1).map(FiniteElementSpace::derivative).toList();
  }

  private SparseMatrix derivative() {
    if (derivative == null) {
      derivative = SpaceMaps.between(potentials(), this);
    }
    return derivative;
  }

  /** Collective. The matrix of (u, v). */
  public SparseMatrix unitMass() {
    return new Assembly(this).matrix(Term.mass(Coefficient.of(1)));
  }

  /** Collective. The matrix of (du, dv). */
  public SparseMatrix unitStiffness() {
    return new Assembly(this).matrix(Term.stiffness(Coefficient.of(1)));
  }

  /** The function with the same unknowns as a field. */
  public Vector interpolate(Field field) {
    UnaryOperator<double[]> padded = field.padded(components());
    return interpolateByCell(element(), cell -> padded);
  }

  /**
   * The same for a field that is given cell by cell, and may ask this space's element for its
   * point.
   */
  public Vector interpolateByCell(Element element, IntFunction<UnaryOperator<double[]>> fieldOn) {
    Vector result = Vector.zeros(unknowns.layout());
    unknowns.forEachOwnedByCell(
        cell -> {
          element.moveTo(cell);
          IntToDoubleFunction interpolant = element.interpolant(fieldOn.apply(cell));
          return (unknown, same, slot) ->
              result.values()[unknown] = interpolant.applyAsDouble(slot);
        });
    return result;
  }

  /** Names a cell that has one of this rank's unknowns, for a message. */
  public String place(int unknown) {
    int[] ofCells = unknowns.ofCells();
    int cell = Indices.next(0, ofCells.length, at -> ofCells[at] == unknown) / unknowns.perCell();
    return mesh.piece().info().source() + ", cell " + mesh.cells().id(cell);
  }
}
