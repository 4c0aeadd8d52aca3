package org.cochain.internal.capi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.cochain.Failures;
import org.cochain.internal.comm.Remedy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HostSolverTest {
  /** Keeps the memory from being freed while its address is in use. */
  private final List<Memory> held = new ArrayList<>();

  private long address(long... words) {
    Memory memory = new Memory((long) Long.BYTES * words.length);
    memory.write(0, words, 0, words.length);
    held.add(memory);
    return Pointer.nativeValue(memory);
  }

  private long reals(double... values) {
    return address(DoubleStream.of(values).mapToLong(Double::doubleToLongBits).toArray());
  }

  @Test
  void theFunctionThatAMessageNamesIsItsRemedy() {
    HostSolver solver = new HostSolver(0, 0);
    Runnable setup =
        () ->
            solver.setup(
                2, address(0, 2, 4), address(0, 1, 0, 1), reals(2, 1, 1, -3), text("none"));
    Throwable refusal = catchThrowable(setup::run);
    assertThat(HostSolver.statusOf(refusal)).isEqualTo(2);
    assertThat(HostSolver.messageOf(refusal)).endsWith("use MINRES (cochain_set_krylov)");

    solver.setKrylov(text("minres"));
    setup.run();
    long x = reals(0, 0);
    solver.solve(reals(4, -5), x, 1e-12, 10, 0, 0);
    assertThat(new Pointer(x).getDoubleArray(0, 2))
        .containsExactly(new double[] {1, 2}, within(1e-10));
  }

  private long text(String word) {
    long address = address(0, 0);
    new Pointer(address).setString(0, word);
    return address;
  }

  @ParameterizedTest
  @EnumSource(Remedy.class)
  void eachRemedyNamesAFunctionOfTheHeader(Remedy remedy) {
    Matcher function =
        Pattern.compile("cochain_\\w+")
            .matcher(HostSolver.messageOf(Failures.badInput("%s", remedy)));
    assertThat(function.find()).isTrue();
    assertThat(Path.of("src/main/c/cochain.h")).content().contains("int " + function.group() + "(");
  }
}
