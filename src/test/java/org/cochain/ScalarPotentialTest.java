package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalarPotentialTest {
  @TempDir Path folder;

  /** A Gmsh file of three by three cubes without the middle one. */
  private Path ring() {
    StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n32\n");
    for (int n = 0; n < 32; n++) {
      text.append((n + 1) + " " + n % 4 + " " + n / 4 % 4 + " " + n / 16 + "\n");
    }
    text.append("$EndNodes\n$Elements\n8\n");
    for (int first : new int[] {1, 2, 3, 5, 7, 9, 10, 11}) {
      text.append(first).append(" 5 2 1 1");
      IntStream.of(0, 1, 5, 4, 16, 17, 21, 20)
          .forEach(step -> text.append(' ').append(first + step));
      text.append('\n');
    }
    return Fixtures.write(folder, "ring.msh", text + "$EndElements\n");
  }

  /** The field is that of a stream function, whose energy for mu = 2 is a series with this sum. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aStraightCurrentHasItsKnownEnergy(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          MagneticField field =
              ScalarPotential.of(Mesh.builtIn(ranks, "hexcube:1").refine(4))
                  .permeability("*", 2)
                  .current("*", x -> new double[] {0, 0, 1})
                  .solve();
          assertThat(field.converged()).isTrue();
          assertThat(field.relativeResidual()).isLessThanOrEqualTo(1e-10);
          assertThat(field.unknowns()).isEqualTo(17 * 17 * 17);
          assertThat(field.harmonicForms()).isZero();
          assertThat(field.energy()).isCloseTo(0.0351443, withinPercentage(1));
        });
  }

  /** With curl h = 0, the matrix of (curl u, curl v) + (mu u, v) gives h the norm of (mu h, h). */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void eachHoleHasAHarmonicFieldOfUnitNorm(int count) {
    Path ring = ring();
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh mesh = Mesh.read(ranks, ring).refine(1);
          MagneticField field = ScalarPotential.of(mesh).permeability("*", 4).solve();
          assertThat(field.harmonicForms()).isOne();
          assertThat(mesh.betti()).containsExactly(1L, 1L, 0L, 0L);
          assertThat(field.energy()).isZero();
          assertThat(field.localValues()).containsOnly(0);

          List<Matrix> seen = new ArrayList<>();
          Solver.of(
              Problem.curl(mesh).beta("*", 4).essential().assemble(),
              Preconditioner.custom(
                  "spy",
                  a -> {
                    seen.add(a);
                    return (r, z) -> System.arraycopy(r, 0, z, 0, r.length);
                  }));
          double[] h = field.localHarmonicValues(0);
          double[] image = seen.get(0).times(h);
          double own = IntStream.range(0, h.length).mapToDouble(i -> h[i] * image[i]).sum();
          assertThat(ranks.sum(Math.round(1e9 * own))).isCloseTo(1_000_000_000L, within(100L));
          field.write(folder.resolve("h.vtu"));
        });
    assertThat(folder.resolve("h.vtu"))
        .content(StandardCharsets.ISO_8859_1)
        .contains("\"H\"", "\"harmonic_1\"");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aCurrentThatIsNotConservedIsRefusedOrProjected(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          ScalarPotential problem =
              ScalarPotential.of(Mesh.builtIn(ranks, "cube:1"))
                  .current("*", x -> new double[] {0, 0, 1 + x[2]});
          assertThatThrownBy(problem::solve).hasMessageContaining("not conserved");
          Stopwatch stopwatch = Stopwatch.on(ranks);
          assertThat(problem.solve(SolverSettings.DEFAULT.projectLoad(), stopwatch).energy())
              .isPositive();
          assertThat(stopwatch.seconds()).containsOnlyKeys("setup", "solve");
          assertThatThrownBy(() -> problem.permeability("*", 0))
              .hasMessageContaining("mu must be positive");
        });
  }
}
