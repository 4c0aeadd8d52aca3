package org.cochain.internal.studies.hodge;

import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.hodge.HodgeCycle;
import org.cochain.internal.precond.hodge.HodgeLaplacian;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.precond.hodge.Weighting;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.solve.eigen.Pencil;
import org.cochain.internal.studies.support.Solves;

/**
 * The auxiliary scheme on cubes of one size, with the settings of Lu's section 6: natural
 * conditions, c = 1 and U = 5 / h^3. All is collective.
 */
final class HodgeTrial {
  private static final int ROWS_PER_RANK = 5000;

  /** Above every eigenvalue that is wanted, which makes a relative residual an absolute one. */
  private static final double SCALE = 100;

  private final Pencil pencil;
  private final StoredMatrix a;
  private final HodgeLaplacian h;
  private final DiscreteSpace.Nested nested;
  private final double width;
  private final int degree;

  HodgeTrial(Hierarchy meshes, Space space, double width) {
    this.width = width;
    pencil = Pencil.assemble(meshes, WeakForm.of(space).withEssential(List.of()));
    degree = pencil.system().derivatives().size();
    DiscreteSpace forms = pencil.system().newSpaces().get(0);
    nested = forms.nested(false).orElseThrow();
    a = StoredMatrix.assembled(Matrices.sum(List.of(pencil.system().matrix(), pencil.mass())));
    HodgeLaplacian.Penalty penalty = new HodgeLaplacian.Penalty(pencil::mass, false, weight(0));
    h = new HodgeLaplacian(a, pencil.system().derivatives().get(degree - 1), penalty);
  }

  /**
   * The paper's unknowns are values of a field, and those here its integrals over edges and faces.
   */
  private Weighting weight(int level) {
    return Weighting.diagonal(size -> 5 * Math.pow(Math.scalb(width, level), 2 * (degree - 1) - 3));
  }

  long unknowns() {
    return a.range().globalSize();
  }

  /** Carries a mode up from the level below. */
  Vector prolonged(Mode mode) {
    return nested.prolongation().times(mode.vector());
  }

  Preconditioner cycle(int sweeps) {
    return new HodgeCycle(Cycle.V, sweeps, null)
        .build(h, SetupContext.of(a, DiscreteSpace.unknown()), nested, this::weight);
  }

  /** The steps of CG alone, with ILU(0), with SAIT(0.05, 10), and with the cycle. */
  double[] sourceSteps(Preconditioner cycle) {
    SparseMatrix moved = gridOrder();
    IncompleteCholesky ilu = IncompleteCholesky.of(h.assembled().galerkin(moved));
    return Stream.of(
            Preconditioners.identity(a.range()),
            Preconditioners.inSubspace(moved, ilu),
            Preconditioners.inSubspace(moved, ilu.approximateInverse(0.05, 10)),
            cycle)
        .mapToDouble(this::steps)
        .toArray();
  }

  /** ILU depends on the numbering, which the paper does not state. This one goes plane by plane. */
  private SparseMatrix gridOrder() {
    List<Vector> centres = pencil.system().geometry();
    for (SparseMatrix derivative : pencil.system().derivatives()) {
      centres = centres.stream().map(derivative.map((row, column, sign) -> 1)::times).toList();
    }
    Keys keys = new Keys();
    for (int row = 0; row < a.range().localSize(); row++) {
      int own = row;
      keys.add(
          centres.stream().mapToLong(axis -> Math.round(axis.values()[own] / width)).toArray());
    }
    IndexScatter places = KeyNumbering.of(a.range().communicator(), keys);
    MatrixBuilder order =
        new MatrixBuilder(a.range(), places.layout().gathered(ROWS_PER_RANK), places.size());
    for (int row = 0; row < places.size(); row++) {
      order.add(a.range().first() + row, places.indices()[row], 1);
    }
    return order.build();
  }

  /** They end when the recovered solution solves the original system; NaN if it never does. */
  private double steps(Preconditioner b) {
    KrylovMethod cg = new ConjugateGradient(h, h.afterRecovery(a.sparse()), b);
    return Solves.steps(Solves.by(cg, Vector.random(a.range(), 1), StoppingRule.DEFAULT));
  }

  /**
   * The lowest so many, until each residual is 1e-8 in the norm of M's diagonal in the paper's
   * unknowns.
   */
  ModeSearch.Result modes(Preconditioner cycle, int wanted, int block, List<Vector> guesses) {
    double[] mass = pencil.mass().diagonal();
    Eigenproblem.Scales scales =
        new Eigenproblem.Scales(
            Preconditioners.invert(mass), ModeSearch.rounding(h.diagonal()), SCALE);
    double tolerance =
        1e-8 / (Vector.wrap(a.range(), mass).largest() * Math.pow(width, 2 * degree)) / SCALE;
    LinearOperator stiffness = StoredMatrix.assembled(pencil.system().matrix()).packed();
    LinearOperator m = StoredMatrix.assembled(pencil.mass()).packed();
    Eigenproblem problem = new Eigenproblem(h.penaltyOn(stiffness), m, cycle, null, scales);
    return new ModeSearch(problem, h.penaltyOn(null))
        .from(guesses)
        .lowest(wanted, block, new StoppingRule(tolerance, 200), (step, residual) -> {});
  }
}
