package org.cochain.internal.studies;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/** What holds exactly for sigma on nested meshes, in both adaptive papers. All is collective. */
final class NestedIdentities {
  static final double EXACT = 1e-8;

  private NestedIdentities() {}

  /** The fields of a close solve. */
  static List<DiscreteField> solve(AssembledSystem system) {
    Vector solution =
        new PreparedSolver(system, PreconditionerChoice.parse("auto"))
            .solve(new StoppingRule(1e-12, 1000), (step, residual) -> {})
            .solution();
    return List.copyOf(SolutionFile.fieldsOf(system, solution).values());
  }

  /**
   * The finest of three meshes stands in for the exact solution. The load must be integrated
   * exactly.
   */
  static void check(Findings findings, String what, Hierarchy start, Formulation problem) {
    DistributedMesh coarse = start.finest();
    Lineage first = start.bisection(cell -> coarse.piece().centroid(cell)[0] < 0.1);
    Hierarchy middle = start.withHistoryTo(first.fine());
    Lineage second = middle.bisection(cell -> true);
    DiscreteField exact = solve(problem.assemble(middle.withHistoryTo(second.fine()))).get(0);
    SparseMatrix up = Prolongation.of(second, exact.space().degree());
    Vector fine = up.times(solve(problem.assemble(middle)).get(0).unknowns());
    Vector rough =
        up.times(
            Prolongation.of(first, exact.space().degree())
                .times(solve(problem.assemble(start)).get(0).unknowns()));
    SparseMatrix stiffness = exact.space().unitStiffness();
    Vector error = difference(exact.unknowns(), fine);
    Vector gain = difference(fine, rough);
    Vector whole = difference(exact.unknowns(), rough);
    double energy = whole.dot(stiffness.times(whole));
    findings.atMost(
        what + ": (d(sigma - sigma_h), d sigma_h)",
        EXACT,
        Math.abs(error.dot(stiffness.times(fine))) / energy);
    findings.atMost(
        what + ": Pythagoras for d sigma",
        EXACT,
        Math.abs(
            (error.dot(stiffness.times(error)) + gain.dot(stiffness.times(gain))) / energy - 1));
  }

  static Vector difference(Vector a, Vector b) {
    Vector difference = a.copy();
    difference.add(-1, b);
    return difference;
  }

  /** The largest miss of a cell's outflow, for a load that the rules integrate exactly. */
  static double imbalance(DiscreteField flux, UnaryOperator<double[]> f) {
    FiniteElementSpace cells = flux.space().next();
    Vector wanted = cells.interpolate(Field.of(f));
    return difference(SpaceMaps.between(flux.space(), cells).times(flux.unknowns()), wanted)
            .largest()
        / wanted.largest();
  }
}
