package org.cochain.internal.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.solver.SystemFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the files of a system from another code. */
final class MatrixOptions {
  @Option(
      names = "--matrix",
      paramLabel = "FILE",
      description =
          "The system matrix: a Matrix Market file or a hypre IJ prefix, as are the next eight.")
  private @Nullable Path matrix;

  @Option(
      names = "--rhs",
      paramLabel = "FILE",
      description =
          "The right-hand sides, as columns. Default: the matrix times a seeded random vector.")
  private @Nullable Path rhs;

  @Option(
      names = "--gradient",
      paramLabel = "FILE",
      description = "The discrete gradient, edges by vertices.")
  private @Nullable Path gradient;

  @Option(names = "--curl", paramLabel = "FILE", description = "The discrete curl, faces by edges.")
  private @Nullable Path curl;

  @Option(
      names = {"--coords", "--edge-vectors"},
      paramLabel = "FILE",
      split = ",",
      description =
          "The vertices' coordinates, or the edges' vectors: one file, or one for each axis.")
  private List<Path> coordinates = new ArrayList<>();

  @Option(
      names = "--interpolation",
      paramLabel = "FILE",
      split = ",",
      description =
          "In place of coordinates, at any order: the interpolation of nodal vector fields, as one"
              + " file or one for each axis.")
  private List<Path> interpolation = new ArrayList<>();

  @Option(
      names = "--edge-interpolation",
      paramLabel = "FILE",
      split = ",",
      description = "The same into the space of the curl's columns, which face unknowns need too.")
  private List<Path> edgeInterpolation = new ArrayList<>();

  @Option(
      names = "--mass",
      paramLabel = "FILE",
      description = "The mass matrix, for eigen and --pc hodge.")
  private @Nullable Path mass;

  @Option(
      names = "--prolongations",
      paramLabel = "FILE,...",
      description =
          "The prolongations of one space, from the finest level down. Repeat it for another"
              + " space.")
  private List<String> prolongations = new ArrayList<>();

  /** The files, unless none of these options was given. */
  Optional<SystemFiles> files() {
    if (matrix != null) {
      return Optional.of(
          new SystemFiles(
              matrix,
              rhs,
              gradient,
              curl,
              coordinates,
              prolongations.stream().map(MatrixOptions::paths).toList(),
              mass,
              new SystemFiles.Interpolations(interpolation, edgeInterpolation)));
    }
    if (rhs != null
        || gradient != null
        || curl != null
        || mass != null
        || !Stream.of(coordinates, prolongations, interpolation, edgeInterpolation)
            .allMatch(List::isEmpty)) {
      throw new BadInputException(
          "--rhs, --gradient, --curl, --coords, --interpolation, --edge-interpolation, --mass and"
              + " --prolongations need --matrix");
    }
    return Optional.empty();
  }

  private static List<Path> paths(String list) {
    try {
      return Stream.of(list.split(",", -1)).map(Path::of).toList();
    } catch (InvalidPathException e) {
      throw new BadInputException(
          "--prolongations %s is not a list of paths: %s", list, e.getReason());
    }
  }
}
