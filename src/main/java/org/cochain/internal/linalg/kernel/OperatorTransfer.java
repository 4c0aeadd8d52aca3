package org.cochain.internal.linalg.kernel;

import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/** A transfer whose matrix is not stored. */
final class OperatorTransfer implements Transfer {
  private final LinearOperator p;
  private final LinearOperator transpose;
  private final Vector prolonged;
  private final Vector restricted;

  OperatorTransfer(LinearOperator p, LinearOperator transpose) {
    this.p = p;
    this.transpose = transpose;
    prolonged = Vector.zeros(p.range());
    restricted = Vector.zeros(transpose.range());
  }

  @Override
  public Layout fullSpace() {
    return p.range();
  }

  @Override
  public Layout subspace() {
    return transpose.range();
  }

  @Override
  public void prolongAdd(double scale, Vector x, Vector y) {
    p.apply(x, prolonged);
    y.add(scale, prolonged);
  }

  @Override
  public void restrictAdd(double scale, Vector x, Vector y) {
    transpose.apply(x, restricted);
    y.add(scale, restricted);
  }
}
