package org.cochain.internal.io.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;

/** Makes a piece of mesh of a rank's cells, with their corners from the ranks that hold them. */
final class CornerLookup {
  private final Path path;
  private final int dimension;

  /** The nodes as the file defines them, and the facets whose lowest corner each is. */
  private final Nodes known = new Nodes();

  private final Long2ObjectOpenHashMap<List<FileElement>> facetsAt = new Long2ObjectOpenHashMap<>();
  private final Nodes nodes = new Nodes();

  private CornerLookup(Path path, int dimension) {
    this.path = path;
    this.dimension = dimension;
  }

  /** Collective. Keeps the cells in their order. */
  static MeshPiece of(
      Communicator communicator,
      Path path,
      MeshInfo info,
      MeshScatter scatter,
      List<FileElement> listed) {
    CornerLookup lookup = new CornerLookup(path, info.dimension());
    lookup.askHomes(communicator, scatter, listed);
    Cells cells = new Cells(listed.size());
    communicator.agree(() -> listed.forEach(element -> cells.add(lookup.cell(element))));
    return new MeshPiece(communicator, info, lookup.nodes, cells);
  }

  private void askHomes(Communicator communicator, MeshScatter scatter, List<FileElement> cells) {
    Map<Long, List<FileElement>> homeFacets =
        scatter.elements(dimension - 1).stream()
            .collect(Collectors.groupingBy(FileElement::lowestCorner));
    Outbox questions = new Outbox();
    LongOpenHashSet asked = new LongOpenHashSet();
    for (FileElement cell : cells) {
      for (long label : cell.corners()) {
        if (asked.add(label)) {
          questions.to(scatter.home(label)).put(label);
        }
      }
    }
    Inbox replies =
        communicator.ask(
            questions,
            (in, out) -> {
              long label = in.nextLong();
              int node = scatter.homeNodes().indexOf(label);
              if (node >= 0) {
                scatter.homeNodes().get(node).write(out.put(0));
              }
              homeFacets.getOrDefault(label, List.of()).forEach(facet -> facet.write(out.put(1)));
            });
    replies.forEachRecord(
        in -> {
          if (in.nextInt() == 0) {
            known.add(Node.read(in));
          } else {
            FileElement facet = FileElement.read(in);
            facetsAt
                .computeIfAbsent(facet.lowestCorner(), (long label) -> new ArrayList<>())
                .add(facet);
          }
        });
  }

  private Cell cell(FileElement element) {
    Shape shape = Shape.of(dimension, element.corners().length);
    int[] corners = new int[shape.corners()];
    Arrays.setAll(corners, corner -> nodes.add(node(element, corner)));
    if (shape == Shape.PYRAMID) {
      turnToLowestLabel(corners);
    }
    return new Cell(shape, corners, element.id(), element.group(), sideTags(shape, corners));
  }

  private Node node(FileElement element, int corner) {
    long label = element.corners()[corner];
    if (element.positions().length > 0) {
      return Node.at(label, Arrays.copyOfRange(element.positions(), 3 * corner, 3 * corner + 3));
    }
    if (known.indexOf(label) < 0) {
      throw new BadInputException(
          "%s: element %d uses node %d, which the file does not define", path, element.id(), label);
    }
    return known.get(known.indexOf(label));
  }

  /** A pyramid's space depends on the diagonal that halves its base; the labels decide which. */
  private void turnToLowestLabel(int[] corners) {
    int[] base = Arrays.copyOf(corners, 4);
    int lowest =
        IntStream.range(0, 4)
            .reduce((a, b) -> nodes.label(base[b]) < nodes.label(base[a]) ? b : a)
            .orElseThrow();
    for (int i = 0; i < 4; i++) {
      corners[i] = base[(lowest + i) % 4];
    }
  }

  private int[] sideTags(Shape shape, int[] corners) {
    IntArrayList tags = new IntArrayList(0);
    for (int corner : corners) {
      for (FileElement facet : facetsAt.getOrDefault(nodes.label(corner), List.of())) {
        long[] key = facet.key();
        for (int side = 0; side < shape.sides().length; side++) {
          int[] sideNodes = shape.sides()[side].clone();
          Arrays.setAll(sideNodes, i -> corners[sideNodes[i]]);
          if (Arrays.equals(nodes.key(sideNodes), key)) {
            tags.add(SideTag.of(side, facet.group()));
          }
        }
      }
    }
    return tags.isEmpty() ? SideTag.NONE : tags.toIntArray();
  }
}
