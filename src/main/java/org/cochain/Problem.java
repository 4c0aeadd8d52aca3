package org.cochain;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.problem.Darcy;
import org.cochain.internal.problem.EddyCurrents;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.problem.GaugedMagnetostatics;
import org.cochain.internal.problem.HodgeLaplace;
import org.cochain.internal.problem.Micromorphic;
import org.cochain.internal.problem.Moduli;
import org.cochain.internal.problem.OneField;
import org.cochain.internal.problem.Stokes;
import org.cochain.internal.solve.eigen.Pencil;
import org.cochain.internal.system.Formulation;

/**
 * The problem alpha (du, dv) + beta (u, v) = (f, v) on a mesh, or one of several fields. It is
 * immutable: each setting returns a new problem.
 *
 * <p>A tag is a name or a number from the mesh, or {@code "*"} for wherever no other tag applies.
 * Where two tags apply, the one set later wins. Unless set otherwise, the elements have the lowest
 * order, alpha and beta are 1, u is zero on the whole outer boundary, and the load is a smooth
 * field that every problem can carry.
 */
public final class Problem {
  final Mesh mesh;
  private final Equation equation;
  private final WeakForm form;
  private final boolean isLocal;

  private Problem(Mesh mesh, Equation equation, Space space) {
    this(mesh, equation, WeakForm.of(space), false);
  }

  private Problem(Mesh mesh, Equation equation, WeakForm form, boolean isLocal) {
    this.mesh = mesh;
    this.equation = equation;
    this.form = form;
    this.isLocal = isLocal;
  }

  private Problem with(WeakForm changed) {
    return new Problem(mesh, equation, changed, isLocal);
  }

  /** Returns the problem in H1, where d is the gradient. */
  public static Problem grad(Mesh mesh) {
    return new Problem(mesh, new OneField(), Space.GRAD);
  }

  /** Returns the problem in H(curl). */
  public static Problem curl(Mesh mesh) {
    return new Problem(mesh, new OneField(), Space.CURL);
  }

  /** Returns the problem in H(div). */
  public static Problem div(Mesh mesh) {
    return new Problem(mesh, new OneField(), Space.DIV);
  }

  /**
   * Returns -div(alpha grad p) = f, for the fields {@code flux} and {@code pressure}. The pressure
   * is what essential boundaries prescribe, and the others have no flux.
   */
  public static Problem darcy(Mesh mesh) {
    return new Problem(mesh, new Darcy(), Space.DIV);
  }

  /**
   * Returns the mixed Hodge Laplacian with the coefficient alpha, for the fields {@code sigma} and
   * {@code u}. A degree of 1 puts u in H(curl), and 2 in H(div).
   */
  public static Problem hodge(Mesh mesh, int degree) {
    if (degree != 1 && degree != 2) {
      throw new BadInputException("the Hodge Laplacian's degree must be 1 or 2, not %d", degree);
    }
    return new Problem(mesh, new HodgeLaplace(), degree == 1 ? Space.CURL : Space.DIV);
  }

  /**
   * Returns curl(alpha curl u) = f in the Coulomb gauge, for the fields {@code u} and {@code
   * multiplier}.
   */
  public static Problem magnetostatics(Mesh mesh) {
    return new Problem(mesh, new GaugedMagnetostatics(), Space.CURL);
  }

  /**
   * Returns curl(alpha curl u) + i omega beta u = f, for the fields {@code u_real} and {@code
   * u_imaginary}. The source and the boundary values are real.
   */
  public static Problem eddyCurrents(Mesh mesh, double omega) {
    return new Problem(mesh, new EddyCurrents(omega), Space.CURL);
  }

  /**
   * Returns the relaxed micromorphic model, or on a plane mesh its antiplane shear. The source and
   * the boundary values are those of the displacement, and alpha multiplies the energy.
   *
   * @param moduli any of mu_e, lambda_e, mu_c, mu_micro, lambda_micro, mu_macro and Lc. The others
   *     are 1, but mu_c is 0
   */
  public static Problem micromorphic(Mesh mesh, Map<String, Double> moduli) {
    return new Problem(mesh, new Micromorphic(new Moduli(moduli), List.of()), Space.CURL);
  }

