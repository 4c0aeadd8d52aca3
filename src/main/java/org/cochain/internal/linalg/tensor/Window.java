package org.cochain.internal.linalg.tensor;

import java.util.stream.LongStream;
import org.cochain.internal.index.Halo;

/** A copy of a rank's slab, between the planes of other ranks that it needs. */
public final class Window {
  private final Slabs slabs;
  private final int below;
  private final int origin;
  private final Halo halo;
  private final double[] own;
  private final double[] values;

  /** Collective. Holds at least the planes from one up to another. */
  public Window(Slabs slabs, int from, int to) {
    this.slabs = slabs;
    long size = slabs.planeSize();
    int first = Math.min(from, slabs.first());
    halo =
        new Halo(
            slabs.layout(),
            LongStream.concat(
                    LongStream.range(first * size, slabs.first() * size),
                    LongStream.range(slabs.end() * size, to * size))
                .toArray());
    below = (slabs.first() - first) * slabs.planeSize();
    // On a huge grid this wraps around, and so does each index that is counted from it.
    origin = -first * slabs.planeSize();
    own = new double[slabs.layout().localSize()];
    values = new double[halo.size()];
  }

  /** The planes in their order. */
  public double[] values() {
    return values;
  }

  /** Where in {@link #values} a plane starts, or would start. */
  public int start(int plane) {
    return origin + plane * slabs.planeSize();
  }

  /** Collective. Takes this rank's slab from a place in an array. */
  public void load(double[] x, int at) {
    System.arraycopy(x, at, own, 0, own.length);
    halo.startUpdate(own);
    System.arraycopy(own, 0, values, below, own.length);
    double[] ghosts = halo.finishUpdate();
    System.arraycopy(ghosts, 0, values, 0, below);
    System.arraycopy(ghosts, below, values, below + own.length, values.length - below - own.length);
  }
}
