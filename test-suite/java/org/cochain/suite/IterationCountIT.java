package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counts against the size of the mesh and the number of ranks. */
@Tag("slow")
class IterationCountIT {
  @ParameterizedTest
  @CsvSource({"cube:12,0,0", "fichera:2,0,25", "partitions/bracket.msh,2,0"})
  void thoseOfMultigridDifferByAtMostATenthOrTwoFromOneToSixteenRanks(
      String name, int halvings, int generations) {
    Function<Communicator, int[]> counts =
        world -> {
          Hierarchy meshes =
              StudyMeshes.graded(
                  Hierarchy.of(Fixtures.mesh(world, name)).refined(halvings, false), generations);
          return Stream.of(Space.values())
              .mapToInt(
                  space ->
                      Fixtures.iterations(
                          DeRhamSystem.assemble(meshes, WeakForm.of(space)), "vcycle"))
              .toArray();
        };
    int[] serial = counts.apply(ThreadEngine.single());
    int[] parallel = ThreadEngine.call(16, counts).get(0);
    IntStream.range(0, serial.length)
        .forEach(k -> assertThat(parallel[k]).isCloseTo(serial[k], within(2)));
  }

  @ParameterizedTest
  @CsvSource({
    "multilevel-bisection,2,113 481 1985 8065,51",
    "ideal-interpolation-amg,3,1.29 1.29 1.28,19",
    "auxiliary-hodge,2,11184,54",
    "cohomology-magnetostatics,3,a trefoil,41",
    "polytopal-templates,3,1089 257 529,40",
    "local-coderivative,2,8 24 24 8,91",
    "virtual-element-hx,2,9.29 9.53,44",
    "spline-auxiliary-space,2,1.37e+07 5.97e+07,64"
  })
  void theStudiesHold(String study, int ranks, String figures, int checks, @TempDir Path folder) {
    Programs.Result result =
        Programs.run(folder, Programs.LAUNCHER, "--ranks", ranks, "reproduce", study, "--levels", 3)
            .succeeded();
    // The status says that no check missed. The table's indented rows say that none was left out.
    List<String> rows = result.out().lines().filter(line -> line.startsWith("  ")).toList();
    assertThat(result.out()).contains(figures);
    assertThat(rows)
        .filteredOn(row -> !row.contains("(not checked)"))
        .hasSize(checks)
        .noneMatch(row -> row.endsWith("MISSED"));
  }

  private static int iterations(int ranks, String mesh, WeakForm form) {
    return ThreadEngine.call(
            ranks,
            world ->
                Fixtures.iterations(
                    Fixtures.system(world, mesh, form), form.space() == Space.GRAD ? "amg" : "hx"))
        .get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "GRAD,cube:27,cube:60",
    "CURL,cube:12,cube:27",
    "DIV,cube:10,cube:22",
    "GRAD,lshape:60,lshape:190",
    "CURL,lshape:36,lshape:114"
  })
  void growByAtMostAFifthOverTenTimesTheUnknowns(Space space, String small, String large) {
    for (WeakForm form : List.of(WeakForm.of(space), WeakForm.of(space).withEssential(List.of()))) {
      assertThat((double) iterations(2, large, form))
          .isLessThanOrEqualTo(1.2 * iterations(2, small, form));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GRAD,cube:32",
    "CURL,cube:14",
    "DIV,cube:14",
    "CURL,square:100",
    "GRAD,partitions/coil.msh",
    "CURL,partitions/coil.msh",
    "DIV,partitions/coil.msh"
  })
  void differByAtMostATenthOrTwoFromOneToSixteenRanks(Space space, String mesh) {
    int serial = iterations(1, mesh, WeakForm.of(space));
    for (int ranks : new int[] {3, 16}) {
      assertThat(iterations(ranks, mesh, WeakForm.of(space)))
          .isCloseTo(serial, within(Math.max(2, serial / 10)));
    }
  }
}
