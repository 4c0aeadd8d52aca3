package org.cochain.internal.studies.virtual;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualDarcy;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.Polygons;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.InnerIteration;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.HiptmairXu.Cycle;
import org.cochain.internal.precond.auxiliary.SparseSplitting;
import org.cochain.internal.precond.auxiliary.SparseSplitting.NodalSolvers;
import org.cochain.internal.precond.block.BlockPreconditioner;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.multilevel.amg.ShortEdgeCorrection;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.NodalMatrices;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.smoother.Jacobi;
import org.cochain.internal.studies.support.Spectra;
import org.cochain.internal.system.VirtualSystem;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;

/**
 * One row of Boon and Nilsson's tables: the projection and the Darcy problem on one mesh, with the
 * paper's operators. All is collective.
 */
final class VirtualTrial {
  /** The default of the authors' solver. */
  private static final StoppingRule GMRES = new StoppingRule(1.5e-8, 1000);

  private static final StoppingRule EXACTLY = new StoppingRule(1e-11, 500);
  private static final int LARGEST_DENSE = 1000;

  private final PolytopeMesh mesh;
  private final SparseMatrix mass;
  private final Vector load;
  private final VirtualEquations darcy;
  private final StoredMatrix a;
  private final Splitting exact;
  private final Splitting byAmg;
  private final Vector darcyLoad;

  /** The pressure is sin(2 pi x) sin(4 pi y), and f is minus its gradient. */
  VirtualTrial(Communicator world, String name) {
    double kx = 2 * Math.PI;
    double ky = 4 * Math.PI;
    UnaryOperator<double[]> f =
        x ->
            new double[] {
              -kx * Math.cos(kx * x[0]) * Math.sin(ky * x[1]),
              -ky * Math.sin(kx * x[0]) * Math.cos(ky * x[1])
            };
    Field divergence =
        (x, value) ->
            value[0] = 2 * (kx * kx + ky * ky) * Math.sin(kx * x[0]) * Math.sin(ky * x[1]);
    mesh = CutBoxes.generate(world, name).distribute();
    WeakForm form = WeakForm.of(Space.DIV);
    VirtualEquations projection = VirtualEquations.of(mesh, form.withEssential(List.of()));
    VirtualSpace fluxes = VirtualSpace.of(mesh, Space.DIV);
    mass = fluxes.matrix(List.of(0.0), List.of(1.0));
    // The authors' scripts take this load, on which the counts depend.
    load = mass.times(fluxes.interpolate(Field.of(f)));
    darcy = new VirtualDarcy(mesh, form.withOnlySource(divergence)).equations();
    darcyLoad = darcy.load().copy();
    darcy.blocks().add(0, 1, load, darcyLoad);
    a = StoredMatrix.assembled(projection.matrix());
    FormSpace space = VirtualSystem.of(projection).newSpaces().get(0).formSpace().orElseThrow();
    NodalMatrices nodal = projection.fields().get(0).form().nodal();

    Preconditioner solver = exactSolver(nodal.ofFields());
    exact =
        new SparseSplitting(a, space, new NodalSolvers(matrix -> solver, matrix -> solver), nodal);
    Optional<SparseMatrix> shortEdges = fluxes.shortEdges();
    Function<Recipe, Function<StoredMatrix, Preconditioner>> apart =
        amg ->
            shortEdges.<Recipe>map(edges -> new ShortEdgeCorrection(edges, amg)).orElse(amg)::build;
    NodalSolvers cycles = new NodalSolvers(apart.apply(Amg.FOR_FIELDS), apart.apply(Amg.AUXILIARY));
    byAmg = new SparseSplitting(a, space, cycles, nodal);
  }

  private static Preconditioner exactSolver(StoredMatrix nodal) {
    return nodal.range().globalSize() <= LARGEST_DENSE
        ? new DirectSolve(nodal)
        : new InnerIteration(Krylov.CG, nodal.packed(), Amg.AUXILIARY.build(nodal), "AMG", EXACTLY);
  }

  long cells() {
    return mesh.entities(2).layout().globalSize();
  }

  /** The largest squared diameter over the area. */
  double aspect() {
    double own =
        mesh.cells().stream()
            .mapToDouble(cell -> Math.pow(Polygons.diameter(cell.points()), 2) / cell.volume())
            .reduce(0, Math::max);
    return mesh.communicator().allReduce(own, Reduction.MAX);
  }

  /** The additive form, or the library's successive one, with exact nodal solves. */
  Preconditioner exactly(Cycle cycle) {
    return new HiptmairXu(cycle, new Jacobi(1)).build(exact);
  }

  Preconditioner withAmg(Cycle cycle) {
    return new HiptmairXu(cycle, new Jacobi(1)).build(byAmg);
  }

