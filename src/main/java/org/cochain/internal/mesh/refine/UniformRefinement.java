package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;

/**
 * Halves every edge of a mesh. New vertices lie at the centres of the edges, the quadrilaterals and
 * the hexahedra, and take the next free labels in that order and by their entities' keys.
 */
public final class UniformRefinement {
  private final DistributedMesh mesh;
  private final Nodes nodes = new Nodes();

  /** For each degree from 1 and each local entity, the label of its centre if it gets one. */
  private final long[][] centreLabels;

  private UniformRefinement(DistributedMesh mesh) {
    this.mesh = mesh;
    Nodes old = mesh.piece().nodes();
    for (int node = 0; node < old.size(); node++) {
      nodes.add(old.get(node).withBirth(Node.Birth.NONE));
    }
    centreLabels = new long[mesh.dimension() + 1][];
    long freeLabel = mesh.piece().firstFreeLabel();
    for (int degree = 1; degree <= mesh.dimension(); degree++) {
      freeLabel += labelCentres(degree, freeLabel);
    }
  }

  /** Collective. Children stay on their parent's rank. Any history of bisections ends here. */
  public static Lineage of(DistributedMesh mesh) {
    return new UniformRefinement(mesh).refine();
  }

  /** Collective. Fails if the ranks could not hold the mesh after so many refinements. */
  static void requireRoom(DistributedMesh mesh, int times, boolean keepsPartition) {
    Map<Shape, Double> counts = mesh.piece().countShapes();
    double older = 0;
    for (int step = 0; step < times && Double.isFinite(older); step++) {
      older += counts.values().stream().mapToDouble(Double::doubleValue).sum();
      Map<Shape, Double> next = new EnumMap<>(Shape.class);
      counts.forEach(
          (shape, count) ->
              Subdivision.of(shape)
                  .children()
                  .forEach(child -> next.merge(child.child(), count, Double::sum)));
      counts = next;
    }
    Capacity.requireUneven(
        mesh.communicator(),
        mesh.piece().info().source() + " refined " + (times == 1 ? "once" : times + " times"),
        counts,
        older,
        keepsPartition || times == 1
            ? mesh.cells().size() / (double) mesh.cellLayout().globalSize()
            : 0);
  }

  private static boolean hasCentre(int degree, int[] corners) {
    return corners.length == 1 << degree;
  }

  /** Returns how many labels all ranks have used. */
  private long labelCentres(int degree, long firstLabel) {
    Entities entities = mesh.entities(degree);
    IntArrayList centred = new IntArrayList();
    Keys keys = new Keys();
    entities.forEachLocal(
        (entity, cell, slot) -> {
          if (hasCentre(degree, mesh.cells().shape(cell).cornersOf(degree, slot))) {
            centred.add(entity);
            keys.add(mesh.piece().key(cell, degree, slot));
          }
        });
    IndexScatter byKey = KeyNumbering.of(mesh.communicator(), keys);
    centreLabels[degree] = new long[centred.isEmpty() ? 0 : entities.halo().size()];
    for (int i = 0; i < centred.size(); i++) {
      centreLabels[degree][centred.getInt(i)] = firstLabel + byKey.indices()[i];
    }
    return byKey.layout().globalSize();
  }

  private Lineage refine() {
    Cells coarse = mesh.cells();
    int count =
        IntStream.range(0, coarse.size())
            .map(cell -> Subdivision.of(coarse.shape(cell)).children().size())
            .sum();
    Cells cells = new Cells(count);
    long[] parents = new long[count];
    Embedding[] embeddings = new Embedding[count];
    int[] nodeAtMean = new int[1 << Shape.MAX_CORNERS];
    for (int index = 0; index < coarse.size(); index++) {
      Cell cell = coarse.get(index);
      addNodes(index, nodeAtMean);
      Subdivision subdivision = Subdivision.of(cell, nodes);
      for (int k = 0; k < subdivision.children().size(); k++) {
        Embedding embedding = subdivision.children().get(k);
        int child =
            cells.add(
                embedding
                    .childOf(cell, subdivision.corners()[k])
                    .renumbered(mask -> nodeAtMean[mask]));
        parents[child] = mesh.cellLayout().first() + index;
        embeddings[child] = embedding;
      }
    }
    MeshInfo info = mesh.piece().info().withGenerationsPerLevel(0);
    return new Lineage(
        mesh,
        new DistributedMesh(new MeshPiece(mesh.communicator(), info, nodes, cells)),
        parents,
        embeddings);
  }

  /** Notes the node at the mean of each set of a cell's corners that has one. */
  private void addNodes(int cell, int[] nodeAtMean) {
    Shape shape = mesh.cells().shape(cell);
    for (int degree = 0; degree <= shape.dimension(); degree++) {
      for (int slot = 0; slot < shape.entities(degree).length; slot++) {
        int[] corners = shape.entities(degree)[slot];
        if (hasCentre(degree, corners)) {
          int[] around = mesh.cells().nodes(cell, corners);
          nodeAtMean[Shape.mask(corners)] =
              degree == 0
                  ? around[0]
                  : nodes.add(
                      nodes.centre(
                          centreLabels[degree][mesh.entities(degree).of(cell, slot)], around));
        }
      }
    }
  }
}
