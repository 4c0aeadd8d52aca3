package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs in C and Python that use the installed C library. */
@Tag("slow")
class CInterfaceIT {
  @TempDir static Path folder;
  private static CLibrary library;

  @BeforeAll
  static void shareOneInstallation() {
    library = new CLibrary(folder);
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI,1", "OPEN_MPI,2", "MPICH,3"})
  void anMpiProgramSolvesAndRefreshes(Way way, int ranks) {
    library.compile(way, "examples/c/maxwell.c", "cochain");
    library.shell(way, "$MPIRUN -np " + ranks + " ./program").succeeded().hasSolves(2, 30, 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI,7", "MPICH,2"})
  void theHeadersContractHolds(Way way, int ranks) {
    library.compile(way, "test-suite/c/contract.c", "cochain");
    assertThat(library.shell(way, "ulimit -s 8192; $MPIRUN -np " + ranks + " ./program"))
        .isEqualTo(new Programs.Result(0, "holds\n".repeat(ranks), ""));
  }

  @Test
  void aRankWithoutJavaIsReportedOnAll() {
    library.compile(Way.OPEN_MPI, "test-suite/c/contract.c", "cochain");
    assertThat(
            library
                .shell(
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
    library.compile(Way.OPEN_MPI, "test-suite/c/contract.c", "cochain");
    assertThat(
            library
                .shell(Way.OPEN_MPI, "COCHAIN_JAVA_OPTIONS=-Xmx32m ./program exhaust")
                .succeeded()
                .out())
        .startsWith("3: out of memory");
  }

  @Test
  void petscsCgUsesItAsAShell() {
    Prerequisites.require(
        library.shell(Way.OPEN_MPI, "pkg-config --exists petsc").status() == 0,
        "PETSc (Debian: petsc-dev)");
    library.compile(Way.OPEN_MPI, "examples/c/petsc_shell.c", "cochain petsc");
    library.shell(Way.OPEN_MPI, "$MPIRUN -np 3 ./program").succeeded().hasSolves(2, 20, 1e-7);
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
    library
        .shell(Way.OPEN_MPI, Programs.PYTHON + " \"$1/examples/python/scipy_cg.py\" system")
        .succeeded()
        .hasSolves(1, 25, 1e-8);
  }
}
