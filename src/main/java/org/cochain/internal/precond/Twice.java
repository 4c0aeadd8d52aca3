package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/** Two steps of the iteration x += B (b - A x). */
final class Twice extends Overwriting {
  private final Preconditioner step;
  private final LinearOperator matrix;
  private final Vector residual;

  Twice(Preconditioner step, LinearOperator matrix) {
    super(step.range());
    this.step = step;
    this.matrix = matrix;
    residual = Vector.zeros(step.range());
  }

  @Override
  public void apply(Vector b, Vector x) {
    step.apply(b, x);
    matrix.residual(b, x, residual);
    step.addTo(residual, x);
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(step);
  }

  @Override
  public Description describe() {
    return step.describe().as("twice");
  }
}
