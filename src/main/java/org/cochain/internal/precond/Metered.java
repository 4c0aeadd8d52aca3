package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Vector;

/** A preconditioner whose time and traffic are booked under a name. */
final class Metered implements Preconditioner {
  private final Meter meter;
  private final String part;
  private final Preconditioner map;

  Metered(Meter meter, String part, Preconditioner map) {
    this.meter = meter;
    this.part = part;
    this.map = map;
  }

  @Override
  public Layout range() {
    return map.range();
  }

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

  @Override
  public List<Preconditioner> parts() {
    return List.of(map);
  }

  @Override
  public long mostRank() {
    return map.mostRank();
  }

  @Override
  public Description describe() {
    return map.describe();
  }
}
