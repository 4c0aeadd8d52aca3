package org.cochain.internal.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cochain.LinearSystem;
import org.cochain.MatrixFiles;
import org.cochain.OutputFiles;
import org.cochain.internal.cli.option.MatrixOptions;
import org.cochain.internal.cli.option.SystemOptions;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Job;
import org.cochain.internal.cli.report.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code export} command. */
@Command(
    name = "export",
    description =
        "Writes a system's matrix, load, derivatives and coordinates, for another solver to read.")
public final class ExportCommand implements Subcommand {
  @Mixin private final SystemOptions options = new SystemOptions();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      required = true,
      description = "Where the files go.")
  private Path folder = Path.of("");

  @Option(
      names = "--format",
      paramLabel = "mtx|ij",
      description = "Matrix Market (default), or hypre IJ with a part for each rank.")
  private MatrixFiles.Format format = MatrixFiles.Format.MTX;

  @Option(
      names = "--numbering",
      paramLabel = "solution|ranks",
      description =
          "The order of a mesh's unknowns: that of --solution (default), or rank by rank.")
  private MatrixFiles.Order order = MatrixFiles.Order.SOLUTION;

  @Override
  public int run(Job job) {
    options.hasMesh();
    OutputFiles.createFolder(job.ranks(), folder);
    OutputFiles.requireWritable(job.ranks(), folder.resolve("A.mtx"));
    LinearSystem system = options.system(job);
    job.console().progress("writing ...");
    List<String> words = new ArrayList<>(List.of("cochain", "solve"));
    words.addAll(MatrixOptions.naming(system.write(folder, format, order)));
    if (!system.isDefinite()) {
      words.addAll(List.of("--krylov", "minres"));
    }
    job.console()
        .printf(
            "wrote %,d unknowns; solve them with\n  %s\n", system.unknowns(), Text.quoted(words));
    return ExitStatus.DONE;
  }
}
