package org.cochain;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.solver.SystemFiles;
import org.jspecify.annotations.Nullable;

/**
 * The files of a system that another code assembled. Each is a Matrix Market file or the prefix of
 * hypre IJ parts. The space follows from what is given: the matrix alone for H1, with the gradient
 * for H(curl), and with the curl and coordinates as well for H(div). For H(curl), coordinates allow
 * Hiptmair-Xu. Instances are immutable.
 */
public final class MatrixFiles {
  private final SystemFiles files;

  private MatrixFiles(
      Path matrix,
      @Nullable Path rhs,
      @Nullable Path gradient,
      @Nullable Path curl,
      List<Path> coordinates,
      List<List<Path>> prolongations,
      @Nullable Path mass) {
    files = new SystemFiles(matrix, rhs, gradient, curl, coordinates, prolongations, mass);
  }

  /** Starts from the symmetric system matrix. */
  public static MatrixFiles of(Path matrix) {
    return new MatrixFiles(matrix, null, null, null, List.of(), List.of(), null);
  }

  /**
   * Sets the right-hand sides, one in each column. Without any, b is the matrix times a seeded
   * random vector.
   */
  public MatrixFiles rhs(Path file) {
    return new MatrixFiles(
        files.matrix(),
        file,
        files.gradient(),
        files.curl(),
        files.coordinates(),
        files.prolongations(),
        files.mass());
  }

  /** Sets the discrete gradient, which has a row for each edge and a column for each vertex. */
  public MatrixFiles gradient(Path file) {
    return new MatrixFiles(
        files.matrix(),
        files.rhs(),
        file,
        files.curl(),
        files.coordinates(),
        files.prolongations(),
        files.mass());
  }

  /** Sets the discrete curl, which has a row for each face and a column for each edge. */
  public MatrixFiles curl(Path file) {
    return new MatrixFiles(
        files.matrix(),
        files.rhs(),
        files.gradient(),
        file,
        files.coordinates(),
        files.prolongations(),
        files.mass());
  }

  /**
   * Sets the vertex coordinates: one file with a column for each axis, or one for each axis. With a
   * row for each edge they are the edges' vectors, which a periodic mesh needs.
   */
  public MatrixFiles coordinates(Path... axes) {
    return new MatrixFiles(
        files.matrix(),
        files.rhs(),
        files.gradient(),
        files.curl(),
        List.of(axes),
        files.prolongations(),
        files.mass());
  }

  /**
   * Adds the prolongations of one space, from the finest level down. It is the system's own space
   * or one of lower degree, whichever has as many unknowns as the first file has rows.
   */
  public MatrixFiles prolongations(Path finest, Path... coarser) {
    List<Path> chain = Stream.concat(Stream.of(finest), Stream.of(coarser)).toList();
    return new MatrixFiles(
        files.matrix(),
        files.rhs(),
        files.gradient(),
        files.curl(),
        files.coordinates(),
        Stream.concat(files.prolongations().stream(), Stream.of(chain)).toList(),
        files.mass());
  }

  /**
   * Sets the mass matrix, which an {@link Eigensolver} needs, and {@code hodge} where beta is zero.
   */
  public MatrixFiles mass(Path file) {
    return new MatrixFiles(
        files.matrix(),
        files.rhs(),
        files.gradient(),
        files.curl(),
        files.coordinates(),
        files.prolongations(),
        file);
  }

  /** Collective. Reads the files in parallel; every rank must be able to open them. */
  public LinearSystem read(Ranks ranks) {
    return new LinearSystem(files.read(ranks.communicator));
  }
}
