package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;

/** P B P'. */
final class SubspaceCorrection implements Preconditioner {
  private final Transfer transfer;
  private final Preconditioner inner;
  private final Vector residual;
  private final Vector correction;

  SubspaceCorrection(Transfer transfer, Preconditioner inner) {
    transfer.subspace().requireSame(inner.range());
    this.transfer = transfer;
    this.inner = inner;
    residual = Vector.zeros(inner.range());
    correction = Vector.zeros(inner.range());
  }

  @Override
  public Layout range() {
    return transfer.fullSpace();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    residual.setZero();
    transfer.restrictAdd(1, r, residual);
    inner.apply(residual, correction);
    transfer.prolongAdd(1, correction, x);
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(inner);
  }

  @Override
  public long rankBound() {
    return inner.rankBound();
  }

  @Override
  public Description describe() {
    return inner.describe();
  }
}
