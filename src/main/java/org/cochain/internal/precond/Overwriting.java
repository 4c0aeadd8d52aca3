package org.cochain.internal.precond;

import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** The base of preconditioners that need their output vector as working space. */
public abstract class Overwriting implements Preconditioner {
  private final Layout layout;
  private @Nullable Vector term;

  protected Overwriting(Layout layout) {
    this.layout = layout;
  }

  @Override
  public final Layout range() {
    return layout;
  }

  @Override
  public abstract void apply(Vector r, Vector x);

  @Override
  public final void addTo(Vector r, Vector x) {
    if (term == null) {
      // Most are never a term of a sum, and so never pay for this vector.
      term = Vector.zeros(layout);
    }
    apply(r, term);
    x.add(1, term);
  }
}
