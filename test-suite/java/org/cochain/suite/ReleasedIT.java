package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs two programs that call every released Java method and C function, and check the results.
 * They are kept outside the project, so that no change to the API can edit them along with it.
 */
class ReleasedIT {
  @TempDir Path folder;

  private static Path released(String name) {
    Path file = Prerequisites.shared("released/" + name);
    Prerequisites.require(Files.isRegularFile(file), "../shared/released/" + name);
    return file;
  }

  private String runJava(String... flags) {
    Path jar = Programs.ROOT.resolve("target/cochain.jar");
    return Programs.run(
            folder, Programs.JAVA, "-cp", jar, released("Released.java"), List.of(flags))
        .succeeded()
        .out();
  }

  @Test
  void theJavaProgramPassesWithOnlyAJdk() {
    assertThat(runJava("--no-mpi", "--no-mpj")).contains("checks passed");
  }

  @Tag("slow")
  @Test
  void theJavaProgramPassesOnMpiAndMpj() {
    Way.OPEN_MPI.require();
    Way.MPJ_MULTICORE.require();
    assertThat(runJava()).containsPattern("ok +mpi").containsPattern("ok +mpj");
  }

  @Test
  void theCProgramPasses() {
    CLibrary library = new CLibrary(folder);
    library.compile(Way.OPEN_MPI, released("released.c").toString(), "cochain");
    assertThat(library.shell(Way.OPEN_MPI, "$MPIRUN -np 2 ./program").succeeded().out())
        .contains("checks passed on 2 ranks");
  }
}
