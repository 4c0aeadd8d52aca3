package org.cochain.internal.linalg.tensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/**
 * Applies a {@link KroneckerMatrix} plane by plane, so that the steps along the three axes stay in
 * the cache.
 */
public final class BandedOperator implements LinearOperator {
  private final KroneckerMatrix matrix;
  private final List<Window> windows = new ArrayList<>();
  private final double[] plane;
  private final double[] work;

  BandedOperator(KroneckerMatrix matrix) {
    this.matrix = matrix;
    for (int column = 0; column < matrix.columns().components().size(); column++) {
      windows.add(newWindow(matrix, column));
    }
    plane = matrix.scratch(Kronecker::planeColumns);
    work = matrix.scratch(Kronecker::workLength);
  }

  private static Window newWindow(KroneckerMatrix matrix, int column) {
    int from = Integer.MAX_VALUE;
    int to = 0;
    for (KroneckerMatrix.Term term : matrix.terms()) {
      Slabs rows = matrix.rows().components().get(term.row());
      Band z = term.product().z();
      for (int k = rows.first(); k < rows.end() && term.column() == column; k++) {
        from = z.end(k) > z.first(k) ? Math.min(from, z.first(k)) : from;
        to = Math.max(to, z.end(k));
      }
    }
    return new Window(matrix.columns().components().get(column), from, to);
  }

  @Override
  public Layout range() {
    return matrix.rows().layout();
  }

  @Override
  public Layout domain() {
    return matrix.columns().layout();
  }

  @Override
  public void apply(Vector x, Vector y) {
    for (int column = 0; column < windows.size(); column++) {
      load(column, x);
    }
    y.setZero();
    for (int row = 0; row < matrix.rows().components().size(); row++) {
      Slabs slabs = matrix.rows().components().get(row);
      for (int k = slabs.first(); k < slabs.end(); k++) {
        addPlane(1, row, k, y.values(), matrix.rows().start(row, k));
      }
    }
  }

  /** Collective. Takes one component of the argument of {@link #addPlane}. */
  public void load(int component, Vector x) {
    windows.get(component).load(x.values(), matrix.columns().blocks().start(component));
  }

  /** Adds a multiple of one of this rank's planes of the product to a place in y. */
  public void addPlane(double scale, int component, int k, double[] y, int at) {
    for (int t = 0; t < matrix.terms().size(); t++) {
      KroneckerMatrix.Term term = matrix.terms().get(t);
      if (term.row() == component) {
        Kronecker product = term.product();
        Window window = windows.get(term.column());
        Arrays.fill(plane, 0);
        product
            .z()
            .addBlocks(
                k,
                scale * term.weight(),
                window.values(),
                window.start(0),
                product.planeColumns(),
                plane,
                0);
        product.addInPlane(plane, 0, work, y, at);
      }
    }
  }
}
