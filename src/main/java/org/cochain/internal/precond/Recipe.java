package org.cochain.internal.precond;

/** Immutable, validated settings from which a preconditioner is built. */
@FunctionalInterface
public interface Recipe {
  /** Collective. */
  Preconditioner build(SystemMatrix a);
}
