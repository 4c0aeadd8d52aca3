package example;

import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.OpenMapRealMatrix;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.cochain.LinearSystem;
import org.cochain.Matrix;
import org.cochain.Ranks;
import org.cochain.Solver;

/** Preconditions the conjugate gradients of Commons Math. */
public final class WithCommonsMath {
  private WithCommonsMath() {}

  /**
   * Commons Math cannot list a sparse matrix's entries, so this looks at all: keep it to small
   * ones.
   */
  public static Matrix toCochain(Ranks single, RealMatrix matrix) {
    int[] start = new int[matrix.getRowDimension() + 1];
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int row = 0; row < matrix.getRowDimension(); row++) {
      start[row + 1] = start[row];
      for (int column = 0; column < matrix.getColumnDimension(); column++) {
        if (matrix.getEntry(row, column) != 0) {
          columns.add(column);
          values.add(matrix.getEntry(row, column));
          start[row + 1]++;
        }
      }
    }
    return Matrix.ofRows(
        single,
        matrix.getColumnDimension(),
        start,
        columns.build().toArray(),
        values.build().toArray());
  }

  public static RealLinearOperator preconditioner(LinearSystem system) {
    Solver solver = Solver.of(system);
    return new RealLinearOperator() {
      @Override
      public int getRowDimension() {
        return system.localUnknowns();
      }

      @Override
      public int getColumnDimension() {
        return system.localUnknowns();
      }

      @Override
      public RealVector operate(RealVector r) {
        double[] z = r.toArray();
        solver.apply(z, z);
        return new ArrayRealVector(z, false);
      }
    };
  }

  public static void main(String[] arguments) {
    int side = 40;
    OpenMapRealMatrix a = new OpenMapRealMatrix(side * side, side * side);
    Poisson.forEachEntry(side, a::setEntry);
    RealVector b = new ArrayRealVector(side * side, 1.0);

    ConjugateGradient cg = new ConjugateGradient(100, 1e-8, true);
    RealVector x =
        cg.solve(a, preconditioner(LinearSystem.ofNodes(toCochain(Ranks.single(), a))), b);

    System.out.printf(
        Locale.ROOT,
        "%d iterations, relative residual %.1e%n",
        cg.getIterationManager().getIterations(),
        b.subtract(a.operate(x)).getNorm() / b.getNorm());
  }
}
