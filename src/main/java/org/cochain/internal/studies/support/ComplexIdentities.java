package org.cochain.internal.studies.support;

import java.util.Arrays;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * Measures how far the spaces on a solid mesh are from the identities of a conforming complex. All
 * is collective, and meant for small meshes.
 */
public record ComplexIdentities(DistributedMesh mesh) {

  private FiniteElementSpace space(int degree) {
    return new FiniteElementSpace(mesh, degree, false);
  }

  /** The largest error in "unknown i of basis function j is 1 if i = j, and otherwise 0". */
  public double duality(int degree) {
    Element functionals = space(degree).element();
    Element basis = space(degree).element();
    double largest = 0;
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      functionals.moveTo(cell);
      basis.moveTo(cell);
      for (int i = 0; i < basis.size(); i++) {
        for (int j = 0; j < basis.size(); j++) {
          int function = j;
          double unknown =
              functionals
                  .interpolant(
                      x -> {
                        basis.at(functionals.point());
                        return basis.value(function);
                      })
                  .applyAsDouble(i);
          largest = Math.max(largest, Math.abs(unknown - (i == j ? 1 : 0)));
        }
      }
    }
    return mesh.communicator().allReduce(largest, Reduction.MAX);
  }

  /** The largest entry of C G for degree 0, and of D C for degree 1. */
  public double secondDerivative(int degree) {
    Csr product = MatrixProducts.of(mesh.incidence(degree + 2), mesh.incidence(degree + 1)).local();
    return largest(Arrays.copyOf(product.value(), product.entries()));
  }

  /** The largest difference between the derivative of an interpolant and that of the derivative. */
  public double commutator(int degree, KnownFields fields) {
    Vector difference =
        mesh.incidence(degree + 1)
            .times(space(degree).interpolate(Field.of(fields.values().get(degree))));
    difference.add(-1, space(degree + 1).interpolate(Field.of(fields.derivatives().get(degree))));
    return largest(difference.values());
  }

  /** See {@link Conformity#jump}. */
  public double jump(int degree) {
    return Conformity.jump(space(degree));
  }

  /** The rank of G, C or D. */
  public long rank(int degree) {
    return Conformity.rank(mesh.incidence(degree + 1));
  }

  private double largest(double[] values) {
    return mesh.communicator()
        .allReduce(Arrays.stream(values).map(Math::abs).max().orElse(0), Reduction.MAX);
  }
}
