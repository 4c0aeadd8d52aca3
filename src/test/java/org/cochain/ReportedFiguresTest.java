package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an eigensolver and an adaptation tell of their runs. */
class ReportedFiguresTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void modesListEveryPairThatWasFound(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          List<Double> history = new ArrayList<>();
          Eigensolver solver =
              Eigensolver.of(Problem.curl(Mesh.read(ranks, Path.of(Fixtures.PLATE))).essential());
          Eigensolver.Search search =
              solver
                  .settings(
                      SolverSettings.DEFAULT
                          .tolerance(1e-6)
                          .monitor((iteration, residual) -> history.add(residual)))
                  .prepare(2);
          assertThat(search.warnings()).isEmpty();
          assertThat(history).isEmpty();
          Modes modes = search.run();
          assertThat(modes.pairs())
              .extracting(Modes.Pair::kind)
              .containsExactly(Modes.Kind.HARMONIC, Modes.Kind.TRUE, Modes.Kind.TRUE);
          assertThat(modes.pairs().get(2).eigenvalue()).isEqualTo(modes.eigenvalues()[1]);
          assertThat(modes.relativeResidual()).isBetween(1e-14, 1e-6);
          assertThat(history).isNotEmpty().hasSize(modes.iterations());
          assertThat(modes.solver()).startsWith("LOBPCG");
          assertThatThrownBy(() -> solver.settings(SolverSettings.DEFAULT.projectLoad()))
              .hasMessageContaining("do not apply to modes");
        });
  }

  /** Uniform refinement of a smooth problem in the plane has the slope -1/2. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void anAdaptationReportsItsRate(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          AdaptiveStep last =
              Adaptation.of(Problem.grad(Mesh.builtIn(ranks, "square:8")).source("*", 1))
                  .theta(1)
                  .maxSteps(4)
                  .settings(SolverSettings.DEFAULT.krylov(Krylov.MINRES))
                  .run(
                      step -> assertThat(Double.isNaN(step.slope())).isEqualTo(step.number() == 0));
          assertThat(last.slope()).isCloseTo(-0.5, within(0.1));
          assertThat(last.strategy()).isEqualTo("residual");
          assertThat(last.solver()).startsWith("MINRES");
          assertThat(last.imbalance()).isBetween(0.0, 0.1);
          assertThat(last.seconds().keySet())
              .containsExactly("refine", "assembly", "setup", "solve", "estimate");
          assertThat(last.warnings()).isEmpty();
        });
  }
}
