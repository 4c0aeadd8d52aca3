package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.ExportedSystem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code export} command. */
@Command(
    name = "export",
    description =
        "Writes a system's matrix, load, derivatives and coordinates, for another solver to read.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ExportCommand implements Subcommand {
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
  private ExportedSystem.Format format = ExportedSystem.Format.MTX;

  @Option(
      names = "--numbering",
      paramLabel = "solution|ranks",
      description =
          "The order of a mesh's unknowns: that of --solution (default), or rank by rank.")
  private ExportedSystem.Order order = ExportedSystem.Order.SOLUTION;

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    options.hasMesh();
    SharedFile.createFolder(world, folder);
    SharedFile.requireWritable(world, folder.resolve("A.mtx"));
    Phases phases = new Phases(world, console);
    AssembledSystem system = options.obtain(world, phases, console).system().assembled("export");
    console.progress("writing ...");
    List<String> words = new ArrayList<>(List.of("cochain", "solve"));
    ExportedSystem.of(system, order)
        .write(folder, format)
        .forEach((option, value) -> words.addAll(List.of(option, value)));
    console.print(
        String.format(
            Locale.ROOT,
            "wrote %,d unknowns; solve them with\n  %s\n",
            system.unknowns(),
            Launcher.quoted(words)));
    return Main.DONE;
  }
}
