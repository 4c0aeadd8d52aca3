package org.cochain;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.internal.system.input.GivenSystem;
import org.cochain.internal.system.input.Interpolations;
import org.jspecify.annotations.Nullable;

/**
 * What a preconditioner needs to know of the space of your own matrix, for {@link LinearSystem#of}.
 * It is to rows in memory what {@link MatrixFiles} is to files, and the space follows from what is
 * given in the same way. It is immutable, and nothing here is collective.
 */
public final class SpaceData {
  /** Nothing, which is all that nodal unknowns need. */
  public static final SpaceData NONE = new SpaceData();

  // Set only on a fresh copy, before it is handed out.
  private @Nullable SparseMatrix gradient;
  private @Nullable SparseMatrix curl;
  private List<double[]> coordinates = List.of();
  private List<SparseMatrix> interpolation = List.of();
  private List<SparseMatrix> edgeInterpolation = List.of();

  private SpaceData() {}

  private SpaceData with(Consumer<SpaceData> change) {
    SpaceData copy = new SpaceData();
    copy.gradient = gradient;
    copy.curl = curl;
    copy.coordinates = coordinates;
    copy.interpolation = interpolation;
    copy.edgeInterpolation = edgeInterpolation;
    change.accept(copy);
    return copy;
  }

  /**
   * Sets the discrete gradient. At the lowest order, an edge's row has -1 and 1 at its vertices.
   */
  public SpaceData gradient(Matrix matrix) {
    return with(copy -> copy.gradient = matrix.entries());
  }

  /** Sets the discrete curl. At the lowest order, a face's row has -1 or 1 at each of its edges. */
  public SpaceData curl(Matrix matrix) {
    return with(copy -> copy.curl = matrix.entries());
  }

  /**
   * Sets this rank's share of the vertices' coordinates, or of the edges' vectors, as an array for
   * each axis. They are copied.
   */
  public SpaceData coordinates(double[]... axes) {
    return with(copy -> copy.coordinates = Stream.of(axes).map(double[]::clone).toList());
  }

  /**
   * Sets the interpolation of nodal vector fields, which takes the place of the coordinates at any
   * order: a matrix for each axis, or one whose columns run through the axes for each node.
   */
  public SpaceData interpolation(Matrix... axes) {
    return with(copy -> copy.interpolation = entries(axes));
  }

  /**
   * Sets the {@link #interpolation} into the space of the curl's columns, which H(div) needs too.
   */
  public SpaceData edgeInterpolation(Matrix... axes) {
    return with(copy -> copy.edgeInterpolation = entries(axes));
  }

  private static List<SparseMatrix> entries(Matrix... axes) {
    if (axes.length == 0) {
      throw new BadInputException("an interpolation needs at least one matrix");
    }
    return Stream.of(axes).map(matrix -> matrix.entries()).toList();
  }

  /** Collective. */
  DiscreteSystem systemOf(Matrix matrix) {
    return GivenSystem.of(
        matrix.entries(),
        gradient,
        curl,
        coordinates,
        new Interpolations<>(interpolation, edgeInterpolation));
  }
}
