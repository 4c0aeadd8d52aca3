package org.cochain.internal.problem;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * The terms of the mixed Hodge Laplacian, of which Darcy's problem is the last degree. With the
 * stiffness K, the mass matrices M and the derivative D, its matrix is [-M / alpha, D'M; M D, K].
 * All is collective.
 */
public final class MixedForm {
  final EssentialConditions sigma;
  final SparseMatrix coupling;
  final double shift;
  private final WeakForm data;
  private final DistributedMesh mesh;
  private final List<String> names;
  private final EssentialConditions u;
  private final SparseMatrix mass;
  private final SparseMatrix stiffness;
  private final Vector sigmaLoad;
  private final Vector load;

  /** Takes the names of sigma and u. It serves for one set of equations. */
  MixedForm(
      WeakForm data,
      List<String> names,
      EssentialConditions sigma,
      Vector sigmaLoad,
      EssentialConditions u) {
    this.data = data;
    this.names = names;
    this.sigma = sigma;
    this.sigmaLoad = sigmaLoad;
    this.u = u;
    mesh = u.space().mesh();
    shift = shift(data, mesh);
    Assembly ofU = new Assembly(u.space());
    boolean isDiscontinuous = u.space().isDiscontinuous();
    mass = ofU.matrix(Term.mass(Coefficient.of(1)));
    stiffness = isDiscontinuous ? mass.scaled(0) : ofU.matrix(Term.stiffness(data.alpha()));
    coupling = MatrixProducts.of(mass, SpaceMaps.between(sigma.space(), u.space()));
    load =
        isDiscontinuous && data.source() == null
            ? Vector.zeros(mass.range())
            : data.load(ofU, mesh);
  }

  /** For u in the data's space, and sigma in the one before it and zero on the essential facets. */
  static MixedForm withPotentials(WeakForm data, List<String> names, DistributedMesh mesh) {
    EssentialConditions u = data.conditions(data.elements(mesh));
    EssentialConditions sigma = data.zeroConditions(u.space().potentials());
    return new MixedForm(data, names, sigma, Vector.zeros(sigma.values().layout()), u);
  }

  /** A t below the lowest nonzero eigenvalue, which gives the norms their units. */
  static double shift(WeakForm data, DistributedMesh mesh) {
    return data.positiveAlpha(mesh).least(mesh) / mesh.piece().boundingBox().squaredDiameter();
  }

  BlockEquations.Row rowOfSigma(SparseMatrix diagonal, SparseMatrix norm) {
    return new BlockEquations.Row(names.get(0), sigma, diagonal, norm, -1, sigmaLoad);
  }

  /** In the norm K + t M. */
  BlockEquations.Row rowOfU() {
    SparseMatrix norm = Matrices.sum(List.of(stiffness, mass.scaled(shift)));
    return new BlockEquations.Row(names.get(1), u, stiffness, norm, 1, load);
  }

  /**
   * In the norms M / alpha + D'M D / t and K + t M (Arnold, Falk and Winther, Acta Numerica 15,
   * 2006).
   */
  BlockEquations saddlePoint() {
    completeDefaultLoad();
    Assembly ofSigma = new Assembly(sigma.space());
    Term compliance = Term.mass(data.alpha().inverse());
    SparseMatrix norm = ofSigma.matrix(Term.stiffness(Coefficient.of(1 / shift)), compliance);
    return BlockEquations.of(
        rowOfSigma(ofSigma.matrix(compliance).scaled(-1), norm),
        rowOfU(),
        coupling,
        u.space().isDiscontinuous() ? 0 : 1);
  }

  /** Adds a derivative, which like the rest of that load is orthogonal to the harmonic forms. */
  private void completeDefaultLoad() {
    if (data.source() == null) {
      Field potential = WeakForm.smoothPotential(mesh.piece().boundingBox());
      load.add(1, coupling.times(sigma.zeroed(sigma.space().interpolate(potential))));
    }
  }

  /**
   * Eliminates sigma by the local coderivative. Its product is (T sigma, tau) / alpha, for a
   * symmetric tensor T.
   */
  public ReducedEquations reduced(double[][] tensor) {
    completeDefaultLoad();
    IntToDoubleFunction compliance = data.alpha().inverse().byCell(mesh);
    SparseMatrix root =
        new LocalCoderivative(sigma.space(), tensor, compliance, sigma::isFixed).root();
    SparseMatrix inverseMass = MatrixProducts.of(root, root.transpose());
    SparseMatrix adjoint = coupling.transpose();
    load.add(1, coupling.times(inverseMass.times(sigmaLoad)));
    SparseMatrix schur = MatrixProducts.of(coupling, MatrixProducts.of(inverseMass, adjoint));
    SparseMatrix matrix = u.eliminate(Matrices.sum(List.of(stiffness, schur)), load);
    // AMG takes a constant for smooth, so a cell's unknown must be its mean and not its integral.
    Vector scale =
        u.space().isDiscontinuous()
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
        field ->
            new DiscreteField(
                sigma.space(), inverseMass.times(adjoint.times(field).minus(sigmaLoad))));
  }
}
