package org.cochain.internal.studies.coderivative;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.studies.support.MixedSolution;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.system.ReducedSystem;
import org.cochain.krylov.Krylov;

/**
 * What holds exactly for the local coderivative of one form degree on one mesh. Each answer is
 * collective, and is a relative defect.
 */
public final class CoderivativeStructure {
  private static final StoppingRule CLOSELY = new StoppingRule(1e-13, 20_000);

  private final DistributedMesh mesh;
  private final FiniteElementSpace forms;
  private final FiniteElementSpace potentials;
  private final LocalCoderivative local;

  /** M D, from the lowest-order potentials. */
  private final SparseMatrix coupling;

  /** Gives each part its entity's unknown. */
  private final SparseMatrix split;

  public CoderivativeStructure(DistributedMesh mesh, int degree) {
    this.mesh = mesh;
    potentials =
        degree == mesh.dimension()
            ? FiniteElementSpace.of(mesh, Space.DIV)
            : new FiniteElementSpace(mesh, degree - 1, false);
    forms = potentials.next();
    local = new LocalCoderivative(potentials);
    coupling = MatrixProducts.of(forms.unitMass(), SpaceMaps.between(potentials, forms));
    split = local.mean().map((row, column, value) -> 1).transpose();
  }

  public long partsPerEntity() {
    return local.mass().range().globalSize() / potentials.unknowns().layout().globalSize();
  }

  /** The couplings of the mass matrix between different vertices. */
  public double couplingsAcrossVertices() {
    SparseMatrix magnitudes = local.mass().map((row, column, value) -> Math.abs(value));
    SparseMatrix members = local.atVertices();
    SparseMatrix vertices =
        MatrixProducts.of(members, MatrixProducts.of(magnitudes, members.transpose()));
    return vertices
            .map((row, column, value) -> row == column ? 0 : value)
            .times(Vector.of(vertices.domain(), i -> 1))
            .largest()
        / Vector.wrap(vertices.range(), vertices.diagonal()).largest();
  }

  /**
   * (t, c)_h against the exact (Pi t, c), for a constant c. On simplices only t = Pi t is compared.
   */
  public double constants() {
    Vector c =
        potentials.interpolate(
            Field.constant(Arrays.copyOf(new double[] {1, -2, 3}, potentials.components())));
    Vector exact = potentials.unitMass().times(c);
    Vector found = local.mass().times(split.times(c));
    return mesh.piece().countShapes().keySet().stream().allMatch(Shape::isSimplex)
        ? relative(split.transpose().times(found), exact)
        : relative(found, local.mean().transpose().times(exact));
  }

  /**
   * How much a u that vanishes beyond x = 0.3 moves sigma beyond x = 0.7: locally, and under the
   * exact mass matrix.
   */
  public double[] reach() {
    Vector u = forms.interpolate((x, value) -> Arrays.fill(value, Math.max(0, 0.3 - x[0])));
    Vector far = atVertices(x -> x[0] > 0.7);
    Vector standard =
        split.times(solve(Krylov.CG, potentials.unitMass(), coupling.transpose().times(u)));
    return Stream.of(coderivative(u), standard)
        .mapToDouble(sigma -> masked(far, sigma).largest() / sigma.largest())
        .toArray();
  }

  /**
   * In the last degree: the flux of the cell means of a linear function, at the inner vertices of
   * the unit box.
   */
  public double linearFlux() {
    double[] slope = Arrays.copyOf(new double[] {1, -2, 3}, mesh.dimension());
    Vector sigma =
        coderivative(forms.interpolate((x, value) -> value[0] = -DenseRows.dot(slope, x)));
    Vector inner =
        atVertices(
            x -> IntStream.range(0, mesh.dimension()).allMatch(axis -> x[axis] > 0 && x[axis] < 1));
    return relative(
        masked(inner, sigma),
        masked(inner, split.times(potentials.interpolate(Field.constant(slope)))));
  }

  /** The solution of the reduced system against that of the saddle point with the parts in it. */
  public double againstSaddlePoint(UnaryOperator<double[]> f) {
    ReducedSystem reduced = MixedSolution.reduced(Hierarchy.of(mesh), forms.degree(), f);
    SparseMatrix below = MatrixProducts.of(coupling, local.mean());
    Blocks blocks = new Blocks(List.of(below.domain(), below.range()));
    SparseMatrix saddle =
        blocks.assemble(
            List.of(
                List.of(local.mass().scaled(-1), below.transpose()),
                List.of(below, reduced.equations().stiffness())));
    Vector load = reduced.rhs().copy();
    Arrays.setAll(
        load.values(), row -> load.values()[row] / reduced.equations().scale().values()[row]);
    Vector both =
        solve(Krylov.MINRES, saddle, blocks.join(List.of(Vector.zeros(below.domain()), load)));
    return relative(Solves.closely(reduced).get(0).unknowns(), blocks.read(1, both));
  }

  private Vector coderivative(Vector u) {
    SparseMatrix root = local.inverseRoot();
    return root.times(
        root.transpose().times(local.mean().transpose().times(coupling.transpose().times(u))));
  }

  /** 1 at the parts whose vertex passes a test. */
  private Vector atVertices(Predicate<double[]> test) {
    Field indicator = (x, value) -> value[0] = test.test(x) ? 1 : 0;
    Vector passes = FiniteElementSpace.of(mesh, Space.GRAD).interpolate(indicator);
    return local.atVertices().transpose().times(passes);
  }

  private static Vector masked(Vector mask, Vector x) {
    Vector product = x.copy();
    product.setProduct(mask.values(), x);
    return product;
  }

  private static double relative(Vector found, Vector expected) {
    return found.minus(expected).largest() / expected.largest();
  }

  private static Vector solve(Krylov method, SparseMatrix a, Vector b) {
    Vector x = Vector.zeros(b.layout());
    KrylovMethod.of(method, a, a, Preconditioners.rowScaling(StoredMatrix.of(a)))
        .improve(b, x, CLOSELY);
    return x;
  }
}
