package org.cochain.internal.fem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * Stokes flow with the viscosity alpha, for the pseudostress sigma = p I - alpha grad u, whose rows
 * are in H(div), and a discontinuous velocity u (Li, section 5.2). With C sigma = (sigma -
 * tr(sigma) I / n) / alpha, the equations are C sigma + grad u = 0 and div sigma = f. The velocity
 * is given on the essential facets, and elsewhere sigma n is zero. All is collective.
 */
final class Stokes {
  private final WeakForm data;
  private final DistributedMesh mesh;
  private final int n;
  private final Coefficients c;
  private final FiniteElementSpace stresses;
  private final Assembly ofStresses;

  Stokes(WeakForm data, DistributedMesh mesh) {
    this.data = data;
    this.mesh = mesh;
    n = mesh.dimension();
    c = Coefficients.of(data, mesh);
    stresses = data.elements(mesh);
    ofStresses = new Assembly(stresses);
  }

  /**
   * C alone is singular, but with the divergence it bounds the plain norm of each row, which
   * preconditions it.
   */
  BlockEquations equations() {
    List<PressureConditions> boundaries =
        IntStream.range(0, n)
            .mapToObj(
                i ->
                    new PressureConditions(
                        stresses, data.essential(), component(data.boundaryValue(), i)))
            .toList();
    EssentialConditions closed = boundaries.get(0).noFlux();
    SparseMatrix stressNorm = ofStresses.matrix(c.constant(1 / c.shift()), c.inverse());
    List<BlockEquations.Row> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      rows.add(
          new BlockEquations.Row(
              "sigma_" + "xyz".charAt(i),
              closed,
              deviator(i, i),
              stressNorm,
              -1,
              boundaries.get(i).load()));
    }
    FiniteElementSpace velocities = stresses.next();
    EssentialConditions free = EssentialConditions.zeroOn(velocities, new BitSet());
    SparseMatrix mass = velocities.unitMass();
    SparseMatrix velocityNorm = mass.scaled(c.shift());
    ByTag<Field> source =
        Objects.requireNonNullElse(
            data.source(), ByTag.everywhere(WeakForm.smoothPotential(mesh.piece().boundingBox())));
    for (int i = 0; i < n; i++) {
      Vector load =
          new Assembly(velocities)
              .load(component(source, i).byGroup(mesh.piece().info().regions()));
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
                    ? deviator(i, j)
                    : i == j + n
                        ? divergence
                        : Matrices.zero(mass.range(), rows.get(j).load().layout()),
            0);
    return boundaries.get(0).isGivenEverywhere() ? withZeroMeanPressure(equations) : equations;
  }

  /** The block of -C between two rows. */
  private SparseMatrix deviator(int i, int j) {
    double[][] tensor = new double[3][3];
    for (int axis = 0; axis < n && i == j; axis++) {
      tensor[axis][axis] = -1;
    }
    tensor[i][j] += 1.0 / n;
    return ofStresses.matrix(c.inverse(), tensor);
  }

  /**
   * The matrix then annihilates sigma = I. The constraint would be dense, and so is met after the
   * solve.
   */
  private BlockEquations withZeroMeanPressure(BlockEquations equations) {
    Vector identity = Vector.zeros(equations.blocks().whole());
    Vector trace = identity.copy();
    for (int i = 0; i < n; i++) {
      double[] axis = new double[n];
      axis[i] = 1;
      equations.blocks().add(i, 1, stresses.interpolate(Field.constant(axis)), identity);
      equations
          .blocks()
          .add(
              i,
              1,
              ofStresses.load(Collections.nCopies(c.alpha().size(), Field.constant(axis))),
              trace);
    }
    return equations.with(new BlockEquations.Gauge(identity, trace));
  }

  private ByTag<Field> component(ByTag<Field> fields, int row) {
    return fields.map(field -> field.component(row, n));
  }
}
