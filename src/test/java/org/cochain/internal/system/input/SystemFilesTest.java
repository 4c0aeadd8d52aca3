package org.cochain.internal.system.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.cochain.internal.testing.BareSystem.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.SampleMeshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Systems that are written out and come back as bare matrices, whole or damaged. */
class SystemFilesTest {
  @TempDir Path folder;

  private SystemFiles export(String mesh, WeakForm form) {
    return ThreadEngine.call(
            2,
            world -> {
              DeRhamSystem system = Fixtures.system(world, mesh, form);
              MatrixMarketWriter.write(file("A"), system.matrix());
              MatrixMarketWriter.write(file("b"), List.of(system.rhs()));
              MatrixMarketWriter.write(file("X"), system.geometry());
              for (int k = 0; k < system.degree(); k++) {
                MatrixMarketWriter.write(file(k == 0 ? "G" : "C"), system.derivatives().get(k));
              }
              int degree = system.degree();
              return files(
                  file("A"),
                  file("b"),
                  degree > 0 ? file("G") : null,
                  degree > 1 ? file("C") : null,
                  degree > 0 ? List.of(file("X")) : List.of());
            })
        .get(0);
  }

  private Path file(String name) {
    return folder.resolve(name + ".mtx");
  }

  private String rejection(SystemFiles files) {
    return Fixtures.rejection(3, world -> Fixtures.solve(files.read(world), "auto"))
        .replace(folder + File.separator, "");
  }

  private String rejectionAfter(SystemFiles files, String name, String pattern, String replacement)
      throws IOException {
    String good = Files.readString(file(name));
    Files.writeString(file(name), good.replaceFirst(pattern, replacement));
    String message = rejection(files);
    Files.writeString(file(name), good);
    return message;
  }

  @ParameterizedTest
  @CsvSource({
    "cube:6,GRAD",
    "cube:6,CURL",
    "cube:6,DIV",
    "lshape:8,CURL",
    "lshape:8,DIV",
    "cube:1,DIV"
  })
  void bareMatricesSolveLikeTheirMesh(String mesh, Space space) {
    WeakForm form = WeakForm.of(space).withEssential(List.of("xmin", "ymax"));
    SystemFiles files = export(mesh, form);
    int onMesh =
        ThreadEngine.call(
                2,
                world ->
                    Fixtures.iterations(
                        Fixtures.system(world, mesh, form), space == Space.GRAD ? "amg" : "hx"))
            .get(0);
    for (int ranks : new int[] {1, 2, 3, 7}) {
      ThreadEngine.run(
          ranks,
          world ->
              assertThat(Fixtures.iterations(files.read(world), "auto"))
                  .isCloseTo(onMesh, within(3)));
    }
  }

  @Test
  void filesThatDoNotFitAreNamedWithBothSizes() {
    export("cube:1", WeakForm.of(Space.DIV));
    List<Path> coordinates = List.of(file("X"));
    assertThat(rejection(files(file("G"), null, null, null, List.of())))
        .isEqualTo("G.mtx is 19 x 8, but a system matrix must be square and not empty");
    assertThat(rejection(files(file("A"), file("X"), null, null, List.of())))
        .isEqualTo(
            "X.mtx is 8 x 3, but right-hand sides for A.mtx must have 18 rows and from 1 to 1000"
                + " columns");
    assertThat(rejection(files(file("A"), null, file("G"), null, coordinates)))
        .startsWith("G.mtx has 19 rows, but needs one for each of the 18 columns of A.mtx");
    assertThat(rejection(files(file("A"), null, file("G"), file("C"), List.of(file("b")))))
        .isEqualTo("b.mtx has 18 rows, but needs one for each of the 8 columns of G.mtx");
    assertThat(rejection(files(file("A"), null, file("G"), file("C"), List.of())))
        .contains("need the vertex coordinates");
    assertThat(rejection(files(file("A"), null, null, file("C"), coordinates)))
        .contains("needs the discrete gradient");
  }

  @Test
  void wrongEntriesAreNamedByTheirRow() throws IOException {
    SystemFiles files = export("cube:1", WeakForm.of(Space.DIV).withEssential(List.of()));
    assertThat(rejectionAfter(files, "A", "\n5 5 ", "\n5 5 -"))
        .startsWith("A.mtx, row 5: the diagonal entry is -");
    assertThat(rejectionAfter(files, "A", "\n1 ([2-9]|\\d\\d) \\S+", "\n1 $1 99"))
        .startsWith("A.mtx, row 1: the entry in column 7 differs from its mirror image");
    assertThat(rejectionAfter(files, "G", "\n7 (\\d+) -1", "\n7 $1 1"))
        .isEqualTo(
            "G.mtx, row 7: a row of the discrete gradient must hold one +1 and one -1, but this"
                + " holds [1.0, 1.0]");
    assertThat(rejectionAfter(files, "C", "\n9 (\\d+) -1", "\n9 $1 1"))
        .startsWith("C.mtx, row 9: C G is not zero");
  }

  /** Any damage to any file ends in a solve or in one clear line, on all ranks alike. */
  @Tag("slow")
  @Test
  void mutatedFilesGiveAResultOrAClearError() throws IOException {
    SystemFiles files = export("cube:1", WeakForm.of(Space.DIV).withEssential(List.of("xmin")));
    Path legacy = Fixtures.write(folder, "22.msh", SampleMeshes.TWO_LAYERS_22);
    Path modern = Fixtures.write(folder, "41.msh", SampleMeshes.TWO_LAYERS_41);
    List<Path> targets =
        List.of(file("A"), file("b"), file("G"), file("C"), file("X"), legacy, modern);
    List<String> junk =
        List.of("", " ", "\n", "-", "0", "7", "99999999999", "e", ".", "%", "$", "\0", "1e308");
    Random random = new Random(9);
    Set<Boolean> outcomes = new HashSet<>();
    for (int trial = 0; trial < 1500; trial++) {
      Path target = targets.get(trial % targets.size());
      String good = Files.readString(target);
      int at = random.nextInt(good.length() - 3);
      Files.writeString(
          target,
          good.substring(0, at)
              + junk.get(random.nextInt(junk.size()))
              + good.substring(at + random.nextInt(3)));
      List<Throwable> thrown =
          ThreadEngine.call(
              1 + trial % 3,
              world ->
                  catchThrowable(
                      () ->
                          Fixtures.solve(
                              target.toString().endsWith(".msh")
                                  ? Fixtures.system(
                                      world, target.toString(), WeakForm.of(Space.CURL))
                                  : files.read(world),
                              "auto")));
      assertThat(thrown.stream().map(String::valueOf).distinct())
          .as("trial %d", trial)
          .singleElement()
          .asString()
          .matches("null|.*BadInputException: .*");
      outcomes.add(thrown.get(0) == null);
      Files.writeString(target, good);
    }
    assertThat(outcomes).hasSize(2);
  }
}
