package org.cochain.internal.linalg.tensor;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/**
 * Applies a {@link KroneckerMatrix} whose factors are full: along x and y in the slabs, and along z
 * in their {@link Columns}.
 */
final class DenseOperator implements LinearOperator {
  private record Step(KroneckerMatrix.Term term, Columns halfway, Columns target) {}

  private final KroneckerMatrix matrix;
  private final List<Step> steps = new ArrayList<>();
  private final double[] work;

  DenseOperator(KroneckerMatrix matrix) {
    this.matrix = matrix;
    for (KroneckerMatrix.Term term : matrix.terms()) {
      Kronecker product = term.product();
      Slabs halfway =
          matrix.rows().cache().of(product.x().rows(), product.y().rows(), product.z().columns());
      steps.add(
          new Step(term, halfway.columns(), matrix.rows().components().get(term.row()).columns()));
    }
    work = matrix.scratch(Kronecker::workLength);
  }

  @Override
  public Layout range() {
    return matrix.rows().layout();
  }

  @Override
  public Layout domain() {
    return matrix.columns().layout();
  }

  @Override
  public void apply(Vector x, Vector y) {
    y.setZero();
    for (int s = 0; s < steps.size(); s++) {
      Step step = steps.get(s);
      KroneckerMatrix.Term term = step.term;
      Slabs source = matrix.columns().components().get(term.column());
      double[] slab = step.halfway.emptySlab();
      for (int k = source.first(); k < source.end(); k++) {
        term.product()
            .addInPlane(
                x.values(),
                matrix.columns().start(term.column(), k),
                work,
                slab,
                (k - source.first()) * term.product().planeRows());
      }
      step.halfway.addAlongZ(
          term.weight(),
          term.product().z(),
          step.target,
          y.values(),
          matrix.rows().blocks().start(term.row()));
    }
  }
}