  /**
   * Returns Stokes flow with the viscosity alpha, for the rows {@code sigma_x} and so on of the
   * pseudostress p I - alpha grad u, and the velocity's components {@code u_x} and so on. The
   * velocity is what essential boundaries prescribe, and the others are open. Without an open one,
   * the mean of p is zero.
   */
  public static Problem stokes(Mesh mesh) {
    return new Problem(mesh, new Stokes(), Space.DIV);
  }

  /**
   * Eliminates the first field of {@link #darcy} or {@link #hodge} by quadrature at the vertices,
   * which leaves a sparse positive semidefinite system for the second. It needs the lowest order,
   * and simplices or boxes with parallel sides.
   */
  public Problem localCoderivative() {
    return new Problem(mesh, equation, form, true);
  }

  /**
   * Poses the problem in another space, if it exists there: 0 stands for H1, 1 for H(curl) and 2
   * for H(div). {@link #eddyCurrents} exists in all three. The {@link #family} becomes the default
   * one.
   */
  public Problem formDegree(int degree) {
    if (degree < 0 || degree > 2) {
      throw new BadInputException("the form degree must be 0, 1 or 2, not %d", degree);
    }
    Space space = List.of(Space.GRAD, Space.CURL, Space.DIV).get(degree);
    return with(new WeakForm(
            space,
            Polynomials.LOWEST,
            form.terms(),
            form.source(),
            form.essential(),
            form.boundaryValue()))
        .order(form.polynomials().order());
  }

  /** Sets the order of the elements, from 1 to 10. */
  public Problem order(int order) {
    return with(form.withOrder(order));
  }

  /**
   * Sets the elements by name: {@code nedelec1} or {@code nedelec2} in H(curl), {@code rt} or
   * {@code bdm} in H(div), and the scalar basis {@code bernstein} or {@code lagrange}. The first of
   * each is the default, and a comma joins two, as in {@code "nedelec2,lagrange"}.
   */
  public Problem family(String names) {
    return with(form.withFamily(names));
  }

  /** Sets the coefficient of (du, dv) in a region. It must not be negative. */
  public Problem alpha(String region, double value) {
    return with(form.withAlpha(region, value));
  }

  /** Sets the coefficient of (u, v) in a region. It must not be negative. */
  public Problem beta(String region, double value) {
    return with(form.withBeta(region, value));
  }

  /** Sets f to a constant in a region. Once any source is set, f is zero wherever none is. */
  public Problem source(String region, double... components) {
    return with(form.withSource(region, Field.constant(components)));
  }

  /**
   * Sets f in a region to a function from x, y and z to the components of f: one in H1, and
   * otherwise one for each dimension. The function must not keep its argument.
   */
  public Problem source(String region, UnaryOperator<double[]> function) {
    return with(form.withSource(region, Field.of(function)));
  }

  /**
   * Prescribes u on these boundary tags only, among which {@code "all"} is the whole outer
   * boundary. The rest has the homogeneous natural condition; with no tags, that is everywhere.
   */
  public Problem essential(String... boundaries) {
    return with(form.withEssential(List.of(boundaries)));
  }

  /**
   * Sets u to a constant on an essential boundary. H(curl) takes its tangential part, and H(div)
   * its normal part.
   */
  public Problem boundaryValue(String boundary, double... components) {
    return with(form.withBoundaryValue(boundary, Field.constant(components)));
  }

  /** Sets u on an essential boundary to a function, which has the form of a source's. */
  public Problem boundaryValue(String boundary, UnaryOperator<double[]> function) {
    return with(form.withBoundaryValue(boundary, Field.of(function)));
  }

  /** Collective. Assembles the system; an unknown tag is reported here. */
  public LinearSystem assemble() {
    return new LinearSystem(mesh.domain.assemble(formulation()));
  }

  Formulation formulation() {
    Formulation problem = new Formulation(equation, form);
    return isLocal ? problem.withLocalCoderivative() : problem;
  }

  Pencil pencil() {
    WeakForm ofModes = formulation().equation().ofModes(form);
    return Pencil.assemble(mesh.domain.meshes("an eigenproblem"), ofModes);
  }
}
