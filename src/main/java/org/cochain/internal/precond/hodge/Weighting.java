package org.cochain.internal.precond.hodge;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioners;

/** The choice of U in the penalty B'U B, as an R with U = R R'. All is collective. */
@FunctionalInterface
public interface Weighting {
  /**
   * Returns the product with R from the right.
   *
   * @param coupling B'
   * @param ofMass gives what B' would be if it were M D in all columns
   */
  UnaryOperator<SparseMatrix> root(
      SparseMatrix a, SparseMatrix coupling, Supplier<SparseMatrix> ofMass);

  /** A diagonal U, with each entry worked out from its row's B diag(A)^-1 B'. */
  static Weighting diagonal(DoubleUnaryOperator weight) {
    return (a, coupling, ofMass) -> {
      double[] roots =
          DoubleStream.of(sizes(a, coupling))
              .map(size -> size > 0 ? Math.sqrt(weight.applyAsDouble(size)) : 0)
              .toArray();
      return matrix -> Matrices.scaledColumns(matrix, roots);
    };
  }

  /**
   * Makes the penalty alpha M D U D'M, where U is a sparse stand-in for the inverse mass matrix of
   * the potentials. Alpha, and the beta that B has beyond D'M, are read off the matrices around
   * each potential.
   *
   * @param root that of U for unit coefficients
   * @param stiffness the diagonal of the matrix of (du, dv)
   */
  static Weighting local(SparseMatrix root, Vector stiffness) {
    return (a, coupling, ofMass) -> {
      SparseMatrix plain = ofMass.get();
      double[] unit = stiffness.movedTo(a.range()).values();
      double[] actual =
          plain.columnSums((row, column, value) -> Math.abs(value) * a.diagonal()[row]);
      double[] forUnit = plain.columnSums((row, column, value) -> Math.abs(value) * unit[row]);
      double[] wanted = sizes(a, plain);
      double[] given = sizes(a, coupling);
      SparseMatrix scaled =
          Matrices.moved(root, coupling.domain(), root.domain())
              .mapAndDropZeros(
                  (row, column, value) ->
                      given[row] > 0
                          ? value * Math.sqrt(actual[row] / forUnit[row] * wanted[row] / given[row])
                          : 0);
      return matrix -> MatrixProducts.of(matrix, scaled);
    };
  }

  private static double[] sizes(SparseMatrix a, SparseMatrix coupling) {
    double[] inverse = Preconditioners.invert(a.diagonal());
    return coupling.columnSums((row, column, value) -> value * inverse[row] * value);
  }
}
