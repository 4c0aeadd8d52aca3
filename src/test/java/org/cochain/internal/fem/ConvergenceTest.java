package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Manufactured solutions, with sources from finite differences, on distorted meshes. */
class ConvergenceTest {
  private static final double ALPHA = 2;
  private static final double BETA = 3;
  private static final double STEP = 1e-3;

  /** Smooth, with no symmetry, and not zero on the boundary. */
  private static double[] wave(double[] x, int components) {
    double[] u = new double[components];
    Arrays.setAll(u, c -> Math.sin(1 + c + (1 + c) * x[0] - (2 - 0.5 * c) * x[1] + 1.5 * x[2]));
    return u;
  }

  /** Its derivative's trace vanishes on the unit box, as the natural condition asks. */
  private static double[] naturalMode(Space space, double[] x, int dimension) {
    double[] u = new double[components(space, dimension)];
    for (int c = 0; c < u.length; c++) {
      u[c] = c + 1;
      for (int axis = 0; axis < dimension; axis++) {
        boolean isSine = space != Space.GRAD && (axis == c) == (space == Space.CURL);
        u[c] *= isSine ? Math.sin(Math.PI * x[axis]) : Math.cos(Math.PI * x[axis]);
      }
    }
    return u;
  }

  private static int components(Space space, int dimension) {
    return space == Space.GRAD ? 1 : dimension;
  }

  private static double partial(UnaryOperator<double[]> u, int component, int axis, double[] x) {
    double[] ahead = x.clone();
    double[] behind = x.clone();
    ahead[axis] += STEP;
    behind[axis] -= STEP;
    return (Arrays.copyOf(u.apply(ahead), 3)[component]
            - Arrays.copyOf(u.apply(behind), 3)[component])
        / (2 * STEP);
  }

  private static UnaryOperator<double[]> derivative(Space space, UnaryOperator<double[]> u) {
    return x ->
        switch (space) {
          case GRAD -> IntStream.range(0, 3).mapToDouble(axis -> partial(u, 0, axis, x)).toArray();
          case CURL ->
              IntStream.range(0, 3)
                  .mapToDouble(
                      a ->
                          partial(u, (a + 2) % 3, (a + 1) % 3, x)
                              - partial(u, (a + 1) % 3, (a + 2) % 3, x))
                  .toArray();
          case DIV ->
              new double[] {
                IntStream.range(0, 3).mapToDouble(axis -> partial(u, axis, axis, x)).sum(), 0, 0
              };
        };
  }

  /** The source for -div grad, curl curl or -grad div. */
  private static UnaryOperator<double[]> source(Space space, UnaryOperator<double[]> u) {
    UnaryOperator<double[]> second =
        derivative(Space.values()[2 - space.ordinal()], derivative(space, u));
    return x -> {
      double[] f = u.apply(x);
      double[] stiff = second.apply(x);
      Arrays.setAll(f, c -> BETA * f[c] + (space == Space.CURL ? ALPHA : -ALPHA) * stiff[c]);
      return f;
    };
  }

  /** The L2 errors of the function and of its derivative. */
  private static double[] errors(DistributedMesh mesh, Space space, boolean isNatural) {
    int dimension = mesh.dimension();
    UnaryOperator<double[]> u =
        x -> {
          double[] point = {x[0], x[1], dimension == 2 ? 0 : x[2]};
          return isNatural
              ? naturalMode(space, point, dimension)
              : wave(point, components(space, dimension));
        };
    WeakForm form =
        WeakForm.of(space)
            .withAlpha("*", ALPHA)
            .withBeta("*", BETA)
            .withSource("*", Field.of(source(space, u)));
    form = isNatural ? form.withEssential(List.of()) : form.withBoundaryValue("*", Field.of(u));

    DeRhamSystem system = DeRhamSystem.assemble(mesh, form);
    DiscreteField field =
        new DiscreteField(system.elements(), Fixtures.solve(system, "auto").solution());
    UnaryOperator<double[]> du = derivative(space, u);
    boolean isPlanarCurl = space == Space.CURL && dimension == 2;
    return new double[] {
      field.distance(DiscreteField::value, u),
      field.distance(
          DiscreteField::derivative, isPlanarCurl ? x -> new double[] {du.apply(x)[2]} : du)
    };
  }

  private static void assertOptimalOrder(
      DistributedMesh coarse, DistributedMesh fine, Space space, boolean isNatural) {
    double[] before = errors(coarse, space, isNatural);
    double[] after = errors(fine, space, isNatural);
    assertThat(Math.log(before[0] / after[0]) / Math.log(2))
        .isCloseTo(space == Space.GRAD ? 2 : 1, withinPercentage(10));
    assertThat(Math.log(before[1] / after[1]) / Math.log(2)).isCloseTo(1, withinPercentage(10));
  }

  @ParameterizedTest(name = "{0}, natural: {2}, on {3} ranks")
  @CsvSource({"square,16,false,1", "square,16,true,7", "cube,8,false,3", "cube,8,true,2"})
  void errorsFallAtTheOptimalOrderOnSimplices(String shape, int n, boolean isNatural, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh coarse = Fixtures.shaken(world, shape, n);
          DistributedMesh fine = Fixtures.shaken(world, shape, 2 * n);
          Stream.of(Space.values())
              .forEach(space -> assertOptimalOrder(coarse, fine, space, isNatural));
        });
  }

  /** Mapped cells keep their order only under refinement of one mesh, which straightens them. */
  @Tag("slow")
  @ParameterizedTest(name = "{0}, natural: {1}, on {2} ranks")
  @CsvSource({
    "quadsquare,false,3",
    "quadsquare,true,1",
    "hexcube,false,2",
    "hexcube,true,7",
    "mixed,false,3"
  })
  void errorsFallAtTheOptimalOrderOnOtherShapes(String shape, boolean isNatural, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh start =
              shape.equals("mixed")
                  ? Fixtures.mesh(world, Fixtures.MIXED)
                  : Fixtures.shaken(world, shape, 3);
          Lineage step = Complexes.lineages(Hierarchy.of(start).refined(2, false)).get(1);
          Stream.of(Space.values())
              .forEach(space -> assertOptimalOrder(step.coarse(), step.fine(), space, isNatural));
        });
  }
}
