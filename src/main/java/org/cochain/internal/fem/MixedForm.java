package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * The terms of the mixed Hodge Laplacian, of which Darcy's problem is the last degree. With the
 * stiffness K, the mass matrices M and the derivative D, its matrix is [-M / alpha, D'M; M D, K].
 * All is collective.
 */
public final class MixedForm {
  private final List<String> names;
  private final Coefficients c;
  private final EssentialConditions sigma;
  private final EssentialConditions u;
  private final SparseMatrix mass;
  private final SparseMatrix stiffness;
  private final SparseMatrix coupling;
  private final Vector sigmaLoad;
  private final Vector load;

  /** Takes a problem of the kind darcy or hodge. It serves for one set of equations. */
  public MixedForm(BlockForm form, DistributedMesh mesh) {
    WeakForm data = form.data();
    FiniteElementSpace space = data.elements(mesh);
    c = Coefficients.of(data, mesh);
    if (form.kind() == BlockForm.Kind.DARCY) {
      PressureConditions boundary =
          new PressureConditions(space, data.essential(), data.boundaryValue());
      names = List.of("flux", "pressure");
      sigma = boundary.noFlux();
      sigmaLoad = boundary.load();
      u = EssentialConditions.zeroOn(space.next(), new BitSet());
    } else {
      names = List.of("sigma", "u");
      u = new EssentialConditions(space, data.essential(), data.boundaryValue());
      sigma =
          new EssentialConditions(
              space.potentials(), data.essential(), ByTag.everywhere(Field.ZERO));
      sigmaLoad = Vector.zeros(sigma.values().layout());
    }
    Assembly ofU = new Assembly(u.space());
    boolean isLast = u.space().isLast();
    mass = ofU.matrix(c.constant(0), c.constant(1));
    stiffness = isLast ? mass.scaled(0) : ofU.matrix(c.alpha(), c.constant(0));
    coupling = MatrixProducts.of(mass, SpaceMaps.between(sigma.space(), u.space()));
    load = isLast && data.source() == null ? Vector.zeros(mass.range()) : data.load(ofU, mesh);
    if (data.source() == null) {
      // Like the other part of the default load, a derivative is orthogonal to the harmonic forms.
      Field potential = WeakForm.smoothPotential(mesh.piece().boundingBox());
      load.add(1, coupling.times(sigma.zeroed(sigma.space().interpolate(potential))));
    }
  }

  /**
   * In the norms M / alpha + D'M D / t and K + t M (Arnold, Falk and Winther, Acta Numerica 15,
   * 2006).
   */
  BlockEquations saddlePoint() {
    Assembly ofSigma = new Assembly(sigma.space());
    return BlockEquations.of(
        new BlockEquations.Row(
            names.get(0),
            sigma,
            ofSigma.matrix(c.constant(0), c.inverse()).scaled(-1),
            ofSigma.matrix(c.constant(1 / c.shift()), c.inverse()),
            -1,
            sigmaLoad),
        new BlockEquations.Row(
            names.get(1),
            u,
            stiffness,
            Matrices.sum(List.of(stiffness, mass.scaled(c.shift()))),
            1,
            load),
        coupling,
        u.space().isLast() ? 0 : 1);
  }

  /**
   * Eliminates sigma by the local coderivative. Its product is (T sigma, tau) / alpha, for a
   * symmetric tensor T.
   */
  public ReducedEquations reduced(double[][] tensor) {
    Cells cells = u.space().mesh().cells();
    SparseMatrix root =
        new LocalCoderivative(
                sigma.space(), tensor, cell -> 1 / c.alpha().get(cells.group(cell)), sigma::isFixed)
            .root();
    SparseMatrix inverseMass = MatrixProducts.of(root, root.transpose());
    SparseMatrix adjoint = coupling.transpose();
    load.add(1, coupling.times(inverseMass.times(sigmaLoad)));
    SparseMatrix matrix =
        u.eliminate(
            Matrices.sum(
                List.of(
                    stiffness,
                    MatrixProducts.of(coupling, MatrixProducts.of(inverseMass, adjoint)))),
            load);
    // AMG takes a constant for smooth, so a cell's unknown must be its mean and not its integral.
    Vector scale =
        u.space().isLast()
            ? u.space().interpolate(Field.constant(1))
            : Vector.of(mass.range(), row -> 1);
    double[] scales = matrix.columns().extend(scale.values());
    load.setProduct(scale.values(), load);
    return new ReducedEquations(
        matrix.map((row, column, value) -> value * (scales[row] * scales[column])),
        load,
        scale,
        u.space(),
        u.decouple(stiffness),
        names,
        field -> {
          Vector terms = adjoint.times(field);
          terms.add(-1, sigmaLoad);
          return new DiscreteField(sigma.space(), inverseMass.times(terms));
        });
  }
}
