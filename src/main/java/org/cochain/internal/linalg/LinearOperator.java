package org.cochain.internal.linalg;

import java.util.function.BiConsumer;
import org.cochain.internal.index.Layout;

/**
 * A fixed linear map between distributed vectors. It may hold scratch space: one call at a time.
 */
public interface LinearOperator {
  /** The map that sets its second argument from its first, both in one layout. */
  static LinearOperator of(Layout layout, BiConsumer<Vector, Vector> map) {
    return new LinearOperator() {
      @Override
      public Layout range() {
        return layout;
      }

      @Override
      public void apply(Vector x, Vector y) {
        map.accept(x, y);
      }
    };
  }

  /** The layout of the results. */
  Layout range();

  /** The layout of the arguments; that of the results unless overridden. */
  default Layout domain() {
    return range();
  }

  /** Collective. Sets y = A x, where x and y are different vectors. */
  void apply(Vector x, Vector y);

  /** Collective. Sets r = b - A x, where r is neither b nor x. */
  default void residual(Vector b, Vector x, Vector r) {
    apply(x, r);
    r.combine(-1, 1, b);
  }

  /** Collective. Returns A x in a new vector. */
  default Vector times(Vector x) {
    Vector y = Vector.zeros(range());
    apply(x, y);
    return y;
  }
}
