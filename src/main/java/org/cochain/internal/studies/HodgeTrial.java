package org.cochain.internal.studies;

import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixBuilder;
import org.cochain.internal.linalg.Selection;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.hodge.HodgeCycle;
import org.cochain.internal.precond.hodge.HodgeLaplacian;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.precond.hodge.Weighting;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.solver.eigen.Pencil;
import org.cochain.internal.solver.space.DiscreteSpace;

/**
 * The auxiliary scheme on cubes of one size, with the settings of Lu's section 6: natural
 * conditions, c = 1 and U = 5 / h^3. All is collective.
 */
final class HodgeTrial {
  private static final int ROWS_PER_RANK = 5000;

  /** Above every eigenvalue that is wanted, which makes a relative residual an absolute one. */
  private static final double SCALE = 100;

  private final Pencil pencil;
  private final SystemMatrix a;
  private final HodgeLaplacian.Penalty penalty;
  private final HodgeLaplacian h;
  private final DiscreteSpace.Nested nested;
  private final double width;
  private final int degree;

  HodgeTrial(Hierarchy meshes, Space space, double width) {
    this.width = width;
    pencil = Pencil.assemble(meshes, WeakForm.of(space).withEssential(List.of()));
    degree = pencil.system().degree();
    DiscreteSpace forms = pencil.system().space().get();
    nested = forms.nested(false).orElse(new DiscreteSpace.Nested(List.of(), forms));
    a = SystemMatrix.assembled(Matrices.sum(List.of(pencil.system().matrix(), pencil.mass())));
    penalty = new HodgeLaplacian.Penalty(pencil::mass, false, weight(0));
    h = new HodgeLaplacian(a, pencil.system().derivatives().get(degree - 1), penalty);
  }

  /**
   * The paper's unknowns are values of a field, and those here its integrals over edges and faces.
   */
  private Weighting weight(int level) {
    return Weighting.diagonal(size -> 5 * Math.pow(Math.scalb(width, level), 2 * (degree - 1) - 3));
  }

  long unknowns() {
    return a.layout().globalSize();
  }

  /** Carries modes up from the level below. */
  List<Vector> prolonged(List<Mode> modes) {
    return modes.stream()
        .map(Mode::vector)
        .map(nested.wholeStages().get(0).prolongation()::times)
        .toList();
  }

  Preconditioner cycle(int sweeps) {
    return new HodgeCycle(nested.wholeStages(), nested.coarsestDerivative(), this::weight, sweeps)
        .build(h, penalty);
  }

  /** The steps of CG alone, with ILU(0), with SAIT(0.05, 10), and with the cycle. */
  double[] sourceSteps(Preconditioner cycle) {
    SparseMatrix moved = gridOrder();
    IncompleteCholesky ilu = IncompleteCholesky.of(h.assembled().galerkin(moved));
    return Stream.of(
            Preconditioners.identity(a.layout()),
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
    for (int row = 0; row < a.layout().localSize(); row++) {
      int own = row;
      keys.add(
          centres.stream().mapToLong(axis -> Math.round(axis.values()[own] / width)).toArray());
    }
    Selection places = Census.of(a.layout().communicator(), keys);
    MatrixBuilder order =
        new MatrixBuilder(a.layout(), places.layout().gathered(ROWS_PER_RANK), places.size());
    for (int row = 0; row < places.size(); row++) {
      order.add(a.layout().first() + row, places.indices()[row], 1);
    }
    return order.build();
  }

  /** They end when the recovered solution solves the original system; NaN if it never does. */
  private double steps(Preconditioner b) {
    KrylovResult result =
        new ConjugateGradient(h, h.afterRecovery(a.sparse()), b)
            .solve(
                Vector.random(a.layout(), 1),
                Vector.zeros(a.layout()),
                StoppingRule.DEFAULT,
                (step, residual) -> {});
    return result.converged() ? result.iterations() : Double.NaN;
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
        1e-8 / (Vector.wrap(a.layout(), mass).largest() * Math.pow(width, 2 * degree)) / SCALE;
    LinearOperator stiffness = SystemMatrix.assembled(pencil.system().matrix()).packed();
    Eigenproblem problem =
        new Eigenproblem(
            h.penaltyOn(stiffness),
            SystemMatrix.assembled(pencil.mass()).packed(),
            cycle,
            null,
            scales);
    return new ModeSearch(problem, h.penaltyOn(null))
        .from(guesses)
        .lowest(wanted, block, new StoppingRule(tolerance, 200), (step, residual) -> {});
  }
}
