package org.cochain.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/**
 * A conforming mesh of triangles or tetrahedra in which each cell lives on one rank. Cells list
 * their vertices in ascending global order, and every edge and face is oriented by that order, so
 * neighbours agree on orientation without any signs.
 */
public final class DistributedMesh {
  private final String source;
  private final List<Entities> entities = new ArrayList<>();
  private final double[] coordinates;
  private final long[] labels;
  private final long[] cellIds;
  private final int[] cellGroups;
  private final Tags regions;
  private final Facets facets;

  /** Collective. Leaves each cell on the rank that has it, and multiplies coordinates by scale. */
  public DistributedMesh(Communicator communicator, MeshPiece piece, double scale) {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException("a mesh's scale must be positive, not %s", scale);
    }
    source = piece.source();
    regions = piece.regions();
    NodeTable nodes = piece.nodes();
    double[] points = Arrays.stream(nodes.coordinates()).map(x -> scale * x).toArray();
    VertexDirectory directory = new VertexDirectory(communicator, nodes, MortonOrder.of(points));
    coordinates = new double[points.length];
    labels = new long[nodes.size()];
    for (int node = 0; node < nodes.size(); node++) {
      int vertex = directory.vertexOf(nodes.label(node));
      labels[vertex] = nodes.label(node);
      System.arraycopy(points, 3 * node, coordinates, 3 * vertex, 3);
    }

    int[] order = MortonOrder.of(piece.centroids());
    cellIds = Arrays.stream(order).mapToLong(piece.cells()::id).toArray();
    cellGroups = Arrays.stream(order).map(piece.cells()::group).toArray();
    entities.add(sortedCorners(piece.cells(), order, directory));
    communicator.agree(this::rejectDegenerateCells);
    for (int degree = 1; degree < piece.dimension(); degree++) {
      entities.add(EntityNumbering.of(degree, entities(0), entities(degree - 1)));
    }
    facets = Facets.match(piece, directory, entities(0), outerSides());
  }

  private static Entities sortedCorners(ElementList cells, int[] order, VertexDirectory directory) {
    Halo halo = directory.halo();
    long[] global = new long[cells.corners()];
    int[] ofCells = new int[order.length * global.length];
    for (int cell = 0; cell < order.length; cell++) {
      for (int corner = 0; corner < global.length; corner++) {
        global[corner] = halo.globalOf(directory.vertexOf(cells.label(order[cell], corner)));
      }
      Arrays.sort(global);
      for (int corner = 0; corner < global.length; corner++) {
        ofCells[cell * global.length + corner] = halo.localOf(global[corner]);
      }
    }
    return new Entities(halo, global.length, ofCells);
  }

  private void rejectDegenerateCells() {
    CellGeometry geometry = geometry();
    for (int cell = 0; cell < cells(); cell++) {
      geometry.moveTo(cell);
      if (geometry.isDegenerate()) {
        throw new BadInputException(
            "%s: cell %d has no %s", source, cellIds[cell], dimension() == 2 ? "area" : "volume");
      }
    }
  }

  private int[] outerSides() {
    Entities all = entities(dimension() - 1);
    double[] cellsAround = all.countCells();
    int[] sides = all.ofCells();
    communicator()
        .agree(
            () -> {
              for (int side = 0; side < sides.length; side++) {
                if (cellsAround[sides[side]] > 2) {
                  throw new BadInputException(
                      "%s: cell %d shares a side with more than one other cell; cells repeat or"
                          + " overlap there",
                      source, cellIds[side / all.perCell()]);
                }
              }
            });
    return IntStream.range(0, sides.length).filter(side -> cellsAround[sides[side]] == 1).toArray();
  }

  public Communicator communicator() {
    return entities(0).layout().communicator();
  }

  public int dimension() {
    return entities(0).perCell() - 1;
  }

  /** The number of cells on this rank. */
  public int cells() {
    return cellIds.length;
  }

  /** Vertices for degree 0, edges for 1, and in three dimensions faces for 2. */
  public Entities entities(int degree) {
    return entities.get(degree);
  }

  public double coordinate(int vertex, int axis) {
    return coordinates[3 * vertex + axis];
  }

  /** The owned vertices' coordinates, one vector for each axis. */
  public List<Vector> coordinates() {
    Layout vertices = entities(0).layout();
    return IntStream.range(0, dimension())
        .mapToObj(
            axis ->
                Vector.of(vertices, global -> coordinate((int) (global - vertices.first()), axis)))
        .toList();
  }

  /** Collective. */
  public BoundingBox boundingBox() {
    return BoundingBox.around(communicator(), coordinates);
  }

  /** The number that the mesh's source gave a vertex. */
  public long label(int vertex) {
    return labels[vertex];
  }

  /** A new cursor over the cells' shapes. */
  public CellGeometry geometry() {
    return new CellGeometry(coordinates, entities(0));
  }

  /** The cell's group among the {@link #regions}. */
  public int group(int cell) {
    return cellGroups[cell];
  }

  public Tags regions() {
    return regions;
  }

  public Facets facets() {
    return facets;
  }

  /** Collective. The signed incidence of one degree's entities on their sides: G for 1, C for 2. */
  public SparseMatrix incidence(int degree) {
    Entities rows = entities(degree);
    Entities columns = entities(degree - 1);
    int[][] sides = Simplex.sides(dimension(), degree);
    Occurrences inCells = Occurrences.of(rows.ofCells(), rows.halo().size());
    CsrBuilder terms = new CsrBuilder(rows.halo().size(), (degree + 1L) * rows.halo().size());
    for (int row = 0; row < rows.halo().size(); row++) {
      if (inCells.start()[row] < inCells.start()[row + 1]) {
        int position = inCells.positions()[inCells.start()[row]];
        for (int i = 0; i <= degree; i++) {
          terms.add(
              columns.of(position / rows.perCell(), sides[position % rows.perCell()][i]),
              i % 2 == 0 ? 1 : -1);
        }
      }
      terms.endRow();
    }
    // Every rank that has an entity gives the same row for it.
    return SparseMatrix.sum(
            Numbering.extending(rows.halo()), Numbering.extending(columns.halo()), terms.build())
        .map((row, column, sum) -> Math.signum(sum));
  }
}
