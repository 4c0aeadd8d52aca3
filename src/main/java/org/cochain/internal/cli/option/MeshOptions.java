package org.cochain.internal.cli.option;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.Failures;
import org.cochain.Mesh;
import org.cochain.Partition;
import org.cochain.Ranks;
import org.cochain.RawMesh;
import org.cochain.internal.cli.report.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a mesh and say how it is divided. All that reads it is collective. */
public final class MeshOptions {
  private static final String ELEMENTS =
      "square:N, lshape:N, cube:N, fichera:N, quadsquare:N, hexcube:N";
  private static final String POLYTOPES = "polysquare:N, slivers:EPS, polycube:N, cutcube:N";

  @Option(
      names = "--mesh",
      paramLabel = "M",
      description =
          "A Gmsh or MFEM file, or one of "
              + ELEMENTS
              + ". For virtual elements, a VTU file or one of "
              + POLYTOPES
              + ".")
  private @Nullable String mesh;

  @Option(
      names = "--scale",
      paramLabel = "S",
      split = ",",
      description = "Multiplies the coordinates: by one factor, or by one for each axis.")
  private double @Nullable [] scale;

  @Option(
      names = "--partition",
      paramLabel = "graph|geometric|metis|FILE",
      description =
          "The partitioner, or a METIS partition file. Default: graph, but geometric to solve on a"
              + " built-in mesh.")
  private @Nullable String partition;

  @Option(
      names = "--splines",
      paramLabel = "P",
      description = "Takes B-splines of degree P, on --mesh square:N or cube:N, or on --knots.")
  private @Nullable Integer splines;

  @Option(
      names = "--knots",
      paramLabel = "T,T,...",
      description = "The splines' knots along one axis. Give it two or three times.")
  private List<String> knots = new ArrayList<>();

  public boolean isGiven() {
    return mesh != null || !knots.isEmpty();
  }

  boolean hasSettings() {
    return scale != null || partition != null || splines != null;
  }

  private boolean isSplines() {
    return splines != null || !knots.isEmpty();
  }

  /**
   * A mesh that costs nothing to make. Posing a problem on it shows a mistake in the options before
   * a large mesh is read. Not collective.
   */
  public static Mesh standIn(Job job) {
    return Mesh.splines(job.ranks(), 1, "square:1");
  }

  /** The mesh of any kind, refined so many times. */
  Mesh anyKind(Job job, int refinements) {
    if (isSplines()) {
      requireGeometric("splines");
      Mesh box = splines(job.ranks());
      return (scale == null ? box : box.scaled(scale)).refine(refinements);
    }
    return distribute(job, read(job.ranks())).refine(refinements);
  }

  /** A mesh of finite elements, refined so many times. */
  public Mesh elements(Job job, int refinements) {
    return distribute(job, readElements(job)).refine(refinements);
  }

  private Mesh splines(Ranks ranks) {
    if (splines == null || (mesh == null) == knots.isEmpty()) {
      throw Failures.badInput(
          "splines need their degree, --splines P, and either --mesh or --knots");
    }
    return mesh != null
        ? Mesh.splines(ranks, splines, mesh)
        : Mesh.splines(
            ranks, splines, knots.stream().map(MeshOptions::numbers).toArray(double[][]::new));
  }

  private static double[] numbers(String list) {
    String[] words = list.strip().split("\\s*,\\s*|\\s+", -1);
    double[] numbers = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      try {
        numbers[i] = Double.parseDouble(words[i]);
      } catch (NumberFormatException e) {
        throw Failures.badInput(
            "knot %d of --knots %s is '%s', which is no number", i + 1, list, words[i]);
      }
    }
    return numbers;
  }

  private RawMesh read(Ranks ranks) {
    String name = Objects.requireNonNull(mesh);
    RawMesh cells =
        RawMesh.isBuiltIn(name)
            ? RawMesh.builtIn(ranks, name)
            : RawMesh.read(ranks, path(ranks, "--mesh", name, ELEMENTS + ", " + POLYTOPES));
    return scale == null ? cells : cells.scaled(scale);
  }

  public RawMesh readElements(Job job) {
    if (isSplines()) {
      throw needsElements("this command", "splines");
    }
    RawMesh cells = read(job.ranks());
    if (cells.hasPolytopes()) {
      throw needsElements("this command", "polytopes");
    }
    job.console().warnings(cells.warnings());
    return cells;
  }

  private Mesh distribute(Job job, RawMesh cells) {
    if (cells.hasPolytopes()) {
      requireGeometric("polytopes");
    }
    job.console().warnings(cells.warnings());
    Mesh distributed =
        partition == null
            ? cells.distribute()
            : method().map(cells::distribute).orElseGet(() -> asInFile(job, cells));
    job.console().warnings(distributed.warnings());
    return distributed;
  }

  private Mesh asInFile(Job job, RawMesh cells) {
    Partition given = readPartition(job.ranks(), cells);
    int parts = given.parts();
    int ranks = job.ranks().size();
    if (parts > ranks) {
      throw Failures.badInput(
          "%s has %d parts, but there are %d ranks: run with --ranks %d",
          String.valueOf(partition), parts, ranks, parts);
    }
    if (parts < ranks) {
      job.console()
          .warning(partition + " has parts for only " + parts + " of the " + ranks + " ranks");
    }
    return given.distribute();
  }

  /** The method that {@code --partition} names, which is graph by default; none for a file. */
  public Optional<Partition.Method> method() {
    String name = Objects.requireNonNullElse(partition, "graph");
    return Stream.of(Partition.Method.values())
        .filter(method -> method.name().equalsIgnoreCase(name))
        .findAny();
  }

  public Partition readPartition(Ranks ranks, RawMesh cells) {
    return cells.readPartition(
        path(ranks, "--partition", Objects.requireNonNull(partition), "graph, geometric, metis"));
  }

  private void requireGeometric(String kind) {
    if (partition != null && !partition.equalsIgnoreCase("geometric")) {
      throw needsElements("--partition " + partition, kind);
    }
  }

  private static IllegalArgumentException needsElements(String purpose, String kind) {
    return Failures.badInput(
        "%s needs finite elements on a Gmsh, MFEM or built-in mesh, and does not apply to %s",
        purpose, kind);
  }

  /** A name that looks like a keyword, and is no file, is taken for a misspelt keyword. */
  private static Path path(Ranks ranks, String option, String name, String keywords) {
    if (name.matches("[a-z]+(:\\d*)?") && !ranks.any(Files.exists(Path.of(name)))) {
      throw Failures.badInput("%s %s is neither a file nor one of %s", option, name, keywords);
    }
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw Failures.badInput("%s %s is not a valid path: %s", option, name, e.getReason());
    }
  }
}
