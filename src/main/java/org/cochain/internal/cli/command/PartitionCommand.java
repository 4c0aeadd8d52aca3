package org.cochain.internal.cli.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.Failures;
import org.cochain.OutputFiles;
import org.cochain.Partition;
import org.cochain.Ranks;
import org.cochain.RawMesh;
import org.cochain.internal.cli.option.JsonOption;
import org.cochain.internal.cli.option.MeshOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code partition} command. */
@Command(
    name = "partition",
    description = "Divides a mesh's cells into parts, or rates a given partition.")
public final class PartitionCommand implements Subcommand {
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

  @Mixin private final JsonOption json = new JsonOption();

  @Override
  public int run(Job job) {
    requireUsableOptions(job.ranks());
    job.console().progress("reading ...");
    RawMesh read = meshOptions.readElements(job);
    RawMesh cells = weightsFile == null ? read : read.weighted(weightsFile);
    job.console().progress("partitioning ...");
    Partition partition = partition(job.ranks(), cells);
    Partition.Quality quality = partition.quality();
    print(quality, job.console());
    if (outFile != null) {
      partition.write(outFile);
    }
    if (vtkFile != null) {
      partition.writeVtk(vtkFile);
    }
    json.write(job.ranks(), () -> facts(quality));
    return ExitStatus.DONE;
  }

  private void requireUsableOptions(Ranks ranks) {
    if (!meshOptions.isGiven()) {
      throw Failures.badInput("give --mesh; see 'cochain partition --help'");
    }
    if (parts != null && (parts < 1 || parts > Partition.MOST_PARTS)) {
      throw Failures.badInput("--parts must lie from 1 to %d, not %d", Partition.MOST_PARTS, parts);
    }
    if (vtkFile != null && !vtkFile.toString().matches("(?is).*\\.p?vtu")) {
      throw Failures.badInput("cannot write %s: a VTK file must end in .vtu or .pvtu", vtkFile);
    }
    Stream.of(outFile, vtkFile)
        .filter(Objects::nonNull)
        .forEach(file -> OutputFiles.requireWritable(ranks, file));
    json.requireWritable(ranks);
  }

  private Partition partition(Ranks ranks, RawMesh cells) {
    Optional<Partition.Method> method = meshOptions.method();
    if (method.isPresent()) {
      return cells.partition(method.get(), Objects.requireNonNullElse(parts, ranks.size()));
    }
    Partition given = meshOptions.readPartition(ranks, cells);
    return parts == null ? given : given.withParts(parts);
  }

  private static void print(Partition.Quality quality, Console console) {
    LongSummaryStatistics weights = LongStream.of(quality.weights()).summaryStatistics();
    LongSummaryStatistics neighbours = LongStream.of(quality.neighbours()).summaryStatistics();
    console.printf(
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
        neighbours.getAverage());
    long weightless = LongStream.of(quality.weights()).filter(weight -> weight == 0).count();
    if (weightless > 0) {
      console.warning(weightless + " of the parts have no weight");
    }
  }

  private static Map<String, Object> facts(Partition.Quality quality) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("cells", quality.cells());
    facts.put("parts", quality.weights().length);
    facts.put("cut", quality.cut());
    facts.put("imbalance", quality.imbalance());
    facts.put("weights", quality.weights());
    facts.put("neighbours", quality.neighbours());
    return facts;
  }
}
