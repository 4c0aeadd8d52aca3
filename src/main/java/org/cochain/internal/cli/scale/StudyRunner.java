package org.cochain.internal.cli.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.cochain.internal.cli.launch.Launcher;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Text;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.text.TextFile;

/** Runs a study's solves one after another, each in a fresh job. */
public record StudyRunner(Study study, StudyFolder files, Consumer<String> progress) {
  /**
   * A run that fails leaves no result, and so is tried again the next time. Returns the message of
   * the first run that refused its input. If the very first run does, the others are not tried.
   */
  public Optional<String> runMissing() {
    Optional<String> complaint = Optional.empty();
    SharedFile.createFolder(ThreadEngine.single(), files.runs());
    List<Study.Run> runs = study.runs();
    for (int k = 0; k < runs.size() && (k != 1 || complaint.isEmpty()); k++) {
      Study.Run run = runs.get(k);
      String ranks = Text.count(run.ranks(), "rank");
      progress.accept(
          Text.format(
              "[%d/%d] %s, %s, %s: ",
              k + 1, runs.size(), run.input(), run.preconditioner(), ranks));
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
      if (status == ExitStatus.BAD_INPUT && complaint.isEmpty()) {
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
    try {
      Process process =
          new ProcessBuilder(study.command(run, study.hostfile(), files.result(run)))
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
