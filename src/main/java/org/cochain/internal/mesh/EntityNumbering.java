package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Occurrences;

/**
 * Finds and numbers the entities of a mesh. Vertices follow a Z curve, and edges and faces follow
 * their highest vertex, the apex. Only those whose vertices all lie on a border between ranks are
 * looked for on other ranks.
 */
public final class EntityNumbering {
  private final MeshPiece piece;
  private final Cells cells;
  private final Entities vertices;
  private final Occurrences cellsAtVertex;
  private final double[] ranksAtVertex;

  /** Collective. */
  public EntityNumbering(MeshPiece piece) {
    this.piece = piece;
    cells = piece.cells();
    vertices = numberVertices(piece);
    cellsAtVertex = Occurrences.of(vertices.ofCells(), vertices.halo().size());
    ranksAtVertex = new double[vertices.halo().size()];
    Arrays.fill(ranksAtVertex, 1);
    vertices.halo().total(ranksAtVertex);
  }

  /** Collective. */
  public Entities of(int degree) {
    return degree == 0 ? vertices : new Search(degree).number();
  }

  private static Entities numberVertices(MeshPiece piece) {
    Nodes nodes = piece.nodes();
    Cells cells = piece.cells();
    int[] place = new int[nodes.size()];
    Keys labels = new Keys();
    for (int node : MortonOrder.of(nodes.coordinates())) {
      if (nodes.firstCopy(node) == node) {
        place[node] = labels.size();
        labels.add(nodes.label(node));
      }
    }
    Arrays.setAll(place, node -> place[nodes.firstCopy(node)]);
    int perCell = cells.mostSlots(0);
    int[] ofCells = emptyTable(cells, perCell);
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int corner = 0; corner < cells.shape(cell).corners(); corner++) {
        ofCells[cell * perCell + corner] = place[cells.node(cell, corner)];
      }
    }
    int[] all = IntStream.range(0, labels.size()).toArray();
    return SharedNumbering.of(all.length, all, KeyNumbering.of(piece.communicator(), labels))
        .toEntities(perCell, ofCells);
  }

  private static int[] emptyTable(Cells cells, int perCell) {
    int[] table = new int[Math.multiplyExact(cells.size(), perCell)];
    Arrays.fill(table, -1);
    return table;
  }

  /** Lists this rank's entities of one degree. */
  private final class Search {
    private final int degree;
    private final int perCell;
    private final int[] ofCells;
    private final IntArrayList doubtful = new IntArrayList();
    private final Keys keys = new Keys();
    private int count;

    /**
     * For each vertex, the last entity found that has it as its second highest. With {@code
     * earlier}, this makes a linked list of the present apex's entities for each such vertex.
     */
    private final int[] latestWithSecond = new int[vertices.halo().size()];

    private final IntArrayList earlier = new IntArrayList();
    private final LongArrayList otherVertices = new LongArrayList();
    private final LongArrayList twists = new LongArrayList();

    Search(int degree) {
      this.degree = degree;
      perCell = cells.mostSlots(degree);
      ofCells = emptyTable(cells, perCell);
      Arrays.fill(latestWithSecond, -1);
    }

    Entities number() {
      if (degree < piece.info().dimension()) {
        IntStream.range(0, latestWithSecond.length).forEach(this::listAt);
      }
      // What remains lies inside one cell.
      for (int cell = 0; cell < cells.size(); cell++) {
        for (int slot = 0; slot < cells.shape(cell).slots(degree); slot++) {
          if (ofCells[cell * perCell + slot] < 0) {
            ofCells[cell * perCell + slot] = count++;
          }
        }
      }
      return SharedNumbering.of(
              count, doubtful.toIntArray(), KeyNumbering.of(piece.communicator(), keys))
          .toEntities(perCell, ofCells);
    }

    private void listAt(int apex) {
      earlier.clear();
      otherVertices.clear();
      twists.clear();
      for (int k = cellsAtVertex.start()[apex]; k < cellsAtVertex.start()[apex + 1]; k++) {
        int position = cellsAtVertex.positions()[k];
        int cell = position / vertices.perCell();
        int own = 1 << (position - cell * vertices.perCell());
        Shape shape = cells.shape(cell);
        int higher = 0;
        for (int corner = 0; corner < shape.corners(); corner++) {
          higher |= vertices.of(cell, corner) > apex ? 1 << corner : 0;
        }
        int[] masks = shape.masks(degree);
        for (int slot = 0; slot < masks.length; slot++) {
          if ((masks[slot] & (own | higher)) == own) {
            ofCells[cell * perCell + slot] = find(apex, cell, shape.entities(degree)[slot]);
          }
        }
      }
    }

    private int find(int apex, int cell, int[] corners) {
      int second = -1;
      int third = -1;
      int fourth = -1;
      for (int corner : corners) {
        int vertex = vertices.of(cell, corner);
        vertex = vertex == apex ? -1 : vertex;
        fourth = Math.max(fourth, Math.min(third, vertex));
        third = Math.max(third, Math.min(second, vertex));
        second = Math.max(second, vertex);
      }
      long others = ((long) third << Integer.SIZE) + fourth;
      long twist = piece.nodes().hasShifts() ? piece.nodes().twist(cells.nodes(cell, corners)) : 0;
      int first = count - earlier.size();
      for (int known = latestWithSecond[second];
          known >= first;
          known = earlier.getInt(known - first)) {
        if (otherVertices.getLong(known - first) == others
            && twists.getLong(known - first) == twist) {
          return known;
        }
      }
      earlier.add(latestWithSecond[second]);
      otherVertices.add(others);
      twists.add(twist);
      latestWithSecond[second] = count;
      if (isOnBorder(cell, corners)) {
        doubtful.add(count);
        keys.add(piece.nodes().key(cells.nodes(cell, corners)));
      }
      return count++;
    }

    private boolean isOnBorder(int cell, int[] corners) {
      for (int corner : corners) {
        if (ranksAtVertex[vertices.of(cell, corner)] == 1) {
          return false;
        }
      }
      return true;
    }
  }
}
