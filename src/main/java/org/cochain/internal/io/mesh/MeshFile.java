package org.cochain.internal.io.mesh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.io.text.FileScanner;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Periodicity;

/** Reads a Gmsh or MFEM mesh, which is told by its content and may be compressed with gzip. */
public final class MeshFile {
  /** A plane mesh may vary in z by this share of its size. */
  private static final double FLATNESS = 1e-10;

  private MeshFile() {}

  /** Collective. The file streams through the first rank, which alone needs to see it. */
  public static MeshSource read(Communicator communicator, Path path) {
    MeshScatter scatter = new MeshScatter(communicator);
    MeshSummary summary = scatter.run(path, () -> parse(path, scatter));
    int dimension = summary.dimension();
    RepeatedCells merged =
        RepeatedCells.merge(communicator, path, scatter.elements(dimension), summary);
    MeshInfo info =
        new MeshInfo(path.toString(), dimension, merged.regions(), summary.boundaries(), 0);
    MeshPiece piece = CornerLookup.of(communicator, path, info, scatter, merged.cells());
    List<String> warnings = new ArrayList<>(summary.warnings());
    piece = new CurvedCells(piece, merged.cells(), summary.nodes()).read(scatter, warnings::add);
    piece = dimension == 2 ? flattened(piece) : piece;
    piece =
        switch (summary.copies()) {
          case NONE -> piece;
          case IN_CELLS -> Periodicity.resolve(piece, false);
          case LINKED -> Periodicity.resolve(linked(piece, scatter.links()), false);
          case LINKED_AND_TURNED -> Periodicity.resolve(linked(piece, scatter.links()), true);
        };
    return new MeshSource(
        piece,
        merged.cells().stream().mapToLong(FileElement::sequence).toArray(),
        warnings.stream().map(warning -> path + ": " + warning).toList());
  }

  private static MeshSummary parse(Path path, MeshScatter scatter) {
    try (FileScanner in = new FileScanner(path)) {
      in.skipComments();
      if (in.isAtEnd()) {
        throw in.error("the file is empty");
      }
      return in.peek() == '$'
          ? new GmshParser(in, scatter).parse()
          : new MfemParser(in, path, scatter).parse();
    }
  }

  /** Moves a mesh from its plane of constant z to z = 0. */
  private static MeshPiece flattened(MeshPiece piece) {
    BoundingBox box = piece.boundingBox();
    if (box.extent(2) > FLATNESS * box.longestSide()) {
      throw new BadInputException(
          "%s has no solid cells, and its surface is not in a plane of constant z; if it is meant"
              + " to be solid, mesh it with 'gmsh -3' and give its volumes a physical group",
          piece.info().source());
    }
    Nodes nodes = piece.nodes();
    return piece.withNodes(
        node -> nodes.get(node).movedTo(nodes.coordinate(node, 0), nodes.coordinate(node, 1), 0));
  }

  /** Gives each node the lowest label that a chain of links leads to. */
  private static MeshPiece linked(MeshPiece piece, long[] links) {
    Nodes nodes = piece.nodes();
    long[] labels =
        LongStream.concat(
                LongStream.of(links), IntStream.range(0, nodes.size()).mapToLong(nodes::label))
            .toArray();
    IndexScatter sameNode =
        KeyNumbering.of(piece.communicator(), Keys.of(labels.length, i -> labels[i]));
    boolean hasChanged = true;
    while (piece.communicator().any(hasChanged)) {
      long[] lowest =
          sameNode.combine(
              i -> i < links.length ? Math.min(labels[i], labels[i ^ 1]) : labels[i],
              Reduction.MIN);
      hasChanged = !Arrays.equals(lowest, labels);
      System.arraycopy(lowest, 0, labels, 0, labels.length);
    }
    return piece.withNodes(node -> nodes.get(node).withLabel(labels[links.length + node]));
  }
}
