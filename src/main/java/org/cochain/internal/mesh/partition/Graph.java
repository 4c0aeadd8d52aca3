package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.CellChecks;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.EntityNumbering;
import org.cochain.internal.mesh.MeshPiece;

/**
 * A distributed graph whose vertices have weights and positions. The weights of its edges are whole
 * numbers too, so that sums do not depend on their order.
 *
 * @param edges symmetric, with nothing on the diagonal
 * @param centres three coordinates for each owned vertex
 */
record Graph(SparseMatrix edges, long[] weights, double[] centres) {
  /** Collective. The graph of the cells, joined where they share a side. */
  static Graph dualOf(MeshPiece piece, long[] weights) {
    CellChecks.requireSolid(piece);
    Entities sides = new EntityNumbering(piece).of(piece.info().dimension() - 1);
    CellChecks.outerSides(piece, sides);
    Layout cells = piece.cellLayout();
    // A side's sum names both its cells, so that each can find the other; 0 stands for none.
    double[] sums = new double[sides.halo().size()];
    for (int at = 0; at < sides.ofCells().length; at++) {
      if (sides.ofCells()[at] >= 0) {
        long number = 1 + cells.first() + at / sides.perCell();
        sums[sides.ofCells()[at]] += (double) number;
      }
    }
    sides.halo().total(sums);

    MatrixBuilder edges = new MatrixBuilder(cells, cells, sides.ofCells().length);
    for (int at = 0; at < sides.ofCells().length; at++) {
      long cell = cells.first() + at / sides.perCell();
      long other = sides.ofCells()[at] < 0 ? -1 : (long) sums[sides.ofCells()[at]] - cell - 2;
      if (other >= 0) {
        edges.add(cell, other, 1);
      }
    }
    return new Graph(edges.build(), weights, piece.centroids());
  }

  Layout layout() {
    return edges.range();
  }

  Communicator communicator() {
    return layout().communicator();
  }

  Halo halo() {
    return edges.columns();
  }

  /** The number of owned vertices. */
  int size() {
    return weights.length;
  }

  /** Collective. Gathers a small graph, and returns what a method finds for the owned vertices. */
  int[] onFirstRank(Function<SmallGraph, int[]> method) {
    Outbox outbox = new Outbox();
    IntStream.range(0, size()).forEach(vertex -> write(vertex, outbox.to(0)));
    Inbox gathered = communicator().exchange(outbox);
    int[] result =
        communicator()
            .agreeOn(() -> communicator().isRoot() ? method.apply(read(gathered)) : new int[0]);
    IndexScatter own =
        new IndexScatter(
            Layout.ofLocalSize(communicator(), result.length),
            LongStream.range(layout().first(), layout().first() + size()).toArray());
    return Arrays.stream(own.pull(vertex -> result[vertex])).mapToInt(Math::toIntExact).toArray();
  }

  /** Neighbours are sorted, since their order in a row depends on the ranks. */
  private void write(int vertex, MessageWriter out) {
    Csr rows = edges.local();
    out.put(weights[vertex]);
    Arrays.stream(centres, 3 * vertex, 3 * vertex + 3).forEach(out::putDouble);
    int[] entries = IntStream.range(rows.start()[vertex], rows.start()[vertex + 1]).toArray();
    IntArrays.quickSort(
        entries,
        (a, b) ->
            Long.compare(halo().globalOf(rows.column()[a]), halo().globalOf(rows.column()[b])));
    out.put(entries.length);
    for (int k : entries) {
      out.put(halo().globalOf(rows.column()[k])).putDouble(rows.value()[k]);
    }
  }

  private SmallGraph read(Inbox gathered) {
    int count = Math.toIntExact(layout().globalSize());
    LongArrayList allWeights = new LongArrayList(count);
    List<double[]> allCentres = new ArrayList<>(count);
    CsrBuilder allEdges = new CsrBuilder(count, 4L * count);
    gathered.forEachRecord(
        in -> {
          allWeights.add(in.nextLong());
          allCentres.add(new double[] {in.nextDouble(), in.nextDouble(), in.nextDouble()});
          for (int left = in.nextInt(); left > 0; left--) {
            allEdges.add(in.nextInt(), in.nextDouble());
          }
          allEdges.endRow();
        });
    return new SmallGraph(
        allEdges.build(), allWeights.toLongArray(), allCentres.toArray(double[][]::new));
  }
}
