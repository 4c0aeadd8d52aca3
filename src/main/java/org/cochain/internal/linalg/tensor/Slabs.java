package org.cochain.internal.linalg.tensor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.jspecify.annotations.Nullable;

/**
 * A grid whose planes of constant z are divided evenly among the ranks. Its numbering is
 * lexicographic, whatever their number.
 */
public final class Slabs {
  private final int lineSize;
  private final int planeSize;
  private final Layout planes;
  private final Layout layout;
  private @Nullable Columns columns;

  /** Makes each grid of a job once, so that all operators share its buffers. */
  public static final class Cache {
    private final Communicator communicator;
    private final Map<List<Integer>, Slabs> known = new HashMap<>();

    public Cache(Communicator communicator) {
      this.communicator = communicator;
    }

    /** Collective. Takes the points along each axis. */
    public Slabs of(int x, int y, int z) {
      return known.computeIfAbsent(List.of(x, y, z), sizes -> new Slabs(communicator, x, y, z));
    }
  }

  private Slabs(Communicator communicator, int x, int y, int z) {
    lineSize = x;
    planeSize = Math.multiplyExact(x, y);
    planes = Layout.even(communicator, z);
    layout = Layout.ofLocalSize(communicator, (long) planeSize * planes.localSize());
  }

  public Layout layout() {
    return layout;
  }

  public int lineSize() {
    return lineSize;
  }

  public int planeSize() {
    return planeSize;
  }

  /** The planes of all ranks. */
  public int planes() {
    return (int) planes.globalSize();
  }

  /** This rank's first plane. */
  public int first() {
    return (int) planes.first();
  }

  /** The plane after this rank's last. */
  public int end() {
    return first() + planes.localSize();
  }

  /** Collective. */
  Columns columns() {
    if (columns == null) {
      columns = new Columns(this);
    }
    return columns;
  }
}
