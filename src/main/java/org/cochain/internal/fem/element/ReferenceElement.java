package org.cochain.internal.fem.element;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.refine.Embedding;

/**
 * The lowest-order forms of one degree on one reference cell. Each has the integral 1 over the
 * chain of its own slot, and 0 over the others.
 */
public final class ReferenceElement {
  private static final Map<Kind, ReferenceElement> KNOWN = new ConcurrentHashMap<>();

  /** An entry of a prolongation is a simple fraction, or else rounding error. */
  private static final double NOISE = 1e-13;

  private record Kind(Shape shape, int degree) {}

  /** A point at which a functional looks at a field, and the measure that it takes there. */
  record Probe(Sample sample, double[] measure) {}

  private final Shape shape;
  private final int degree;
  private final List<Chain> chains;

  /** For each half of a pyramid, or for the whole of another shape, the form of each slot. */
  private final Form[][] basis;

  private final Form[][] derivatives;
  private final Map<Integer, List<Sample>> rules = new ConcurrentHashMap<>();
  private final Map<Integer, List<Probe>> functionals = new ConcurrentHashMap<>();

  private ReferenceElement(Kind kind) {
    shape = kind.shape;
    degree = kind.degree;
    chains = IntStream.range(0, size()).mapToObj(slot -> Chain.of(shape, degree, slot)).toList();
    basis = new Form[shape == Shape.PYRAMID ? 2 : 1][size()];
    for (int half = 0; half < basis.length; half++) {
      PyramidBasis pyramid = new PyramidBasis(half == 0);
      Arrays.setAll(
          basis[half],
          slot ->
              shape == Shape.PYRAMID
                  ? pyramid.of(degree, slot)
                  : ProductBasis.of(shape, shape.entities(degree)[slot]));
    }
    for (int slot = 0; slot < size(); slot++) {
      // A small fraction, which rounding to single precision frees from the quadrature's error.
      float scale = (float) (1 / integrals(chains.get(slot))[slot]);
      for (Form[] half : basis) {
        half[slot] = half[slot].times(scale);
      }
    }
    derivatives =
        Stream.of(basis)
            .map(half -> Stream.of(half).map(Form::d).toArray(Form[]::new))
            .toArray(Form[][]::new);
  }

  public static ReferenceElement of(Shape shape, int degree) {
    return KNOWN.computeIfAbsent(new Kind(shape, degree), ReferenceElement::new);
  }

  public int size() {
    return shape.slots(degree);
  }

  /** Everything at one point. On the plane between a pyramid's halves, either half may answer. */
  public Sample sample(double[] point, double weight) {
    ReferenceElement nodal = of(shape, 0);
    return new Sample(
        weight,
        values(nodal.basis, point),
        values(nodal.derivatives, point),
        values(basis, point),
        values(derivatives, point));
  }

  /** A rule that is exact for the product of two basis functions on an affine cell. */
  List<Sample> rule() {
    return rule(shape == Shape.PYRAMID && degree == 0 ? 4 : 2);
  }

  List<Sample> rule(int exactness) {
    return rules.computeIfAbsent(
        exactness,
        key ->
            Quadrature.on(shape, key).stream()
                .map(point -> sample(point.at(), point.weight()))
                .toList());
  }

  List<Probe> functional(int slot) {
    return functionals.computeIfAbsent(
        slot,
        key ->
            chains.get(key).probes(shape.dimension()).stream()
                .map(probe -> new Probe(sample(probe.point(), 0), probe.measure()))
                .toList());
  }

  /** Entry [i][j] is the i-th unknown that a child finds in its parent's j-th basis function. */
  public static double[][] prolongation(Embedding embedding, int degree) {
    ReferenceElement hats = of(embedding.child(), 0);
    double[][] corners =
        IntStream.range(0, hats.size()).mapToObj(embedding::point).toArray(double[][]::new);
    UnaryOperator<double[]> intoParent =
        point ->
            Chain.locate(
                corners,
                Stream.of(hats.values(hats.basis, point)).mapToDouble(value -> value[0]).toArray());
    return of(embedding.child(), degree).chains.stream()
        .map(chain -> of(embedding.parent(), degree).integrals(chain.map(intoParent)))
        .map(row -> Arrays.stream(row).map(entry -> Math.abs(entry) < NOISE ? 0 : entry).toArray())
        .toArray(double[][]::new);
  }

  /** The integral of each basis function over a chain whose simplices stay within one half. */
  private double[] integrals(Chain chain) {
    double[] sums = new double[size()];
    for (Chain.Probe probe : chain.probes(shape.dimension(), 2)) {
      double[][] values = values(basis, probe.point());
      Arrays.setAll(sums, slot -> sums[slot] + Vectors.dot(values[slot], probe.measure()));
    }
    return sums;
  }

  private double[][] values(Form[][] forms, double[] point) {
    Form[] half = forms[point[0] >= point[1] ? 0 : forms.length - 1];
    return Stream.of(half).map(form -> form.at(point, shape.dimension())).toArray(double[][]::new);
  }
}
