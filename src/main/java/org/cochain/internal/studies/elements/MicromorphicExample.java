package org.cochain.internal.studies.elements;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Micromorphic;
import org.cochain.internal.problem.Moduli;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.system.BlockSystem;

/**
 * The two examples of Sky and Muench, section 5, with all moduli 1 but mu_c. A field of the plane
 * one has one row, and one of the solid one three.
 *
 * @param slopes the rows of Du
 * @param curls the rows of Curl P
 */
record MicromorphicExample(
    UnaryOperator<double[]> u,
    Function<double[], double[][]> slopes,
    Function<double[], double[][]> p,
    Function<double[], double[][]> curls,
    UnaryOperator<double[]> force,
    Function<double[], double[][]> moment) {

  /** The normal part of p jumps across x = 0. */
  static final MicromorphicExample ANTIPLANE =
      new MicromorphicExample(
          x -> new double[] {(1 - x[1] * x[1]) * Math.expm1(1 - Math.abs(x[0]))},
          MicromorphicExample::kinkedSlope,
          MicromorphicExample::kinkedSlope,
          x -> new double[1][3],
          x -> new double[1],
          MicromorphicExample::kinkedSlope);

  static final MicromorphicExample SOLID =
      new MicromorphicExample(
          x -> new double[] {0, 0, Math.sin(Math.PI * x[0])},
          x -> lastRow(Math.PI * Math.cos(Math.PI * x[0]), 0, 0),
          x -> Wave.at(x).distortion(),
          x -> Wave.at(x).curl(),
          x -> Wave.at(x).force(),
          x -> Wave.at(x).moment());

  /**
   * @param energy the error in the norm of H1 and H(curl)
   */
  record Outcome(long unknowns, int iterations, double errorOfU, double errorOfP, double energy) {}

  private static double[][] kinkedSlope(double[] x) {
    double growth = Math.exp(1 - Math.abs(x[0]));
    return new double[][] {
      {-Math.signum(x[0]) * (1 - x[1] * x[1]) * growth, -2 * x[1] * (growth - 1)}
    };
  }

  private static double[][] lastRow(double... row) {
    return new double[][] {new double[3], new double[3], row};
  }

  /** The paper's y and z, with s = sin(pi x), k = cos(pi x) and b = (1 - y^2)(1 - z^2). */
  private record Wave(double y, double z, double s, double k, double b) {
    static Wave at(double[] x) {
      return new Wave(
          x[1],
          x[2],
          Math.sin(Math.PI * x[0]),
          Math.cos(Math.PI * x[0]),
          (1 - x[1] * x[1]) * (1 - x[2] * x[2]));
    }

    double[][] distortion() {
      return lastRow(Math.PI * k, -10 * b * s * z, 10 * b * s * y);
    }

    double[][] curl() {
      return lastRow(
          20 * s * (b - y * y * (1 - z * z) - z * z * (1 - y * y)),
          -10 * Math.PI * b * k * y,
          -10 * Math.PI * b * k * z);
    }

    double[] force() {
      return new double[] {
        10 * Math.PI * y * b * k,
        20 * (z * z - y * y) * s,
        y * z * (60 * y * y - 20 * z * z - 40) * s
      };
    }

    double[][] moment() {
      double ten = 10 * Math.PI * Math.PI;
      return new double[][] {
        {20 * y * b * s, 0, Math.PI * k},
        {0, 20 * y * b * s, -20 * z * b * s},
        {
          Math.PI * (20 * y * z * (y * y - z * z) + 1) * k,
          z * (120 * y * y - (ten + 20) * b - 80) * s,
          y * (-120 * z * z + (ten + 60) * b + 80) * s
        }
      };
    }
  }

  /** Collective. Solves on a mesh of (-1, 1)^d, by CG under the default block preconditioner. */
  Outcome solve(Hierarchy meshes, int order, String family) {
    int rows = meshes.finest().dimension() == 2 ? 1 : 3;
    WeakForm data =
        WeakForm.of(Space.CURL)
            .withOrder(order)
            .withFamily(family)
            .withSource("*", Field.of(force))
            .withBoundaryValue("*", Field.of(u));
    List<Field> moments =
        IntStream.range(0, rows).mapToObj(row -> Field.of(x -> moment.apply(x)[row])).toList();
    BlockSystem system =
        BlockSystem.of(
            meshes, new Micromorphic(Moduli.UNIT, moments).blocks(data, meshes.finest()));
    PreparedSolver.Outcome outcome = Solves.by(system, "auto", new StoppingRule(1e-10, 1000));
    List<DiscreteField> fields = List.copyOf(system.fields(outcome.solution()).values());
    List<DiscreteField> us = fields.subList(0, rows);
    List<DiscreteField> ps = fields.subList(rows, 2 * rows);
    double ofU = error(us, DiscreteField::value, x -> column(u.apply(x)));
    double ofP = error(ps, DiscreteField::value, p);
    double ofSlopes = error(us, DiscreteField::derivative, slopes);
    double ofCurls = error(ps, DiscreteField::derivative, curls);
    return new Outcome(
        system.unknowns(),
        outcome.result().iterations(),
        ofU,
        ofP,
        Math.hypot(Math.hypot(ofU, ofSlopes), Math.hypot(ofP, ofCurls)));
  }

  private static double[][] column(double[] vector) {
    return DoubleStream.of(vector).mapToObj(entry -> new double[] {entry}).toArray(double[][]::new);
  }

  private static double error(
      List<DiscreteField> rows,
      Function<DiscreteField, double[]> quantity,
      Function<double[], double[][]> exact) {
    return IntStream.range(0, rows.size())
        .mapToDouble(row -> rows.get(row).distance(quantity, x -> exact.apply(x)[row]))
        .reduce(0, Math::hypot);
  }
}
