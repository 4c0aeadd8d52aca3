package org.cochain.internal.problem.estimate;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Sides;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.jspecify.annotations.Nullable;

/**
 * The residual estimator of the energy error in alpha (du, dv) + beta (u, v) = (f, v), for any form
 * degree. With r = f - beta u and the coderivative delta, a cell's indicator is
 *
 * <pre>
 * s^2 / alpha |r - delta(alpha du)|^2 + s / (2 alpha) |[tr alpha du]|^2
 *   + h^2 / beta |delta r|^2 + h / (2 beta) |[tr r]|^2
 * </pre>
 *
 * <p>where s is h, or the width of a boundary layer, the root of alpha / beta, if that is less. The
 * second line tests with the derivatives of potentials, and so is absent in H1 and where beta is
 * zero.
 */
public final class PrimalEstimator {
  private final DiscreteField u;
  private final FiniteElementSpace space;
  private final IntToDoubleFunction alphas;
  private final IntToDoubleFunction betas;
  private final List<Field> sources;

  /** The g of the default load (g, dv), which belongs to the flux. */
  private final @Nullable Field fluxLoad;

  private final CellCalculus cell;
  private final Residuals residuals;

  private PrimalEstimator(WeakForm form, DiscreteField u) {
    this.u = u;
    space = u.space();
    DistributedMesh mesh = space.mesh();
    alphas = form.alpha().byCell(mesh);
    betas = form.beta().byCell(mesh);
    sources = form.sourceOrZero().byGroup(mesh.regions());
    fluxLoad = form.source() == null ? WeakForm.smoothPotential(mesh.piece().boundingBox()) : null;
    cell = new CellCalculus(mesh.piece(), space.polynomials().order());
    residuals = new Residuals(mesh, cell, Sides.tagged(mesh, form.essential()), 1);
  }

  /** Collective. */
  public static Estimate of(WeakForm form, DiscreteField u) {
    PrimalEstimator estimator = new PrimalEstimator(form, u);
    return new Estimate(
        u.space().mesh().communicator(), estimator.residuals.sum(estimator::addTerms)[0], null);
  }

  private void addTerms() {
    double alpha = alphas.applyAsDouble(cell.index());
    double beta = betas.applyAsDouble(cell.index());
    double h = cell.size();
    CellCalculus.Jet jet = cell.sample(u);
    Values r =
        cell.sample(sources.get(cell.group()), space.components()).combined(1, -beta, jet.value());
    Values flux =
        fluxLoad == null
            ? jet.derivative().times(alpha)
            : jet.derivative()
                .combined(alpha, -1, cell.sample(fluxLoad, space.derivativeComponents()));
    Adjoint outer = Adjoint.outOf(space);
    double reach = Math.min(h, Math.sqrt(alpha / beta));
    residuals.add(0, 1 / Math.max(alpha / (h * h), beta), r.minus(cell.coderivative(outer, flux)));
    residuals.add(new Jump(0, outer, flux, side -> reach / 2, alpha));
    if (space.degree() > 0) {
      Adjoint inner = Adjoint.into(space);
      residuals.add(0, beta > 0 ? h * h / beta : 0, cell.coderivative(inner, r));
      residuals.add(new Jump(0, inner, r, side -> h / 2, beta));
    }
  }
}
