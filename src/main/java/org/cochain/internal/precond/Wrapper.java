package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;

/** A preconditioner that is another in all that it does not override. */
interface Wrapper extends Preconditioner {
  Preconditioner map();

  @Override
  default Layout range() {
    return map().range();
  }

  @Override
  default void apply(Vector r, Vector x) {
    map().apply(r, x);
  }

  @Override
  default void addTo(Vector r, Vector x) {
    map().addTo(r, x);
  }

  @Override
  default List<Preconditioner> parts() {
    return List.of(map());
  }

  @Override
  default long rankBound() {
    return map().rankBound();
  }

  @Override
  default boolean isExact() {
    return map().isExact();
  }

  @Override
  default Description describe() {
    return map().describe();
  }
}
