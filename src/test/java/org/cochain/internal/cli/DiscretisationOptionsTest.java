package org.cochain.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiscretisationOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "solve --mesh cube:4 --splines 3;450 unknowns",
        "solve --splines 2 --knots 0,0,0,0.5,1,1,1 --knots 0,1 --refine 1 --scale 2 --space grad"
            + " --essential none;24 unknowns",
        "solve --mesh square:8 --splines 4 --pc glt;16 steps of MINRES",
        "solve --mesh polysquare:4 --problem darcy --essential xmin,xmax --boundary-value"
            + " xmin=1;456 unknowns",
        "solve --mesh cutcube:3 --space div --scale 1,2,1 --krylov gmres --pc"
            + " hx(cycle=successive,matrices=virtual);successive",
        "solve --mesh slivers:1e-6;thin cells apart",
        "check --mesh polycube:2;no fault found"
      })
  void itRuns(String arguments, String shown) {
    assertThat(Commands.run(false, "--ranks 3 " + arguments).succeeded().out()).contains(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "solve --splines 2 --knots 0,1 --knots 0,2,1;knot 3 along y is 1.0 after 2.0",
        "solve --splines 2 --knots 0,a --knots 0,1;knot 2 of --knots 0,a is 'a'",
        "solve --splines 2 --knots 0,1;2 or 3 axes, not 1",
        "solve --knots 0,1 --knots 0,1;--splines P",
        "solve --splines 2 --mesh lshape:4;not lshape:4",
        "solve --splines 2 --mesh square:99999;an axis may have",
        "solve --splines 2 --mesh square:4 --pc amg;must be one of auto, hx, glt",
        "solve --splines 2 --mesh square:4 --pc glt --krylov cg;use gmres",
        "solve --splines 2 --mesh square:4 --essential xmin --boundary-value xmax=1,1;no essential"
            + " condition",
        "solve --splines 2 --mesh square:4 --source 1,2,3;needs 2 components",
        "export --splines 2 --mesh square:4 --out target/none;export needs a stored matrix",
        "solve --mesh square:4 --pc glt;glt is for splines",
        "solve --mesh square:4 --pc hx(matrices=virtual);need a mesh of polytopes",
        "solve --mesh polysquare:0;positive whole number",
        "solve --mesh cutcube:9999;too many cells",
        "solve --mesh slivers:0.7;the gap in slivers:0.7",
        "solve --mesh polysquare:2 --refine 1;refinement needs finite elements",
        "solve --mesh polysquare:2 --partition metis;--partition metis needs finite elements",
        "solve --mesh absent.vtu;no such file",
        "eigen --mesh polysquare:2;does not apply to polytopes"
      })
  void itRefuses(String arguments, String message) {
    Commands.Run run = Commands.run(false, "--ranks 3 " + arguments);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
