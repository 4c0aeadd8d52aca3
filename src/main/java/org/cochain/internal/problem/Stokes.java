package org.cochain.internal.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.MixedEstimator;

/**
 * Stokes flow with the viscosity alpha, for the pseudostress sigma = p I - alpha grad u, whose rows
 * are in H(div), and a discontinuous velocity u (Li, section 5.2). With C sigma = (sigma -
 * tr(sigma) I / n) / alpha, the equations are C sigma + grad u = 0 and div sigma = f. The velocity
 * is given on the essential facets, and elsewhere sigma n is zero.
 */
public record Stokes() implements Equation {
  @Override
  public String name() {
    return "stokes";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.DIV);
  }

  @Override
  public int rows(int dimension) {
    return dimension;
  }

  @Override
  public Map<Estimator.Norm, Estimator> estimators() {
    return MixedEstimator.OF_FLUXES;
  }

  /**
   * C alone is singular, but with the divergence it bounds the plain norm of each row, which
   * preconditions it.
   */
  @Override
  public BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    int n = mesh.dimension();
    double shift = MixedForm.shift(data, mesh);
    Coefficient fluidity = data.alpha().inverse();
    FiniteElementSpace stresses = data.elements(mesh);
    Assembly ofStresses = new Assembly(stresses);
    PressureConditions boundary = new PressureConditions(stresses, data.row(0, n));
    EssentialConditions closed = boundary.noFlux();
    SparseMatrix stressNorm =
        ofStresses.matrix(Term.stiffness(Coefficient.of(1 / shift)), Term.mass(fluidity));
    List<BlockEquations.Row> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      SparseMatrix diagonal = ofStresses.matrix(fluidity, deviator(i, i, n));
      Vector load = new PressureConditions(stresses, data.row(i, n)).load();
      rows.add(
          new BlockEquations.Row(
              "sigma_" + "xyz".charAt(i), closed, diagonal, stressNorm, -1, load));
    }
    FiniteElementSpace velocities = stresses.next();
    EssentialConditions free = EssentialConditions.zeroOn(velocities, new BitSet());
    SparseMatrix mass = velocities.unitMass();
    SparseMatrix velocityNorm = mass.scaled(shift);
    Assembly ofVelocities = new Assembly(velocities);
    WeakForm loaded = data.withSomeSource(mesh);
    for (int i = 0; i < n; i++) {
      Vector load = loaded.row(i, n).load(ofVelocities, mesh);
      rows.add(
          new BlockEquations.Row(
              "u_" + "xyz".charAt(i), free, mass.scaled(0), velocityNorm, 1, load));
    }
    SparseMatrix divergence = MatrixProducts.of(mass, SpaceMaps.between(stresses, velocities));
    BlockEquations equations =
        BlockEquations.of(
            rows,
            (i, j) ->
                i < n
                    ? ofStresses.matrix(fluidity, deviator(i, j, n))
                    : i == j + n
                        ? divergence
                        : Matrices.zero(mass.range(), rows.get(j).load().layout()),
            0);
    return boundary.isGivenEverywhere() ? withZeroMeanPressure(equations, stresses) : equations;
  }

  /** The tensor of -alpha C between two of the n rows. */
  private static double[][] deviator(int i, int j, int n) {
    double[][] tensor = new double[3][3];
    for (int axis = 0; axis < n && i == j; axis++) {
      tensor[axis][axis] = -1;
    }
    tensor[i][j] += 1.0 / n;
    return tensor;
  }

  /**
   * The matrix then annihilates sigma = I. The constraint would be dense, and so is met after the
   * solve.
   */
  private static BlockEquations withZeroMeanPressure(
      BlockEquations equations, FiniteElementSpace stresses) {
    Assembly assembly = new Assembly(stresses);
    Vector identity = Vector.zeros(equations.blocks().whole());
    Vector trace = identity.copy();
    for (int i = 0; i < stresses.components(); i++) {
      double[] axis = new double[stresses.components()];
      axis[i] = 1;
      equations.blocks().add(i, 1, stresses.interpolate(Field.constant(axis)), identity);
      equations.blocks().add(i, 1, assembly.load(ByTag.everywhere(Field.constant(axis))), trace);
    }
    return equations.with(new BlockEquations.Gauge(identity, trace));
  }
}
