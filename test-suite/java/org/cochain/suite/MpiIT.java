package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.cochain.Ranks;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MpiIT {
  @TempDir Path folder;

  @BeforeEach
  void requireMpi() {
    Programs.requireMpi();
  }

  private Programs.Result program(int ranks, String name) {
    return Programs.run(
        folder,
        "mpirun",
        "-np",
        ranks,
        Programs.JAVA,
        "-XX:TieredStopAtLevel=1",
        "--enable-native-access=ALL-UNNAMED",
        "-cp",
        System.getProperty("java.class.path"),
        MpiProgram.class.getName(),
        name);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theEngineConforms(int ranks) {
    assertThat(program(ranks, "conformance").succeeded().out().split("conforms", -1))
        .hasSize(ranks + 1);
  }

  @Test
  void aFailureOnOneRankEndsTheJob() {
    Programs.Result result = program(3, "crash");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("rank 1", "broken on purpose");
  }

  @Test
  void theLibraryJoinsAUsersJobAndAdaptsAsOneRankDoes() {
    assertThat(program(2, "library").succeeded().out())
        .contains("CONVERGED on 2 with " + MpiProgram.adaptedMesh(Ranks.single()).cells());
  }

  @ParameterizedTest
  @CsvSource({"2,curl,partitions/coil.msh", "3,div,partitions/coil.msh", "7,grad,square:1"})
  void bothEnginesTakeTheSameSteps(int ranks, String space, String mesh) {
    Object[] options = {
      "--mesh",
      mesh.contains(":") ? mesh : Programs.ROOT.resolve(mesh),
      "--space",
      space,
      "--essential",
      "none"
    };
    JsonObject threads = Programs.solve(folder, "threads", ranks, options);
    JsonObject mpi = Programs.solve(folder, "mpi", ranks, options);
    assertThat(mpi.get("iterations")).isEqualTo(threads.get("iterations"));
    assertThat(mpi.get("relativeResidual").getAsDouble())
        .isCloseTo(threads.get("relativeResidual").getAsDouble(), within(1e-13));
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
  void aFaultThatTheLastRankFindsGivesOneLineAndStatusTwo() {
    Fixtures.write(
        folder,
        "A.mtx",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 1\n2 2 1\n3 3 x\n");
    Programs.Result result =
        Programs.run(
            folder, Programs.LAUNCHER, "--engine=mpi", "--ranks=3", "solve", "--matrix", "A.mtx");
    assertThat(result)
        .isEqualTo(
            new Programs.Result(
                2, "", "cochain: A.mtx, line 5: expected a finite value, but found 'x'\n"));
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
}
