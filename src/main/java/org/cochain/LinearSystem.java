package org.cochain;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.solver.DiscreteSystem;
import org.cochain.internal.solver.GivenRows;
import org.cochain.internal.solver.GivenSystem;

/**
 * A distributed system A x = b, from a {@link Problem}, from {@link MatrixFiles}, or from your own
 * rows. It is immutable.
 */
public final class LinearSystem {
  final DiscreteSystem equations;

  LinearSystem(DiscreteSystem equations) {
    this.equations = equations;
  }

  /** Collective. Returns the system of a symmetric matrix for nodal unknowns. Its b is zero. */
  public static LinearSystem ofNodes(Matrix matrix) {
    return new LinearSystem(
        GivenSystem.of(matrix.entries, null, null, List.of(), GivenSystem.Interpolations.NONE));
  }

  /**
   * Collective. Returns the system of a symmetric matrix for edge unknowns, which in the plane may
   * be fluxes. Its b is zero.
   *
   * @param gradient a row for each edge, with -1 and 1 in the columns of its vertices
   * @param coordinates an array for each axis, with this rank's share of the vertices, or of the
   *     edges' vectors. Without them only the slower {@code edge-amg} applies
   */
  public static LinearSystem ofEdges(Matrix matrix, Matrix gradient, double[]... coordinates) {
    return new LinearSystem(
        GivenSystem.of(
            matrix.entries,
            gradient.entries,
            null,
            List.of(coordinates),
            GivenSystem.Interpolations.NONE));
  }

  /**
   * Collective. Returns the system of a symmetric matrix for face unknowns. Its b is zero.
   *
   * @param curl a row for each face, with -1 or 1 in the columns of its edges
   * @param gradient as for {@link #ofEdges(Matrix, Matrix, double[][])}
   * @param coordinates as for {@link #ofEdges(Matrix, Matrix, double[][])}, but required
   */
  public static LinearSystem ofFaces(
      Matrix matrix, Matrix curl, Matrix gradient, double[]... coordinates) {
    return new LinearSystem(
        GivenSystem.of(
            matrix.entries,
            gradient.entries,
            curl.entries,
            List.of(coordinates),
            GivenSystem.Interpolations.NONE));
  }

  /**
   * Collective. Returns the system of a symmetric matrix for edge elements of any order and basis.
   * Its b is zero.
   *
   * @param gradient from the nodal elements into these
   * @param interpolation from the nodal vector fields into these: a matrix for each axis, or one
   *     whose columns run through the axes for each node
   */
  public static LinearSystem ofEdges(Matrix matrix, Matrix gradient, List<Matrix> interpolation) {
    return new LinearSystem(
        GivenSystem.of(
            matrix.entries,
            gradient.entries,
            null,
            List.of(),
            new GivenSystem.Interpolations(entries(interpolation), List.of())));
  }

  /**
   * Collective. Returns the system of a symmetric matrix for face elements of any order and basis.
   * Its b is zero.
   *
   * @param interpolation into the face elements, as for {@link #ofEdges(Matrix, Matrix, List)}
   * @param edgeInterpolation into the edge elements that the curl comes from
   */
  public static LinearSystem ofFaces(
      Matrix matrix,
      Matrix curl,
      Matrix gradient,
      List<Matrix> interpolation,
      List<Matrix> edgeInterpolation) {
    return new LinearSystem(
        GivenSystem.of(
            matrix.entries,
            gradient.entries,
            curl.entries,
            List.of(),
            new GivenSystem.Interpolations(entries(interpolation), entries(edgeInterpolation))));
  }

  private static List<SparseMatrix> entries(List<Matrix> matrices) {
    if (matrices.isEmpty()) {
      throw new BadInputException("an interpolation needs at least one matrix");
    }
    return matrices.stream().map(matrix -> matrix.entries).toList();
  }

  /**
   * Returns the number of unknowns on all ranks, those with essential conditions included, except
   * for splines.
   */
  public long unknowns() {
    return equations.unknowns();
  }

  /** Returns the number of this rank's unknowns. */
  public int localUnknowns() {
    return equations.layout().localSize();
  }

  /** Returns the index, from 0, of this rank's first unknown. */
  public long firstIndex() {
    return equations.layout().first();
  }

  /**
   * Collective. Returns the system with the same matrix and these entries of b, in the order of
   * {@link Solution#localValues}.
   */
  public LinearSystem withRhs(double[] localValues) {
    return new LinearSystem(
        equations.withLoad(equations.scaled(GivenRows.toVector(equations.layout(), localValues))));
  }
}
