package org.cochain.internal.studies.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class SpectraTest {
  @Test
  void aCompanionMatrixHasTheRootsOfItsPolynomial() {
    // (x^2 - 6 x + 25) (x + 2) (x - 1), with the roots 3 + 4i, 3 - 4i, -2 and 1.
    double[][] companion = {{5, -17, -37, 50}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    assertThat(DoubleStream.of(Spectra.magnitudes(companion)).sorted().toArray())
        .containsExactly(new double[] {1, 2, 5, 5}, within(1e-10));
  }
}
