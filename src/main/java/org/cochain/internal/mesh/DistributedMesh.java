package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** A conforming mesh in which each cell lives on one rank, with its entities numbered. */
public final class DistributedMesh {
  private final MeshPiece piece;
  private final Layout cellLayout;
  private final List<Entities> entities;
  private final BitSet outerSides;

  /** Collective. Leaves each cell on its rank and in its place. */
  public DistributedMesh(MeshPiece piece) {
    this.piece = piece;
    piece.nodes().trim();
    CellChecks.requireSolid(piece);
    cellLayout = piece.cellLayout();
    entities =
        IntStream.rangeClosed(0, dimension()).mapToObj(new EntityNumbering(piece)::of).toList();
    outerSides = CellChecks.outerSides(piece, entities(dimension() - 1));
  }

  public Communicator communicator() {
    return piece.communicator();
  }

  public int dimension() {
    return piece.info().dimension();
  }

  public MeshPiece piece() {
    return piece;
  }

  public Tags regions() {
    return piece.info().regions();
  }

  /** This rank's cells. */
  public Cells cells() {
    return piece.cells();
  }

  public Layout cellLayout() {
    return cellLayout;
  }

  /** Vertices for degree 0, edges for 1, and so on up to the dimension. */
  public Entities entities(int degree) {
    return entities.get(degree);
  }

  /** Whether no other cell shares a side of a cell. */
  public boolean isOuter(int cell, int side) {
    return outerSides.get(entities(dimension() - 1).of(cell, side));
  }

  /** The owned vertices' coordinates, one vector for each axis. */
  public List<Vector> coordinates() {
    return byAxis(
        0,
        (cell, slot, result) -> {
          Vectors.addScaled(1, piece.nodes().position(cells().node(cell, slot)), result);
          piece.addCornerShift(1, cell, slot, result);
        });
  }

  /**
   * Each owned edge's vector, or each face's area times its normal, one vector for each axis. These
   * are right across a periodic seam, where differences of {@link #coordinates} are not.
   */
  public List<Vector> measures(int degree) {
    double[][] spans = new double[2][3];
    return byAxis(
        degree,
        (cell, slot, result) -> {
          int[] corners = cells().shape(cell).cornersOf(degree, slot);
          if (degree == 1) {
            chord(cell, corners[0], corners[1], result);
          } else if (corners.length <= 4) {
            // Half the product of the diagonals; a triangle's fourth corner is its first.
            chord(cell, corners[0], corners[2], spans[0]);
            chord(cell, corners[1], corners[3 % corners.length], spans[1]);
            Vectors.cross(spans[0], spans[1], result);
          }
          Vectors.scale((double) piece.sign(cell, degree, slot) / degree, result);
        });
  }

  private void chord(int cell, int from, int to, double[] result) {
    piece.vector(cell, from, to, result);
    piece.addCornerShift(-1, cell, from, result);
    piece.addCornerShift(1, cell, to, result);
  }

  private interface VectorOfSlot {
    void compute(int cell, int slot, double[] zeroedResult);
  }

  private List<Vector> byAxis(int degree, VectorOfSlot vector) {
    Layout layout = entities(degree).layout();
    double[][] components = new double[dimension()][layout.localSize()];
    double[] result = new double[3];
    entities(degree)
        .forEachOwned(
            (entity, cell, slot) -> {
              Arrays.fill(result, 0);
              vector.compute(cell, slot, result);
              for (int axis = 0; axis < components.length; axis++) {
                components[axis][entity] = result[axis];
              }
            });
    return Arrays.stream(components).map(values -> Vector.wrap(layout, values)).toList();
  }

  /** Collective. The signed incidence of one degree's entities on their sides: G, C and then D. */
  public SparseMatrix incidence(int degree) {
    Layout rows = entities(degree).layout();
    Entities columns = entities(degree - 1);
    Map<Shape, int[][]> tables = new EnumMap<>(Shape.class);
    CsrBuilder matrix = new CsrBuilder(rows.localSize(), (degree + 1L) * rows.localSize());
    entities(degree)
        .forEachOwned(
            (entity, cell, slot) -> {
              int[] signs =
                  tables
                      .computeIfAbsent(cells().shape(cell), shape -> shape.incidence(degree))[slot];
              int own = piece.sign(cell, degree, slot);
              for (int side = 0; side < signs.length; side++) {
                if (signs[side] != 0) {
                  matrix.add(
                      columns.of(cell, side),
                      own * signs[side] * piece.sign(cell, degree - 1, side));
                }
              }
              matrix.endRow();
            });
    return SparseMatrix.of(rows, Numbering.extending(columns.halo()), matrix.build());
  }
}
