package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.EdgeVectors;
import org.cochain.internal.linalg.kernel.FieldTransfer;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.setup.LowestInterpolation;
import org.cochain.internal.precond.setup.NodalInterpolation;

/** A multiple of the sum of Pi_c B_c Pi_c' over the components c of nodal vector fields. */
final class FieldCorrection implements Preconditioner {
  private final FieldTransfer transfer;
  private final double scale;
  private final List<Preconditioner> solvers;
  private final List<Vector> residuals = new ArrayList<>();
  private final List<Vector> corrections = new ArrayList<>();

  /** Takes a B_c for each component. They may be the same. */
  FieldCorrection(LowestInterpolation pi, double scale, List<Preconditioner> solvers) {
    this.scale = scale;
    this.solvers = solvers;
    transfer = new FieldTransfer(EdgeVectors.of(pi.constantFields()), pi.mean());
    for (Preconditioner solver : solvers) {
      residuals.add(Vector.zeros(solver.range()));
      corrections.add(Vector.zeros(solver.range()));
    }
  }

  @Override
  public Layout range() {
    return transfer.fullSpace();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    transfer.restrict(r, residuals);
    for (int axis = 0; axis < solvers.size(); axis++) {
      solvers.get(axis).apply(residuals.get(axis), corrections.get(axis));
    }
    transfer.prolongAdd(scale, corrections, x);
  }

  @Override
  public List<Preconditioner> parts() {
    return isShared() ? solvers.subList(0, 1) : solvers;
  }

  @Override
  public long rankBound() {
    long rank = 0;
    for (Preconditioner solver : solvers) {
      rank += solver.rankBound();
    }
    return rank;
  }

  @Override
  public Description describe() {
    if (isShared()) {
      return solvers
          .get(0)
          .describe()
          .as("each of " + solvers.size() + " components")
          .as("nodal fields");
    }
    List<Description> axes = new ArrayList<>();
    for (Preconditioner solver : solvers) {
      axes.add(solver.describe().as(NodalInterpolation.role(axes.size())));
    }
    return new Description("sum", axes);
  }

  private boolean isShared() {
    return solvers.get(0) == solvers.get(1);
  }
}
