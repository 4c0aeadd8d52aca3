package example;

import java.util.Arrays;
import java.util.Locale;
import org.cochain.LinearSystem;
import org.cochain.Matrix;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Solves a system that EJML holds. */
public final class WithEjml {
  private WithEjml() {}

  /** EJML stores columns, and those of the transpose are the rows. */
  public static Matrix toCochain(Ranks single, DMatrixSparseCSC matrix) {
    DMatrixSparseCSC rows = CommonOps_DSCC.transpose(matrix, null, null);
    int[] start = Arrays.copyOf(rows.col_idx, matrix.numRows + 1);
    return Matrix.ofRows(single, matrix.numCols, start, rows.nz_rows, rows.nz_values);
  }

  public static void main(String[] arguments) {
    int side = 200;
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(side * side, side * side, 5 * side * side);
    Poisson.forEachEntry(side, entries::addItem);
    DMatrixSparseCSC a = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
    DMatrixRMaj b = new DMatrixRMaj(a.numRows, 1);
    b.fill(1);

    Solver solver = Solver.of(LinearSystem.ofNodes(toCochain(Ranks.single(), a)));
    Solution x = solver.solve(b.data);

    DMatrixRMaj residual =
        CommonOps_DSCC.mult(a, DMatrixRMaj.wrap(a.numRows, 1, x.localValues()), null);
    CommonOps_DDRM.subtractEquals(residual, b);
    System.out.printf(
        Locale.ROOT,
        "%d iterations, relative residual %.1e%n",
        x.iterations(),
        NormOps_DDRM.normF(residual) / NormOps_DDRM.normF(b));
  }
}
