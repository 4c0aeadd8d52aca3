package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Selection;

/**
 * A mesh after its cells have changed ranks, with their nodes, tags and history.
 *
 * @param origins selects, for each cell, its number in the mesh before the move
 */
public record Migration(MeshPiece piece, Selection origins) {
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
    Nodes nodes = new Nodes();
    Cells arrived = new Cells(0);
    LongArrayList origins = new LongArrayList();
    LongArrayList arrivedKeys = new LongArrayList();
    for (Message in : inbox.messages()) {
      IntArrayList nodesOfSender = new IntArrayList();
      while (in.hasMore()) {
        origins.add(in.nextLong());
        arrivedKeys.add(in.nextLong());
        arrived.add(readCell(in, piece.info().dimension(), nodes, nodesOfSender));
      }
    }
    int[] order = MortonOrder.ascending(arrivedKeys.toLongArray());
    Cells cells = new Cells(order.length);
    for (int cell : order) {
      cells.add(arrived.get(cell));
    }
    return new Migration(
        new MeshPiece(piece.communicator(), piece.info(), nodes, cells),
        new Selection(before, Arrays.stream(order).mapToLong(origins::getLong).toArray()));
  }

  private static Outbox pack(MeshPiece piece, int[] destination, long[] keys, long firstCell) {
    Outbox outbox = new Outbox();
    int[] lastSentTo = new int[piece.nodes().size()];
    int[] sentAs = new int[lastSentTo.length];
    int[] nodesSent = new int[piece.communicator().size()];
    Arrays.fill(lastSentTo, -1);
    for (int index : Occurrences.of(destination, nodesSent.length).positions()) {
      int rank = destination[index];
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
    return new Cell(
        Shape.of(dimension, corners.length), corners, in.nextLong(), in.nextInt(), in.nextInts());
  }
}
