package org.cochain.internal.io.mesh;

import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.mesh.Lattice;

/**
 * How a file gives the points of its cells beyond their corners.
 *
 * @param order that of an MFEM file's nodes; a Gmsh cell tells its own
 * @param vertices the number of the first such point in an MFEM file
 * @param points the number of all its points
 */
record NodeField(Source source, int order, Lattice.Values values, long vertices, long points) {
  static final NodeField STRAIGHT = of(Source.NONE);

  enum Source {
    NONE,
    /** The points are in a basis that is not read. */
    UNKNOWN,
    /** Each cell lists the node numbers of its points. */
    GMSH,
    /** Cells share their points, which follow the vertices, entity by entity. */
    SHARED,
    /** Each cell has points of its own. */
    IN_CELLS
  }

  static NodeField of(Source source) {
    return new NodeField(source, 0, Lattice.Values.UNIFORM, 0, 0);
  }

  static NodeField read(Message in) {
    return new NodeField(
        Source.valueOf(in.nextText()),
        in.nextInt(),
        Lattice.Values.valueOf(in.nextText()),
        in.nextLong(),
        in.nextLong());
  }

  void write(MessageWriter out) {
    out.putText(source.name()).put(order).putText(values.name()).put(vertices).put(points);
  }
}
