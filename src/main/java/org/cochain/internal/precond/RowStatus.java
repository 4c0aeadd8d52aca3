package org.cochain.internal.precond;

import java.util.BitSet;
import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * What each of a rank's rows is. A fixed row belongs to an essential condition, and no correction
 * may move its unknown. A null row has no energy, as that of a gradient where beta is zero. The
 * others are free.
 *
 * <p>The status is read off a matrix once, where it enters the solver. From there the operators
 * hand it down, since on a coarse level fixed and null rows are both just empty.
 */
public record RowStatus(BitSet fixedRows, BitSet nullRows, int rows) {
  public static RowStatus allFree(int rows) {
    return new RowStatus(new BitSet(), new BitSet(), rows);
  }

  /** A row that holds only its diagonal is fixed, and one that holds nothing is null. */
  public static RowStatus detect(SparseMatrix a) {
    boolean[] isUncoupled = a.uncoupledRows();
    RowStatus status = allFree(isUncoupled.length);
    for (int row : Indices.where(isUncoupled.length, row -> isUncoupled[row])) {
      (a.diagonal()[row] == 0 ? status.nullRows : status.fixedRows).set(row);
    }
    return status;
  }

  /** For a semidefinite matrix without essential conditions, whose diagonal tells all. */
  static RowStatus ofDiagonal(double[] diagonal) {
    RowStatus status = allFree(diagonal.length);
    for (int row : Indices.where(diagonal.length, row -> diagonal[row] == 0)) {
      status.nullRows.set(row);
    }
    return status;
  }

  /** The same with more rows fixed. */
  RowStatus fixing(FixedUnknowns more) {
    BitSet fixed = (BitSet) fixedRows.clone();
    for (int row : Indices.where(rows, row -> more.marks()[row] > 0)) {
      fixed.set(row);
    }
    BitSet stillNull = (BitSet) nullRows.clone();
    stillNull.andNot(fixed);
    return new RowStatus(fixed, stillNull, rows);
  }

  public boolean isFixed(int row) {
    return fixedRows.get(row);
  }

  public boolean isFree(int row) {
    return !fixedRows.get(row) && !nullRows.get(row);
  }

  /** Collective. Whether every row on every rank is free. */
  public boolean areAllFree(Communicator communicator) {
    return !communicator.any(!fixedRows.isEmpty() || !nullRows.isEmpty());
  }

  public FixedUnknowns fixed() {
    return marked(List.of(fixedRows));
  }

  /** The fixed and the null rows. */
  public FixedUnknowns notFree() {
    return marked(List.of(fixedRows, nullRows));
  }

  private FixedUnknowns marked(List<BitSet> sets) {
    double[] marks = new double[rows];
    sets.forEach(set -> set.stream().forEach(row -> marks[row] = 1));
    return new FixedUnknowns(marks);
  }

  /** Collective. P with only its free rows, so that its columns move no other unknowns. */
  public SparseMatrix freeRowsOf(SparseMatrix p) {
    return areAllFree(p.range().communicator())
        ? p
        : p.mapAndDropZeros((row, column, value) -> isFree(row) ? value : 0);
  }
}
