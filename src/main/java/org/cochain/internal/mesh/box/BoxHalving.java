package org.cochain.internal.mesh.box;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Shape;

/** Where the cells of a built-in mesh lie in those of the one with half as many along a side. */
public final class BoxHalving {
  /**
   * A cell's place in a box of twice its size.
   *
   * @param parent the number of the box's cell that holds it
   * @param means for each corner, the parent's corners whose mean it is, as bits
   */
  public record Place(int parent, int[] means) {}

  private final String coarseName;
  private final long perSide;
  private final int[][] cellsOfBox;
  private final boolean isSimplicial;

  /** By the corner of the large box that the small one lies at, and then by the cell in that. */
  private final Place[][] places;

  BoxHalving(String coarseName, int perSide, Shape shape, int[][] cellsOfBox) {
    this.coarseName = coarseName;
    this.perSide = perSide;
    this.cellsOfBox = cellsOfBox;
    isSimplicial = shape.isSimplex();
    places =
        IntStream.range(0, 1 << shape.dimension())
            .mapToObj(
                corner ->
                    Stream.of(cellsOfBox).map(cell -> locate(corner, cell)).toArray(Place[]::new))
            .toArray(Place[][]::new);
  }

  public String coarseName() {
    return coarseName;
  }

  /** The same object for all cells that lie alike. */
  public Place place(long id) {
    long box = (id - 1) / cellsOfBox.length;
    long corner = box % 2 + 2 * (box / perSide % 2) + 4 * (box / perSide / perSide % 2);
    return places[(int) corner][(int) ((id - 1) % cellsOfBox.length)];
  }

  public long parentId(long id) {
    long box = (id - 1) / cellsOfBox.length;
    long half = perSide / 2;
    long coarseBox =
        box % perSide / 2
            + half * (box / perSide % perSide / 2 + half * (box / perSide / perSide / 2));
    return 1 + coarseBox * cellsOfBox.length + place(id).parent;
  }

  /**
   * Corner c of the small box at corner o lies midway between the large one's corners o & c and o |
   * c.
   */
  private Place locate(int offset, int[] cell) {
    for (int parent = 0; parent < cellsOfBox.length; parent++) {
      int[] corners = cellsOfBox[parent];
      int[] means =
          IntStream.of(cell)
              .map(corner -> between(offset & corner, offset | corner, corners))
              .toArray();
      if (IntStream.of(means).allMatch(mean -> mean != 0)) {
        return new Place(parent, means);
      }
    }
    throw new IllegalStateException("Kuhn's triangulations are nested");
  }

  /** The cell's corners whose mean is that midpoint; none if it lies outside. */
  private int between(int low, int high, int[] corners) {
    int[] around =
        Indices.where(
            corners.length,
            i ->
                isSimplicial
                    ? corners[i] == low || corners[i] == high
                    : (corners[i] & low) == low && (corners[i] | high) == high);
    return around.length == 1 && low != high ? 0 : Shape.mask(around);
  }
}
