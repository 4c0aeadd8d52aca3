package org.cochain.internal.cli.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.TextFile;

/** Runs a study's solves one after another, each in a fresh job. */
public record StudyRunner(Study study, StudyFolder files, Consumer<String> progress) {
  private static final int BAD_INPUT = 2;

  /**
   * A run that fails leaves no result, and so is tried again the next time. Returns what the first
   * run with bad input said. If that is the first of all, the others are not tried.
   */
  public Optional<String> runMissing() {
    Optional<String> complaint = Optional.empty();
    SharedFile.createFolder(ThreadEngine.single(), files.runs());
    List<Study.Run> runs = study.runs();
    for (int k = 0; k < runs.size() && (k != 1 || complaint.isEmpty()); k++) {
      Study.Run run = runs.get(k);
      progress.accept(
          String.format(
              Locale.ROOT,
              "[%d/%d] %s, %s, %d rank%s: ",
              k + 1,
              runs.size(),
              run.input(),
              run.preconditioner(),
              run.ranks(),
              run.ranks() == 1 ? "" : "s"));
      if (Files.exists(files.result(run))) {
        progress.accept("kept\n");
        continue;
      }
      int status = execute(run);
      if (Files.exists(files.result(run))) {
        progress.accept("done\n");
        continue;
      }
      progress.accept("failed with status " + status + "; see " + files.log(run) + "\n");
      if (status == BAD_INPUT && complaint.isEmpty()) {
        complaint = Optional.of(complaintOf(run));
      }
    }
    return complaint;
  }

  private String complaintOf(Study.Run run) {
    return TextFile.read(files.log(run))
        .lines()
        .reduce("", (earlier, line) -> line)
        .replaceFirst("^cochain: ", "");
  }

  private int execute(Study.Run run) {
    List<String> command = study.command(run, files.result(run));
    if (!study.hostfile().isEmpty()) {
      command.addAll(1, List.of("--hostfile", study.hostfile()));
    }
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(Path.of(study.directory()).toFile())
              .redirectErrorStream(true)
              .redirectOutput(files.log(run).toFile())
              .start();
      Thread onSignal = new Thread(() -> Launcher.stop(List.of(process)));
      Runtime.getRuntime().addShutdownHook(onSignal);
      process.getOutputStream().close();
      int status = process.onExit().join().exitValue();
      Runtime.getRuntime().removeShutdownHook(onSignal);
      return status;
    } catch (IOException e) {
      throw new BadInputException("cannot start a run: %s", String.valueOf(e.getMessage()));
    } catch (IllegalStateException exiting) {
      // A signal is ending this process, and the next run must not start meanwhile.
      return new CompletableFuture<Integer>().join();
    }
  }
}
