package org.cochain.internal.solve;

import java.util.function.Supplier;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.internal.system.input.GivenRows;
import org.jspecify.annotations.Nullable;

/** A preconditioner as a host's own Krylov loop sees it: on plain arrays, in the host's units. */
public final class HostedPreconditioner {
  private final DiscreteSystem system;
  private final Supplier<Preconditioner> builder;
  private @Nullable Preconditioner map;

  HostedPreconditioner(DiscreteSystem system, Supplier<Preconditioner> builder) {
    this.system = system;
    this.builder = builder;
  }

  /** Collective. z = B r. The arrays may be the same. */
  public void apply(double[] r, double[] z) {
    Layout layout = system.layout();
    layout
        .communicator()
        .agree(
            () -> {
              GivenRows.requireEntries(layout, r);
              GivenRows.requireLength(layout, z);
            });
    if (map == null) {
      map = builder.get();
    }
    Vector result = Vector.wrap(layout, z);
    map.apply(system.scaled(Vector.wrap(layout, r == z ? r.clone() : r)), result);
    result.set(system.scaled(result));
  }
}
