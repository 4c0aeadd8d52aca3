package org.cochain.internal.solver.space;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.cochain.internal.precond.smoother.Stars;
import org.jspecify.annotations.Nullable;

/** The forms of one degree and a higher order, on the finest mesh of a hierarchy. */
public final class PolynomialSpace implements DiscreteSpace {
  /** A space of a lower order, with its inclusion in this one. */
  public record Subspace(DiscreteSpace space, SparseMatrix prolongation) {}

  private final FiniteElementSpace elements;

  /** Any space of the lowest-order complex. */
  private final DiscreteSpace lowest;

  private final Map<Integer, Subspace> subspaces = new HashMap<>();
  private @Nullable DiscreteSpace potentials;
  private @Nullable Stars stars;
  private @Nullable FormSpace formSpace;
  private @Nullable SparseMatrix mass;

  private PolynomialSpace(FiniteElementSpace elements, DiscreteSpace lowest) {
    this.elements = elements;
    this.lowest = lowest;
  }

  /**
   * The space of some elements of any order, given any space of the lowest-order complex on their
   * mesh.
   */
  public static DiscreteSpace of(FiniteElementSpace elements, DiscreteSpace lowest) {
    if (!elements.polynomials().isLowest()) {
      return new PolynomialSpace(elements, lowest);
    }
    return elements.isLast() ? MatrixSpace.of(List.of()) : lowest.ofDegree(elements.degree());
  }

  public int order() {
    return elements.polynomials().order();
  }

  public boolean isDiscontinuous() {
    return elements.isLast();
  }

  /** That of the first kind with a lower order. */
  public Subspace ofOrder(int order) {
    return subspaces.computeIfAbsent(
        order,
        key -> {
          FiniteElementSpace lower = elements.ofOrder(key);
          return new Subspace(of(lower, lowest), SpaceMaps.between(lower, elements));
        });
  }

  /**
   * Those of the vertices for nodal unknowns and in the plane, and else those of the edges. For
   * edge elements in space, the vertices' would take several times the memory.
   */
  public Stars stars() {
    if (stars == null) {
      int dimension = elements.mesh().dimension();
      int centres = degree() == 0 ? 0 : dimension - 2;
      stars =
          new Stars(
              SpaceMaps.stars(elements, dimension),
              SpaceMaps.stars(elements, centres),
              centres == 0 ? "vertex" : "edge");
    }
    return stars;
  }

  /**
   * Whether the derivative of each potential lies in one star. If not, the potentials need a
   * smoother of their own.
   */
  public boolean starsHoldKernel() {
    return degree() != 1 || elements.mesh().dimension() == 2;
  }

  @Override
  public boolean isLowestOrder() {
    return false;
  }

  @Override
  public List<SparseMatrix> derivatives() {
    return elements.derivatives();
  }

  @Override
  public int degree() {
    return elements.degree();
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    if (degree == degree()) {
      return this;
    }
    if (potentials == null) {
      potentials = of(elements.potentials(), lowest);
    }
    return potentials.ofDegree(degree);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    if (formSpace == null && degree() > 0 && !isDiscontinuous()) {
      formSpace =
          FormSpace.given(
              derivatives(),
              elements.complex().stream().skip(1).map(SpaceMaps::ofNodalFields).toList());
    }
    return Optional.ofNullable(formSpace);
  }

  @Override
  public Optional<SparseMatrix> mass() {
    if (mass == null) {
      mass = elements.unitMass();
    }
    return Optional.of(mass);
  }

  @Override
  public Nesting nesting() {
    return Nesting.NONE;
  }

  @Override
  public Optional<Nested> nested(boolean byGeneration) {
    return Optional.empty();
  }
}
