package org.cochain.internal.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.io.CellNumbersFile;
import org.cochain.internal.io.MeshFile;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a mesh and say how it is divided. All that reads it is collective. */
final class MeshOptions {
  @Option(
      names = "--mesh",
      paramLabel = "M",
      description = "A Gmsh or MFEM file, or one of " + BoxMesh.NAMES + ".")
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

  boolean isGiven() {
    return mesh != null;
  }

  boolean hasSettings() {
    return scale != null || partition != null;
  }

  MeshSource read(Communicator world, Console console) {
    String name = Objects.requireNonNull(mesh);
    MeshSource source =
        BoxMesh.isName(name)
            ? BoxMesh.generate(world, name)
            : MeshFile.read(world, path(world, "--mesh", name, BoxMesh.NAMES));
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
