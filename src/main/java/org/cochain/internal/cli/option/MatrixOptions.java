package org.cochain.internal.cli.option;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.Failures;
import org.cochain.MatrixFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the files of a system from another code. */
public final class MatrixOptions {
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

  /** Fails if there are other files without the matrix. */
  boolean isGiven() {
    boolean hasOthers =
        rhs != null
            || gradient != null
            || curl != null
            || mass != null
            || !Stream.of(coordinates, prolongations, interpolation, edgeInterpolation)
                .allMatch(List::isEmpty);
    if (hasOthers && matrix == null) {
      throw Failures.badInput(
          "--rhs, --gradient, --curl, --coords, --interpolation, --edge-interpolation, --mass and"
              + " --prolongations need --matrix");
    }
    return matrix != null;
  }

  /** The space that the files imply. */
  ProblemOptions.Space space() {
    return curl != null
        ? ProblemOptions.Space.DIV
        : gradient != null ? ProblemOptions.Space.CURL : ProblemOptions.Space.GRAD;
  }

  MatrixFiles files() {
    MatrixFiles files =
        MatrixFiles.of(Objects.requireNonNull(matrix))
            .coordinates(coordinates.toArray(Path[]::new))
            .interpolation(interpolation.toArray(Path[]::new))
            .edgeInterpolation(edgeInterpolation.toArray(Path[]::new));
    files = rhs == null ? files : files.rhs(rhs);
    files = gradient == null ? files : files.gradient(gradient);
    files = curl == null ? files : files.curl(curl);
    files = mass == null ? files : files.mass(mass);
    for (String list : prolongations) {
      Path[] chain = paths(list);
      files = files.prolongations(chain[0], Arrays.copyOfRange(chain, 1, chain.length));
    }
    return files;
  }

  /** The options that name these files, each followed by its value. */
  public static List<String> naming(MatrixFiles files) {
    List<String> words = new ArrayList<>();
    files.forEach(
        (role, paths) -> {
          String name = role.equals("coordinates") ? "coords" : role;
          words.add("--" + name.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT));
          words.add(paths.stream().map(Path::toString).collect(Collectors.joining(",")));
        });
    return words;
  }

  private static Path[] paths(String list) {
    try {
      return Stream.of(list.split(",", -1)).map(Path::of).toArray(Path[]::new);
    } catch (InvalidPathException e) {
      throw Failures.badInput("--prolongations %s is not a list of paths: %s", list, e.getReason());
    }
  }
}
