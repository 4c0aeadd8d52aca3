package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.CellNumbersFile;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.VtkFile;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.partition.PartitionQuality;
import org.cochain.internal.mesh.partition.Partitioner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code partition} command. */
@Command(
    name = "partition",
    description = "Divides a mesh's cells into parts, or rates a given partition.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class PartitionCommand implements Subcommand {
  /** Each rank keeps a few numbers for every part. */
  private static final int MOST_PARTS = 1 << 20;

  @Mixin private final MeshOptions meshOptions = new MeshOptions();

  @Option(
      names = "--parts",
      paramLabel = "N",
      description = "The number of parts. Default: that of the ranks, or of the file.")
  private @Nullable Integer parts;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "A whole number for each cell, one to a line. Default: all 1.")
  private @Nullable Path weightsFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes each cell's part, from 0, one to a line, as METIS does.")
  private @Nullable Path outFile;

  @Option(
      names = "--vtk",
      paramLabel = "FILE",
      description = "Writes the mesh with its parts: .vtu or .pvtu.")
  private @Nullable Path vtkFile;

  @Option(names = "--json", paramLabel = "FILE", description = "Writes the results as JSON.")
  private @Nullable Path jsonFile;

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    requireUsableOptions(world);
    console.progress("reading ...");
    MeshSource source = meshOptions.read(world, console);
    long[] weights = weights(source);
    console.progress("partitioning ...");
    Optional<Partitioner> method = meshOptions.partitioner(Partitioner.GRAPH);
    int count = Objects.requireNonNullElse(parts, method.isPresent() ? world.size() : 1);
    int[] part =
        method.isPresent()
            ? method.get().partition(source.piece(), weights, count)
            : meshOptions.readPartition(source);
    int used = MeshOptions.countParts(world, part);
    if (used > Objects.requireNonNullElse(parts, MOST_PARTS)) {
      throw new BadInputException(
          "the partition has %d parts, which is more than %d",
          used, Objects.requireNonNullElse(parts, MOST_PARTS));
    }
    PartitionQuality quality =
        PartitionQuality.of(source.piece(), weights, part, Math.max(count, used));
    report(quality, console);
    if (outFile != null) {
      CellNumbersFile.write(outFile, source, part);
    }
    if (vtkFile != null) {
      VtkFile.write(vtkFile, source.piece(), "part", part);
    }
    if (jsonFile != null) {
      SharedFile.writeText(world, jsonFile, json(quality));
    }
    return Main.DONE;
  }

  private void requireUsableOptions(Communicator world) {
    if (!meshOptions.isGiven()) {
      throw new BadInputException("give --mesh; see 'cochain partition --help'");
    }
    if (parts != null && (parts < 1 || parts > MOST_PARTS)) {
      throw new BadInputException("--parts must lie from 1 to %d, not %d", MOST_PARTS, parts);
    }
    if (vtkFile != null && !VtkFile.isName(vtkFile)) {
      throw new BadInputException("cannot write %s: a VTK file must end in .vtu or .pvtu", vtkFile);
    }
    Stream.of(outFile, vtkFile, jsonFile)
        .filter(Objects::nonNull)
        .forEach(file -> SharedFile.requireWritable(world, file));
  }

  private long[] weights(MeshSource source) {
    if (weightsFile == null) {
      return LongStream.generate(() -> 1).limit(source.piece().cells().size()).toArray();
    }
    long[] weights =
        IntStream.of(CellNumbersFile.read(weightsFile, source, "a weight"))
            .asLongStream()
            .toArray();
    if (source.piece().communicator().sum(LongStream.of(weights).sum()) == 0) {
      throw new BadInputException("%s: all weights are zero", weightsFile);
    }
    return weights;
  }

  private static void report(PartitionQuality quality, Console console) {
    LongSummaryStatistics weights = LongStream.of(quality.weights()).summaryStatistics();
    LongSummaryStatistics neighbours = LongStream.of(quality.neighbours()).summaryStatistics();
    console.print(
        String.format(
            Locale.ROOT,
            """
            %,d cells in %,d part%s

            cut         %,d sides
            imbalance   %.2f%% (parts weigh %,d to %,d)
            neighbours  %d to %d, mean %.1f
            """,
            quality.cells(),
            weights.getCount(),
            weights.getCount() == 1 ? "" : "s",
            quality.cut(),
            100 * quality.imbalance(),
            weights.getMin(),
            weights.getMax(),
            neighbours.getMin(),
            neighbours.getMax(),
            neighbours.getAverage()));
    if (weights.getMin() == 0) {
      console.warning(
          LongStream.of(quality.weights()).filter(weight -> weight == 0).count()
              + " of the parts have no weight");
    }
  }

  private static String json(PartitionQuality quality) {
    return Json.object(
        json -> {
          json.name("cells").value(quality.cells());
          json.name("parts").value(quality.weights().length);
          json.name("cut").value(quality.cut());
          json.name("imbalance").value(quality.imbalance());
          json.name("weights").jsonValue(Arrays.toString(quality.weights()));
          json.name("neighbours").jsonValue(Arrays.toString(quality.neighbours()));
        });
  }
}
