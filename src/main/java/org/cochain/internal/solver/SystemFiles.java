package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.io.MatrixFile;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.solver.space.MatrixSpace;
import org.jspecify.annotations.Nullable;

/**
 * The files of a system that another code assembled, each in Matrix Market form or a hypre IJ
 * prefix.
 *
 * @param rhs a column for each right-hand side; without it, b is A times a seeded random vector
 * @param coordinates one file with a column for each axis, or one file for each axis
 * @param prolongations a list for each space that has any, from the finest level down
 */
public record SystemFiles(
    Path matrix,
    @Nullable Path rhs,
    @Nullable Path gradient,
    @Nullable Path curl,
    List<Path> coordinates,
    List<List<Path>> prolongations) {
  private static final long RHS_SEED = 7;

  /** All are held at once, so a matrix given by mistake must not pass for them. */
  private static final int MOST_LOADS = 1000;

  /** Collective. All sizes are compared before any entry is read. */
  public DeRhamSystem read(Communicator communicator) {
    MatrixFile a = MatrixFile.open(communicator, matrix);
    requireSystemShape(a);
    Optional<MatrixFile> b =
        Optional.ofNullable(rhs).map(path -> MatrixFile.open(communicator, path));
    b.ifPresent(file -> requireVectorFor(file, a));
    List<MatrixFile> maps =
        Stream.of(gradient, curl)
            .filter(Objects::nonNull)
            .map(path -> MatrixFile.open(communicator, path))
            .toList();
    List<MatrixFile> axes =
        coordinates.stream().map(path -> MatrixFile.open(communicator, path)).toList();
    if (curl != null
        && gradient == null
        && axes.size() > 0
        && axes.get(0).rows() != maps.get(0).columns()) {
      throw needsGradient();
    }
    requireChain(a, maps, axes);

    Layout unknowns = a.rowLayout();
    SparseMatrix system = a.read(unknowns, unknowns);
    List<Vector> loads =
        b.map(file -> file.readColumns(unknowns))
            .orElseGet(() -> List.of(system.times(Vector.random(unknowns, RHS_SEED))));
    List<SparseMatrix> derivatives = new ArrayList<>();
    Layout rows = unknowns;
    for (int k = maps.size() - 1; k >= 0; k--) {
      derivatives.add(
          0,
          maps.get(k)
              .read(rows, maps.get(k).columnLayout())
              .mapAndDropZeros((row, column, value) -> value));
      rows = derivatives.get(0).domain();
    }
    DeRhamSystem.Names names =
        new DeRhamSystem.Names(origin(a), maps.stream().map(SystemFiles::origin).toList());
    List<Vector> points = readAxes(axes, rows, maps.size());
    Map<Integer, MatrixSpace.Chain> chains =
        ProlongationFiles.read(
            prolongations,
            Stream.concat(derivatives.stream().map(SparseMatrix::domain), Stream.of(unknowns))
                .toList());
    return new DeRhamSystem(
        system,
        loads,
        derivatives,
        points,
        null,
        names,
        () -> MatrixSpace.of(derivatives, points, chains));
  }

  private static DeRhamSystem.Origin origin(MatrixFile file) {
    return new DeRhamSystem.Origin(file.path().toString(), file.firstRowNumber());
  }

  private static void requireSystemShape(MatrixFile a) {
    if (a.rows() != a.columns() || a.rows() == 0) {
      throw new BadInputException(
          "%s is %d x %d, but a system matrix must be square and not empty",
          a.path(), a.rows(), a.columns());
    }
    if (a.mostEntries() < a.rows()) {
      throw new BadInputException(
          "%s has too few entries for the diagonal of its %d rows", a.path(), a.rows());
    }
  }

  private static void requireVectorFor(MatrixFile b, MatrixFile a) {
    if (b.rows() != a.rows() || b.columns() < 1 || b.columns() > MOST_LOADS) {
      throw new BadInputException(
          "%s is %d x %d, but right-hand sides for %s must have %d rows and from 1 to %d columns",
          b.path(), b.rows(), b.columns(), a.path(), a.rows(), MOST_LOADS);
    }
  }

  /** Each file must have a row for every column of the one before: A, C, G, the coordinates. */
  private static void requireChain(MatrixFile a, List<MatrixFile> maps, List<MatrixFile> axes) {
    if (maps.isEmpty() != axes.isEmpty()) {
      throw new BadInputException(
          maps.isEmpty()
              ? "vertex coordinates are of use only with the discrete gradient; give both or"
                  + " neither"
              : "the discrete gradient and curl need the vertex coordinates as well");
    }
    MatrixFile previous = a;
    for (int k = maps.size() - 1; k >= 0; k--) {
      requireRowPerColumn(maps.get(k), previous);
      previous = maps.get(k);
      // Unused vertices are allowed, but no more than a file's length can vouch for.
      long evidence =
          Math.max(
              previous.mostEntries(),
              k > 0 ? maps.get(0).mostEntries() : axes.get(0).mostEntries());
      if (previous.columns() > evidence) {
        throw new BadInputException(
            "%s announces %d columns, far more than it has entries",
            previous.path(), previous.columns());
      }
    }
    double dimension = 0;
    for (MatrixFile file : axes) {
      requireRowPerColumn(file, previous);
      dimension += (double) file.columns();
    }
    if (!axes.isEmpty() && dimension != 2 && dimension != 3) {
      throw new BadInputException(
          "%s: the coordinates must have 2 or 3 columns in all, but have %.0f",
          axes.get(0).path(), dimension);
    }
  }

  static void requireRowPerColumn(MatrixFile file, MatrixFile previous) {
    if (file.rows() != previous.columns()) {
      throw new BadInputException(
          "%s has %d rows, but needs one for each of the %d columns of %s",
          file.path(), file.rows(), previous.columns(), previous.path());
    }
  }

  /** Leaves out an axis along which nothing varies: a plane mesh is often stored with a z. */
  private List<Vector> readAxes(List<MatrixFile> files, Layout vertices, int degree) {
    List<Vector> axes =
        files.stream()
            .flatMap(file -> file.readColumns(vertices).stream())
            .filter(SystemFiles::varies)
            .toList();
    if (degree > 0 && axes.size() <= degree) {
      throw new BadInputException(
          "%s: the vertices span %d axes, but %s unknowns need at least %d",
          coordinates.get(0), axes.size(), degree == 1 ? "edge" : "face", degree + 1);
    }
    if (curl != null && gradient == null && axes.size() == 3) {
      throw needsGradient();
    }
    return axes;
  }

  /** Only in the plane does the curl lead from the vertices to the unknowns by itself. */
  private BadInputException needsGradient() {
    return new BadInputException(
        "the discrete curl %s needs the discrete gradient as well, unless the mesh is plane and its"
            + " columns are the vertices",
        String.valueOf(curl));
  }

  private static boolean varies(Vector axis) {
    Communicator communicator = axis.layout().communicator();
    DoubleSummaryStatistics local = Arrays.stream(axis.values()).summaryStatistics();
    return communicator.allReduce(local.getMin(), Reduction.MIN)
        < communicator.allReduce(local.getMax(), Reduction.MAX);
  }
}
