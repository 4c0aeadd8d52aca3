package org.cochain.internal.fem.spline;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cochain.internal.fem.Field;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.Kronecker;
import org.cochain.internal.linalg.tensor.Slabs;

/**
 * Applies functionals along each axis to a field, one plane of points at a time. No rank needs
 * another's values.
 */
final class Sampling {
  private final SplineSpace space;
  private final List<Functionals> axes;
  private final List<Kronecker> products;
  private final double[][] plane;

  private Sampling(SplineSpace space, List<Functionals> axes) {
    this.space = space;
    this.axes = axes;
    products =
        IntStream.range(0, space.components())
            .mapToObj(c -> Kronecker.of(axes.size(), axis -> axes.get(axis).of(space.isD(c, axis))))
            .toList();
    plane = new double[products.size()][products.get(0).planeColumns()];
  }

  /** Collective. */
  static Vector of(SplineSpace space, IntFunction<Functionals> alongAxis, Field field) {
    Vector result = Vector.zeros(space.tensors().layout());
    if (!field.equals(Field.ZERO)) {
      Sampling sampling =
          new Sampling(space, IntStream.range(0, space.dimension()).mapToObj(alongAxis).toList());
      space.box().communicator().agree(() -> sampling.addTo(result.values(), field));
    }
    return result;
  }

  /** Collective. The integrals of a field against the basis. */
  static Vector load(SplineSpace space, Field field) {
    return of(space, axis -> space.axis(axis).moments(), field);
  }

  private void addTo(double[] result, Field field) {
    double[] heights = axes.get(axes.size() - 1).points();
    double[] work =
        new double[products.stream().mapToInt(Kronecker::workLength).max().orElseThrow()];
    for (int q = 0; q < heights.length; q++) {
      boolean isSampled = false;
      for (int component = 0; component < products.size(); component++) {
        Kronecker product = products.get(component);
        int[] reached = planesThatWeigh(component, q);
        if (reached.length > 0) {
          if (!isSampled) {
            sample(field, heights[q]);
            isSampled = true;
          }
          double[] reduced = new double[product.planeRows()];
          product.addInPlane(plane[component], 0, work, reduced, 0);
          for (int k : reached) {
            add(product.z().at(k, q), reduced, result, space.tensors().start(component, k));
          }
        }
      }
    }
  }

  private static void add(double weight, double[] terms, double[] sums, int at) {
    for (int i = 0; i < terms.length; i++) {
      sums[at + i] += weight * terms[i];
    }
  }

  private int[] planesThatWeigh(int component, int height) {
    Slabs slabs = space.tensors().components().get(component);
    return IntStream.range(slabs.first(), slabs.end())
        .filter(k -> products.get(component).z().at(k, height) != 0)
        .toArray();
  }

  private void sample(Field field, double height) {
    double[] xs = axes.get(0).points();
    double[] x = new double[3];
    double[] value = new double[plane.length];
    for (int point = 0; point < plane[0].length; point++) {
      x[0] = xs[point % xs.length];
      x[1] = axes.size() == 3 ? axes.get(1).points()[point / xs.length] : height;
      x[2] = axes.size() == 3 ? height : 0;
      field.evaluate(x, value);
      for (int component = 0; component < value.length; component++) {
        plane[component][point] = value[component];
      }
    }
  }
}
