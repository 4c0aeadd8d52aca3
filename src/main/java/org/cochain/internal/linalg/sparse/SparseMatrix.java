package org.cochain.internal.linalg.sparse;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.index.Owners;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.kernel.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparse matrix distributed by rows. Its local columns are the local numbers of a
 * {@link Halo}. This form serves set-up and checks; iterations use {@link SymmetricMatrix} and
 * {@link Transfer}, which are faster to apply.
 */
public final class SparseMatrix implements LinearOperator {
  private final Layout rows;
  private final Halo columns;
  private final Csr local;
  private double @Nullable [] diagonal;
  private int @Nullable [] boundaryRows;
  private boolean @Nullable [] uncoupledRows;

  /** A matrix on a halo that exists already, which may have more ghosts than the rows use. */
  public SparseMatrix(Layout rows, Halo columns, Csr local) {
    this.rows = rows;
    this.columns = columns;
    this.local = local;
  }

  /** Collective. Takes over {@code local}, whose columns it renumbers to suit a new halo. */
  public static SparseMatrix of(Layout rows, Numbering columns, Csr local) {
    int[] column = local.column();
    int owned = columns.layout().localSize();
    int[] ghostEntries = columns.size() == owned ? new int[0] : local.positionsFromColumn(owned);
    int[] renumbered = new int[columns.size()];
    LongArrayList used = new LongArrayList();
    for (int k : ghostEntries) {
      if (renumbered[column[k]]++ == 0) {
        used.add(columns.globalOf(column[k]));
      }
    }
    long[] ghosts = used.toLongArray();
    Arrays.sort(ghosts);
    for (int i = 0; i < ghosts.length; i++) {
      renumbered[columns.localOf(ghosts[i])] = owned + i;
    }
    for (int k : ghostEntries) {
      column[k] = renumbered[column[k]];
    }
    SparseMatrix matrix = new SparseMatrix(rows, new Halo(columns.layout(), ghosts), local);
    matrix.boundaryRows = local.rowsAt(ghostEntries);
    return matrix;
  }

  /** Collective. Sums the ranks' terms, which have a row for each local number of {@code rows}. */
  public static SparseMatrix sum(Numbering rows, Numbering columns, Csr... terms) {
    Layout layout = rows.layout();
    Owners owners = rows.ghostOwners();
    Outbox outbox = new Outbox();
    for (int row = layout.localSize(); row < rows.size(); row++) {
      long global = rows.globalOf(row);
      for (Csr term : terms) {
        term.writeRow(row, columns::globalOf, outbox.to(owners.of(global)).put(global));
      }
    }
    Triplets arrived = new Triplets(0);
    layout
        .communicator()
        .exchange(outbox)
        .forEachRecord(
            in -> {
              int row = (int) (in.nextLong() - layout.first());
              for (int left = in.nextInt(); left > 0; left--) {
                arrived.add(row, columns.localOf(in.nextLong()), in.nextDouble());
              }
            });
    Csr[] all = Arrays.copyOf(terms, terms.length + 1);
    all[terms.length] = arrived.toCsr(layout.localSize(), columns.size());
    return of(layout, columns, Csr.sum(layout.localSize(), columns.size(), all));
  }

  @Override
  public Layout range() {
    return rows;
  }

  @Override
  public Layout domain() {
    return columns.layout();
  }

  public Halo columns() {
    return columns;
  }

  /** This rank's rows, which the caller must not change. */
  public Csr local() {
    return local;
  }

  /** Collective. The number of stored entries on all ranks. */
  public long countEntries() {
    return rows.communicator().sum(local.entries());
  }

  /** This rank's part of the diagonal of a square matrix, which the caller must not change. */
  public double[] diagonal() {
    if (diagonal == null) {
      diagonal = local.diagonal();
    }
    return diagonal;
  }

  /** The local rows with an entry in a ghost column, ascending. The caller must not change them. */
  public int[] boundaryRows() {
    if (boundaryRows == null) {
      int owned = domain().localSize();
      boundaryRows = columns.size() == owned ? new int[0] : local.rowsWithColumnsFrom(owned);
    }
    return boundaryRows;
  }

  /**
   * For each local row of a square matrix, whether it is zero off the diagonal. The caller must not
   * change them.
   */
  public boolean[] uncoupledRows() {
    if (uncoupledRows == null) {
      uncoupledRows = new boolean[local.rows()];
      for (int row : Indices.where(local.rows(), local::isUncoupled)) {
        uncoupledRows[row] = true;
      }
    }
    return uncoupledRows;
  }

  @Override
  public void apply(Vector x, Vector y) {
    double[] extended = columns.extend(x.values());
    Arrays.setAll(y.values(), row -> local.dot(row, extended));
  }

