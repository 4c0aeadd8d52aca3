package org.cochain.internal.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.io.CellNumbersFile;
import org.cochain.internal.io.MeshFile;
import org.cochain.internal.io.VtuFile;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeSource;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Domain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a mesh and say how it is divided. All that reads it is collective. */
final class MeshOptions {
  @Option(
      names = "--mesh",
      paramLabel = "M",
      description =
          "A Gmsh or MFEM file, or one of "
              + BoxMesh.NAMES
              + ". For virtual elements, a VTU file or one of "
              + CutBoxes.NAMES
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

  boolean isGiven() {
    return mesh != null || !knots.isEmpty();
  }

  boolean hasSettings() {
    return scale != null || partition != null || splines != null;
  }

  private boolean isSplines() {
    return splines != null || !knots.isEmpty();
  }

  private boolean isPolytopes() {
    return mesh != null && (CutBoxes.isName(mesh) || VtuFile.isName(mesh));
  }

  /** The mesh of any kind, refined so many times. */
  Domain domain(Communicator world, Console console, int refinements) {
    if (!isSplines() && !isPolytopes()) {
      return new Domain.Meshes(distribute(world, console, refinements));
    }
    if (partition != null && !partition.equalsIgnoreCase(Partitioner.GEOMETRIC.toString())) {
      throw Domain.needsElements("--partition " + partition, isSplines() ? "splines" : "polytopes");
    }
    return (isSplines() ? splines(world) : polytopes(world, console)).refined(refinements);
  }

  private Domain splines(Communicator world) {
    if (splines == null || (mesh == null) == knots.isEmpty()) {
      throw new BadInputException(
          "splines need their degree, --splines P, and either --mesh or --knots");
    }
    SplineBox box =
        mesh != null
            ? SplineBox.named(world, splines, mesh)
            : SplineBox.of(world, splines, knots.stream().map(MeshOptions::numbers).toList());
    return new Domain.Splines(scale == null ? box : box.scaled(scale));
  }

  private static double[] numbers(String list) {
    String[] words = list.strip().split("\\s*,\\s*|\\s+", -1);
    double[] numbers = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      try {
        numbers[i] = Double.parseDouble(words[i]);
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "knot %d of --knots %s is '%s', which is no number", i + 1, list, words[i]);
      }
    }
    return numbers;
  }

  private Domain polytopes(Communicator world, Console console) {
    String name = Objects.requireNonNull(mesh);
    PolytopeSource source =
        CutBoxes.isName(name)
            ? CutBoxes.generate(world, name)
            : VtuFile.read(world, path(world, "--mesh", name, CutBoxes.NAMES));
    Domain.Polytopes polytopes = Domain.Polytopes.of(scale == null ? source : source.scaled(scale));
    polytopes.mesh().warnings().forEach(console::warning);
    return polytopes;
  }

  /** A mesh for finite elements. */
  MeshSource read(Communicator world, Console console) {
    if (isSplines() || isPolytopes()) {
      throw Domain.needsElements("this command", isSplines() ? "splines" : "polytopes");
    }
    String name = Objects.requireNonNull(mesh);
    MeshSource source =
        BoxMesh.isName(name)
            ? BoxMesh.generate(world, name)
            : MeshFile.read(
                world, path(world, "--mesh", name, BoxMesh.NAMES + ", " + CutBoxes.NAMES));
    source.warnings().forEach(console::warning);
    return scale == null
        ? source
        : new MeshSource(source.piece().scaled(scale), source.sequence(), source.warnings());
  }

  /** The method that was named, or else the given one; none if a file was named. */
  Optional<Partitioner> partitioner(Partitioner otherwise) {
    return partition == null
        ? Optional.of(otherwise)
        : Stream.of(Partitioner.values())
            .filter(method -> method.toString().equalsIgnoreCase(partition))
            .findAny();
  }

  /** The parts of this rank's cells, from the file that was named. */
  int[] readPartition(MeshSource source) {
    Path file =
        path(
            source.piece().communicator(),
            "--partition",
            Objects.requireNonNull(partition),
            "graph, geometric, metis");
    return CellNumbersFile.read(file, source, "a part number");
  }

  static int countParts(Communicator world, int[] part) {
    return 1 + (int) world.allReduce(IntStream.of(part).max().orElse(0), Reduction.MAX);
  }

  /** The mesh with one part on each rank, and its refinements. */
  Hierarchy distribute(Communicator world, Console console, int refinements) {
    MeshSource source = read(world, console);
    Optional<Partitioner> method =
        partitioner(
            BoxMesh.isName(Objects.requireNonNull(mesh))
                ? Partitioner.GEOMETRIC
                : Partitioner.GRAPH);
    if (method.isPresent()) {
      return Hierarchy.of(method.get().distribute(source.piece())).refined(refinements, false);
    }
    int[] part = readPartition(source);
    int parts = countParts(world, part);
    if (parts > world.size()) {
      throw new BadInputException(
          "%s has %d parts, but there are %d ranks: run with --ranks %d",
          String.valueOf(partition), parts, world.size(), parts);
    }
    if (parts < world.size()) {
      console.warning(
          partition + " has parts for only " + parts + " of the " + world.size() + " ranks");
    }
    return Hierarchy.of(new DistributedMesh(Migration.of(source.piece(), part).piece()))
        .refined(refinements, true);
  }

  private static Path path(Communicator world, String option, String name, String keywords) {
    if (name.matches("[a-z]+(:\\d*)?") && !world.any(Files.exists(Path.of(name)))) {
      throw new BadInputException("%s %s is neither a file nor one of %s", option, name, keywords);
    }
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInputException("%s %s is not a valid path: %s", option, name, e.getReason());
    }
  }
}
