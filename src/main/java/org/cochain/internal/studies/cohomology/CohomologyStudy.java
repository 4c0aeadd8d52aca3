package org.cochain.internal.studies.cohomology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.homology.SpanningForest;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.solve.magnetostatics.EdgeFields;
import org.cochain.internal.solve.magnetostatics.Magnetostatics;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.StudyMeshes;

/**
 * Section 7 of Alonso Rodriguez, Bertolazzi, Ghiloni and Valli, Construction of a finite element
 * basis of the first de Rham cohomology group and numerical solution of 3D magnetostatic problems.
 * Its meshes are not stated, so errors are compared at a like number of vertices.
 */
public final class CohomologyStudy {
  private static final double NORM = 2.160954;

  /**
   * The meshes of Table 7.6 are graded in an unstated way, which changes the error by this factor.
   */
  private static final double LIKE_SIZE = 1.5;

  /**
   * A domain with the exact field curl (0, 0, p), for a bump p.
   *
   * @param centre each coordinate of the bump's
   * @param printed vertices and the relative error in turn, for each refinement
   */
  private record Example(
      String name, Hierarchy coarse, double centre, double radius, String printed) {}

  private static final String TORUS =
      "141 0.733783 865 0.485331 5892 0.279500 43030 0.148187 327786 0.075957";
  private static final String FIVE_TORUS =
      "307 0.896280 2071 0.690457 14796 0.436918 110858 0.242721 856022 0.126696";

  private CohomologyStudy() {}

  /** Collective. Levels beyond 3 add the two largest knots, and each a finer mesh. */
  public static void run(Communicator world, int levels, Findings findings) {
    KnottedDomains.EXAMPLES.stream()
        .limit(levels > 3 ? 6 : 4)
        .forEach(example -> KnottedDomains.check(world, example, findings));
    double[] across = {-2, -1.5, -1, 0, 1, 1.5, 2};
    Hierarchy torus =
        StudyMeshes.carved(
            world,
            "cube",
            new double[][] {across, across, {-1, -0.25, 0.25, 1}},
            box ->
                box[2] != 1 || Math.max(Math.abs(2 * box[0] - 5), Math.abs(2 * box[1] - 5)) != 3);
    converge(new Example("torus", torus, 0, 1, TORUS), levels - 1, findings);
    double[] planes = {-5, -3, -2, -1, 0, 1, 2, 3, 5};
    Hierarchy frame =
        StudyMeshes.carved(
            world,
            "cube",
            new double[][] {planes, planes, planes},
            box ->
                IntStream.of(box).anyMatch(i -> i % 7 == 0)
                    || IntStream.of(box).filter(i -> i % 5 == 1).count() < 2);
    converge(new Example("5-torus", frame, 0, 1, FIVE_TORUS), levels - 2, findings);
    Hierarchy knot = VoxelSolid.along(KnottedDomains.EXAMPLES.get(4).lines()).complement(world);
    converge(new Example("knot 4_1", knot, 0.5, 3, ""), levels > 3 ? 1 : 0, findings);
  }

  private static void converge(Example example, int refinements, Findings findings) {
    if (refinements == 0) {
      return;
    }
    findings.heading("Table 7.6: " + example.name);
    Hierarchy meshes = example.coarse;
    List<Double> errors = new ArrayList<>();
    for (int level = 0; level <= refinements; level++) {
      meshes = meshes.refined(level == 0 ? 0 : 1, false);
      errors.add(error(example, meshes));
      double vertices = (double) meshes.finest().entities(0).layout().globalSize();
      if (!example.printed.isEmpty()) {
        compare(Findings.numbers(example.printed), vertices, errors.get(level), findings);
      }
    }
    // The paper's own order passes 0.8 only where the error falls below 0.3.
    if (example.printed.isEmpty() || errors.get(refinements) < 0.3) {
      findings.order("order", 1, 0.15, errors);
    }
  }

  /** Against the printed row of the nearest size, at first order. */
  private static void compare(double[] printed, double vertices, double error, Findings findings) {
    int row =
        IntStream.range(0, printed.length / 2)
            .boxed()
            .min(Comparator.comparing(i -> Math.abs(Math.log(printed[2 * i] / vertices))))
            .orElseThrow();
    double expected = printed[2 * row + 1] * Math.cbrt(printed[2 * row] / vertices);
    findings.check(
        String.format(Locale.ROOT, "error at %.0f vertices", vertices),
        Findings.rounded(expected) + " within 1.5 x",
        error < LIKE_SIZE * expected && error > expected / LIKE_SIZE,
        error);
  }

  /** The fluxes are circulations of the exact field, so that they have no divergence. */
  private static double error(Example example, Hierarchy meshes) {
    DistributedMesh mesh = meshes.finest();
    FiniteElementSpace space = FiniteElementSpace.of(mesh, Space.CURL);
    UnaryOperator<double[]> exact = x -> field(example, x);
    Vector current = mesh.incidence(2).times(space.interpolate(Field.of(exact)));
    EdgeFields fields = EdgeFields.of(meshes, current, SpanningForest.Order.BREADTH_FIRST);
    Magnetostatics solved =
        Magnetostatics.solve(
            meshes, space.unitMass(), fields, Methods.parse("auto"), StoppingRule.DEFAULT);
    return new DiscreteField(space, solved.field()).distance(DiscreteField::value, exact)
        / (NORM * Math.sqrt(example.radius));
  }

  private static double[] field(Example example, double[] x) {
    double[] q = new double[3];
    double[] slope = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double angle = Math.PI * (x[axis] - example.centre) / example.radius;
      if (Math.abs(angle) >= Math.PI) {
        return new double[3];
      }
      q[axis] = 0.5 + (9 * Math.cos(angle) - Math.cos(3 * angle)) / 16;
      slope[axis] = 3 * Math.PI * (Math.sin(3 * angle) - 3 * Math.sin(angle)) / 16 / example.radius;
    }
    return new double[] {q[0] * slope[1] * q[2], -slope[0] * q[1] * q[2], 0};
  }
}
