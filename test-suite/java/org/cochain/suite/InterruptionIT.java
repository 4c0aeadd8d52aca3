package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a job is cut short, it ends soon and leaves no process and no file. */
class InterruptionIT {
  private static final Duration LIMIT = Duration.ofSeconds(10);

  @TempDir Path folder;
  @TempDir Path output;

  /**
   * In a process group of its own, as under a terminal. A background shell ignores Ctrl-C for us.
   */
  private Programs.Running start(Way way, String javaOptions, Object... command) {
    Prerequisites.program("setsid", "util-linux");
    return Programs.start(
        folder,
        "setsid",
        "env",
        "--default-signal=INT",
        way.launcher(folder, 2, "COCHAIN_JAVA_OPTIONS=-Dcochain.terminal=true " + javaOptions),
        List.of(command));
  }

  private static List<ProcessHandle> processesOf(Programs.Running job) {
    return Stream.concat(Stream.of(job.process().toHandle()), job.process().descendants()).toList();
  }

  /** One that has ended but was not yet reaped has no program any more. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  private Programs.Result assertEndsCleanly(
      Programs.Running job, Consumer<List<ProcessHandle>> cut) {
    List<ProcessHandle> processes = processesOf(job);
    try {
      cut.accept(processes);
      long deadline = System.nanoTime() + LIMIT.toNanos();
      while (processes.stream().anyMatch(InterruptionIT::runs) && System.nanoTime() < deadline) {
        LockSupport.parkNanos(10_000_000);
      }
      assertThat(processes.stream().filter(InterruptionIT::runs).map(ProcessHandle::info))
          .isEmpty();
    } finally {
      processes.forEach(ProcessHandle::destroyForcibly);
    }
    Programs.Result result = job.await();
    assertThat(result.status()).isNotZero();
    assertThat(output).isEmptyDirectory();
    return result;
  }

  private static void killARank(List<ProcessHandle> processes) {
    processes.stream()
        .filter(process -> process.info().command().orElse("").endsWith("/java"))
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .destroyForcibly();
  }

  private void pressCtrlC(List<ProcessHandle> processes) {
    Programs.run(folder, "bash", "-c", "kill -INT -- -" + processes.get(0).pid()).succeeded();
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"OPEN_MPI", "MPICH", "MPJ_CLUSTER"})
  void aRankIsKilled(Way way) {
    cutDuringASolve(way, InterruptionIT::killARank);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"OPEN_MPI", "MPICH", "MPJ_CLUSTER"})
  void theStarterIsKilled(Way way) {
    cutDuringASolve(way, processes -> processes.get(0).destroyForcibly());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void ctrlC(Way way) {
    cutDuringASolve(way, this::pressCtrlC);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"THREADS", "OPEN_MPI", "MPJ_CLUSTER"})
  void aJobIsCutShortWhileItWrites(Way way) {
    try (Programs.Running job =
        start(way, "-Xint", "export", "--mesh", "cube:6", "--space", "div", "--out", output)) {
      job.awaitUntil(() -> output.toFile().list().length > 1);
      assertEndsCleanly(job, way == Way.THREADS ? this::pressCtrlC : InterruptionIT::killARank);
    }
  }

  /** One rank has all the cells, and the other waits for it. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void aRankRunsOutOfMemory(Way way) {
    Path parts = Fixtures.write(folder, "parts", "0\n".repeat(6 * 20 * 20 * 20));
    try (Programs.Running job =
        start(
            way,
            "-Xmx40m",
            "solve",
            "--mesh",
            "cube:20",
            "--space",
            "div",
            "--pc",
            "hx",
            "--partition",
            parts,
            "--solution",
            output.resolve("u.vtu"))) {
      job.awaitUntil(
          () -> Programs.read(job.err()).contains("out of memory") || !job.process().isAlive());
      Programs.Result result = assertEndsCleanly(job, processes -> {});
      assertThat(result.status()).isEqualTo(3);
      assertThat(result.err()).contains("out of memory", "-Xmx");
    }
  }

  /** As when a batch system's time limit is reached. */
  @ParameterizedTest
  @EnumSource(names = {"OPEN_MPI", "MPICH", "MPJ_CLUSTER"})
  void theStarterIsAskedToEnd(Way way) {
    cutDuringASolve(way, processes -> processes.get(0).destroy());
  }

  private void cutDuringASolve(Way way, Consumer<List<ProcessHandle>> cut) {
    try (Programs.Running job =
        start(
            way,
            "",
            "solve",
            "--mesh",
            "cube:6",
            "--repeat",
            1_000_000,
            "--solution",
            output.resolve("u.vtu"),
            "--json",
            output.resolve("r.json"))) {
      job.awaitUntil(() -> Programs.read(job.err()).contains("iteration 2"));
      assertEndsCleanly(job, cut);
    }
  }
}
