package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.MixedEstimator;

/** curl(alpha curl u) + grad p = f with div u = 0, for u and the multiplier p. */
public record GaugedMagnetostatics() implements Equation {
  @Override
  public String name() {
    return "magnetostatics";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.CURL);
  }

  /**
   * [K, M G; G'M, 0], in the norms K + t M and G'M G / t (Greif and Schoetzau, Numer. Linear
   * Algebra Appl. 14, 2007).
   */
  @Override
  public BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    MixedForm form = MixedForm.withPotentials(data, List.of("multiplier", "u"), mesh);
    double squaredDiameter = mesh.piece().boundingBox().squaredDiameter();
    SparseMatrix laplacian =
        new Assembly(form.sigma.space())
            .matrix(
                Term.stiffness(Coefficient.of(1 / form.shift)),
                Term.mass(Coefficient.of(1 / form.shift / squaredDiameter)));
    return BlockEquations.of(
        form.rowOfU(),
        form.rowOfSigma(laplacian.scaled(0), laplacian),
        form.coupling.transpose(),
        0);
  }

  /** The multiplier, which is the second field, has the role of sigma. */
  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    Estimator.Norm norm = Estimator.Norm.DERIVATIVES;
    return Map.of(
        norm,
        (data, fields, frozen) ->
            MixedEstimator.of(data, norm, List.of(fields.get(1), fields.get(0)), frozen));
  }
}
