package org.cochain.internal.fem;

import java.util.Collections;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Tags;
import org.jspecify.annotations.Nullable;

/**
 * The problem alpha (du, dv) + beta (u, v) = (f, v), with u given on the essential facets and the
 * homogeneous natural condition on the rest of the boundary.
 *
 * @param source f; without one, the load is a smooth field that every such problem can carry
 * @param essential boundary tags, or {@link #OUTER}
 */
public record WeakForm(
    Space space,
    Polynomials polynomials,
    ByTag<Double> alpha,
    ByTag<Double> beta,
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
        ByTag.everywhere(1.0),
        ByTag.everywhere(1.0),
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
    return new WeakForm(space, changed, alpha, beta, source, essential, boundaryValue);
  }

  /** Collective. */
  public FiniteElementSpace elements(DistributedMesh mesh) {
    return FiniteElementSpace.of(mesh, space, polynomials);
  }

  public WeakForm withAlpha(String tag, double value) {
    return new WeakForm(
        space,
        polynomials,
        alpha.with(tag, coefficient("alpha", value)),
        beta,
        source,
        essential,
        boundaryValue);
  }

  public WeakForm withBeta(String tag, double value) {
    return new WeakForm(
        space,
        polynomials,
        alpha,
        beta.with(tag, coefficient("beta", value)),
        source,
        essential,
        boundaryValue);
  }

  /** Once there is a source, it is zero wherever none is given. */
  public WeakForm withSource(String tag, Field value) {
    ByTag<Field> sofar = source == null ? ByTag.everywhere(Field.ZERO) : source;
    return new WeakForm(
        space, polynomials, alpha, beta, sofar.with(tag, value), essential, boundaryValue);
  }

  /** The same problem with one source in place of all that it has. */
  public WeakForm withOnlySource(Field value) {
    return new WeakForm(
        space, polynomials, alpha, beta, ByTag.everywhere(value), essential, boundaryValue);
  }

  public WeakForm withEssential(List<String> tags) {
    return new WeakForm(space, polynomials, alpha, beta, source, List.copyOf(tags), boundaryValue);
  }

  public WeakForm withBoundaryValue(String tag, Field value) {
    return new WeakForm(
        space, polynomials, alpha, beta, source, essential, boundaryValue.with(tag, value));
  }

  /** The fault of a boundary value on a tag that is not essential. */
  public static BadInputException valueWithoutCondition(String tag) {
    return new BadInputException(
        "boundary '%s' has a value but no essential condition: list it among the essential tags",
        tag);
  }

  private static double coefficient(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new BadInputException("%s must be finite and not negative, but is %s", name, value);
    }
    return value;
  }

  /** Collective. */
  public Equations assemble(DistributedMesh mesh) {
    List<Double> betas = beta.byGroup(mesh.piece().info().regions());
    List<Double> alphas = alphas(mesh, betas, "alpha and beta are both zero");
    FiniteElementSpace elements = elements(mesh);
    EssentialConditions conditions = new EssentialConditions(elements, essential, boundaryValue);
    Assembly assembly = new Assembly(elements);
    Vector load = load(assembly, mesh);
    return new Equations(
        elements, conditions.eliminate(assembly.matrix(alphas, betas), load), load);
  }

  /** Collective. Alpha by group, for a problem without beta. */
  List<Double> positiveAlphas(DistributedMesh mesh) {
    return alphas(
        mesh,
        Collections.nCopies(mesh.piece().info().regions().groups().length, 0.0),
        "alpha is zero");
  }

  /**
   * Collective. Alpha by group. It is a fault, which the message states, if it is zero where beta
   * is.
   */
  List<Double> alphas(DistributedMesh mesh, List<Double> betas, String fault) {
    Tags regions = mesh.piece().info().regions();
    List<Double> alphas = alpha.byGroup(regions);
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < mesh.cells().size(); cell++) {
                int group = mesh.cells().group(cell);
                if (alphas.get(group) + betas.get(group) == 0) {
                  throw new BadInputException(
                      "%s in region %s", fault, regions.label(regions.firstTag(group)));
                }
              }
            });
    return alphas;
  }

  /** Collective. */
  Vector load(Assembly assembly, DistributedMesh mesh) {
    Tags regions = mesh.piece().info().regions();
    return source == null
        ? assembly.derivativeLoad(
            Collections.nCopies(
                regions.groups().length, smoothPotential(mesh.piece().boundingBox())))
        : assembly.load(source.byGroup(regions));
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
    Tags regions = mesh.piece().info().regions();
    List<Double> zero = Collections.nCopies(regions.groups().length, 0.0);
    alphas(mesh, zero, "modes need a positive alpha, but it is zero");
    List<Double> betas =
        new WeakForm(space, polynomials, beta, beta, source, essential, boundaryValue)
            .alphas(mesh, zero, "modes need a positive beta, but it is zero");
    FiniteElementSpace elements = elements(mesh);
    EssentialConditions conditions = new EssentialConditions(elements, essential, boundaryValue);
    return conditions.withoutFixed(new Assembly(elements).matrix(zero, betas), conditions);
  }

  /**
   * The form without its mass term, for an eigenproblem, which takes no source and no boundary
   * value.
   */
  public WeakForm stiffnessAlone() {
    if (source != null || !boundaryValue.equals(ByTag.everywhere(Field.ZERO))) {
      throw new BadInputException("an eigenproblem has no source and no boundary value");
    }
    return new WeakForm(
        space, polynomials, alpha, ByTag.everywhere(0.0), null, essential, boundaryValue);
  }
}
