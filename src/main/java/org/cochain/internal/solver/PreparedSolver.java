package org.cochain.internal.solver;

import java.util.Arrays;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.krylov.Monitor;

/** A checked system with its preconditioner built, ready to iterate. */
public final class PreparedSolver {
  private final DeRhamSystem system;
  private final Preconditioner preconditioner;
  private final ConjugateGradient cg;
  private final Vector essentialValues;

  /** A solution with the story of its iteration. */
  public record Outcome(Vector solution, KrylovResult result) {}

  /** Collective. */
  public PreparedSolver(DeRhamSystem system, PreconditionerChoice choice) {
    this.system = system;
    SystemChecks.run(system);
    SystemMatrix a = SystemMatrix.of(system.matrix());
    preconditioner = choice.recipeFor(system).build(a);
    if (!preconditioner.isSymmetric()) {
      throw new BadInputException(
          "CG needs a symmetric preconditioner, which %s is not",
          preconditioner.describe().label());
    }
    cg = new ConjugateGradient(a.packed(), system.matrix(), preconditioner);
    essentialValues = Vector.zeros(a.layout());
    boolean[] isEssential = system.matrix().uncoupledRows();
    Arrays.setAll(
        essentialValues.values(),
        row -> isEssential[row] ? system.rhs().values()[row] / a.packed().diagonal()[row] : 0);
  }

  /** Collective. Starts from the essential values, which so hold exactly and not to a tolerance. */
  public Outcome solve(StoppingRule rule, Monitor monitor) {
    Vector x = essentialValues.copy();
    return new Outcome(x, cg.solve(system.rhs(), x, rule, monitor));
  }

  /** The solver tree. */
  public Description describe() {
    return Description.of("CG", preconditioner.describe());
  }
}
