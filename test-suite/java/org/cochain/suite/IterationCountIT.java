package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counts against the size of the mesh and the number of ranks, with the default settings. */
class IterationCountIT {
  private static int iterations(int ranks, String mesh, WeakForm form) {
    return ThreadEngine.call(
            ranks, world -> Fixtures.iterations(Fixtures.system(world, mesh, form), "auto"))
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
