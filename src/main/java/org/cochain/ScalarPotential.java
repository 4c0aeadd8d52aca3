package org.cochain;

import java.util.function.UnaryOperator;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.Field;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.magnetostatics.EdgeFields;
import org.cochain.internal.solve.magnetostatics.Magnetostatics;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;

/**
 * Magnetostatics with a scalar potential: curl H = J, div(mu H) = 0 and mu H.n = 0, on a solid mesh
 * of any topology. It takes one nodal solve, and one more for each hole. {@link
 * Problem#magnetostatics} is the formulation with a vector potential.
 *
 * <p>Regions are tags as in a {@link Problem}, and units are the caller's own: with metres, A/m^2
 * and H/m, the field is in A/m and its energy in joules. It is immutable: each setting returns a
 * new problem.
 */
public final class ScalarPotential {
  private final Mesh mesh;
  private final ByTag<Double> permeability;
  private final ByTag<Field> current;

  /** The matrix of (mu u, v) on the edges, once a solve has assembled it. */
  private @Nullable SparseMatrix mass;

  private ScalarPotential(Mesh mesh, ByTag<Double> permeability, ByTag<Field> current) {
    this.mesh = mesh;
    this.permeability = permeability;
    this.current = current;
  }

  /** Returns the problem with mu = 1 and no current, which leaves only the harmonic fields. */
  public static ScalarPotential of(Mesh mesh) {
    return new ScalarPotential(mesh, ByTag.everywhere(1.0), ByTag.everywhere(Field.ZERO));
  }

  /** Sets mu in a region. It must be positive. */
  public ScalarPotential permeability(String region, double mu) {
    if (!(mu > 0 && Double.isFinite(mu))) {
      throw new BadInputException("mu must be positive and finite, but is %s", mu);
    }
    return new ScalarPotential(mesh, permeability.with(region, mu), current);
  }

  /** Sets the three components of the current density J in a region. */
  public ScalarPotential current(String region, double... components) {
    return new ScalarPotential(
        mesh, permeability, current.with(region, Field.constant(components)));
  }

  /** Sets J in a region to a function of x, y and z, which must not keep its argument. */
  public ScalarPotential current(String region, UnaryOperator<double[]> function) {
    return new ScalarPotential(mesh, permeability, current.with(region, Field.of(function)));
  }

  /**
   * Collective. Solves to a tolerance of 1e-10. A solve that falls short does not throw: ask {@link
   * MagneticField#converged}. But a current that is not conserved is bad input.
   *
   * <p>Rank 0 must hold the edges and faces of the mesh as it was before uniform refinement.
   */
  public MagneticField solve() {
    return solve(SolverSettings.DEFAULT.tolerance(1e-10));
  }

  /**
   * Collective. The same with a preconditioner, tolerance and limit for the nodal solves, which use
   * CG and report to no monitor. {@link SolverSettings#projectLoad} takes the nearest conserved
   * current within the regions that have one.
   */
  public MagneticField solve(SolverSettings settings) {
    return solve(settings, Stopwatch.on(new Ranks(meshes().finest().communicator())));
  }

  /**
   * Collective. The same, timed as the phases {@code assembly}, {@code setup} and {@code solve}.
   * Only the first solve of a problem assembles.
   */
  public MagneticField solve(SolverSettings settings, Stopwatch stopwatch) {
    if (settings.krylov != null && settings.krylov != Krylov.CG) {
      throw new BadInputException("the scalar potential is found by CG, not %s", settings.krylov);
    }
    Hierarchy meshes = meshes();
    if (mass == null) {
      mass =
          stopwatch.time(
              "assembly",
              () -> Magnetostatics.mass(meshes.finest(), new Coefficient(permeability)));
    }
    SparseMatrix muMass = mass;
    EdgeFields fields =
        stopwatch.time("setup", () -> EdgeFields.of(meshes, current, settings.projectsLoad));
    Magnetostatics solved =
        stopwatch.time(
            "solve",
            () -> Magnetostatics.solve(meshes, muMass, fields, settings.recipe(), settings.rule));
    return new MagneticField(meshes.finest(), solved);
  }

  private Hierarchy meshes() {
    return mesh.domain.meshes("the scalar potential");
  }
}
