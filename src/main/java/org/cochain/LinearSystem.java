package org.cochain;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.solve.CheckedSystem;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.internal.system.input.GivenRows;
import org.cochain.internal.system.output.ExportedSystem;

/**
 * A distributed system A x = b, from a {@link Problem}, from {@link MatrixFiles}, or from your own
 * rows. It is immutable.
 */
public final class LinearSystem {
  final DiscreteSystem equations;

  /** What {@link #check} found out about a system without a fault. It is the same on every rank. */
  public static final class Findings {
    private final CheckedSystem.Findings found;

    private Findings(CheckedSystem.Findings found) {
      this.found = found;
    }

    /** Returns the number of rows that prescribe their own unknown. */
    public long essentialRows() {
      return found.essentialRows();
    }

    /** Returns whether the matrix has a null space, so that it cannot carry every load. */
    public boolean isSingular() {
      return found.isSingular();
    }
  }

  LinearSystem(DiscreteSystem equations) {
    this.equations = equations;
  }

  /**
   * Collective. Returns the system of a symmetric matrix in any space. Its b is zero. The factories
   * below are short for this one.
   */
  public static LinearSystem of(Matrix matrix, SpaceData space) {
    return new LinearSystem(space.systemOf(matrix));
  }

  /** Collective. Returns the system of a symmetric matrix for nodal unknowns. Its b is zero. */
  public static LinearSystem ofNodes(Matrix matrix) {
    return of(matrix, SpaceData.NONE);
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
    return of(matrix, SpaceData.NONE.gradient(gradient).coordinates(coordinates));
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
    return of(matrix, SpaceData.NONE.curl(curl).gradient(gradient).coordinates(coordinates));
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
    return of(
        matrix,
        SpaceData.NONE.gradient(gradient).interpolation(interpolation.toArray(Matrix[]::new)));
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
    return of(
        matrix,
        SpaceData.NONE
            .curl(curl)
            .gradient(gradient)
            .interpolation(interpolation.toArray(Matrix[]::new))
            .edgeInterpolation(edgeInterpolation.toArray(Matrix[]::new)));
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

  /**
   * Returns false for a problem that is indefinite by its nature, and so is solved by MINRES. A
   * given matrix is taken to be definite; {@link #check} tests that.
   */
  public boolean isDefinite() {
    return equations.isDefinite();
  }

  /** Collective. Returns remarks on what may slow any solver, such as stretched cells. */
  public List<String> warnings() {
    return equations.warnings();
  }

  /**
   * Collective. Runs the tests that are too slow for every solve, in about the time of one: that
   * the derivatives and the coordinates fit the matrix, that it is as definite as the Krylov method
   * needs, and that it can carry its load. A fault is bad input. Splines cannot be checked.
   */
  public Findings check() {
    return check(SolverSettings.DEFAULT);
  }

  /**
   * Collective. The same for the Krylov method and the tolerance of these settings. A load that
   * they project is not tested.
   */
  public Findings check(SolverSettings settings) {
    OptionalDouble tolerance =
        settings.projectsLoad
            ? OptionalDouble.empty()
            : OptionalDouble.of(settings.rule.relativeTolerance());
    return new Findings(new CheckedSystem(equations, settings.krylov).checkThoroughly(tolerance));
  }

  /**
   * Collective. Writes Matrix Market files, with the unknowns in the order of a solution's file.
   */
  public MatrixFiles write(Path folder) {
    return write(folder, MatrixFiles.Format.MTX, MatrixFiles.Order.SOLUTION);
  }

  /**
   * Collective. Writes A, b and what describes their space into a folder, which is made if it is
   * missing, and returns the files. A problem of several fields also gets a file {@code fields}
   * with the field of each row, from 1. Splines and polytopes cannot be written.
   *
   * @param order that of the unknowns on a mesh; a given matrix keeps its own
   */
  public MatrixFiles write(Path folder, MatrixFiles.Format format, MatrixFiles.Order order) {
    SharedFile.createFolder(equations.communicator(), folder);
    return MatrixFiles.of(
        ExportedSystem.of(equations, ExportedSystem.Order.valueOf(order.name()))
            .write(folder, ExportedSystem.Format.valueOf(format.name())));
  }
}
