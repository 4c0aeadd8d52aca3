package org.cochain.internal.io.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;

/**
 * Finds the numbers of the points in an MFEM mesh's continuous nodes. After the vertices' come
 * those of the edges, the faces and the cells, each in the order in which the elements first name
 * them. An edge's run from its lower vertex, and a face's as its first element has its corners.
 */
final class SharedNodes {
  /**
   * Each time an element names an entity, one long records it. From its highest bits down, it holds
   * the entity's dimension, the element's number, the entity's place in the element, and the order
   * of its corners.
   */
  private static final int DIMENSION_SHIFT = 60;

  private static final int PLACE_BITS = 5;
  private static final int ORDER_BITS = 8;

  private record Use(int cell, int dimension, int[] corners, long word) {}

  private final MeshPiece piece;
  private final List<Use> uses = new ArrayList<>();

  /**
   * For each cell, the number of each point of its lattice, or -1 at the corners.
   *
   * @param total the number of points that the file must have
   */
  record Numbers(long[][] ofCells, long total) {}

  private SharedNodes(MeshPiece piece) {
    this.piece = piece;
    for (int cell = 0; cell < piece.cells().size(); cell++) {
      Shape shape = piece.cells().shape(cell);
      int place = 0;
      for (int[] corners : NodeOrder.MFEM.entitiesOf(shape)) {
        add(cell, Math.min(2, corners.length - 1), place++, corners);
      }
      add(cell, shape.dimension(), place, shape.entities(shape.dimension())[0]);
    }
  }

  /** Collective. */
  static Numbers of(MeshPiece piece, NodeField field) {
    return new SharedNodes(piece).number(field);
  }

  private void add(int cell, int dimension, int place, int[] corners) {
    long order = 0;
    int[] sorted = byLabel(cell, corners);
    for (int i = 0; i < corners.length && dimension < piece.info().dimension(); i++) {
      order |=
          (long) (dimension == 1 ? i : IntArrayList.wrap(sorted).indexOf(corners[i])) << (2 * i);
    }
    uses.add(
        new Use(
            cell,
            dimension,
            corners,
            (long) dimension << DIMENSION_SHIFT
                | (piece.cells().id(cell) << PLACE_BITS | place) << ORDER_BITS
                | order));
  }

  private int[] byLabel(int cell, int[] corners) {
    return IntStream.of(corners)
        .boxed()
        .sorted(Comparator.comparingLong(corner -> piece.label(cell, corner)))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private Numbers number(NodeField field) {
    Keys entities = new Keys();
    uses.forEach(
        use -> entities.add(piece.nodes().key(piece.cells().nodes(use.cell, use.corners))));
    long[] firstUse =
        KeyNumbering.of(piece.communicator(), entities)
            .combine(i -> uses.get(i).word, Reduction.MIN);
    int[][] insides = new int[uses.size()][];
    Keys points = new Keys();
    for (int i = 0; i < insides.length; i++) {
      Use use = uses.get(i);
      insides[i] =
          NodeOrder.inside(lattice(use.cell, field), use.dimension, asFirstUsed(use, firstUse[i]));
      for (int k = 0; k < insides[i].length; k++) {
        points.add(firstUse[i], k);
      }
    }
    IndexScatter numbers = KeyNumbering.of(piece.communicator(), points);
    long[][] ofCells = new long[piece.cells().size()][];
    Arrays.setAll(
        ofCells,
        cell -> LongStream.generate(() -> -1).limit(lattice(cell, field).size()).toArray());
    for (int i = 0, point = 0; i < insides.length; i++) {
      for (int index : insides[i]) {
        ofCells[uses.get(i).cell][index] = field.vertices() + numbers.indices()[point++];
      }
    }
    return new Numbers(ofCells, field.vertices() + numbers.layout().globalSize());
  }

  private Lattice lattice(int cell, NodeField field) {
    return Lattice.of(piece.cells().shape(cell), field.order());
  }

  private int[] asFirstUsed(Use use, long word) {
    if (use.dimension == piece.info().dimension()) {
      return use.corners;
    }
    int[] sorted = byLabel(use.cell, use.corners);
    return IntStream.range(0, sorted.length)
        .map(i -> sorted[(int) ((word >> (2 * i)) & 3)])
        .toArray();
  }
}
