package org.cochain.internal.precond;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/** The steps x += B_j (b - A x), one after another from zero. */
final class Successive extends Overwriting {
  private final LinearOperator matrix;
  private final List<Preconditioner> steps;
  private final Vector residual;

  Successive(LinearOperator matrix, List<Preconditioner> steps) {
    super(matrix.range());
    this.matrix = matrix;
    this.steps = steps;
    residual = Vector.zeros(matrix.range());
  }

  @Override
  public void apply(Vector b, Vector x) {
    steps.get(0).apply(b, x);
    for (int j = 1; j < steps.size(); j++) {
      matrix.residual(b, x, residual);
      steps.get(j).addTo(residual, x);
    }
  }

  @Override
  public List<Preconditioner> parts() {
    return isOneStepRepeated() ? steps.subList(0, 1) : steps;
  }

  private boolean isOneStepRepeated() {
    return steps.stream().allMatch(step -> step == steps.get(0));
  }

  @Override
  public Optional<String> whyNotSpd() {
    return isOneStepRepeated()
        ? super.whyNotSpd()
        : Optional.of("successive corrections are not symmetric");
  }

  @Override
  public Description describe() {
    return new Description("in turn", steps.stream().map(Preconditioner::describe).toList());
  }
}
