package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.system.DeRhamSystem;

/**
 * A plane wave in each component, with its exact derivative and source. It has no symmetry, and is
 * not zero on any boundary.
 */
public record Wave(Space space, int dimension) {
  public static final double ALPHA = 2;
  public static final double BETA = 3;

  private int components() {
    return space == Space.GRAD ? 1 : dimension;
  }

  private double number(int component, int axis) {
    return axis >= dimension || component >= components()
        ? 0
        : new double[] {1 + 0.5 * component, -1.5 + 0.7 * component, 1.2}[axis];
  }

  private double phase(int component, double[] x) {
    return 1
        + component
        + IntStream.range(0, 3).mapToDouble(axis -> number(component, axis) * x[axis]).sum();
  }

  public double[] value(double[] x) {
    return IntStream.range(0, components()).mapToDouble(c -> Math.sin(phase(c, x))).toArray();
  }

  private double first(int component, int axis, double[] x) {
    return number(component, axis) * Math.cos(phase(component, x));
  }

  private double second(int component, int a, int b, double[] x) {
    return -number(component, a) * number(component, b) * Math.sin(phase(component, x));
  }

  public double[] derivative(double[] x) {
    return switch (space) {
      case GRAD -> IntStream.range(0, dimension).mapToDouble(axis -> first(0, axis, x)).toArray();
      case CURL ->
          IntStream.range(dimension == 2 ? 2 : 0, 3)
              .mapToDouble(
                  a -> first((a + 2) % 3, (a + 1) % 3, x) - first((a + 1) % 3, (a + 2) % 3, x))
              .toArray();
      case DIV ->
          new double[] {IntStream.range(0, 3).mapToDouble(axis -> first(axis, axis, x)).sum()};
    };
  }

  private double[] source(double[] x) {
    double[] f = value(x);
    Arrays.setAll(
        f,
        c -> {
          double laplacian =
              IntStream.range(0, 3).mapToDouble(axis -> second(c, axis, axis, x)).sum();
          double gradDiv =
              IntStream.range(0, 3).mapToDouble(axis -> second(axis, axis, c, x)).sum();
          return BETA * f[c]
              + ALPHA
                  * (space == Space.GRAD
                      ? -laplacian
                      : space == Space.CURL ? gradDiv - laplacian : -gradDiv);
        });
    return f;
  }

  /** The problem that it solves. */
  public WeakForm form(int order, String family) {
    return WeakForm.of(space)
        .withOrder(order)
        .withFamily(family)
        .withAlpha("*", ALPHA)
        .withBeta("*", BETA)
        .withSource("*", Field.of(this::source))
        .withBoundaryValue("*", Field.of(this::value));
  }

  /** Collective. The L2 errors of the solution and of its derivative. */
  public double[] errors(DistributedMesh mesh, int order, String family) {
    DeRhamSystem system = DeRhamSystem.assemble(mesh, form(order, family));
    DiscreteField field = new DiscreteField(system.elements(), Fixtures.solveClosely(system));
    return new double[] {
      field.distance(DiscreteField::value, this::value),
      field.distance(DiscreteField::derivative, this::derivative)
    };
  }

  /**
   * Collective. Halving the mesh must gain the optimal powers of 2, to within a quarter below and a
   * half above.
   */
  public void assertOptimal(
      DistributedMesh coarse, DistributedMesh fine, int order, String family) {
    double[] before = errors(coarse, order, family);
    double[] after = errors(fine, order, family);
    int[] optimal = {
      space == Space.GRAD || family.matches(".*(nedelec2|bdm).*") ? order + 1 : order, order
    };
    for (int norm = 0; norm < 2; norm++) {
      assertThat(Math.log(before[norm] / after[norm]) / Math.log(2))
          .as("%s, %s of order %d, norm %d", space, family, order, norm)
          .isBetween(optimal[norm] - 0.25, optimal[norm] + 0.5);
    }
  }
}
