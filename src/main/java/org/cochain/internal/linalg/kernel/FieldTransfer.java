package org.cochain.internal.linalg.kernel;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The matrices T W, one for each axis, applied together: T is the diagonal of some vectors' parts
 * along that axis. The products are never stored, and W is read once for all axes.
 */
public final class FieldTransfer {
  private final Layout full;
  private final Halo nodes;
  private final Csr mean;
  private final EdgeVectors vectors;

  /** A nodal field with its ghosts. */
  private final double[][] field;

  public FieldTransfer(EdgeVectors vectors, SparseMatrix mean) {
    this.vectors = vectors;
    this.mean = mean.local();
    full = mean.range();
    nodes = mean.columns();
    field = new double[3][nodes.size()];
  }

  public Layout fullSpace() {
    return full;
  }

  /**
   * Collective. y += scale times the sum of T W u over the components u, of which there are two or
   * three.
   */
  public void prolongAdd(double scale, List<Vector> components, Vector y) {
    for (int axis = 0; axis < components.size(); axis++) {
      double[] own = components.get(axis).values();
      System.arraycopy(own, 0, field[axis], 0, own.length);
      nodes.update(field[axis]);
    }
    for (int from = 0; from < mean.rows(); from = Strips.end(from, mean.rows())) {
      gather(from, Strips.end(from, mean.rows()), scale, y.values());
    }
  }

  /** Collective. Sets each component to W'T r. */
  public void restrict(Vector r, List<Vector> components) {
    for (double[] component : field) {
      Arrays.fill(component, 0);
    }
    for (int from = 0; from < mean.rows(); from = Strips.end(from, mean.rows())) {
      scatter(from, Strips.end(from, mean.rows()), r.values());
    }
    for (int axis = 0; axis < components.size(); axis++) {
      double[] own = components.get(axis).values();
      nodes.accumulate(field[axis]);
      System.arraycopy(field[axis], 0, own, 0, own.length);
    }
  }

  private void gather(int from, int to, double scale, double[] y) {
    double[] u = field[0];
    double[] v = field[1];
    double[] w = field[2];
    for (int row = from; row < to; row++) {
      double alongX = vectors.x()[row];
      double alongY = vectors.y()[row];
      double alongZ = vectors.z()[row];
      double sum = 0;
      for (int k = mean.start()[row], end = mean.start()[row + 1]; k < end; k++) {
        int node = mean.column()[k];
        sum += mean.value()[k] * (alongX * u[node] + alongY * v[node] + alongZ * w[node]);
      }
      y[row] += scale * sum;
    }
  }

  private void scatter(int from, int to, double[] r) {
    double[] u = field[0];
    double[] v = field[1];
    double[] w = field[2];
    for (int row = from; row < to; row++) {
      double alongX = vectors.x()[row] * r[row];
      double alongY = vectors.y()[row] * r[row];
      double alongZ = vectors.z()[row] * r[row];
      for (int k = mean.start()[row], end = mean.start()[row + 1]; k < end; k++) {
        int node = mean.column()[k];
        double weight = mean.value()[k];
        double newU = u[node] + weight * alongX;
        double newV = v[node] + weight * alongY;
        w[node] += weight * alongZ;
        v[node] = newV;
        u[node] = newU;
      }
    }
  }
}