  /** Nearly exact, so that a solve can get as close as the rounding of x itself allows. */
  @Override
  public void residual(Vector b, Vector x, Vector r) {
    double[] extended = columns.extend(x.values());
    Arrays.setAll(r.values(), row -> local.compensatedResidual(row, b.values()[row], extended));
  }

  /** Collective. Returns (A - A') x for a square matrix, in one pass over it. */
  public Vector skewPartTimes(Vector x) {
    double[] extended = columns.extend(x.values());
    double[] terms = new double[extended.length];
    for (int row = 0; row < local.rows(); row++) {
      local.addSkewRow(row, extended, terms);
    }
    return Vector.sum(columns, terms);
  }

  /** A function of an entry's local row, local column and value. */
  public interface EntryFunction {
    double apply(int row, int column, double value);
  }

  /** The matrix with the same pattern and new values. */
  public SparseMatrix map(EntryFunction function) {
    double[] mapped = new double[local.entries()];
    for (int row = 0; row < local.rows(); row++) {
      for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
        mapped[k] = function.apply(row, local.column()[k], local.value()[k]);
      }
    }
    return withValues(mapped);
  }

  /** Collective. For each of this rank's columns, the sum of a function over its entries. */
  public double[] columnSums(EntryFunction function) {
    double[] sums = new double[columns.size()];
    for (int row = 0; row < local.rows(); row++) {
      for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
        sums[local.column()[k]] += function.apply(row, local.column()[k], local.value()[k]);
      }
    }
    return columns.sum(sums);
  }

  public SparseMatrix scaled(double factor) {
    return factor == 1 ? this : map((row, column, value) -> factor * value);
  }

  /** The matrix with the same pattern and these values, one for each stored entry. */
  public SparseMatrix withValues(double[] values) {
    SparseMatrix matrix =
        new SparseMatrix(rows, columns, new Csr(local.start(), local.column(), values));
    matrix.boundaryRows = boundaryRows;
    return matrix;
  }

  /** As {@link #map}, and entries that become zero are no longer stored. */
  public SparseMatrix mapAndDropZeros(EntryFunction function) {
    return thinned(
        (row, kept) -> {
          for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
            double value = function.apply(row, local.column()[k], local.value()[k]);
            if (value != 0) {
              kept.add(local.column()[k], value);
            }
          }
        });
  }

  /** A matrix with new rows, each of which has no ghost column that it lacks here. */
  public SparseMatrix thinned(CsrBuilder.RowWriter writer) {
    Csr kept = CsrBuilder.ofRows(local.rows(), writer);
    int[] candidates = boundaryRows();
    int[] found =
        Indices.where(
            candidates.length, i -> kept.hasColumnFrom(candidates[i], domain().localSize()));
    Arrays.setAll(found, i -> candidates[found[i]]);
    SparseMatrix matrix = new SparseMatrix(rows, columns, kept);
    matrix.boundaryRows = found;
    return matrix;
  }

  /** Collective. */
  public SparseMatrix transpose() {
    return sum(Numbering.extending(columns), new Numbering(rows), local.transpose(columns.size()));
  }

  /**
   * Collective. A row of this matrix for each local number of {@code wanted}. The columns are those
   * of {@code numbering}, which must extend this matrix's halo and gains any new ghosts.
   */
  public ExtendedRows extendedRows(Halo wanted, Numbering numbering) {
    rows.requireSame(wanted.layout());
    Inbox ghostRows =
        wanted.sendToGhosts((row, out) -> local.writeRow(row, columns::globalOf, out));
    long ghostEntries = 0;
    for (Message message : ghostRows.messages()) {
      ghostEntries += message.size() / 2;
    }
    CsrBuilder ghosts = new CsrBuilder(wanted.size() - local.rows(), ghostEntries);
    ghostRows.forEachRecord(in -> ghosts.readRow(in, numbering));
    return new ExtendedRows(local, ghosts.build());
  }

  /** Collective. The rows of a square matrix's ghosts, in the columns that this rank has too. */
  public Csr ghostRows() {
    Numbering numbering = Numbering.extending(columns);
    CsrBuilder ghosts = new CsrBuilder(columns.size() - local.rows(), 0);
    columns
        .sendToGhosts((row, out) -> local.writeRow(row, columns::globalOf, out))
        .forEachRecord(
            in -> {
              for (int left = in.nextInt(); left > 0; left--) {
                int column = numbering.localOf(in.nextLong());
                double value = in.nextDouble();
                if (column < columns.size()) {
                  ghosts.add(column, value);
                }
              }
              ghosts.endRow();
            });
    return ghosts.build();
  }
}
