package org.cochain.internal.io.mesh;

import java.util.Arrays;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.mesh.Tags;

/**
 * A cell or a facet as a file gives it.
 *
 * @param sequence grows with the element's place in the file
 * @param group its group among the {@link Tags} of its dimension
 * @param corners the file's numbers of its corner nodes
 * @param others those of its other nodes
 * @param positions if the element has its own, three coordinates for each corner and then for each
 *     point of a curved one
 */
record FileElement(
    long id, long sequence, int group, long[] corners, long[] others, double[] positions) {
  private static final long[] NO_NODES = {};
  static final double[] NO_POSITIONS = {};

  static FileElement read(Message in) {
    long id = in.nextLong();
    long sequence = in.nextLong();
    int group = in.nextInt();
    long[] corners = in.nextLongs();
    long[] others = in.nextLongs();
    int count = in.nextInt();
    double[] positions = count == 0 ? NO_POSITIONS : new double[count];
    Arrays.setAll(positions, i -> in.nextDouble());
    return new FileElement(
        id, sequence, group, corners, others.length == 0 ? NO_NODES : others, positions);
  }

  void write(MessageWriter out) {
    out.put(id).put(sequence).put(group).putLongs(corners).putLongs(others).put(positions.length);
    for (double coordinate : positions) {
      out.putDouble(coordinate);
    }
  }

  long lowestCorner() {
    long lowest = corners[0];
    for (long corner : corners) {
      lowest = Math.min(lowest, corner);
    }
    return lowest;
  }

  /** The corners, ascending. */
  long[] key() {
    long[] sorted = corners.clone();
    Arrays.sort(sorted);
    return sorted;
  }

  FileElement withGroup(int newGroup) {
    return new FileElement(id, sequence, newGroup, corners, others, positions);
  }
}
