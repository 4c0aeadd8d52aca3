package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Footprint;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With more ranks than a layout keeps a table for, so that owners are found by asking. */
class ManyRanksTest {
  private static final int RANKS = 66;

  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--mesh partitions/plate.msh --refine 1 --pc edge-amg",
        "--mesh cube:4 --problem hodge --space div"
      })
  void theSolutionIsThatOfOneRank(String problem) {
    double[][] solutions = new double[2][];
    for (int k = 0; k < 2; k++) {
      Path file = folder.resolve(k + ".mtx");
      Commands.run(
              false,
              "--ranks "
                  + (k == 0 ? 1 : RANKS)
                  + " solve --rtol 1e-11 --solution "
                  + file
                  + " "
                  + problem)
          .succeeded();
      MatrixSource x = MatrixSource.open(ThreadEngine.single(), file);
      solutions[k] = x.readColumns(x.rowLayout()).get(0).values();
    }
    assertThat(solutions[1]).containsExactly(solutions[0], within(1e-7 * Dense.largest(solutions)));
  }

  @Test
  void theLevelsOfABisectedMeshAreThoseOfOneRank() {
    Function<Communicator, Integer> iterations =
        world -> {
          Hierarchy meshes = Hierarchy.of(Fixtures.mesh(world, "square:4"));
          for (int round = 0; round < 4; round++) {
            meshes = meshes.bisected(cell -> true);
          }
          return Fixtures.iterations(DeRhamSystem.assemble(meshes, WeakForm.of(Space.CURL)), "bpx");
        };
    assertThat(ThreadEngine.call(RANKS, iterations))
        .containsOnly(iterations.apply(ThreadEngine.single()));
  }

  /** Each rank has the same rows and neighbours, so only tables of all ranks could grow. */
  @Test
  void aRanksMemoryDoesNotGrowWithTheirNumber() {
    IntToLongFunction held =
        ranks ->
            ThreadEngine.call(
                    ranks,
                    world -> {
                      Layout rows = Layout.ofLocalSize(world, 10);
                      MatrixBuilder ring = new MatrixBuilder(rows, rows, 20);
                      for (long row = rows.first(); row < rows.first() + 10; row++) {
                        ring.add((row + 1) % rows.globalSize(), row, 1);
                      }
                      return Footprint.of(ring.build().transpose());
                    })
                .stream()
                .mapToLong(bytes -> bytes)
                .max()
                .orElseThrow();
    assertThat(held.applyAsLong(400)).isPositive().isLessThanOrEqualTo(held.applyAsLong(RANKS));
  }

  @Test
  void aFootprintCountsSharedArraysOnce() {
    double[] shared = new double[10_000];
    assertThat(Footprint.of(List.of(shared, Map.of(1, shared), Optional.of(new int[5000]))))
        .isBetween(100_000L, 100_300L);
  }
}
