package org.cochain.internal.solver;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/** Iterates on a system of splines. */
final class SplineSolver implements SystemSolver {
  /**
   * The shift of the filter, as a share of alpha over the squared size. Each pass leaves less than
   * this of all but the kernel.
   */
  private static final double SHIFT = 1e-3;

  /**
   * The condition of the basis grows exponentially with the degree times the dimension. Beyond
   * this, CG breaks down.
   */
  private static final int RESOLVED = 42;

  private static final int PASSES = 4;
  private static final StoppingRule IN_FILTER = new StoppingRule(1e-7, 500);

  private final SplineSystem system;
  private final PreconditionerChoice choice;
  private final Preconditioner preconditioner;
  private final Krylov krylov;
  private final KrylovMethod method;

  /** Without a Krylov method, takes CG unless the preconditioner needs GMRES. */
  SplineSolver(SplineSystem system, PreconditionerChoice choice, @Nullable Krylov asked) {
    this.system = system;
    this.choice = choice;
    preconditioner = choice.onSplines(system.matrix());
    krylov = asked != null ? asked : preconditioner.flaw().isPresent() ? Krylov.GMRES : Krylov.CG;
    PreparedSolver.requireFit(krylov, preconditioner);
    method = KrylovMethod.of(krylov, system.matrix(), system.matrix(), preconditioner);
  }

  private SplineSystem inSameSpace(DiscreteSystem other) {
    if (other instanceof SplineSystem splines
        && splines.matrix().space().isSame(system.matrix().space())
        && other.layout().isSame(system.layout())) {
      return splines;
    }
    throw new BadInputException(
        "the solver was built for another space: a system for it needs the same splines, space and"
            + " essential sides");
  }

  @Override
  public PreparedSolver.Outcome solve(
      DiscreteSystem other, Vector load, StoppingRule rule, Monitor monitor, boolean projects) {
    SplineMatrix a = inSameSpace(other).matrix();
    double unit = PreparedSolver.unitOf(load);
    Vector b = load.copy();
    b.scale(1 / unit);
    double removed = projects ? project(a, b) : 0;
    Vector x = Vector.zeros(b.layout());
    KrylovResult result =
        (a.equals(system.matrix()) ? method : KrylovMethod.of(krylov, a, a, preconditioner))
            .solve(b, x, rule, monitor);
    double share = PreparedSolver.castsDoubtOnLoad(result) ? project(a, b) : 0;
    if (share > rule.relativeTolerance()) {
      throw new BadInputException(
          "the matrix is singular and the load is incompatible with it: a share of %.2e of the"
              + " load's norm lies outside its range. Make the source conservative, or project the"
              + " load (--project-load)",
          share);
    }
    x.scale(unit);
    return new PreparedSolver.Outcome(x, result, removed);
  }

  /**
   * Removes the load's part in the kernel, which the filter t M (A + t M)^-1 keeps, and returns its
   * share.
   */
  private static double project(SplineMatrix a, Vector load) {
    if (a.beta() > 0 || load.norm() == 0) {
      return 0;
    }
    double t = SHIFT * a.alpha() / Math.pow(a.space().box().bounds().longestSide(), 2);
    SplineMatrix shifted = new SplineMatrix(a.space(), a.alpha(), t);
    KrylovMethod cg =
        KrylovMethod.of(
            Krylov.CG, shifted, shifted, PreconditionerChoice.parse("auto").onSplines(shifted));
    LinearOperator mass = a.space().mass().scaled(t).banded();
    Vector given = load.copy();
    // Each round takes away what the inexact solves of the one before have left.
    for (int round = 0; round < 3; round++) {
      Vector part = load;
      for (int pass = 0; pass < PASSES; pass++) {
        Vector x = Vector.zeros(load.layout());
        cg.solve(part, x, IN_FILTER, (step, residual) -> {});
        part = mass.times(x);
      }
      load.add(-1, part);
    }
    double size = given.norm();
    if (load.norm() < 1e-12 * size) {
      load.setZero();
    }
    given.add(-1, load);
    return given.norm() / size;
  }

  @Override
  public SystemSolver refreshed(DiscreteSystem changed) {
    return new SplineSolver(inSameSpace(changed), choice, krylov);
  }

  @Override
  public HostedPreconditioner hosted() {
    return new HostedPreconditioner(system, () -> preconditioner);
  }

  @Override
  public List<String> warnings() {
    SplineBox box = system.matrix().space().box();
    int degree = box.axes().get(0).degree();
    return degree * box.dimension() <= RESOLVED
        ? List.of()
        : List.of(
            "B-splines of degree "
                + degree
                + " are dependent to within rounding, so the solve may break down; lower the"
                + " degree");
  }

  @Override
  public Description describe() {
    return Description.of(krylov.name(), preconditioner.describe());
  }
}
