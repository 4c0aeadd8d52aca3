package org.cochain.internal.space;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.HigherOrder;
import org.jspecify.annotations.Nullable;

/** The forms of one degree and a higher order, on the finest mesh of a hierarchy. */
public final class PolynomialSpace implements DiscreteSpace, HigherOrder {

  private final FiniteElementSpace elements;

  /** Any space of the lowest-order complex. */
  private final DiscreteSpace lowest;

  private final Map<Integer, Subspace> subspaces = new HashMap<>();
  private @Nullable DiscreteSpace potentials;
  private @Nullable Patches patches;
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
    return elements.isDiscontinuous()
        ? DiscreteSpace.unknown()
        : lowest.ofDegree(elements.degree());
  }

  @Override
  public Optional<HigherOrder> higherOrder() {
    return Optional.of(this);
  }

  @Override
  public int order() {
    return elements.polynomials().order();
  }

  @Override
  public boolean isDiscontinuous() {
    return elements.isDiscontinuous();
  }

  @Override
  public Subspace ofOrder(int order) {
    return subspaces.computeIfAbsent(
        order,
        key -> {
          FiniteElementSpace lower = elements.ofOrder(key);
          return new Subspace(of(lower, lowest), SpaceMaps.between(lower, elements));
        });
  }

  /**
   * The stars are those of the vertices for nodal unknowns and in the plane, and else those of the
   * edges. For edge elements in space, the vertices' would take several times the memory.
   */
  @Override
  public Patches patches() {
    if (patches == null) {
      int dimension = elements.mesh().dimension();
      int centres = degree() == 0 ? 0 : dimension - 2;
      patches =
          new Patches(
              SpaceMaps.stars(elements, dimension),
              SpaceMaps.stars(elements, centres),
              centres == 0 ? "vertex" : "edge",
              degree() != 1 || dimension == 2);
    }
    return patches;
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
}
