package org.cochain.krylov;

/** Watches an iteration. It is called on every rank with the same arguments. */
@FunctionalInterface
public interface Monitor {
  /**
   * Called before the first iteration, with number 0, and after each.
   *
   * @param iteration the number of iterations done
   * @param relativeResidual the method's running value of |b - A x| / |b| in the 2-norm
   */
  void iterationDone(int iteration, double relativeResidual);
}
