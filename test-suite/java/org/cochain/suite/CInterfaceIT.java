package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Installs the C library as the manual says, and builds programs against it with pkg-config. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CInterfaceIT {
  @TempDir static Path folder;
  private final Set<Way> installed = new HashSet<>();

  /**
   * Runs a shell line in which pkg-config finds the library for this MPI, and $1 is the checkout.
   */
  private Programs.Result shell(Way way, String line) {
    way.require();
    Prerequisites.program("cmake", "cmake");
    Prerequisites.program("pkg-config", "pkg-config");
    String headers = way == Way.MPICH ? "mpich" : "ompi";
    Prerequisites.require(
        Programs.run(folder, "pkg-config", "--exists", headers).status() == 0,
        "the headers of " + way + " (Debian: libopenmpi-dev libmpich-dev)");
    String compiler = way == Way.MPICH ? "mpicc.mpich" : "mpicc";
    Path prefix = folder.resolve(way.name());
    if (!installed.contains(way)) {
      Path build = folder.resolve("build-" + way);
      Programs.run(
              folder,
              "cmake",
              "-S",
              Programs.ROOT.resolve("src/main/c"),
              "-B",
              build,
              "-DCMAKE_INSTALL_PREFIX=" + prefix,
              "-DCMAKE_INSTALL_LIBDIR=lib",
              "-DCMAKE_C_FLAGS=-Werror",
              "-DMPI_C_COMPILER=" + compiler)
          .succeeded();
      Programs.run(folder, "cmake", "--build", build, "--target", "install").succeeded();
      installed.add(way);
    }
    return Programs.run(
        folder,
        "env",
        "-u",
        "JAVA_HOME",
        "PKG_CONFIG_PATH=" + prefix.resolve("lib/pkgconfig"),
        "CC=" + compiler + " -Wall -Wextra -Werror",
        "MPIRUN=" + way.mpirun(),
        "sh",
        "-ec",
        line,
        "sh",
        Programs.ROOT);
  }

  private void compile(Way way, String source, String packages) {
    shell(
            way,
            "$CC \"$1/"
                + source
                + "\" $(pkg-config --cflags --libs "
                + packages
                + ") -pthread -o program")
        .succeeded();
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI,1", "OPEN_MPI,2", "MPICH,3"})
  void anMpiProgramSolvesAndRefreshes(Way way, int ranks) {
    compile(way, "examples/c/maxwell.c", "cochain");
    shell(way, "$MPIRUN -np " + ranks + " ./program").succeeded().hasSolves(2, 30, 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI,7", "MPICH,2"})
  void theHeadersContractHolds(Way way, int ranks) {
    compile(way, "test-suite/c/contract.c", "cochain");
    assertThat(shell(way, "ulimit -s 8192; $MPIRUN -np " + ranks + " ./program"))
        .isEqualTo(new Programs.Result(0, "holds\n".repeat(ranks), ""));
  }

  @Test
  void aRankWithoutJavaIsReportedOnAll() {
    compile(Way.OPEN_MPI, "test-suite/c/contract.c", "cochain");
    assertThat(
            shell(
                    Way.OPEN_MPI,
                    "$MPIRUN -np 1 ./program create : -np 1 env JAVA_HOME=/gone ./program create")
                .succeeded()
                .out()
                .lines())
        .hasSize(2)
        .allMatch(line -> line.startsWith("4: cannot load Java (/gone/"));
  }

  @Test
  void runningOutOfMemoryIsACodeAndNoExit() {
    compile(Way.OPEN_MPI, "test-suite/c/contract.c", "cochain");
    assertThat(
            shell(Way.OPEN_MPI, "COCHAIN_JAVA_OPTIONS=-Xmx32m ./program exhaust").succeeded().out())
        .startsWith("3: out of memory");
  }

  @Test
  void petscsCgUsesItAsAShell() {
    Prerequisites.require(
        shell(Way.OPEN_MPI, "pkg-config --exists petsc").status() == 0,
        "PETSc (Debian: petsc-dev)");
    compile(Way.OPEN_MPI, "examples/c/petsc_shell.c", "cochain petsc");
    shell(Way.OPEN_MPI, "$MPIRUN -np 3 ./program").succeeded().hasSolves(2, 20, 1e-7);
  }

  @Test
  void scipysCgUsesItThroughCtypes() {
    Programs.requirePython(folder, "scipy", "python3-scipy");
    Programs.run(
            folder,
            Programs.LAUNCHER,
            "export",
            "--mesh",
            "cube:8",
            "--space",
            "div",
            "--out",
            "system")
        .succeeded();
    shell(Way.OPEN_MPI, Programs.PYTHON + " \"$1/examples/python/scipy_cg.py\" system")
        .succeeded()
        .hasSolves(1, 25, 1e-8);
  }
}
