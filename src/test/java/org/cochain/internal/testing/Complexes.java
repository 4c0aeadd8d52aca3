package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;

/** Assertions on the complex of a mesh and on the maps between two. All are collective. */
public final class Complexes {
  private Complexes() {}

  /** C G = 0 and D C = 0, exactly. */
  public static void assertComplex(DistributedMesh mesh) {
    for (int degree = 1; degree < mesh.dimension(); degree++) {
      SparseMatrix product = MatrixProducts.of(mesh.incidence(degree + 1), mesh.incidence(degree));
      assertThat(product.countEntries()).isPositive();
      assertThat(product.mapAndDropZeros((row, column, value) -> value).countEntries()).isZero();
    }
  }

  /** The prolongations keep constants, and commute with G, C and D. */
  public static void assertCommutes(Lineage step) {
    SparseMatrix prolongation = Prolongation.of(step, 0);
    assertClose(
        prolongation.times(Vector.of(prolongation.domain(), i -> 1)),
        Vector.of(prolongation.range(), i -> 1));
    for (int degree = 1; degree <= step.fine().dimension(); degree++) {
      Vector u = Vector.random(prolongation.domain(), degree);
      SparseMatrix next = Prolongation.of(step, degree);
      assertClose(
          step.fine().incidence(degree).times(prolongation.times(u)),
          next.times(step.coarse().incidence(degree).times(u)));
      prolongation = next;
    }
  }

  /** A prolonged function has the energy that the coarse mesh gives it: the spaces are nested. */
  public static void assertNested(Lineage step) {
    for (Space space : Space.values()) {
      WeakForm form = WeakForm.of(space).withEssential(List.of());
      SparseMatrix coarse = form.assemble(step.coarse()).matrix();
      Vector u = Vector.random(coarse.range(), 1);
      Vector fine = Prolongation.of(step, space.degree(step.fine().dimension())).times(u);
      assertThat(fine.dot(form.assemble(step.fine()).matrix().times(fine)))
          .isCloseTo(u.dot(coarse.times(u)), withinPercentage(1e-7));
    }
  }

  public static void assertClose(Vector actual, Vector expected) {
    Vector difference = expected.copy();
    difference.add(-1, actual);
    assertThat(difference.norm()).isLessThanOrEqualTo(1e-12 * expected.norm());
  }

  /** The steps of a hierarchy that keeps all its meshes. */
  public static List<Lineage> lineages(Hierarchy levels) {
    return levels.steps().stream().map(Lineage.class::cast).toList();
  }
}
