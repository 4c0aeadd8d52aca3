package org.cochain.internal.io.mesh;

import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.mesh.Tags;

/** What a parser knows of a mesh once it has read the whole file. */
record MeshSummary(
    int dimension,
    Tags regions,
    Tags boundaries,
    Copies copies,
    NodeField nodes,
    boolean listsCellsPerGroup,
    List<String> warnings) {
  /** How the copies of a periodic vertex are given. */
  enum Copies {
    NONE,
    /** Links pair the nodes, which as far as the file says differ by translations. */
    LINKED,
    /** Links pair the nodes, and some are turned or mirrored. */
    LINKED_AND_TURNED,
    /** Cells give their own positions for vertices that they share. */
    IN_CELLS
  }

  static MeshSummary read(Message in) {
    int dimension = in.nextInt();
    Tags regions = Tags.read(in);
    Tags boundaries = Tags.read(in);
    Copies copies = Copies.valueOf(in.nextText());
    return new MeshSummary(
        dimension,
        regions,
        boundaries,
        copies,
        NodeField.read(in),
        in.nextInt() == 1,
        Stream.generate(in::nextText).limit(in.nextInt()).toList());
  }

  void write(MessageWriter out) {
    regions.write(out.put(dimension));
    boundaries.write(out);
    nodes.write(out.putText(copies.name()));
    out.put(listsCellsPerGroup ? 1 : 0).put(warnings.size());
    warnings.forEach(out::putText);
  }
}
