package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Occurrences;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * Bisects marked triangles or tetrahedra, and as few others as keep the mesh conforming. In each
 * round, all cells that are marked or have a cut edge are halved once, on all ranks together. So
 * the rounds, and the labels given out in them, do not depend on the partition.
 */
public final class Bisection {
  /** An edge is cut only if it is this many units in the last place of its coordinates long. */
  private static final double FEWEST_STEPS = 1 << 10;

  private final DistributedMesh mesh;
  private final MeshPiece piece;
  private final Nodes nodes;
  private final Cells cells;
  private final BisectionRule rule;
  private final EdgeCuts cuts;
  private final IntArrayList ancestors = new IntArrayList();
  private final List<Embedding> embeddings = new ArrayList<>();
  private final Map<Half, Embedding> halves = new HashMap<>();

  private record Half(Embedding of, int moved, int towards) {}

  private Bisection(DistributedMesh mesh) {
    this.mesh = mesh;
    MeshPiece start =
        mesh.piece().info().generationsPerLevel() > 0
            ? mesh.piece()
            : VertexColouring.withGenerations(mesh);
    nodes = start.nodes().copy();
    cells = new Cells(start.cells().size());
    piece = new MeshPiece(mesh.communicator(), start.info(), nodes, cells);
    rule = new BisectionRule(start.info().generationsPerLevel());
    cuts = new EdgeCuts(mesh);
    for (int cell = 0; cell < start.cells().size(); cell++) {
      ancestors.add(cells.add(start.cells().get(cell)));
      embeddings.add(Embedding.whole(cells.shape(cell)));
    }
  }

  /** Collective. Children stay on their parent's rank. */
  public static Lineage of(DistributedMesh mesh, IntPredicate isMarked) {
    // The working tables are free again before the new mesh is numbered.
    return descendantsOf(mesh, isMarked).link(mesh);
  }

  /** Collective. Those of {@link #of}, before their mesh is numbered. */
  static Descendants descendantsOf(DistributedMesh mesh, IntPredicate isMarked) {
    return halveAll(mesh, isMarked).descendants();
  }

  /** Collective. The cells of {@link #of} alone. */
  static MeshPiece cellsOf(DistributedMesh mesh, IntPredicate isMarked) {
    Bisection bisection = halveAll(mesh, isMarked);
    return bisection.pieceIn(bisection.order());
  }

  private static Bisection halveAll(DistributedMesh mesh, IntPredicate isMarked) {
    requireSimplices(mesh);
    int[] pending = mesh.communicator().agreeOn(() -> Indices.where(mesh.cells().size(), isMarked));
    Bisection bisection = new Bisection(mesh);
    while (mesh.communicator().any(pending.length > 0)) {
      pending = bisection.round(pending);
    }
    return bisection;
  }

  /** Collective. */
  public static void requireSimplices(DistributedMesh mesh) {
    mesh.piece().agreeOnCells(cell -> requireSimplex(mesh.piece(), cell));
  }

  private static void requireSimplex(MeshPiece piece, int cell) {
    Shape shape = piece.cells().shape(cell);
    if (!shape.isSimplex()) {
      throw piece.error(cell, "is a " + shape + ", but bisection needs triangles or tetrahedra");
    }
  }

  /** Halves some cells, and returns those that then have a cut edge. */
  private int[] round(int[] pending) {
    double count = (double) mesh.communicator().sum((long) cells.size() + pending.length);
    Shape simplex = Shape.of(mesh.dimension(), mesh.dimension() + 1);
    Capacity.requireUneven(
        mesh.communicator(),
        piece.info().source() + " once bisected",
        Map.of(simplex, count),
        (double) mesh.cellLayout().globalSize(),
        (cells.size() + pending.length) / count);
    LongOpenHashSet newEnds = cuts.cut(mesh.communicator().agreeOn(() -> wholeEdgesToCut(pending)));
    BitSet isNew = new BitSet();
    for (int cell : pending) {
      isNew.set(cell);
      isNew.set(halve(cell));
    }
    BitSet isNewEnd = nodesAmong(newEnds);
    BitSet isEnd = nodesAmong(cuts.ends());
    // A cell that stood through the round can have gained only one of its cuts.
    return Indices.where(
        cells.size(), cell -> hasCutEdge(cell, isNew.get(cell) ? isEnd : isNewEnd));
  }

