package org.cochain.internal.precond;

import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.Vector;

/** A preconditioner whose time and traffic are booked under a name. */
record Metered(Meter meter, String part, Preconditioner map) implements Wrapper {
  @Override
  public void apply(Vector r, Vector x) {
    String outer = meter.enter(part);
    map.apply(r, x);
    meter.enter(outer);
  }

  @Override
  public void addTo(Vector r, Vector x) {
    String outer = meter.enter(part);
    map.addTo(r, x);
    meter.enter(outer);
  }
}
