package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.cochain.internal.testing.Prerequisites;

/** Runs the launcher and other programs as a user does, with MPI kept to this machine. */
final class Programs {
  static final Path ROOT = Path.of("").toAbsolutePath();
  static final Path LAUNCHER = ROOT.resolve("mpi-launch/cochain");
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /** Debian installs its Python modules for this interpreter, whatever is first on the path. */
  static final Path PYTHON = Path.of("/usr/bin/python3");

  private static final Map<String, String> LOCAL_MPI =
      Map.of(
          "OMPI_MCA_pml",
          "ob1",
          "OMPI_MCA_btl",
          "self,vader",
          "OMPI_MCA_oob_tcp_if_include",
          "127.0.0.0/8",
          "OMPI_ALLOW_RUN_AS_ROOT",
          "1",
          "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
          "1",
          "OMPI_MCA_rmaps_base_oversubscribe",
          "1",
          "UCX_TLS",
          "self,sm",
          "HYDRA_IFACE",
          "lo");

  record Result(int status, String out, String err) {
    Result succeeded() {
      assertThat(status).as(out + err).isZero();
      return this;
    }

    /** It printed only lines of an iteration count and an error, as the examples do. */
    void hasSolves(int count, int mostIterations, double largestError) {
      assertThat(err).isEmpty();
      assertThat(out.lines())
          .hasSize(count)
          .allSatisfy(
              line -> {
                assertThat(Integer.parseInt(line.replaceFirst(" iterations.*", "")))
                    .isBetween(3, mostIterations);
                assertThat(Double.parseDouble(line.replaceFirst(".* ", "")))
                    .isLessThanOrEqualTo(largestError);
              });
    }

    JsonObject json() {
      return JsonParser.parseString(out.substring(out.indexOf('{'))).getAsJsonObject();
    }
  }

  private Programs() {}

  /** A program that is under way. Closing it ends it, and all that it has started. */
  record Running(Process process, Path out, Path err) implements AutoCloseable {
    Result await() {
      process.onExit().completeOnTimeout(process, 4, TimeUnit.MINUTES).join();
      assertThat(process.isAlive()).as("it ends; so far it said %s", read(err)).isFalse();
      return new Result(process.exitValue(), read(out), read(err));
    }

    void awaitUntil(BooleanSupplier condition) {
      long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
      while (!condition.getAsBoolean()) {
        assertThat(process.isAlive() && System.nanoTime() < deadline)
            .as(() -> "it runs: " + read(err))
            .isTrue();
        LockSupport.parkNanos(2_000_000);
      }
    }

    @Override
    public void close() {
      List<ProcessHandle> started = process.descendants().toList();
      process.destroyForcibly();
      started.forEach(ProcessHandle::destroyForcibly);
    }
  }

  static Result run(Path folder, Object... command) {
    try (Running running = start(folder, command)) {
      return running.await();
    }
  }

  /** Arguments that are lists are spliced in. */
  static Running start(Path folder, Object... command) {
    List<String> words = spliced(List.of(command)).toList();
    try {
      Path out = Files.createTempFile(folder, "out", ".txt");
      Path err = Files.createTempFile(folder, "err", ".txt");
      ProcessBuilder builder =
          new ProcessBuilder(words)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().putAll(LOCAL_MPI);
      builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
      Process process = builder.start();
      process.getOutputStream().close();
      return new Running(process, out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<String> spliced(Object word) {
    return word instanceof List<?> list
        ? list.stream().flatMap(Programs::spliced)
        : Stream.of(word.toString());
  }

  /** Runs {@code solve}, which must converge, and returns its JSON report. */
  static JsonObject solve(Path folder, String engine, int ranks, Object... options) {
    run(
            folder,
            LAUNCHER,
            "--engine",
            engine,
            "--ranks",
            ranks,
            "solve",
            "--json",
            "report.json",
            List.of(options))
        .succeeded();
    JsonObject report = json(folder.resolve("report.json"));
    assertThat(report.get("relativeResidual").getAsDouble()).isLessThanOrEqualTo(1e-8);
    assertThat(report.get("engine").getAsString()).isEqualTo(engine);
    assertThat(report.get("ranks").getAsInt()).isEqualTo(ranks);
    return report;
  }

  static JsonObject json(Path file) {
    return JsonParser.parseString(read(file)).getAsJsonObject();
  }

  static JsonObject readVtk(Path folder, String file) {
    requirePython(folder, "vtkmodules, numpy", "python3-vtk9 python3-numpy");
    Result result =
        run(folder, PYTHON, ROOT.resolve("test-suite/python/read_vtk.py"), file).succeeded();
    assertThat(result.err).isEmpty();
    return result.json();
  }

  static void requirePython(Path folder, String modules, String packages) {
    Prerequisites.require(
        Files.isExecutable(PYTHON) && run(folder, PYTHON, "-c", "import " + modules).status == 0,
        "Python's " + modules + " (Debian: " + packages + ")");
  }

  static void requireMpi() {
    Prerequisites.program("mpirun", "openmpi-bin libopenmpi-dev");
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
