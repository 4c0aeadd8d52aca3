package org.cochain.internal.precond;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.cochain.internal.linalg.Vector;

/** A user's operator as a preconditioner for a matrix. It is probed if it has to be definite. */
public final class ForeignOperator extends Overwriting {
  private final String name;
  private final BiConsumer<Vector, Vector> operator;
  private final SystemOperator matrix;

  /** The operator takes a copy of r, which it may change, and a zeroed x. */
  public ForeignOperator(String name, BiConsumer<Vector, Vector> operator, SystemOperator matrix) {
    super(matrix.range());
    this.name = name;
    this.matrix = matrix;
    Vector copy = Vector.zeros(matrix.range());
    this.operator =
        (r, x) -> {
          copy.set(r);
          x.setZero();
          operator.accept(copy, x);
        };
  }

  @Override
  public void apply(Vector r, Vector x) {
    operator.accept(r, x);
  }

  @Override
  public Optional<String> whyNotSpd() {
    return Probes.whyNotSpd("'" + name + "'", this, matrix);
  }

  @Override
  public Description describe() {
    return Description.of(name);
  }
}
