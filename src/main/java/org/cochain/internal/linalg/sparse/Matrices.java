package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.Vector;

/** Makes distributed matrices from others. All is collective. */
public final class Matrices {
  private Matrices() {}

  public static SparseMatrix zero(Layout rows, Layout columns) {
    return new MatrixBuilder(rows, columns, 0).build();
  }

  public static SparseMatrix diagonal(Vector entries) {
    Layout layout = entries.layout();
    MatrixBuilder matrix = new MatrixBuilder(layout, layout, layout.localSize());
    for (int row = 0; row < layout.localSize(); row++) {
      matrix.add(layout.first() + row, layout.first() + row, entries.values()[row]);
    }
    return matrix.build();
  }

  /** Copies coarse values to each rank's chosen points. They lie on ranks that have enough each. */
  public static SparseMatrix injection(Layout fine, int[] points, int enoughPerRank) {
    Layout coarse = Layout.ofLocalSize(fine.communicator(), points.length);
    MatrixBuilder matrix = new MatrixBuilder(fine, coarse.gathered(enoughPerRank), points.length);
    for (int i = 0; i < points.length; i++) {
      matrix.add(fine.first() + points[i], coarse.first() + i, 1);
    }
    return matrix.build();
  }

  /** The sum of one or more matrices with the same layouts. */
  public static SparseMatrix sum(List<SparseMatrix> terms) {
    SparseMatrix first = terms.get(0);
    if (terms.size() == 1) {
      return first;
    }
    Numbering columns = new Numbering(first.domain());
    int[][] renumbered = new int[terms.size()][];
    Arrays.setAll(renumbered, term -> columns.localsOf(terms.get(term).columns()));
    RowAccumulator row = new RowAccumulator(columns.size());
    CsrBuilder sum =
        new CsrBuilder(
            first.local().rows(), terms.stream().mapToLong(term -> term.local().entries()).sum());
    for (int i = 0; i < first.local().rows(); i++) {
      for (int term = 0; term < renumbered.length; term++) {
        Csr entries = terms.get(term).local();
        for (int k = entries.start()[i]; k < entries.start()[i + 1]; k++) {
          row.add(renumbered[term][entries.column()[k]], entries.value()[k]);
        }
      }
      row.drainInto(sum);
    }
    return SparseMatrix.of(first.range(), columns, sum.build());
  }

  /** The matrix with each column times its factor, and without those whose factor is zero. */
  public static SparseMatrix scaledColumns(SparseMatrix matrix, double[] factors) {
    double[] extended = matrix.columns().extend(factors);
    return matrix.mapAndDropZeros((row, column, value) -> value * extended[column]);
  }

  /** The same matrix with its rows and columns divided otherwise among the ranks. */
  public static SparseMatrix moved(SparseMatrix matrix, Layout rows, Layout columns) {
    if (rows.isSame(matrix.range()) && columns.isSame(matrix.domain())) {
      return matrix;
    }
    long first = matrix.range().first();
    return rebuilt(matrix, rows, columns, row -> first + row, matrix.columns()::globalOf);
  }

  /** The matrix in which each rank's rows and columns have gone to the selected indices. */
  public static SparseMatrix renumbered(
      SparseMatrix matrix, IndexScatter rows, IndexScatter columns) {
    double[] column =
        matrix.columns().extend(LongStream.of(columns.indices()).asDoubleStream().toArray());
    return rebuilt(
        matrix,
        rows.layout(),
        columns.layout(),
        row -> rows.indices()[row],
        local -> (long) column[local]);
  }

  private static SparseMatrix rebuilt(
      SparseMatrix matrix,
      Layout rows,
      Layout columns,
      IntToLongFunction rowOf,
      IntToLongFunction columnOf) {
    Csr entries = matrix.local();
    MatrixBuilder rebuilt = new MatrixBuilder(rows, columns, entries.entries());
    for (int row = 0; row < entries.rows(); row++) {
      for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
        rebuilt.add(
            rowOf.applyAsLong(row), columnOf.applyAsLong(entries.column()[k]), entries.value()[k]);
      }
    }
    return rebuilt.build();
  }

  /** The matrix of some of each rank's rows. */
  public static SparseMatrix rows(SparseMatrix matrix, int[] chosen) {
    CsrBuilder rows =
        new CsrBuilder(chosen.length, IntStream.of(chosen).mapToLong(matrix.local()::length).sum());
    for (int row : chosen) {
      rows.copyRows(matrix.local(), row, row + 1);
    }
    return new SparseMatrix(
        Layout.ofLocalSize(matrix.range().communicator(), chosen.length),
        matrix.columns(),
        rows.build());
  }

  /** The matrix that has on each rank the rows of its own indices and of its ghosts in a halo. */
  public static SparseMatrix overlapping(SparseMatrix matrix, Halo wanted) {
    Numbering columns = Numbering.extending(matrix.columns());
    Csr rows = matrix.extendedRows(wanted, columns).joined();
    return SparseMatrix.of(
        Layout.ofLocalSize(matrix.range().communicator(), rows.rows()),
        columns,
        new Csr(rows.start(), rows.column().clone(), rows.value()));
  }

  /** Of the chosen {@link #rows} of a square matrix, the columns with the same numbers. */
  public static SparseMatrix principal(SparseMatrix rows, int[] chosen) {
    double[] index = new double[rows.columns().size()];
    Arrays.fill(index, -1);
    for (int i = 0; i < chosen.length; i++) {
      index[chosen[i]] = (double) (rows.range().first() + i);
    }
    rows.columns().update(index);
    Csr entries = rows.local();
    Numbering columns = new Numbering(rows.range());
    CsrBuilder kept = new CsrBuilder(chosen.length, entries.entries() / 2);
    for (int row = 0; row < chosen.length; row++) {
      for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
        if (index[entries.column()[k]] >= 0) {
          kept.add(columns.localOf((long) index[entries.column()[k]]), entries.value()[k]);
        }
      }
      kept.endRow();
    }
    return SparseMatrix.of(rows.range(), columns, kept.build());
  }

  /** The geometric mean of the positive entries on the diagonal, or 1 if there is none. */
  public static double typicalDiagonal(SparseMatrix matrix) {
    return Vector.wrap(matrix.range(), matrix.diagonal()).typical();
  }
}