  private BitSet nodesAmong(LongOpenHashSet labels) {
    BitSet found = new BitSet();
    IntStream.range(0, nodes.size())
        .filter(node -> labels.contains(nodes.label(node)))
        .forEach(found::set);
    return found;
  }

  private List<EdgeCuts.Edge> wholeEdgesToCut(int[] pending) {
    Set<EdgeCuts.Edge> edges = new LinkedHashSet<>();
    for (int cell : pending) {
      int[] ends = cells.nodes(cell, rule.edgeToCut(cells.get(cell), nodes));
      EdgeCuts.Edge edge = EdgeCuts.Edge.of(nodes, ends[0], ends[1]);
      if (!cuts.isCut(edge) && edges.add(edge)) {
        double step = Math.ulp(Vectors.norm(nodes.position(ends[0])));
        if (nodes.distance(ends[0], ends[1]) < FEWEST_STEPS * step) {
          throw piece.error(cell, "has been bisected as often as its coordinates' digits allow");
        }
      }
    }
    return List.copyOf(edges);
  }

  /** One half takes the cell's place; returns the number of the other. */
  private int halve(int index) {
    Cell cell = cells.get(index);
    int[] edge = rule.edgeToCut(cell, nodes);
    int midpoint = addMidpoint(cell.nodes()[edge[0]], cell.nodes()[edge[1]]);
    Embedding embedding = embeddings.get(index);
    cells.set(index, half(cell, edge[1], edge[0], midpoint));
    embeddings.set(index, halved(embedding, edge[1], edge[0]));
    ancestors.add(ancestors.getInt(index));
    embeddings.add(halved(embedding, edge[0], edge[1]));
    return cells.add(half(cell, edge[0], edge[1], midpoint));
  }

  private int addMidpoint(int a, int b) {
    EdgeCuts.Edge edge = EdgeCuts.Edge.of(nodes, a, b);
    int generation = rule.generationOfMidpoint(nodes.generation(a), nodes.generation(b));
    return nodes.add(
        nodes
            .centre(cuts.midpoint(edge), a, b)
            .withBirth(new Node.Birth(generation, edge.low(), edge.high())));
  }

  private Cell half(Cell cell, int moved, int towards, int midpoint) {
    int[] corners = cell.nodes().clone();
    corners[moved] = midpoint;
    return halved(Embedding.whole(cell.shape()), moved, towards).childOf(cell, corners);
  }

  private Embedding halved(Embedding embedding, int moved, int towards) {
    return halves.computeIfAbsent(
        new Half(embedding, moved, towards), half -> half.of.halved(half.moved, half.towards));
  }

  private boolean hasCutEdge(int cell, BitSet mayBeEnd) {
    for (int[] edge : cells.shape(cell).entities(1)) {
      int a = cells.node(cell, edge[0]);
      int b = cells.node(cell, edge[1]);
      if (mayBeEnd.get(a) && mayBeEnd.get(b) && cuts.isCut(EdgeCuts.Edge.of(nodes, a, b))) {
        return true;
      }
    }
    return false;
  }

  /** Puts each cell's descendants where it stood, which keeps neighbours close in memory. */
  private int[] order() {
    return Occurrences.of(ancestors.toIntArray(), mesh.cells().size()).positions();
  }

  private MeshPiece pieceIn(int[] order) {
    Cells sorted = new Cells(order.length);
    for (int cell : order) {
      sorted.add(cells.get(cell));
    }
    return new MeshPiece(mesh.communicator(), piece.info(), nodes, sorted);
  }

  private Descendants descendants() {
    int[] order = order();
    return new Descendants(
        pieceIn(order),
        Arrays.stream(order)
            .mapToLong(cell -> mesh.cellLayout().first() + ancestors.getInt(cell))
            .toArray(),
        Arrays.stream(order).mapToObj(embeddings::get).toArray(Embedding[]::new));
  }
}
