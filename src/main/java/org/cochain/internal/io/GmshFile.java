package org.cochain.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.ElementList;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.NodeTable;
import org.cochain.internal.mesh.Tags;

/** A mesh read from Gmsh's MSH format, with remarks on what was passed over. */
public record GmshFile(MeshPiece piece, List<String> warnings) {
  /** A plane mesh may vary in z by this share of its size. */
  private static final double FLATNESS = 1e-10;

  /** Collective. The file streams through the first rank, which alone needs to see it. */
  public static GmshFile read(Communicator communicator, Path path) {
    MeshScatter scatter = new MeshScatter(communicator);
    List<GmshParser> finished = new ArrayList<>(1);
    scatter.run(
        () -> {
          try (FileScanner in = new FileScanner(path)) {
            finished.add(new GmshParser(in, scatter));
            finished.get(0).parse();
          }
        });
    Message summary = communicator.broadcast(0, out -> summarise(finished.get(0), out));
    int dimension = summary.nextInt();
    ElementList cells = scatter.elements(dimension);
    NodeTable corners = scatter.cornersOf(cells, path);
    MeshPiece piece =
        new MeshPiece(
            path.toString(),
            dimension == 2 ? flattened(communicator, corners, path) : corners,
            cells,
            scatter.elements(dimension - 1),
            Tags.read(summary),
            Tags.read(summary));
    List<String> warnings = new ArrayList<>();
    while (summary.hasMore()) {
      warnings.add(path + ": " + summary.nextText());
    }
    return new GmshFile(piece, warnings);
  }

  private static void summarise(GmshParser parser, MessageWriter out) {
    out.put(parser.dimension());
    parser.tags(parser.dimension(), "region").write(out);
    parser.tags(parser.dimension() - 1, "boundary").write(out);
    parser.warnings().forEach(out::putText);
  }

  /** Moves a mesh from its plane of constant z to z = 0. */
  private static NodeTable flattened(Communicator communicator, NodeTable nodes, Path path) {
    BoundingBox box = BoundingBox.around(communicator, nodes.coordinates());
    if (box.extent(2) > FLATNESS * box.longestSide()) {
      throw new BadInputException(
          "%s has no tetrahedra, and its triangles are not in a plane of constant z; if it is meant"
              + " to be solid, mesh it with 'gmsh -3' and give its volumes a physical group",
          path);
    }
    NodeTable flat = new NodeTable();
    for (int node = 0; node < nodes.size(); node++) {
      flat.add(nodes.label(node), nodes.coordinate(node, 0), nodes.coordinate(node, 1), 0);
    }
    return flat;
  }
}
