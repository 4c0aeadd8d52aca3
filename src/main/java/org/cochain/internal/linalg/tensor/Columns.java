package org.cochain.internal.linalg.tensor;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;

/**
 * The transposition of slabs, after which a rank holds a share of the points of every plane, and so
 * whole lines along z.
 */
final class Columns {
  private final Slabs slabs;
  private final int firstPoint;
  private final int width;
  private final Halo halo;
  private final double[] slab;
  private final double[] gathered;
  private final double[] result;
  private final double[] foreign;

  /** Collective. */
  Columns(Slabs slabs) {
    this.slabs = slabs;
    Layout points = Layout.even(slabs.layout().communicator(), slabs.planeSize());
    firstPoint = (int) points.first();
    width = points.localSize();
    halo =
        new Halo(
            slabs.layout(),
            LongStream.range(0, slabs.planes())
                .filter(plane -> plane < slabs.first() || plane >= slabs.end())
                .flatMap(
                    plane ->
                        LongStream.range(0, points.localSize())
                            .map(i -> plane * slabs.planeSize() + points.first() + i))
                .toArray());
    slab = new double[slabs.layout().localSize()];
    gathered = new double[Math.multiplyExact(slabs.planes(), width)];
    result = new double[gathered.length];
    foreign = new double[halo.size() - slab.length];
  }

  /** Returns this rank's slab as zeros, to be filled before {@link #addAlongZ}. */
  double[] emptySlab() {
    Arrays.fill(slab, 0);
    return slab;
  }

  /**
   * Collective. Applies a matrix along z to the slabs, and adds the result to a slab of another
   * grid with the same planes' size.
   */
  void addAlongZ(double scale, Band z, Columns target, double[] y, int at) {
    gather();
    Arrays.fill(target.result, 0);
    for (int plane = 0; plane < z.rows(); plane++) {
      z.addBlocks(plane, scale, gathered, 0, width, target.result, plane * width);
    }
    target.scatter();
    for (int i = 0; i < target.slab.length; i++) {
      y[at + i] += target.slab[i];
    }
  }

  private void gather() {
    halo.startUpdate(slab);
    for (int plane = slabs.first(); plane < slabs.end(); plane++) {
      System.arraycopy(slab, inSlab(plane), gathered, plane * width, width);
    }
    double[] ghosts = halo.finishUpdate();
    int below = slabs.first() * width;
    System.arraycopy(ghosts, 0, gathered, 0, below);
    System.arraycopy(ghosts, below, gathered, slabs.end() * width, foreign.length - below);
  }

  private void scatter() {
    int below = slabs.first() * width;
    System.arraycopy(result, 0, foreign, 0, below);
    System.arraycopy(result, slabs.end() * width, foreign, below, foreign.length - below);
    halo.startAccumulate(foreign);
    Arrays.fill(slab, 0);
    for (int plane = slabs.first(); plane < slabs.end(); plane++) {
      System.arraycopy(result, plane * width, slab, inSlab(plane), width);
    }
    halo.finishAccumulate(slab);
  }

  private int inSlab(int plane) {
    return (plane - slabs.first()) * slabs.planeSize() + firstPoint;
  }
}
