package org.cochain.internal.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UniformRefinementTest {
  @ParameterizedTest
  @ValueSource(
      strings = {Fixtures.PLATE, "quadsquare:2", Fixtures.BRACKET, "hexcube:2", Fixtures.MIXED})
  void refinementConformsAndIsTheSameOnAnyRanks(String name) {
    Set<Long> fingerprints = ConcurrentHashMap.newKeySet();
    int[] rankCounts = {1, 2, 3, 7};
    for (int i = 0; i < rankCounts.length; i++) {
      Spread spread = Spread.values()[i];
      ThreadEngine.run(
          rankCounts[i],
          world -> {
            Lineage step = UniformRefinement.of(spread.mesh(world, name));
            MeshFacts fine = MeshFacts.of(step.fine());
            MeshFacts coarse = MeshFacts.of(step.coarse());
            fine.assertSameDomainAs(coarse);
            assertThat(fine.taggedSides())
                .isEqualTo(coarse.taggedSides() << (step.fine().dimension() - 1));
            fingerprints.add(fine.fingerprint());
            Complexes.assertComplex(step.fine());
            Complexes.assertCommutes(step);
            if (!name.equals(Fixtures.MIXED)) {
              Complexes.assertNested(step);
            }
          });
    }
    assertThat(fingerprints).hasSize(1);
  }

  /** Pyramids' spaces are not nested, but what both levels hold exactly must carry over. */
  @Test
  void affineFunctionsAndConstantFieldsAreKeptOnEveryShape() {
    ThreadEngine.run(
        3,
        world -> {
          Lineage step = UniformRefinement.of(Fixtures.mesh(world, Fixtures.MIXED));
          for (int degree = 0; degree < 3; degree++) {
            Field field =
                degree == 0
                    ? Field.of(x -> new double[] {1 + x[0] - 2 * x[1] + 3 * x[2]})
                    : Field.constant(1, -2, 3);
            Complexes.assertClose(
                Prolongation.of(step, degree)
                    .times(new FiniteElementSpace(step.coarse(), degree, false).interpolate(field)),
                new FiniteElementSpace(step.fine(), degree, false).interpolate(field));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {Fixtures.BRACKET, "cube:1"})
  void tetrahedraDoNotFlatten(String name) {
    Hierarchy levels = Hierarchy.of(Fixtures.mesh(ThreadEngine.single(), name)).refined(3, false);
    assertThat(MeshFacts.of(levels.finest()).worstShape())
        .isLessThanOrEqualTo(1.001 * MeshFacts.of(levels.steps().get(0).fine()).worstShape());
  }
}
