package org.cochain.internal.io.mesh;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.cochain.internal.io.text.FileScanner;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Tags;

/**
 * Streams an "MFEM mesh v1.0" file to the ranks. The geometry follows the elements and may be given
 * element by element, so the elements are passed over first and read again afterwards.
 */
final class MfemParser {
  private static final String SIGNATURE = "MFEM mesh v1.0";

  /** The dimension and the corner count of each of MFEM's geometry types. */
  private static final int[][] GEOMETRIES = {
    {0, 1}, {1, 2}, {2, 3}, {2, 4}, {3, 4}, {3, 8}, {3, 6}, {3, 5}
  };

  private interface ElementSink {
    void accept(long index, int attribute, long[] corners);
  }

  private final MfemInput in;
  private final Path path;
  private final MeshScatter scatter;
  private final Map<Integer, Integer> regions = new LinkedHashMap<>();
  private final Map<Integer, Integer> boundaries = new LinkedHashMap<>();
  private int dimension;
  private boolean hasHexahedra;
  private long elementsAt;
  private long vertices = Long.MAX_VALUE;

  MfemParser(FileScanner scanner, Path path, MeshScatter scatter) {
    in = new MfemInput(scanner);
    this.path = path;
    this.scatter = scatter;
  }

  MeshSummary parse() {
    readSignature();
    in.expect("dimension");
    dimension = (int) in.nextLong("a dimension", 2, 3);
    elementsAt = in.scanner().position();
    if (readElements(
            in,
            "elements",
            dimension,
            (index, attribute, corners) ->
                hasHexahedra |= corners.length == Shape.HEXAHEDRON.corners())
        == 0) {
      throw in.scanner().error("the mesh has no elements");
    }
    readElements(in, "boundary", dimension - 1, (index, attribute, corners) -> {});
    vertices = in.nextCount("vertices");
    if (Character.toLowerCase(in.peek()) != 'n') {
      readVertices();
      sendElements(shape -> FileElement.NO_POSITIONS);
      return summary(MeshSummary.Copies.NONE, NodeField.STRAIGHT);
    }
    in.expect("nodes");
    try (MfemNodes nodes = new MfemNodes(in, path, dimension)) {
      NodeField field = nodes.field(vertices, hasHexahedra);
      if (!nodes.isDiscontinuous()) {
        LongStream.range(
                0,
                field.source() == NodeField.Source.SHARED
                    ? Math.max(vertices, field.points())
                    : vertices)
            .forEach(point -> scatter.node(point, nodes.nextPoint()));
        sendElements(shape -> FileElement.NO_POSITIONS);
        return summary(MeshSummary.Copies.NONE, field);
      }
      sendElements(nodes::nextCell);
      if (nodes.pointsLeft() > 0) {
        throw in.scanner()
            .error("the nodes have " + nodes.pointsLeft() + " points more than the elements use");
      }
      return summary(MeshSummary.Copies.IN_CELLS, field);
    }
  }

  private void readSignature() {
    long start = in.scanner().position();
    String line = in.scanner().nextLine();
    if (!line.replaceAll("\\s+", " ").equalsIgnoreCase(SIGNATURE)) {
      in.scanner().seek(start);
      throw in.scanner()
          .error(
              line.matches("MFEM [ -~]{1,40}")
                  ? "'" + line + "' is not supported: save a conforming mesh as '" + SIGNATURE + "'"
                  : "not a Gmsh or MFEM mesh: it begins with neither $MeshFormat nor '"
                      + SIGNATURE
                      + "'");
    }
  }

  private void readVertices() {
    int components = (int) in.nextLong("a number of coordinates", dimension, 3);
    for (long vertex = 0; vertex < vertices; vertex++) {
      double[] position = new double[3];
      for (int axis = 0; axis < components; axis++) {
        position[axis] = in.nextCoordinate();
      }
      scatter.node(vertex, position);
    }
    if (in.peek() != '\n' && !Character.isLetter(in.peek())) {
      throw in.scanner().expected("no more than " + vertices + " vertices");
    }
  }

  private void sendElements(Function<Shape, double[]> positions) {
    try (MfemInput again = MfemInput.at(path, elementsAt)) {
      readElements(
          again,
          "elements",
          dimension,
          (index, attribute, corners) ->
              scatter.element(
                  dimension,
                  index,
                  group(regions, attribute),
                  corners.length,
                  corners,
                  positions.apply(Shape.of(dimension, corners.length))));
      readElements(
          again,
          "boundary",
          dimension - 1,
          (index, attribute, corners) ->
              scatter.element(
                  dimension - 1,
                  index,
                  group(boundaries, attribute),
                  corners.length,
                  corners,
                  FileElement.NO_POSITIONS));
    }
  }

  private long readElements(
      MfemInput from, String section, int elementDimension, ElementSink sink) {
    long count = from.nextCount(section);
    for (long index = 0; index < count; index++) {
      int attribute = (int) from.nextLong("an attribute", Integer.MIN_VALUE, Integer.MAX_VALUE);
      int type = (int) from.nextLong("a geometry type", 0, GEOMETRIES.length - 1L);
      if (GEOMETRIES[type][0] != elementDimension) {
        throw from.scanner()
            .error(
                "geometry type "
                    + type
                    + " does not have dimension "
                    + elementDimension
                    + ", as the "
                    + section
                    + " must");
      }
      long[] corners = new long[GEOMETRIES[type][1]];
      Arrays.setAll(
          corners,
          corner ->
              from.nextLong(
                  "a vertex number", 0, vertices == Long.MAX_VALUE ? vertices : vertices - 1));
      sink.accept(index, attribute, corners);
    }
    return count;
  }

  private static int group(Map<Integer, Integer> groups, int attribute) {
    return groups.computeIfAbsent(attribute, key -> groups.size());
  }

  private MeshSummary summary(MeshSummary.Copies copies, NodeField field) {
    return new MeshSummary(
        dimension,
        tags("region", regions),
        tags("boundary", boundaries),
        copies,
        field,
        false,
        List.of());
  }

  private static Tags tags(String kind, Map<Integer, Integer> groups) {
    return new Tags(
        kind,
        groups.keySet().stream().map(attribute -> new int[] {attribute}).toArray(int[][]::new),
        Map.of());
  }
}
