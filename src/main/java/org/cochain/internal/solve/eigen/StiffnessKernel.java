package org.cochain.internal.solve.eigen;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.hodge.ModeSearch;

/**
 * The potentials whose derivatives a stiffness matrix K annihilates, found from A = K + c M.
 *
 * @param derivative D without the columns that reach an essential boundary
 * @param offset c, which is the eigenvalue of those derivatives
 * @param defect the size of K D against its terms, which shows how many digits A has
 */
record StiffnessKernel(SparseMatrix derivative, double offset, double defect) {
  /** Files may hold six digits. */
  private static final double MOST_DEFECT = 3e-6;

  private static final double DEFECT_MARGIN = 10;

  /** A column that was cut off at a boundary has far more of its terms' energy. */
  private static final double CUT_OFF = 1e-2;

  /** Collective. */
  static StiffnessKernel of(Pencil pencil) {
    SparseMatrix a = pencil.system().matrix();
    Communicator communicator = a.range().communicator();
    int degree = pencil.system().derivatives().size();
    SparseMatrix whole =
        degree > 0
            ? pencil.system().derivatives().get(degree - 1)
            : Matrices.zero(a.range(), Layout.even(communicator, 0));
    SparseMatrix free = pencil.fixed().freeColumnsOf(whole);
    if (!pencil.system().hasUserNumbering()) {
      return new StiffnessKernel(free, 0, 0);
    }
    double[] energy = MatrixProducts.galerkinDiagonal(a, free);
    double[] mass = MatrixProducts.galerkinDiagonal(pencil.mass(), free);
    double[] terms = free.columnSums((row, column, sign) -> Math.abs(a.diagonal()[row]));
    double guess =
        communicator.allReduce(
            IntStream.range(0, mass.length)
                .filter(i -> mass[i] > 0)
                .mapToDouble(i -> (energy[i] + MOST_DEFECT * terms[i]) / mass[i])
                .min()
                .orElse(Double.MAX_VALUE),
            Reduction.MIN);
    double[] isWhole = new double[mass.length];
    Arrays.setAll(
        isWhole, i -> mass[i] > 0 && energy[i] - guess * mass[i] <= CUT_OFF * terms[i] ? 1 : 0);
    return fitted(pencil, Matrices.scaledColumns(free, isWhole));
  }

  /**
   * The error in each row of a product with A: that of rounding, and of the digits that A lacks.
   */
  double[] noise(SparseMatrix a) {
    double[] noise = ModeSearch.rounding(a.diagonal());
    Arrays.setAll(noise, row -> noise[row] + DEFECT_MARGIN * defect * Math.abs(a.diagonal()[row]));
    return noise;
  }

  /** Takes c from a random derivative, and tests it there. */
  private static StiffnessKernel fitted(Pencil pencil, SparseMatrix derivative) {
    SparseMatrix a = pencil.system().matrix();
    Vector x = derivative.times(Vector.random(derivative.domain(), 1));
    Vector image = a.times(x);
    Vector mass = pencil.mass().times(x);
    Vector terms = Vector.zeros(x.layout());
    terms.setProduct(a.diagonal(), x);
    if (terms.largest() == 0) {
      return new StiffnessKernel(derivative, 0, 0);
    }
    double offset = x.dot(image) / x.dot(mass);
    double plainDefect = image.norm() / terms.norm();
    image.add(-offset, mass);
    double defect = image.norm() / terms.norm();
    if (defect > MOST_DEFECT) {
      throw new BadInputException(
          "%s is not a stiffness matrix plus a multiple of the mass matrix: on the derivatives of"
              + " potentials it differs from one by %.1e of its size; assemble it without its mass"
              + " term",
          pencil.system().checks().orElseThrow().names().matrix().name(), defect);
    }
    return new StiffnessKernel(derivative, plainDefect > 2 * defect ? offset : 0, defect);
  }
}
