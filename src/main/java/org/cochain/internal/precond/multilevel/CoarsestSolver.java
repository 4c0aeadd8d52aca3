package org.cochain.internal.precond.multilevel;

import java.util.function.LongToIntFunction;
import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Probes;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.jspecify.annotations.Nullable;

/**
 * What solves the coarsest level.
 *
 * @param isDirectIfSmall whether a dense factorisation takes the method's place where that is cheap
 * @param steps for the level's size, the highest degree of the Chebyshev polynomial around it. One
 *     step of an inexact solver would set the count of the whole, and more cost little there
 */
public record CoarsestSolver(Recipe method, boolean isDirectIfSmall, LongToIntFunction steps) {
  private static final int USUAL_STEPS = 3;

  /**
   * So many steps for each unit of the condition number's root leave about a seventh of the error.
   */
  private static final double STEPS_PER_ROOT = 1.3;

  /**
   * One step of the user's choice; or without one a direct solve, or so many steps where that is
   * too large.
   */
  public static CoarsestSolver of(
      @Nullable Recipe chosen, Recipe ifLarge, LongToIntFunction steps) {
    return chosen == null
        ? new CoarsestSolver(ifLarge, true, steps)
        : new CoarsestSolver(chosen, false, size -> 1);
  }

  /**
   * A cycle that repeats levels is definite only if its parts contract, which the polynomial sees
   * to.
   */
  Preconditioner build(SetupContext level, boolean mustContract) {
    long size = level.layout().globalSize();
    Preconditioner b =
        isDirectIfSmall && size <= DirectSolve.SMALL
            ? new DirectSolve(level.matrix())
            : method.build(level);
    if (b.isExact()) {
      return b;
    }
    int most = steps.applyAsInt(size);
    if (most == 1 && !mustContract) {
      return b;
    }
    // On many ranks each step costs the messages of a whole solver, so a good method gets few.
    Spectrum spectrum = Probes.spectrum(level.operator(), b);
    int enough = (int) Math.ceil(STEPS_PER_ROOT * Math.sqrt(spectrum.condition()));
    return Chebyshev.solving(
        level.operator(), b, spectrum, Math.min(most, Math.max(USUAL_STEPS, enough)));
  }
}
