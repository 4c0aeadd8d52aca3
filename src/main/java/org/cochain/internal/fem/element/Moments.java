package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/** The functionals of one entity: the integrals of a form's trace against its test forms. */
final class Moments {
  /**
   * Beyond polynomials, it allows for a curved cell and keeps the error for smooth data negligible.
   */
  private static final int SPARE_DEGREES = 3;

  private final List<Sample> points = new ArrayList<>();

  /** For each point and component, its weight in each moment. */
  private final List<double[][]> weights = new ArrayList<>();

  private final int count;

  Moments(Shape shape, int[] corners, int degree, Polynomials polynomials) {
    List<SimplexFactor> simplices = SimplexFactor.of(shape, corners);
    // With the normal, a test form makes one of the highest degree from the trace alone.
    Form normal = simplices.stream().map(SimplexFactor::normal).reduce(Form::wedge).orElseThrow();
    List<Form> tests =
        SimplexFactor.products(
            simplices,
            degree,
            (simplex, own) -> new SimplexForms(polynomials, simplex.coordinates()).tests(own));
    count = tests.size();
    for (Quadrature.Point point :
        Quadrature.on(simplices, 2 * polynomials.order() + SPARE_DEGREES)) {
      double[][] table = new double[3][count];
      for (int i = 0; i < count; i++) {
        double[] test = tests.get(i).wedge(normal).at(point.at(), shape.dimension());
        if (shape.dimension() == 2 && degree == 1) {
          Vectors.turnClockwise(test);
        }
        for (int axis = 0; axis < 3; axis++) {
          table[axis][i] = point.weight() * test[axis];
        }
      }
      points.add(LowestElement.of(shape, 0).sample(point.at(), 0));
      weights.add(table);
    }
  }

  /** Takes the form's reference components at a point. */
  double[] of(Function<Sample, double[]> form) {
    double[] moments = new double[count];
    for (int point = 0; point < points.size(); point++) {
      double[] value = form.apply(points.get(point));
      for (int axis = 0; axis < 3; axis++) {
        if (value[axis] != 0) {
          DenseRows.add(value[axis], weights.get(point)[axis], moments);
        }
      }
    }
    return moments;
  }
}
