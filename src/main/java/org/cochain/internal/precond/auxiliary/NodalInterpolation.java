package org.cochain.internal.precond.auxiliary;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.SystemMatrix;

/**
 * The interpolation of nodal vector fields into lowest-order edge or face elements: component c of
 * a field is mapped by Pi_c = T_c W.
 *
 * @param mean W, which averages the vertex values of each edge or face
 * @param constantFields the diagonals T_c: the unknowns of the unit field along each axis, which
 *     are an edge's vector, or a face's area times its normal
 */
public record NodalInterpolation(SparseMatrix mean, List<Vector> constantFields) {
  public int components() {
    return constantFields.size();
  }

  /** What the solver tree calls a component. */
  public static String role(int axis) {
    return "nodal fields along " + "xyz".charAt(axis);
  }

  /** Pi_c. Entries that vanish, as many do on a grid along the axes, are not stored. */
  public SparseMatrix component(int axis) {
    double[] t = constantFields.get(axis).values();
    return mean.mapAndDropZeros((row, column, weight) -> t[row] * weight);
  }

  /** Collective. Pi, whose columns interleave the components of each vertex. */
  public SparseMatrix matrix() {
    int components = components();
    Halo vertices = mean.columns();
    long[] ghosts = new long[(vertices.size() - vertices.layout().localSize()) * components];
    Arrays.setAll(
        ghosts,
        i ->
            vertices.globalOf(vertices.layout().localSize() + i / components) * components
                + i % components);
    double[][] t = constantFields.stream().map(Vector::values).toArray(double[][]::new);
    Csr w = mean.local();
    CsrBuilder pi = new CsrBuilder(w.rows(), (long) w.entries() * components);
    for (int row = 0; row < w.rows(); row++) {
      for (int k = w.start()[row]; k < w.start()[row + 1]; k++) {
        for (int c = 0; c < components; c++) {
          pi.add(w.column()[k] * components + c, w.value()[k] * t[c][row]);
        }
      }
      pi.endRow();
    }
    return new SparseMatrix(
        mean.range(), new Halo(vertices.layout().times(components), ghosts), pi.build());
  }

  /** Collective. The sum over the components of Pi_c' A Pi_c. */
  SystemMatrix trace(SystemMatrix a) {
    return a.sumOfGalerkin(constantFields, mean);
  }
}
