package org.cochain.internal.io.mesh;

import java.util.Set;

/** The {@code $Periodic} section of an MSH file, which pairs the nodes of entities. */
final class GmshPeriodic {
  /** The entries of a transformation are cosines and sines, printed with at least six digits. */
  private static final double TOLERANCE = 1e-6;

  private static final int MATRIX_SIDE = 4;

  private final GmshInput in;
  private final MeshScatter scatter;
  private int highestDimension = -1;
  private boolean isTurned;

  GmshPeriodic(GmshInput in, MeshScatter scatter) {
    this.in = in;
    this.scatter = scatter;
  }

  /** In version 2.2 this section is text, also in a binary file. */
  void read() {
    for (long links = nextCount("a number of periodic links"); links > 0; links--) {
      highestDimension = Math.max(highestDimension, in.checkDimension(nextInt("a dimension")));
      nextInt("an entity's tag");
      nextInt("an entity's tag");
      readTransformation();
      for (long left = nextCount("a number of node pairs"); left > 0; left--) {
        scatter.link(nextCount("a node number"), nextCount("a node number"));
      }
    }
  }

  private void readTransformation() {
    long entries = in.isLegacy() ? 0 : in.nextSize("the size of a transformation");
    if (in.isLegacy()) {
      in.scanner().skipWhitespace();
      if (in.scanner().peek() == 'A') {
        in.scanner().nextWord();
        entries = MATRIX_SIDE * MATRIX_SIDE;
      }
    }
    for (int i = 0; i < entries; i++) {
      String what = "an entry of a transformation";
      double entry = in.isLegacy() ? in.scanner().nextDouble(what) : in.nextDouble(what);
      double ofIdentity = i / MATRIX_SIDE == i % MATRIX_SIDE ? 1 : 0;
      isTurned |= i % MATRIX_SIDE < 3 && Math.abs(entry - ofIdentity) > TOLERANCE;
    }
  }

  private long nextInt(String what) {
    return in.isLegacy() ? in.nextText(what) : in.nextInt(what);
  }

  private long nextCount(String what) {
    return in.isLegacy() ? in.nonNegative(in.nextText(what), what) : in.nextSize(what);
  }

  /** Links that pair anything but boundaries only told Gmsh to mesh two things alike. */
  MeshSummary.Copies copies(int dimension, Set<String> warnings) {
    if (highestDimension == dimension - 1) {
      return isTurned ? MeshSummary.Copies.LINKED_AND_TURNED : MeshSummary.Copies.LINKED;
    }
    if (highestDimension >= 0) {
      warnings.add(
          "the periodic links pair entities of dimension "
              + highestDimension
              + ", not boundaries, and are passed over");
    }
    return MeshSummary.Copies.NONE;
  }
}