  /**
   * The multiplicative form as (4.26) prints it, whose last residual has the smoother's step taken
   * off twice.
   */
  private Preconditioner asPrinted(LinearOperator inResiduals) {
    Preconditioner s = Preconditioners.jacobi(a);
    Preconditioner first =
        Preconditioners.successive(inResiduals, List.of(s, Preconditioners.sum(exact.onFields())));
    Preconditioner last =
        exact.onPotentials(new HiptmairXu(Cycle.ADDITIVE, new Jacobi(1))::build).orElseThrow();
    return new Overwriting(a.range()) {
      @Override
      public void apply(Vector r, Vector x) {
        first.apply(r, x);
        Vector subtracted = s.times(r);
        subtracted.add(1, x);
        Vector residual = r.copy();
        inResiduals.residual(r, subtracted, residual);
        last.addTo(residual, x);
      }

      @Override
      public Description describe() {
        return Description.of("(4.26)");
      }
    };
  }

  Side projection() {
    return new Side(this, a.packed(), load, Krylov.CG, b -> b, a.packed());
  }

  Side darcy() {
    Preconditioner onPressures =
        Preconditioners.jacobi(StoredMatrix.assembled(darcy.fields().get(1).norm()));
    return new Side(
        this,
        darcy.matrix(),
        darcyLoad,
        Krylov.MINRES,
        b -> BlockPreconditioner.diagonal(darcy.blocks(), List.of(b, onPressures)),
        mass);
  }

  /** That of the projection's matrix after scaling by its diagonal. */
  double conditionUnderJacobi() {
    Preconditioner diagonal = Preconditioners.diagonal(a.range(), a.sparse().diagonal(), "D");
    return Spectra.radius(Spectra.product(Preconditioners.jacobi(a), a.packed()), 60)
        * Spectra.radius(Spectra.product(projection().inverse(), diagonal), 40);
  }

  /**
   * One of the two problems.
   *
   * @param whole makes the problem's preconditioner from one for the fluxes
   */
  record Side(
      VirtualTrial trial,
      LinearOperator matrix,
      Vector load,
      Krylov krylov,
      UnaryOperator<Preconditioner> whole,
      LinearOperator firstBlock) {
    private static final int ARNOLDI_STEPS = 120;

    /**
     * The tables take its residuals with the problem's own first block, which for Darcy is the mass
     * matrix.
     */
    Preconditioner asPrinted() {
      return trial.asPrinted(firstBlock);
    }

    Preconditioner additive() {
      return trial.exactly(Cycle.ADDITIVE);
    }

    long unknowns() {
      return matrix.range().globalSize();
    }

    /** That of the matrix itself. */
    double condition() {
      return Spectra.radius(matrix, 60) * Spectra.radius(inverse(), 40);
    }

    private LinearOperator inverse() {
      Preconditioner b = whole.apply(trial.withAmg(Cycle.ADDITIVE));
      return new InnerIteration(krylov, matrix, b, "hx", new StoppingRule(1e-6, 500));
    }

    /**
     * The square of an indefinite operator has the least magnitude at an end of its spectrum, where
     * Arnoldi's method finds it.
     */
    double condition(Preconditioner onFluxes) {
      LinearOperator t = Spectra.product(whole.apply(onFluxes), matrix);
      DoubleSummaryStatistics ends =
          Spectra.magnitudes(krylov == Krylov.CG ? t : Spectra.product(t, t), ARNOLDI_STEPS);
      return Math.pow(ends.getMax() / ends.getMin(), krylov == Krylov.CG ? 1 : 0.5);
    }

    /** The steps of GMRES, preconditioned from the left. */
    int steps(Preconditioner onFluxes) {
      Preconditioner b = whole.apply(onFluxes);
      return count(Krylov.GMRES, Spectra.product(b, matrix), b.times(load), GMRES);
    }

    /** On a symmetric matrix MINRES is GMRES without restarts. */
    int stepsAlone() {
      return count(
          Krylov.MINRES, matrix, load, new StoppingRule(GMRES.relativeTolerance(), 20_000));
    }

    /** Like the authors, it goes by the running residual. */
    private static int count(Krylov method, LinearOperator t, Vector b, StoppingRule rule) {
      IntArrayList met = new IntArrayList();
      Monitor monitor =
          (step, residual) -> {
            if (residual <= rule.relativeTolerance()) {
              met.add(step);
            }
          };
      KrylovMethod.of(method, t, t, Preconditioners.identity(t.range()))
          .solve(b, Vector.zeros(t.range()), rule, monitor);
      return met.isEmpty() ? rule.maxIterations() : met.getInt(0);
    }
  }
}
