package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cochain.Ranks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MpiIT {
  @TempDir Path folder;

  @BeforeEach
  void requireMpi() {
    Programs.requireMpi();
  }

  @Tag("slow")
  @Test
  void theLibraryJoinsAUsersJobAndAdaptsAsOneRankDoes() {
    assertThat(
            Programs.run(folder, "mpirun", "-np", 2, EngineProgram.java(MpiProgram.class))
                .succeeded()
                .out())
        .contains("CONVERGED on 2 with " + MpiProgram.adaptedMesh(Ranks.single()).cells());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"OPEN_MPI", "MPICH"})
  void aHostKeepsItsOwnMpiAndHearsNothing(Way way) {
    way.require();
    Programs.Result result =
        Programs.run(folder, way.mpirun(), "-np", 3, EngineProgram.java(MpiHost.class), way)
            .succeeded();
    assertThat(result.out().lines())
        .containsExactlyInAnyOrder("solved on 1", "solved on 2", "solved on 2");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aUsersOwnMpirunGivesTheSameBitsAsTheLaunchers() {
    Programs.solve(folder, "mpi", 3, "--mesh", "cube:6", "--solution", "a.mtx");
    Programs.Result own =
        Programs.run(
                folder,
                "mpirun",
                "-np",
                3,
                Programs.LAUNCHER,
                "solve",
                "--mesh",
                "cube:6",
                "--solution",
                "b.mtx")
            .succeeded();
    assertThat(own.out()).containsOnlyOnce("on 3 ranks (mpi)");
    assertThat(folder.resolve("b.mtx")).hasSameBinaryContentAs(folder.resolve("a.mtx"));
  }

  @Test
  void aMissingLibraryIsNamed() {
    Programs.Result result =
        Programs.run(
            folder,
            "env",
            "COCHAIN_MPI_LIBRARY=" + folder.resolve("libgone.so"),
            Programs.LAUNCHER,
            "--engine",
            "mpi",
            "--ranks",
            1,
            "solve",
            "--mesh",
            "cube:2");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("cannot load Open MPI", "openmpi-bin").hasLineCount(1);
  }

  @Test
  void aLibraryThatOnlyAnotherRankLacksIsNamed() {
    List<Object> solve = List.of(Programs.LAUNCHER, "solve", "--mesh", "cube:2");
    Programs.Result result =
        Programs.run(
            folder,
            "mpirun",
            "-np",
            1,
            solve,
            ":",
            "-np",
            1,
            "env",
            "COCHAIN_MPI_LIBRARY=" + folder.resolve("libgone.so"),
            solve);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("cochain: rank 1: cannot load Open MPI or MPICH");
  }
}
