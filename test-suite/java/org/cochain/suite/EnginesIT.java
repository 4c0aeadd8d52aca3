package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every engine of processes or of MPJ. */
class EnginesIT {
  @TempDir Path folder;

  static Stream<Way> ways() {
    return Stream.of(Way.values()).filter(way -> way != Way.THREADS);
  }

  static Stream<Arguments> waysAndRanks() {
    return ways().flatMap(way -> Stream.of(1, 2, 3, 7).map(ranks -> Arguments.of(way, ranks)));
  }

  private Programs.Result program(Way way, int ranks, String name) {
    way.require();
    List<Object> starter =
        way.engine.equals("mpi")
            ? List.of(way.mpirun(), "-np", ranks)
            : List.of("env", "MPJ_HOME=" + Way.MPJ_HOME);
    return Programs.run(folder, starter, EngineProgram.java(EngineProgram.class), name, way, ranks);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("waysAndRanks")
  void theEngineConforms(Way way, int ranks) {
    Programs.Result result = program(way, ranks, "conformance").succeeded();
    assertThat(result.out().split("conforms", -1)).hasSize(ranks + 1);
    assertThat(result.err()).isEmpty();
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("ways")
  void anExceptionOnOneRankEndsTheJob(Way way) {
    Programs.Result result = program(way, 3, "crash");
    assertThat(result.status()).isEqualTo(way == Way.MPJ_MULTICORE ? 1 : 3);
    assertThat(result.err()).contains("broken on purpose");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("ways")
  void itTakesTheSameStepsAsThreads(Way way) {
    compare(
        way,
        3,
        "--mesh",
        Programs.ROOT.resolve(Fixtures.COIL),
        "--space",
        "div",
        "--solution",
        "u.pvtu");
    compare(way, 7, "--mesh", "square:1", "--space", "grad", "--essential", "none");
  }

  private void compare(Way way, int ranks, Object... options) {
    Programs.run(
            folder, way.launcher(folder, ranks), "solve", "--json", "own.json", List.of(options))
        .succeeded();
    JsonObject own = Programs.json(folder.resolve("own.json"));
    JsonObject threads = Programs.solve(folder, "threads", ranks, options);
    assertThat(own.get("engine").getAsString()).isEqualTo(way.engine);
    assertThat(own.get("ranks").getAsInt()).isEqualTo(ranks);
    assertThat(own.get("iterations")).isEqualTo(threads.get("iterations"));
    assertThat(own.get("relativeResidual").getAsDouble())
        .isCloseTo(threads.get("relativeResidual").getAsDouble(), within(1e-13));
  }

  @ParameterizedTest
  @MethodSource("ways")
  void aFaultThatTheLastRankFindsGivesOneLineAndStatusTwo(Way way) {
    Fixtures.write(
        folder,
        "A.mtx",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 1\n2 2 1\n3 3 x\n");
    assertThat(Programs.run(folder, way.launcher(folder, 3), "solve", "--matrix", "A.mtx"))
        .isEqualTo(
            new Programs.Result(
                2, "", "cochain: A.mtx, line 5: expected a finite value, but found 'x'\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "mpi,COCHAIN_MPIRUN=gone,openmpi-bin libopenmpi-dev",
    "mpj,MPJ_HOME=gone,libmpj-java"
  })
  void aMissingEngineSaysWhatToInstall(String engine, String setting, String packages) {
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            setting,
            Programs.LAUNCHER,
            "--engine",
            engine,
            "solve",
            "--mesh",
            "cube:2");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("gone", packages).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "SLURM_STEP_TASKS_PER_NODE=2(x2),3;-XX:MaxRAMPercentage=25.0",
        "MPI_LOCALNRANKS=128 SLURM_MEM_PER_NODE=512000;-XX:MaxRAM=536870912000"
            + " -XX:MaxRAMPercentage=0.585",
        "OMPI_COMM_WORLD_LOCAL_SIZE=4 SLURM_MEM_PER_CPU=1024"
            + " SLURM_CPUS_PER_TASK=2;-XX:MaxRAM=8589934592 -XX:MaxRAMPercentage=18.75"
      })
  void theRanksOfANodeShareItsMemory(String settings, String flags) {
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            "SLURM_STEP_NUM_TASKS=7",
            List.of(settings.split(" ")),
            "COCHAIN_JAVA_OPTIONS=-XX:+PrintCommandLineFlags",
            Programs.LAUNCHER,
            "--version");
    assertThat(result.succeeded().out()).contains(flags);
  }

  /** Debian's starter works only from a copy that has log4j beside its jars. */
  @Tag("slow")
  @Test
  void aHostUnderMpjsOwnStarterHandsOverItsCommunicator() {
    Way.MPJ_MULTICORE.require();
    Programs.run(
            folder,
            "sh",
            "-ec",
            "cp -rL \"$0\" home; [ ! -e $1 ] || cp $1 home/lib",
            Way.MPJ_HOME,
            "/usr/share/java/log4j-1.2.jar")
        .succeeded();
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            "MPJ_HOME=" + folder.resolve("home"),
            Programs.JAVA,
            "-jar",
            "home/lib/starter.jar",
            "-np",
            3,
            "-cp",
            System.getProperty("java.class.path"),
            MpjHost.class.getName());
    assertThat(result.succeeded().out().lines().filter(line -> !line.startsWith("MPJ Express")))
        .containsExactlyInAnyOrder("CONVERGED on 1", "CONVERGED on 2", "CONVERGED on 2");
  }
}
