package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.Curve;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Undoes bisections: takes out vertices that are midpoints of edges, and joins the cells around
 * them in pairs. Two such siblings may be on different ranks. Their parent goes to the rank of the
 * one that has the lower end of the edge, and takes over its order of corners.
 */
final class VertexRemoval {
  /** The labels at the ends of the edge that a vertex is the midpoint of. */
  record Parents(long first, long second) {}

  /** A cell that will be joined to its sibling, with its corners at the midpoint and at an end. */
  private record Half(int cell, int midpoint, int end) {}

  private final DistributedMesh mesh;
  private final MeshPiece piece;
  private final List<Half> halves = new ArrayList<>();
  private final Map<List<Integer>, Embedding> knownEmbeddings = new HashMap<>();

  private VertexRemoval(DistributedMesh mesh, Int2ObjectOpenHashMap<Parents> removed) {
    this.mesh = mesh;
    piece = mesh.piece();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        Parents parents = removed.get(mesh.entities(0).of(cell, corner));
        if (parents != null) {
          long[] labels = labels(cell);
          halves.add(
              new Half(
                  cell,
                  corner,
                  Math.max(indexOf(parents.first, labels), indexOf(parents.second, labels))));
        }
      }
    }
  }

  /** Collective. Removes the local vertices that are given parents; no cell may have two. */
  static Lineage of(DistributedMesh mesh, Int2ObjectOpenHashMap<Parents> removed) {
    return new VertexRemoval(mesh, removed).join();
  }

  /** What a half tells its sibling: its corners, and the end and the side that it alone has. */
  private record Sibling(long[] labels, Node end, int[] farGroups) {}

  private Lineage join() {
    long[] siblingNumbers = findSiblings();
    Int2ObjectOpenHashMap<Half> halfOfCell = new Int2ObjectOpenHashMap<>();
    halves.forEach(half -> halfOfCell.put(half.cell, half));
    Int2ObjectOpenHashMap<Sibling> siblings = new Int2ObjectOpenHashMap<>();
    long[] keepers = new long[mesh.cells().size()];
    Arrays.setAll(keepers, cell -> mesh.cellLayout().first() + cell);
    new IndexScatter(mesh.cellLayout(), siblingNumbers)
        .fetch(
            (cell, out) -> introduce(halfOfCell.get(cell), out),
            (place, in) -> {
              Half half = halves.get(place);
              Sibling sibling = new Sibling(in.nextLongs(), Node.read(in), in.nextInts());
              siblings.put(half.cell, sibling);
              keepers[half.cell] =
                  isKeeper(half, sibling) ? keepers[half.cell] : siblingNumbers[place];
            });

    Nodes nodes = new Nodes();
    Cells cells = new Cells(keepers.length);
    int[] newNumber = new int[keepers.length];
    Embedding[] embeddings = new Embedding[keepers.length];
    for (int cell = 0; cell < keepers.length; cell++) {
      Half half = halfOfCell.get(cell);
      if (half == null) {
        embeddings[cell] = Embedding.whole(mesh.cells().shape(cell));
        newNumber[cell] =
            cells.add(
                mesh.cells().get(cell).renumbered(node -> nodes.add(piece.nodes().get(node))));
      } else {
        embeddings[cell] = embedding(half, siblings.get(cell));
        newNumber[cell] =
            isKeeper(half, siblings.get(cell))
                ? cells.add(parent(half, siblings.get(cell), nodes))
                : -1;
      }
    }
    DistributedMesh coarse =
        new DistributedMesh(new MeshPiece(mesh.communicator(), piece.info(), nodes, cells));
    long[] parents =
        new IndexScatter(mesh.cellLayout(), keepers)
            .pull(cell -> coarse.cellLayout().first() + newNumber[cell]);
    return new Lineage(coarse, mesh, parents, embeddings);
  }

  /** Siblings share the side opposite their ends of the edge. */
  private long[] findSiblings() {
    Entities sides = mesh.entities(mesh.dimension() - 1);
    long[] shared =
        halves.stream()
            .mapToLong(half -> sides.halo().globalOf(sides.of(half.cell, half.end)))
            .toArray();
    IntToLongFunction own = place -> mesh.cellLayout().first() + halves.get(place).cell;
    long[] sums = new IndexScatter(sides.layout(), shared).combine(own, Reduction.SUM);
    return IntStream.range(0, sums.length)
        .mapToLong(place -> sums[place] - own.applyAsLong(place))
        .toArray();
  }

  private void introduce(Half half, MessageWriter out) {
    piece
        .nodes()
        .get(mesh.cells().node(half.cell, half.end))
        .write(out.putLongs(labels(half.cell)));
    out.putInts(SideTag.groupsOn(half.midpoint, mesh.cells().sideTags(half.cell)).toArray());
  }

  private boolean isKeeper(Half half, Sibling sibling) {
    return piece.label(half.cell, half.end) < sibling.end.label();
  }

  private Cell parent(Half half, Sibling sibling, Nodes nodes) {
    Cell cell = mesh.cells().get(half.cell);
    int[] tags =
        IntStream.concat(
                IntStream.of(cell.sideTags()),
                IntStream.of(sibling.farGroups).map(group -> SideTag.of(half.end, group)))
            .toArray();
    int midpoint = cell.nodes()[half.midpoint];
    return new Cell(cell.shape(), cell.nodes(), cell.id(), cell.group(), tags, extended(cell, half))
        .renumbered(node -> nodes.add(node == midpoint ? sibling.end : piece.nodes().get(node)));
  }

  /**
   * The parent's curve. A half's is the same polynomial on a part of the parent, and so determines
   * it.
   */
  private static @Nullable Curve extended(Cell cell, Half half) {
    if (cell.curve() == null) {
      return null;
    }
    double[] farEnd = new double[3];
    Vectors.addScaled(2, cell.shape().point(half.midpoint), farEnd);
    Vectors.addScaled(-1, cell.shape().point(half.end), farEnd);
    return cell.curve()
        .over(corner -> corner == half.midpoint ? farEnd : cell.shape().point(corner));
  }

  private Embedding embedding(Half half, Sibling sibling) {
    long[] own = labels(half.cell);
    long[] keeper = isKeeper(half, sibling) ? own : sibling.labels;
    // The parent's higher end stands where the keeper has the midpoint.
    int higherEnd = indexOf(own[half.midpoint], keeper);
    int lowerEnd = indexOf(Math.min(own[half.end], sibling.end.label()), keeper);
    List<Integer> masks = new ArrayList<>();
    for (int corner = 0; corner < own.length; corner++) {
      int inKeeper = indexOf(own[corner], keeper);
      masks.add(
          corner == half.midpoint
              ? 1 << lowerEnd | 1 << higherEnd
              : 1 << (inKeeper < 0 ? higherEnd : inKeeper));
    }
    return knownEmbeddings.computeIfAbsent(
        masks,
        key ->
            Embedding.ofMeans(
                mesh.cells().shape(half.cell), key.stream().mapToInt(Integer::intValue).toArray()));
  }

  private long[] labels(int cell) {
    return IntStream.of(mesh.cells().nodes(cell)).mapToLong(piece.nodes()::label).toArray();
  }

  private static int indexOf(long label, long[] labels) {
    return LongArrayList.wrap(labels).indexOf(label);
  }
}
