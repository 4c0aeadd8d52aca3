package org.cochain.internal.system.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.space.MatrixSpace;
import org.cochain.internal.system.MatrixSystem;
import org.cochain.internal.system.check.SystemChecks;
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
    @Nullable Path mass,
    Interpolations<Path> interpolations) {
  private static final long RHS_SEED = 7;

  /** All are held at once, so a matrix given by mistake must not pass for them. */
  private static final int MOST_LOADS = 1000;

  /** Collective. Sizes are compared before any entry is read. */
  public MatrixSystem read(Communicator communicator) {
    MatrixSource a = MatrixSource.open(communicator, matrix);
    requireSquare(a);
    if (a.mostEntries() < a.rows()) {
      throw new BadInputException(
          "%s has too few entries for the diagonal of its %d rows", a.name(), a.rows());
    }
    Optional<MatrixSource> b =
        Optional.ofNullable(rhs)
            .map(path -> MatrixSource.open(communicator, path))
            .map(file -> file.rows() == a.rows() ? file : file.upright());
    b.ifPresent(file -> requireVectorFor(file, a));
    Optional<MatrixSource> m =
        Optional.ofNullable(mass).map(path -> MatrixSource.open(communicator, path));
    m.ifPresent(file -> requireSameShape(file, a));
    DerivativeInputs complex =
        new DerivativeInputs(
            a,
            gradient == null ? null : MatrixSource.open(communicator, gradient),
            curl == null ? null : MatrixSource.open(communicator, curl),
            coordinates.stream().map(path -> MatrixSource.open(communicator, path)).toList(),
            interpolations.open((name, path) -> MatrixSource.open(communicator, path)));

    Layout unknowns = a.rowLayout();
    SparseMatrix system = a.read(unknowns, unknowns);
    List<Vector> loads =
        b.map(file -> file.readColumns(unknowns))
            .orElseGet(() -> List.of(system.times(Vector.random(unknowns, RHS_SEED))));
    DerivativeInputs.Contents contents = complex.read(system);
    List<SparseMatrix> derivatives = contents.derivatives();
    Map<Integer, MatrixSpace.Chain> chains =
        ProlongationFiles.read(
            prolongations,
            Stream.concat(derivatives.stream().map(SparseMatrix::domain), Stream.of(unknowns))
                .toList());
    SparseMatrix massMatrix = m.map(file -> readMass(file, system)).orElse(null);
    return new MatrixSystem(
        system,
        loads,
        derivatives,
        contents.geometry(),
        complex.names(),
        () -> contents.space(chains, massMatrix));
  }

  private static SparseMatrix readMass(MatrixSource file, SparseMatrix system) {
    SparseMatrix matrix = file.read(system.range(), system.range());
    SystemChecks.runOnMass(matrix, DerivativeInputs.origin(file), system);
    return matrix;
  }

  private static void requireSameShape(MatrixSource m, MatrixSource a) {
    if (m.rows() != a.rows() || m.columns() != a.rows()) {
      throw new BadInputException(
          "%s is %d x %d, but the mass matrix of %s must be %d x %d",
          m.name(), m.rows(), m.columns(), a.name(), a.rows(), a.rows());
    }
  }

  static void requireSquare(MatrixSource a) {
    if (a.rows() != a.columns() || a.rows() == 0) {
      throw new BadInputException(
          "%s is %d x %d, but a system matrix must be square and not empty",
          a.name(), a.rows(), a.columns());
    }
  }

  private static void requireVectorFor(MatrixSource b, MatrixSource a) {
    if (b.rows() != a.rows() || b.columns() < 1 || b.columns() > MOST_LOADS) {
      throw new BadInputException(
          "%s is %d x %d, but right-hand sides for %s must have %d rows and from 1 to %d columns",
          b.name(), b.rows(), b.columns(), a.name(), a.rows(), MOST_LOADS);
    }
  }
}
