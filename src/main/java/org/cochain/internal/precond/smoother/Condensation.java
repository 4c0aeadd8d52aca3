package org.cochain.internal.precond.smoother;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.BlockSum;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.StoredMatrix;

/**
 * The elimination of the unknowns inside the cells: A^-1 = A_II^-1 + E S^-1 E', where S is the
 * Schur complement on the others, and E extends those into the cells with the least energy. S and E
 * keep A's numbering. Fixed and null rows are eliminated too.
 *
 * @param interior A_II^-1
 */
record Condensation(Preconditioner interior, SparseMatrix extension, StoredMatrix schur) {
  /**
   * Collective. Takes a positive definite matrix, and a row for each cell with its inner unknowns,
   * which its rank owns.
   */
  static Condensation of(StoredMatrix a, SparseMatrix interiors) {
    return new Elimination(a, interiors).run();
  }

  private static final class Elimination {
    private final StoredMatrix matrix;
    private final SparseMatrix a;
    private final PrincipalBlocks cells;

    /** For each of A's local columns, 1 if it remains in S. */
    private final double[] remains;

    /** A column's place in the border of the cell at hand. */
    private final int[] place;

    /** For each eliminated row, its cell's border and its row of E there. */
    private final int[][] columns;

    private final double[][] weights;

    Elimination(StoredMatrix matrix, SparseMatrix interiors) {
      this.matrix = matrix;
      a = matrix.sparse();
      RowStatus status = matrix.status();
      cells =
          new PrincipalBlocks(
              matrix, interiors.mapAndDropZeros((cell, row, one) -> status.isFree(row) ? one : 0));
      double[] marks = interiors.columnSums((cell, row, one) -> one);
      Arrays.setAll(marks, row -> !status.isFree(row) || marks[row] > 0 ? 0 : 1);
      remains = a.columns().extend(marks);
      place = new int[remains.length];
      columns = new int[marks.length][];
      weights = new double[marks.length][];
    }

    Condensation run() {
      int[][] borders =
          IntStream.range(0, cells.count()).mapToObj(this::border).toArray(int[][]::new);
      BlockSum coupling = BlockSum.ofLists(a.columns(), borders);
      for (int cell = 0; cell < borders.length; cell++) {
        coupling.add(cell, eliminate(cell, borders[cell]), true);
      }
      SparseMatrix outer =
          a.mapAndDropZeros((row, column, value) -> remains[row] * remains[column] * value);
      double[] lone = Preconditioners.invert(a.diagonal());
      Arrays.setAll(lone, row -> matrix.status().isFree(row) ? 0 : lone[row]);
      return new Condensation(
          Preconditioners.sum(
              List.of(
                  new AdditiveSchwarz(cells, "cell interiors"),
                  Preconditioners.diagonal(a.range(), lone, "Jacobi"))),
          new SparseMatrix(
              a.range(), a.columns(), CsrBuilder.ofRows(lone.length, this::writeExtension)),
          matrix.replacedBy(Matrices.sum(List.of(outer, coupling.build()))));
    }

    private int[] border(int cell) {
      IntArrayList border = new IntArrayList();
      Csr rows = a.local();
      for (int i = 0; i < cells.size(cell); i++) {
        int row = cells.member(cell, i);
        for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
          int column = rows.column()[k];
          boolean isListed =
              place[column] < border.size() && border.getInt(place[column]) == column;
          if (remains[column] > 0 && !isListed) {
            place[column] = border.size();
            border.add(column);
          }
        }
      }
      return border.toIntArray();
    }

    /** Notes the cell's rows of E = -A_II^-1 A_IB, and returns the lower triangle of A_BI E. */
    private double[][] eliminate(int cell, int[] border) {
      double[][] toInside = couplings(cell, border);
      double[][] extension = new double[cells.size(cell)][border.length];
      for (int j = 0; j < border.length; j++) {
        double[] response = toInside[j].clone();
        cells.solve(cell, response);
        for (int i = 0; i < response.length; i++) {
          extension[i][j] = -response[i];
        }
      }
      for (int i = 0; i < extension.length; i++) {
        columns[cells.member(cell, i)] = border;
        weights[cells.member(cell, i)] = extension[i];
      }
      return Stream.of(toInside)
          .map(row -> DenseRows.combination(row, extension))
          .toArray(double[][]::new);
    }

    /** A_BI. */
    private double[][] couplings(int cell, int[] border) {
      for (int j = 0; j < border.length; j++) {
        place[border[j]] = j;
      }
      double[][] block = new double[border.length][cells.size(cell)];
      Csr rows = a.local();
      for (int i = 0; i < cells.size(cell); i++) {
        int row = cells.member(cell, i);
        for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
          if (remains[rows.column()[k]] > 0) {
            block[place[rows.column()[k]]][i] = rows.value()[k];
          }
        }
      }
      return block;
    }

    private void writeExtension(int row, CsrBuilder out) {
      if (remains[row] > 0) {
        out.add(row, 1);
      }
      for (int j = 0; columns[row] != null && j < columns[row].length; j++) {
        out.add(columns[row][j], weights[row][j]);
      }
    }
  }
}
