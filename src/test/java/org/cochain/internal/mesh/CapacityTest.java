package org.cochain.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.function.IntConsumer;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityTest {
  private static final double GIB = 1 << 30;

  /** The number of ranks that a refusal asks for must be the least that is accepted. */
  @ParameterizedTest
  @CsvSource({"1e8,1,MiB of heap", "1e10,1000,local indices would overflow"})
  void aRefusalNamesTheRanksThatWouldDo(double cells, double gibPerRank, String reason) {
    IntConsumer onRanks =
        ranks ->
            Capacity.require(
                ranks,
                gibPerRank * GIB,
                "the mesh",
                Capacity.Need.of(Map.of(Shape.TETRAHEDRON, cells), 0));
    String message = Fixtures.rejection(1, world -> onRanks.accept(2));
    assertThat(message).startsWith("the mesh has too many cells for 2 ranks").contains(reason);

    int needed = Integer.parseInt(message.replaceAll(".*at least (\\d+) ranks.*", "$1"));
    onRanks.accept(needed);
    assertThatThrownBy(() -> onRanks.accept(needed - 1)).isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @CsvSource({"10,3 ranks: its", "40,any number of ranks", "2147483647,any number of ranks"})
  void aRefinementIsRefusedBeforeItStarts(int times, String end) {
    assertThat(
            Fixtures.rejection(
                3,
                world -> Hierarchy.of(Fixtures.mesh(world, Fixtures.MIXED)).refined(times, false)))
        .startsWith(
            "partitions/mixed.msh refined " + times + " times has too many cells for " + end);
  }

  @Test
  void aRankThatWouldGetMoreThanItHoldsIsNamed() {
    Capacity.Need need = Capacity.Need.of(Map.of(Shape.TETRAHEDRON, 1e7), 0);
    Capacity.requireShare(1 << 30, "the mesh", need, 0.25, 3);
    assertThatThrownBy(() -> Capacity.requireShare(1 << 30, "the mesh", need, 1, 3))
        .hasMessageContaining("rank 3, which would get 100% of them");
  }
}
