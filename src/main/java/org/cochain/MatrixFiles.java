package org.cochain;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cochain.internal.system.input.Interpolations;
import org.cochain.internal.system.input.SystemFiles;
import org.jspecify.annotations.Nullable;

/**
 * The files of a system that another code assembled. Each is a Matrix Market file or the prefix of
 * hypre IJ parts. The space follows from what is given: the matrix alone for H1, with the gradient
 * for H(curl), and with the curl and coordinates as well for H(div). For H(curl), coordinates allow
 * Hiptmair-Xu. Instances are immutable.
 */
public final class MatrixFiles {
  /** The formats in which a system can be written. Later releases may add more. */
  public enum Format {
    /** Matrix Market. */
    MTX,
    /** hypre's IJ, with a part for each rank. */
    IJ
  }

  /** The orders in which the unknowns of a mesh can be written. */
  public enum Order {
    /** That of {@link Solution#write} in a {@code .mtx} file, which no partition changes. */
    SOLUTION,
    /** Rank by rank, which keeps the unknowns of each part together. */
    RANKS
  }

  private final Path matrix;

  // Set only on a fresh copy, before it is handed out.
  private @Nullable Path rhs;
  private @Nullable Path gradient;
  private @Nullable Path curl;
  private @Nullable Path mass;
  private List<Path> coordinates = List.of();
  private List<Path> interpolation = List.of();
  private List<Path> edgeInterpolation = List.of();
  private List<List<Path>> prolongations = List.of();

  private MatrixFiles(Path matrix) {
    this.matrix = matrix;
  }

  private MatrixFiles with(Consumer<MatrixFiles> change) {
    MatrixFiles copy = new MatrixFiles(matrix);
    copy.rhs = rhs;
    copy.gradient = gradient;
    copy.curl = curl;
    copy.mass = mass;
    copy.coordinates = coordinates;
    copy.interpolation = interpolation;
    copy.edgeInterpolation = edgeInterpolation;
    copy.prolongations = prolongations;
    change.accept(copy);
    return copy;
  }

  /** Starts from the symmetric system matrix. */
  public static MatrixFiles of(Path matrix) {
    return new MatrixFiles(matrix);
  }

  static MatrixFiles of(SystemFiles files) {
    return of(files.matrix())
        .with(
            copy -> {
              copy.rhs = files.rhs();
              copy.gradient = files.gradient();
              copy.curl = files.curl();
              copy.mass = files.mass();
              copy.coordinates = files.coordinates();
              copy.interpolation = files.interpolations().own();
              copy.edgeInterpolation = files.interpolations().edges();
              copy.prolongations = files.prolongations();
            });
  }

  /**
   * Sets the right-hand sides, one in each column. Without any, b is the matrix times a seeded
   * random vector.
   */
  public MatrixFiles rhs(Path file) {
    return with(copy -> copy.rhs = file);
  }

  /** Sets the discrete gradient, which has a row for each edge and a column for each vertex. */
  public MatrixFiles gradient(Path file) {
    return with(copy -> copy.gradient = file);
  }

  /** Sets the discrete curl, which has a row for each face and a column for each edge. */
  public MatrixFiles curl(Path file) {
    return with(copy -> copy.curl = file);
  }

  /**
   * Sets the vertex coordinates: one file with a column for each axis, or one for each axis. With a
   * row for each edge they are the edges' vectors, which a periodic mesh needs.
   */
  public MatrixFiles coordinates(Path... axes) {
    return with(copy -> copy.coordinates = List.of(axes));
  }

  /**
   * Sets the interpolation of nodal vector fields, which takes the place of the coordinates at any
   * order: a file for each axis, or one whose columns run through the axes for each node.
   */
  public MatrixFiles interpolation(Path... axes) {
    return with(copy -> copy.interpolation = List.of(axes));
  }

  /**
   * Sets the {@link #interpolation} into the space of the curl's columns, which H(div) needs as
   * well.
   */
  public MatrixFiles edgeInterpolation(Path... axes) {
    return with(copy -> copy.edgeInterpolation = List.of(axes));
  }

  /**
   * Adds the prolongations of one space, from the finest level down. It is the system's own space
   * or one of lower degree, whichever has as many unknowns as the first file has rows.
   */
  public MatrixFiles prolongations(Path finest, Path... coarser) {
    List<Path> chain = Stream.concat(Stream.of(finest), Stream.of(coarser)).toList();
    return with(
        copy ->
            copy.prolongations = Stream.concat(prolongations.stream(), Stream.of(chain)).toList());
  }

  /**
   * Sets the mass matrix, which an {@link Eigensolver} needs, and {@code hodge} where beta is zero.
   */
  public MatrixFiles mass(Path file) {
    return with(copy -> copy.mass = file);
  }

  /**
   * Shows the files that are set, under the names {@code matrix}, {@code rhs} and so on of the
   * methods that set them.
   */
  public void forEach(BiConsumer<String, List<Path>> visitor) {
    Map<String, List<Path>> byName = new LinkedHashMap<>();
    byName.put("matrix", List.of(matrix));
    byName.put("rhs", Stream.ofNullable(rhs).toList());
    byName.put("gradient", Stream.ofNullable(gradient).toList());
    byName.put("curl", Stream.ofNullable(curl).toList());
    byName.put("coordinates", coordinates);
    byName.put("edgeInterpolation", edgeInterpolation);
    byName.put("interpolation", interpolation);
    byName.put("mass", Stream.ofNullable(mass).toList());
    byName.values().removeIf(List::isEmpty);
    byName.forEach(visitor);
    prolongations.forEach(chain -> visitor.accept("prolongations", chain));
  }

  /** Collective. Reads the files in parallel; every rank must be able to open them. */
  public LinearSystem read(Ranks ranks) {
    return new LinearSystem(
        new SystemFiles(
                matrix,
                rhs,
                gradient,
                curl,
                coordinates,
                prolongations,
                mass,
                new Interpolations<>(interpolation, edgeInterpolation))
            .read(ranks.communicator));
  }
}
