package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RanksTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void ranksReduceAndAgree(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          boolean isLast = ranks.rank() == count - 1;
          assertThat(ranks.sum(ranks.rank() + 1L)).isEqualTo(count * (count + 1L) / 2);
          assertThat(ranks.any(isLast)).isTrue();
          assertThat(ranks.any(false)).isFalse();
          assertThat(ranks.agree(ranks::rank)).isEqualTo(ranks.rank());
          assertThatThrownBy(
                  () ->
                      ranks.agree(
                          () -> {
                            if (isLast) {
                              throw Failures.badInput("rank %d objects", ranks.rank());
                            }
                            return 0;
                          }))
              .matches(Failures::isBadInput)
              .hasMessage("rank %d objects", count - 1);
          ranks.requireSame("the colour", "red");
          if (count > 1) {
            assertThatThrownBy(() -> ranks.requireSame("the colour", isLast ? "blue" : "red"))
                .hasMessage("ranks 0 and %d differ in the colour: 'red' against 'blue'", count - 1);
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aPhaseLastsAsLongAsItsSlowestRank(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          List<String> begun = new ArrayList<>();
          Stopwatch stopwatch = Stopwatch.on(ranks, begun::add);
          stopwatch.run("wait", () -> spin(ranks.rank() == count - 1 ? 20 : 0));
          assertThat(stopwatch.time("answer", () -> 42)).isEqualTo(42);
          stopwatch.run("wait", () -> {});
          assertThat(begun).containsExactly("wait", "answer", "wait");
          assertThat(stopwatch.seconds().keySet()).containsExactly("wait", "answer");
          assertThat(stopwatch.seconds().get("wait"))
              .hasSize(2)
              .first()
              .matches(seconds -> seconds >= 0.02);
          assertThat(stopwatch.profiles()).isEmpty();
        });
  }

  private static void spin(int milliseconds) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < 1_000_000L * milliseconds) {
      Thread.onSpinWait();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aProfileCountsTraffic(int count) {
    Ranks.onThreads(
        count,
        plain -> {
          Ranks ranks = plain.profiled();
          Stopwatch stopwatch = Stopwatch.on(ranks);
          stopwatch.run("sums", () -> ranks.sum(ranks.sum(ranks.sum(1))));
          Solver solver =
              Solver.of(
                  Problem.grad(Mesh.read(ranks, Path.of(Fixtures.PLATE)).refine(1)).assemble(),
                  "amg");
          stopwatch.run("solve", solver::solve);
          Map<String, Profile> profiles = stopwatch.profiles();

          Map<String, Profile.Figure> sums = profiles.get("sums").figures();
          assertThat(sums.get("reductions").mean()).isEqualTo(3);
          assertThat(sums.get("bytes").first()).isEqualTo(3 * Long.BYTES);
          assertThat(sums.get("messages").byRank())
              .isEqualTo(Collections.nCopies(ranks.rank() == 0 ? count : 0, 0L));
          Profile solve = profiles.get("solve");
          assertThat(solve.figures().get("messages").max() > 0).isEqualTo(count > 1);
          assertThat(
                  solve.parts().values().stream()
                      .mapToDouble(part -> part.figures().get("seconds").first())
                      .sum())
              .isCloseTo(solve.figures().get("seconds").first(), withinPercentage(1e-6));
          assertThat(solve.parts()).hasSizeGreaterThan(1);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void outputIsTestedFirstAndWrittenOnce(int count) {
    Path text = folder.resolve("a/b/text");
    Ranks.onThreads(
        count,
        ranks -> {
          assertThatThrownBy(() -> OutputFiles.requireWritable(ranks, text))
              .hasMessageContaining("cannot write");
          OutputFiles.createFolder(ranks, text.getParent());
          OutputFiles.requireWritable(ranks, text);
          assertThatThrownBy(
                  () -> OutputFiles.requireSolutionFile(ranks, folder.resolve("x.vtu"), false))
              .hasMessageContaining("needs a mesh");
          OutputFiles.writeText(ranks, text, "rank " + ranks.rank());
          OutputFiles.writeSeries(ranks, folder.resolve("s.pvd"), List.of("a.vtu", "b.vtu"));
        });
    assertThat(text).hasContent("rank 0");
    assertThat(folder.resolve("s.pvd")).content().contains("timestep=\"1\" file=\"b.vtu\"");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aRemedyThatOneRankFindsReachesAllInJavaOrInOtherTerms(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh mesh = Mesh.builtIn(ranks, "quadsquare:2");
          Solver sealed =
              Solver.of(Problem.grad(mesh).beta("*", 0).essential().source("*", 1).assemble());
          Throwable refusal = catchThrowable(sealed::solve);
          assertThat(refusal)
              .isInstanceOf(IllegalArgumentException.class)
              .hasMessageEndingWith("(projectLoad of Solver or SolverSettings)");
          assertThat(Failures.describe(refusal, Map.of(Remedy.PROJECT_LOAD.toString(), "press P")))
              .endsWith("project the load (press P)");
          assertThat(sealed.projectLoad().solve().converged()).isTrue();
          assertThatThrownBy(
                  () ->
                      Solver.of(
                          Problem.darcy(mesh).assemble(), SolverSettings.DEFAULT.krylov(Krylov.CG)))
              .hasMessageEndingWith("use MINRES (Krylov.MINRES)");
        });
  }

  @Test
  void anyOtherFailureIsDescribedWithItsPlace() {
    Throwable bug = new IllegalArgumentException("oops");
    assertThat(Failures.isBadInput(bug)).isFalse();
    assertThat(Failures.describe(bug, Map.of())).contains("oops at ", "RanksTest");
    assertThat(Failures.describe(new OutOfMemoryError("heap"), Map.of())).contains("-Xmx");
  }
}
