package org.cochain.internal.io;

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
 * @param positions three coordinates for each corner if the element has its own, and otherwise none
 */
record FileElement(long id, long sequence, int group, long[] corners, double[] positions) {
  static final double[] NO_POSITIONS = {};

  static FileElement read(Message in) {
    long id = in.nextLong();
    long sequence = in.nextLong();
    int group = in.nextInt();
    long[] corners = in.nextLongs();
    double[] positions = in.nextInt() == 0 ? NO_POSITIONS : new double[3 * corners.length];
    Arrays.setAll(positions, i -> in.nextDouble());
    return new FileElement(id, sequence, group, corners, positions);
  }

  void write(MessageWriter out) {
    out.put(id).put(sequence).put(group).putLongs(corners).put(positions.length);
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
    return new FileElement(id, sequence, newGroup, corners, positions);
  }
}
