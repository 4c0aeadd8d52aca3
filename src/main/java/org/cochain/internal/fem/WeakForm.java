package org.cochain.internal.fem;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.DistributedMesh;
import org.jspecify.annotations.Nullable;

/**
 * The problem alpha (du, dv) + beta (u, v) = (f, v), with u given on the essential facets and the
 * homogeneous natural condition on the rest of the boundary.
 *
 * @param terms those of the left side: alpha's and then beta's
 * @param source f; without one, the load is a smooth field that every such problem can carry
 * @param essential boundary tags, or {@link #OUTER}
 */
public record WeakForm(
    Space space,
    Polynomials polynomials,
    List<Term> terms,
    @Nullable ByTag<Field> source,
    List<String> essential,
    ByTag<Field> boundaryValue) {
  /** Stands for the whole outer boundary, tagged or not. */
  public static final String OUTER = "all";

  /** The assembled matrix and right-hand side, with the essential conditions in them. */
  public record Equations(FiniteElementSpace space, SparseMatrix matrix, Vector load) {}

  /** The lowest order, unit coefficients, the default load, and zero on the whole boundary. */
  public static WeakForm of(Space space) {
    return new WeakForm(
        space,
        Polynomials.LOWEST,
        List.of(Term.stiffness(Coefficient.of(1)), Term.mass(Coefficient.of(1))),
        null,
        List.of(OUTER),
        ByTag.everywhere(Field.ZERO));
  }

  public WeakForm withOrder(int order) {
    return with(Family.withOrder(polynomials, order));
  }

  public WeakForm withFamily(String names) {
    return with(Family.named(names, space, polynomials.order()));
  }

  private WeakForm with(Polynomials changed) {
    return new WeakForm(space, changed, terms, source, essential, boundaryValue);
  }

  /** Collective. */
  public FiniteElementSpace elements(DistributedMesh mesh) {
    return FiniteElementSpace.of(mesh, space, polynomials);
  }

  public Coefficient alpha() {
    return terms.get(0).coefficient();
  }

  public Coefficient beta() {
    return terms.get(1).coefficient();
  }

  public WeakForm withAlpha(String tag, double value) {
    return with(alpha().with("alpha", tag, value), beta());
  }

  public WeakForm withBeta(String tag, double value) {
    return with(alpha(), beta().with("beta", tag, value));
  }

  private WeakForm with(Coefficient alpha, Coefficient beta) {
    List<Term> changed = List.of(Term.stiffness(alpha), Term.mass(beta));
    return new WeakForm(space, polynomials, changed, source, essential, boundaryValue);
  }

  /** Once there is a source, it is zero wherever none is given. */
  public WeakForm withSource(String tag, Field value) {
    return with(sourceOrZero().with(tag, value), boundaryValue);
  }

  /** The same problem with one source in place of all that it has. */
  public WeakForm withOnlySource(Field value) {
    return with(ByTag.everywhere(value), boundaryValue);
  }

  /** Collective. Where there is no source, the {@link #smoothPotential} itself becomes it. */
  public WeakForm withSomeSource(DistributedMesh mesh) {
    return source == null ? withOnlySource(smoothPotential(mesh.piece().boundingBox())) : this;
  }

  public ByTag<Field> sourceOrZero() {
    return source == null ? ByTag.everywhere(Field.ZERO) : source;
  }

  /** The data for one row of a problem whose source and boundary values have one for each. */
  public WeakForm row(int row, int rows) {
    UnaryOperator<Field> ofRow = field -> rows == 1 ? field : field.component(row, rows);
    return with(sourceOrZero().map(ofRow), boundaryValue.map(ofRow));
  }

  public WeakForm withEssential(List<String> tags) {
    return new WeakForm(space, polynomials, terms, source, List.copyOf(tags), boundaryValue);
  }

  public WeakForm withBoundaryValue(String tag, Field value) {
    return with(source, boundaryValue.with(tag, value));
  }

  private WeakForm with(@Nullable ByTag<Field> newSource, ByTag<Field> newBoundaryValue) {
    return new WeakForm(space, polynomials, terms, newSource, essential, newBoundaryValue);
  }

  /** Collective. */
  public Equations assemble(DistributedMesh mesh) {
    Coefficient.requirePositive(mesh, "alpha and beta are both zero", beta(), alpha());
    FiniteElementSpace elements = elements(mesh);
    EssentialConditions conditions = conditions(elements);
    Assembly assembly = new Assembly(elements);
    Vector load = load(assembly, mesh);
    SparseMatrix matrix = assembly.matrix(terms.toArray(Term[]::new));
    return new Equations(elements, conditions.eliminate(matrix, load), load);
  }

  /** Collective. The boundary values, imposed on a space. */
  public EssentialConditions conditions(FiniteElementSpace on) {
    return new EssentialConditions(on, essential, boundaryValue);
  }

  /** Collective. Zero on the same facets. */
  public EssentialConditions zeroConditions(FiniteElementSpace on) {
    return EssentialConditions.zeroOn(on, Sides.tagged(on.mesh(), essential));
  }

  /** Collective. Alpha, for a problem without beta. */
  public Coefficient positiveAlpha(DistributedMesh mesh) {
    Coefficient.requirePositive(mesh, "alpha is zero", alpha());
    return alpha();
  }

  /** Collective. */
  public Vector load(Assembly assembly, DistributedMesh mesh) {
    return source == null
        ? assembly.derivativeLoad(smoothPotential(mesh.piece().boundingBox()))
        : assembly.load(source);
  }

  /**
   * The g of the default load (g, dv), which lies in the range of the matrix even where beta is
   * zero. It vanishes on the sides of the box, and is lopsided so that no symmetry eases the solve.
   */
  public static Field smoothPotential(BoundingBox box) {
    return (x, value) -> {
      double bubble = 1;
      double slope = 1;
      for (int axis = 0; axis < 3 && box.extent(axis) > 0; axis++) {
        double t = (x[axis] - box.low()[axis]) / box.extent(axis);
        bubble *= 4 * t * (1 - t);
        slope += t / (axis + 1);
      }
      for (int component = 0; component < value.length; component++) {
        value[component] = bubble * (slope + component);
      }
    };
  }

  /**
   * Collective. The matrix of beta (u, v), with empty essential rows and columns. Neither
   * coefficient may be zero.
   */
  public SparseMatrix positiveMass(DistributedMesh mesh) {
    Coefficient.requirePositive(mesh, "modes need a positive alpha, but it is zero", alpha());
    Coefficient.requirePositive(mesh, "modes need a positive beta, but it is zero", beta());
    FiniteElementSpace elements = elements(mesh);
    EssentialConditions conditions = conditions(elements);
    return conditions.withoutFixed(new Assembly(elements).matrix(Term.mass(beta())), conditions);
  }

  /**
   * The form without its mass term, for an eigenproblem, which takes no source and no boundary
   * value.
   */
  public WeakForm stiffnessAlone() {
    if (source != null || !boundaryValue.equals(ByTag.everywhere(Field.ZERO))) {
      throw new BadInputException("an eigenproblem has no source and no boundary value");
    }
    return with(alpha(), Coefficient.of(0));
  }
}
