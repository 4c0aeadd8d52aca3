package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.MatrixFile;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.solver.check.SystemChecks;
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
    List<List<Path>> prolongations,
    @Nullable Path mass) {
  private static final long RHS_SEED = 7;

  /** All are held at once, so a matrix given by mistake must not pass for them. */
  private static final int MOST_LOADS = 1000;

  /** Without a mass matrix. */
  public SystemFiles(
      Path matrix,
      @Nullable Path rhs,
      @Nullable Path gradient,
      @Nullable Path curl,
      List<Path> coordinates,
      List<List<Path>> prolongations) {
    this(matrix, rhs, gradient, curl, coordinates, prolongations, null);
  }

  /** Collective. Sizes are compared before any entry is read. */
  public DeRhamSystem read(Communicator communicator) {
    MatrixFile a = MatrixFile.open(communicator, matrix);
    requireSystemShape(a);
    Optional<MatrixFile> b =
        Optional.ofNullable(rhs)
            .map(path -> MatrixFile.open(communicator, path))
            .map(file -> file.rows() == a.rows() ? file : file.upright());
    b.ifPresent(file -> requireVectorFor(file, a));
    Optional<MatrixFile> m =
        Optional.ofNullable(mass).map(path -> MatrixFile.open(communicator, path));
    m.ifPresent(file -> requireSameShape(file, a));
    ComplexFiles complex = new ComplexFiles(a, communicator, gradient, curl, coordinates);

    Layout unknowns = a.rowLayout();
    SparseMatrix system = a.read(unknowns, unknowns);
    List<Vector> loads =
        b.map(file -> file.readColumns(unknowns))
            .orElseGet(() -> List.of(system.times(Vector.random(unknowns, RHS_SEED))));
    ComplexFiles.Contents contents = complex.read(system);
    List<SparseMatrix> derivatives = contents.derivatives();
    Map<Integer, MatrixSpace.Chain> chains =
        ProlongationFiles.read(
            prolongations,
            Stream.concat(derivatives.stream().map(SparseMatrix::domain), Stream.of(unknowns))
                .toList());
    SparseMatrix massMatrix = m.map(file -> readMass(file, system)).orElse(null);
    return new DeRhamSystem(
        system,
        loads,
        derivatives,
        contents.geometry(),
        null,
        complex.names(),
        () -> MatrixSpace.of(derivatives, contents.geometry(), chains, massMatrix));
  }

  private static SparseMatrix readMass(MatrixFile file, SparseMatrix system) {
    SparseMatrix matrix = file.read(system.range(), system.range());
    SystemChecks.runOnMass(matrix, ComplexFiles.origin(file), system);
    return matrix;
  }

  private static void requireSameShape(MatrixFile m, MatrixFile a) {
    if (m.rows() != a.rows() || m.columns() != a.rows()) {
      throw new BadInputException(
          "%s is %d x %d, but the mass matrix of %s must be %d x %d",
          m.path(), m.rows(), m.columns(), a.path(), a.rows(), a.rows());
    }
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
}
