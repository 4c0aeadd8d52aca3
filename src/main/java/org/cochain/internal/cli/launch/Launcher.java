package org.cochain.internal.cli.launch;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;

/** The script that started this process, through which it starts others. */
public final class Launcher {
  /** Time for a process to remove its unfinished files. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private Launcher() {}

  public static String path() {
    String path = System.getProperty("cochain.launcher");
    if (path == null) {
      throw new BadInputException(
          "this command starts other processes, and so needs the cochain script, not java -jar");
    }
    return path;
  }

  /** Whether the script found more processes on this host than cores. */
  public static boolean isCrowded() {
    return Boolean.getBoolean("cochain.crowded");
  }

  /** Asks processes to end, and after a moment forces them and all that they started. */
  public static void stop(List<Process> processes) {
    List<ProcessHandle> all =
        processes.stream()
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    processes.forEach(Process::destroy);
    awaitExit(processes);
    all.forEach(ProcessHandle::destroyForcibly);
  }

  /** Waits for a moment at most. */
  static void awaitExit(List<Process> processes) {
    CompletableFuture.allOf(
            processes.stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, GRACE.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
