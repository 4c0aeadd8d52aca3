package org.cochain.internal.precond;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.cochain.internal.linalg.Vector;

/** A user's operator as a preconditioner for a matrix. It is probed if it has to be definite. */
public final class ForeignOperator extends Overwriting {
  private final String name;
  private final BiConsumer<Vector, Vector> operator;
  private final SystemMatrix matrix;

  /** The operator takes a copy of r, which it may change, and a zeroed x. */
  public ForeignOperator(String name, BiConsumer<Vector, Vector> operator, SystemMatrix matrix) {
    super(matrix.layout());
    this.name = name;
    this.matrix = matrix;
    Vector copy = Vector.zeros(matrix.layout());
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
  public Optional<String> flaw() {
    return Probes.flaw("'" + name + "'", this, matrix);
  }

  @Override
  public Description describe() {
    return Description.of(name);
  }
}
