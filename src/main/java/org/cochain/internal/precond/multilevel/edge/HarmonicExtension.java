package org.cochain.internal.precond.multilevel.edge;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.sparse.Components;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.StoredMatrix;

/**
 * Sparse ideal interpolation: P = E - S A_II^-1 S'A E, where E prolongs to the exterior edges and S
 * picks the interior ones (Shen, Brannick, Falgout, Kahl and Schroder, equation 3.2). A_II falls
 * into blocks, each solved on one rank. All is collective.
 */
final class HarmonicExtension {
  private final StoredMatrix a;
  private final boolean[] isInterior;

  /** A block's edges stand in the row of its first one. */
  private final SparseMatrix members;

  HarmonicExtension(StoredMatrix a, boolean[] isInterior) {
    this.a = a;
    this.isInterior = isInterior;
    double[] marks =
        a.sparse()
            .columns()
            .extend(
                IntStream.range(0, isInterior.length)
                    .mapToDouble(edge -> isInterior[edge] ? 1 : 0)
                    .toArray());
    long[] first =
        Components.of(
            a.sparse().mapAndDropZeros((row, column, value) -> marks[row] * marks[column] * value));
    MatrixBuilder blocks = new MatrixBuilder(a.range(), a.range(), first.length);
    for (int edge = 0; edge < first.length; edge++) {
      if (isInterior[edge]) {
        blocks.add(first[edge], a.range().first() + edge, 1);
      }
    }
    SparseMatrix all = blocks.build();
    members =
        Matrices.rows(
            all,
            IntStream.range(0, first.length).filter(row -> all.local().length(row) > 0).toArray());
  }

  /** The number of edges in the largest block. */
  long largestBlock() {
    Csr blocks = members.local();
    return a.range()
        .communicator()
        .allReduce(
            IntStream.range(0, blocks.rows()).mapToLong(blocks::length).max().orElse(0),
            Reduction.MAX);
  }

  /** Replaces the interior rows of a prolongation. */
  SparseMatrix of(SparseMatrix given) {
    SparseMatrix exterior =
        given.mapAndDropZeros((row, column, value) -> isInterior[row] ? 0 : value);
    SparseMatrix forces =
        MatrixProducts.of(
            a.sparse().mapAndDropZeros((row, column, value) -> isInterior[row] ? -value : 0),
            exterior);
    PrincipalBlocks blocks = new PrincipalBlocks(a, members);
    Numbering columns = Numbering.extending(forces.columns());
    Csr loads = forces.extendedRows(blocks.halo(), columns).joined();
    MatrixBuilder interior = new MatrixBuilder(a.range(), given.domain(), loads.entries());
    for (int block = 0; block < blocks.count(); block++) {
      for (Map.Entry<Integer, double[]> column : loadsByColumn(blocks, block, loads).entrySet()) {
        double[] x = column.getValue();
        blocks.solve(block, x);
        for (int i = 0; i < x.length; i++) {
          interior.add(
              blocks.halo().globalOf(blocks.member(block, i)),
              columns.globalOf(column.getKey()),
              x[i]);
        }
      }
    }
    return Matrices.sum(List.of(exterior, interior.build()));
  }

  private static Map<Integer, double[]> loadsByColumn(
      PrincipalBlocks blocks, int block, Csr loads) {
    Map<Integer, double[]> byColumn = new LinkedHashMap<>();
    int size = blocks.size(block);
    for (int i = 0; i < size; i++) {
      int row = blocks.member(block, i);
      for (int k = loads.start()[row]; k < loads.start()[row + 1]; k++) {
        byColumn.computeIfAbsent(loads.column()[k], column -> new double[size])[i] =
            loads.value()[k];
      }
    }
    return byColumn;
  }
}
