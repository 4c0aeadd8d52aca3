package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Occurrences;

/**
 * A mesh after its cells have changed ranks, with their nodes, tags and history.
 *
 * @param origins selects, for each cell, its number in the mesh before the move
 */
public record Migration(MeshPiece piece, IndexScatter origins) {
  /** In a message, a corner is the number of a node sent before, or this and then a new node. */
  private static final int NEW_NODE = -1;

  /** Collective. Sends each cell to the given rank, where cells line up along a Z curve. */
  public static Migration of(MeshPiece piece, int[] destination) {
    return of(piece, destination, MortonOrder.ofCells(piece));
  }

  /** Collective. Sends each cell to the given rank, where cells line up by the given key. */
  public static Migration of(MeshPiece piece, int[] destination, long[] keys) {
    Layout before = piece.cellLayout();
    Inbox inbox = piece.communicator().exchange(pack(piece, destination, keys, before.first()));
    // Cells that stay are not packed, so a small move takes little memory.
    int[] staying =
        IntStream.range(0, destination.length)
            .filter(cell -> destination[cell] == piece.communicator().rank())
            .toArray();
    LongArrayList origins =
        LongArrayList.wrap(
            Arrays.stream(staying).mapToLong(cell -> before.first() + cell).toArray());
    LongArrayList ownKeys =
        LongArrayList.wrap(Arrays.stream(staying).mapToLong(cell -> keys[cell]).toArray());
    Nodes nodes = new Nodes();
    Cells arrived = new Cells(0);
    for (Message in : inbox.messages()) {
      IntArrayList nodesOfSender = new IntArrayList();
      while (in.hasMore()) {
        origins.add(in.nextLong());
        ownKeys.add(in.nextLong());
        arrived.add(readCell(in, piece.info().dimension(), nodes, nodesOfSender));
      }
    }
    int[] order = IntStream.range(0, origins.size()).toArray();
    LongArrays.radixSortIndirect(
        order, ownKeys.elements(), origins.elements(), 0, order.length, false);
    IntUnaryOperator kept = copier(piece.nodes(), nodes);
    Cells cells = new Cells(order.length);
    for (int cell : order) {
      cells.add(
          cell < staying.length
              ? piece.cells().get(staying[cell]).renumbered(kept)
              : arrived.get(cell - staying.length));
    }
    return new Migration(
        new MeshPiece(piece.communicator(), piece.info(), nodes, cells),
        new IndexScatter(before, Arrays.stream(order).mapToLong(origins::getLong).toArray()));
  }

  /** Gives a node's number in another table, to which it is added when first asked for. */
  private static IntUnaryOperator copier(Nodes from, Nodes to) {
    int[] copy = new int[from.size()];
    Arrays.fill(copy, -1);
    return node -> {
      if (copy[node] < 0) {
        copy[node] = to.add(from.get(node));
      }
      return copy[node];
    };
  }

  private static Outbox pack(MeshPiece piece, int[] destination, long[] keys, long firstCell) {
    Outbox outbox = new Outbox();
    int[] lastSentTo = new int[piece.nodes().size()];
    int[] sentAs = new int[lastSentTo.length];
    int[] nodesSent = new int[piece.communicator().size()];
    Arrays.fill(lastSentTo, -1);
    for (int index : Occurrences.of(destination, nodesSent.length).positions()) {
      int rank = destination[index];
      if (rank == piece.communicator().rank()) {
        continue;
      }
      Cell cell = piece.cells().get(index);
      MessageWriter out = outbox.to(rank).put(firstCell + index).put(keys[index]);
      out.put(cell.nodes().length);
      for (int node : cell.nodes()) {
        if (lastSentTo[node] == rank) {
          out.put(sentAs[node]);
        } else {
          lastSentTo[node] = rank;
          sentAs[node] = nodesSent[rank]++;
          piece.nodes().get(node).write(out.put(NEW_NODE));
        }
      }
      out.put(cell.id()).put(cell.group()).putInts(cell.sideTags());
      Curve.write(cell.curve(), out);
    }
    return outbox;
  }

  private static Cell readCell(Message in, int dimension, Nodes nodes, IntArrayList nodesOfSender) {
    int[] corners = new int[in.nextInt()];
    for (int corner = 0; corner < corners.length; corner++) {
      int sentAs = in.nextInt();
      if (sentAs == NEW_NODE) {
        sentAs = nodesOfSender.size();
        nodesOfSender.add(nodes.add(Node.read(in)));
      }
      corners[corner] = nodesOfSender.getInt(sentAs);
    }
    Shape shape = Shape.of(dimension, corners.length);
    return new Cell(
        shape, corners, in.nextLong(), in.nextInt(), in.nextInts(), Curve.read(in, shape));
  }
}
