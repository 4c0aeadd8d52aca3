package org.cochain;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.solver.DeRhamSystem;

/**
 * The problem alpha (du, dv) + beta (u, v) = (f, v) on a mesh, in lowest-order elements. It is
 * immutable: each setting returns a new problem.
 *
 * <p>A tag is a name or a number from the mesh, or {@code "*"} for wherever no other tag applies.
 * Where two tags apply, the one set later wins. Unless set otherwise, alpha and beta are 1, u is
 * zero on the whole outer boundary, and the load is a smooth field that every problem can carry.
 */
public final class Problem {
  private final Mesh mesh;
  private final WeakForm form;

  private Problem(Mesh mesh, WeakForm form) {
    this.mesh = mesh;
    this.form = form;
  }

  /** Returns the problem in H1, where d is the gradient. */
  public static Problem grad(Mesh mesh) {
    return new Problem(mesh, WeakForm.of(Space.GRAD));
  }

  /** Returns the problem in H(curl). */
  public static Problem curl(Mesh mesh) {
    return new Problem(mesh, WeakForm.of(Space.CURL));
  }

  /** Returns the problem in H(div). */
  public static Problem div(Mesh mesh) {
    return new Problem(mesh, WeakForm.of(Space.DIV));
  }

  /** Sets the coefficient of (du, dv) in a region. It must not be negative. */
  public Problem alpha(String region, double value) {
    return new Problem(mesh, form.withAlpha(region, value));
  }

  /** Sets the coefficient of (u, v) in a region. It must not be negative. */
  public Problem beta(String region, double value) {
    return new Problem(mesh, form.withBeta(region, value));
  }

  /** Sets f to a constant in a region. Once any source is set, f is zero wherever none is. */
  public Problem source(String region, double... components) {
    return new Problem(mesh, form.withSource(region, Field.constant(components)));
  }

  /**
   * Sets f in a region to a function from x, y and z to the components of f: one in H1, and
   * otherwise one for each dimension. The function must not keep its argument.
   */
  public Problem source(String region, UnaryOperator<double[]> function) {
    return new Problem(mesh, form.withSource(region, Field.of(function)));
  }

  /**
   * Prescribes u on these boundary tags only, among which {@code "all"} is the whole outer
   * boundary. The rest has the homogeneous natural condition; with no tags, that is everywhere.
   */
  public Problem essential(String... boundaries) {
    return new Problem(mesh, form.withEssential(List.of(boundaries)));
  }

  /**
   * Sets u to a constant on an essential boundary. H(curl) takes its tangential part, and H(div)
   * its normal part.
   */
  public Problem boundaryValue(String boundary, double... components) {
    return new Problem(mesh, form.withBoundaryValue(boundary, Field.constant(components)));
  }

  /** Sets u on an essential boundary to a function, which has the form of a source's. */
  public Problem boundaryValue(String boundary, UnaryOperator<double[]> function) {
    return new Problem(mesh, form.withBoundaryValue(boundary, Field.of(function)));
  }

  /** Collective. Assembles the system; an unknown tag is reported here. */
  public LinearSystem assemble() {
    return new LinearSystem(DeRhamSystem.assemble(mesh.levels.finest(), form));
  }
}
