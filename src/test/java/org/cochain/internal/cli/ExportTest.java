package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  @TempDir Path folder;

  /** Returns the command that it prints for solving the files. */
  private String export(int ranks, String options) {
    String out =
        Commands.run(false, "--ranks " + ranks + " export --out " + folder + " " + options)
            .succeeded()
            .out();
    return out.substring(out.indexOf("cochain solve") + "cochain ".length()).strip();
  }

  private Vector vector(String name) {
    MatrixSource file = MatrixSource.open(ThreadEngine.single(), folder.resolve(name));
    return file.readColumns(file.rowLayout()).get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1;mtx;--mesh cube:3 --space grad --boundary-value 2",
        "2;ij;--mesh partitions/bracket.msh --space curl",
        "3;mtx;--mesh partitions/mixed.msh --space div",
        "7;ij;--mesh square:1 --space div --essential none",
        "3;mtx;--mesh square:4 --problem darcy --alpha 1e3",
        "3;ij;--mesh cube:2 --problem eddy --omega 50",
        "3;mtx;--mesh partitions/bracket.msh --order 3 --boundary-value 1,2,3",
        "7;ij;--mesh square:2 --problem darcy --order 2 --family bdm",
        "3;mtx;--mesh cube:2 --problem micromorphic --order 2 --moduli mu_c=3 --boundary-value"
            + " 1,0,2"
      })
  void theSolutionOfSolveSatisfiesTheExportedSystem(int ranks, String format, String problem) {
    export(ranks, "--format " + format + " " + problem);
    Commands.run(
            false,
            "--ranks 2 solve --rtol 1e-12 --solution " + folder.resolve("x.mtx") + " " + problem)
        .succeeded();
    String suffix = format.equals("mtx") ? ".mtx" : "";
    MatrixSource a = MatrixSource.open(ThreadEngine.single(), folder.resolve("A" + suffix));
    Vector b = vector("b" + suffix);
    Vector residual = a.read(b.layout(), b.layout()).times(vector("x.mtx"));
    residual.add(-1, b);
    assertThat(b.norm()).isPositive();
    assertThat(residual.norm()).isLessThan(1e-8 * b.norm());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--mesh cube:5 --space div",
        "--mesh cube:5 --space curl --format ij --numbering ranks",
        "--mesh lshape:8 --space div --format ij",
        "--mesh cube:3 --order 3 --beta 0",
        "--mesh hexcube:3 --space div --order 2 --format ij",
        "--mesh lshape:4 --space div --order 2 --family bdm"
      })
  void thePrintedCommandSolvesWithHiptmairXu(String options) {
    String solve = export(3, options);
    assertThat(Commands.run(false, "--ranks 2 " + solve + " --max-iterations 30").succeeded().out())
        .contains("Hiptmair-Xu");
  }

  @Test
  void aPeriodicMeshGivesItsEdgesVectors() {
    Path mesh = Prerequisites.shared("corpus/mfem/periodic-cube.mesh");
    String solve = export(2, "--mesh " + mesh + " --refine 1 --space curl");
    assertThat(vector("coords.mtx").values()).hasSameSizeAs(vector("b.mtx").values());
    Commands.run(false, solve + " --max-iterations 30").succeeded();
  }

  @Test
  void fewerRanksLeaveNoPartsOfAnEarlierExport() {
    export(7, "--mesh cube:2 --space grad --format ij");
    export(2, "--mesh cube:2 --space grad --format ij");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("A.00000", "A.00001", "b.00000", "b.00001");
  }

  @Test
  void aFailureInTheLastFileLeavesNoneOfTheOthers() throws IOException {
    Files.createDirectory(folder.resolve("coords.mtx"));
    Commands.Run run = Commands.run(false, "--ranks 3 export --mesh cube:2 --out " + folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("coords.mtx: it is not a regular file");
    assertThat(folder.toFile().list()).containsExactly("coords.mtx");
  }
}
