package org.cochain.internal.studies.adaptive;

import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.system.Formulation;

/** What holds exactly for sigma on nested meshes, in both adaptive papers. All is collective. */
final class NestedIdentities {
  static final double EXACT = 1e-8;

  private NestedIdentities() {}

  /**
   * The finest of three meshes stands in for the exact solution. The load must be integrated
   * exactly.
   */
  static void check(Findings findings, String what, Hierarchy start, Formulation problem) {
    DistributedMesh coarse = start.finest();
    Lineage first = start.bisection(cell -> coarse.piece().centroid(cell)[0] < 0.1);
    Hierarchy middle = start.withHistoryTo(first.fine());
    Lineage second = middle.bisection(cell -> true);
    DiscreteField exact = sigma(problem, middle.withHistoryTo(second.fine()));
    SparseMatrix up = Prolongation.of(second, exact.space().degree());
    Vector fine = up.times(sigma(problem, middle).unknowns());
    SparseMatrix toMiddle = Prolongation.of(first, exact.space().degree());
    Vector rough = up.times(toMiddle.times(sigma(problem, start).unknowns()));
    SparseMatrix stiffness = exact.space().unitStiffness();
    Vector error = exact.unknowns().minus(fine);
    Vector gain = fine.minus(rough);
    Vector whole = exact.unknowns().minus(rough);
    double energy = whole.dot(stiffness.times(whole));
    double overlap = error.dot(stiffness.times(fine));
    double parts = error.dot(stiffness.times(error)) + gain.dot(stiffness.times(gain));
    findings.atMost(what + ": (d(sigma - sigma_h), d sigma_h)", EXACT, Math.abs(overlap) / energy);
    findings.atMost(what + ": Pythagoras for d sigma", EXACT, Math.abs(parts / energy - 1));
  }

  private static DiscreteField sigma(Formulation problem, Hierarchy meshes) {
    return Solves.closely(problem.assemble(meshes)).get(0);
  }
}
