package org.cochain.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "ams;position 1: found 'ams', but the choices are auto, amg, hx, edge-amg, hodge, vcycle,",
        "hx(nodal=hx);position 10: found 'hx', but the choices are amg, vcycle,",
        "hx(smother=jacobi);position 4: found 'smother', but the choices are cycle, smoother,"
            + " nodal",
        "hx(cycle=additive;position 18: expected ')'",
        "hx(cycle=additive,cycle=additive);position 19: 'cycle' is set twice",
        "auto(cycle=additive);position 6: 'auto' has no settings",
        "amg(smoother=chebyshev(degree=two));position 31: expected a whole number",
        "amg(smoother=jacobi(sweeps=0));position 28: expected a whole number from 1",
        "amg(threshold=2);position 15: expected a number above 0 and at most 1",
        "sum();position 1: 'sum' needs at least one preconditioner",
        "product(jacobi,vcycle(smoother=amg));position 32: found 'amg', but the choices are"
            + " gauss-seidel,",
        "vcycle(jacobi);position 8: expected KEY=VALUE",
        "subspace(amg);position 1: 'subspace' needs the setting basis",
        "amg x;position 5: expected the end",
        "\"\";position 1: expected a name"
      })
  void aWrongSpecIsRefusedWithItsPosition(String spec, String message) {
    assertThatThrownBy(() -> Methods.parse(spec))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void settingsReachTheTree() {
    DeRhamSystem system = Fixtures.system(ThreadEngine.single(), "cube:6", WeakForm.of(Space.DIV));
    String spec =
        " hx( cycle = additive, smoother=chebyshev(degree=3), nodal=amg(smoother=jacobi(sweeps=4))"
            + " ) ";
    assertThat(new PreparedSolver(system, Methods.parse(spec)).describe().toString())
        .containsSubsequence(
            "faces, additive",
            "Chebyshev of degree 3",
            "AMG",
            "damped Jacobi, 4 sweeps",
            "edges, additive");
  }
}
