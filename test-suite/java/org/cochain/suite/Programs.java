package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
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
          "1");

  record Result(int status, String out, String err) {
    Result succeeded() {
      assertThat(status).as(out + err).isZero();
      return this;
    }

    JsonObject json() {
      return JsonParser.parseString(out.substring(out.indexOf('{'))).getAsJsonObject();
    }
  }

  private Programs() {}

  /** Arguments that are lists are spliced in. */
  static Result run(Path folder, Object... command) {
    List<String> words =
        Arrays.stream(command)
            .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
            .map(String::valueOf)
            .toList();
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
      try {
        process.getOutputStream().close();
        assertThat(process.waitFor(4, TimeUnit.MINUTES)).as("%s ends", words).isTrue();
        return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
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
