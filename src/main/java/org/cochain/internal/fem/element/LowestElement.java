package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.refine.Embedding;

/**
 * The lowest-order forms of one degree on one reference cell. Each has the integral 1 over the
 * chain of its own slot, and 0 over the others, so a mesh's orientation changes only their signs.
 */
public final class LowestElement extends ReferenceElement {
  private static final Map<Kind, LowestElement> KNOWN = new ConcurrentHashMap<>();

  /** An entry of a prolongation is a simple fraction, or else rounding error. */
  private static final double NOISE = 1e-13;

  private record Kind(Shape shape, int degree) {}

  private final List<LocalDof> slots = new ArrayList<>();
  private final List<Chain> chains = new ArrayList<>();

  /** For each half of a pyramid, or for the whole of another shape, the form of each slot. */
  private final List<List<Form>> halves = new ArrayList<>();

  private final Map<Integer, List<Probe>> functionals = new ConcurrentHashMap<>();

  private LowestElement(Kind kind) {
    super(kind.shape, kind.degree);
    int size = shape.slots(degree);
    for (int half = 0; half < (shape == Shape.PYRAMID ? 2 : 1); half++) {
      halves.add(new ArrayList<>());
      for (int slot = 0; slot < size; slot++) {
        halves
            .get(half)
            .add(
                shape == Shape.PYRAMID
                    ? new PyramidBasis(half == 0).of(degree, slot)
                    : SimplexFactor.whitney(shape, shape.entities(degree)[slot]));
      }
    }
    for (int slot = 0; slot < size; slot++) {
      slots.add(new LocalDof(degree, slot, 0, Shape.mask(shape.cornersOf(degree, slot))));
      chains.add(Chain.of(shape, degree, slot));
      // A small fraction, which rounding to single precision frees from the quadrature's error.
      float scale = (float) (1 / integrals(chains.get(slot))[slot]);
      for (List<Form> half : halves) {
        half.set(slot, half.get(slot).times(scale));
      }
    }
  }

  public static LowestElement of(Shape shape, int degree) {
    return KNOWN.computeIfAbsent(new Kind(shape, degree), LowestElement::new);
  }

  @Override
  public List<LocalDof> slots() {
    return slots;
  }

  @Override
  int exactness() {
    return shape == Shape.PYRAMID && degree == 0 ? 4 : 2;
  }

  @Override
  List<Form> forms(double[] point) {
    return halves.get(point[0] >= point[1] ? 0 : halves.size() - 1);
  }

  @Override
  void select(MeshPiece piece, int cell, Basis basis) {
    for (int slot = 0; slot < slots.size(); slot++) {
      basis.forms()[slot] = slot;
      basis.signs()[slot] = piece.sign(cell, degree, slot);
    }
  }

  @Override
  IntToDoubleFunction interpolant(Basis basis, Function<Sample, double[]> form) {
    return slot -> {
      double sum = 0;
      for (Probe probe :
          functionals.computeIfAbsent(
              slot, key -> sampled(chains.get(key).probes(shape.dimension())))) {
        sum += Vectors.dot(probe.measure(), form.apply(probe.sample()));
      }
      return basis.signs()[slot] * sum;
    };
  }

  /** Entry [i][j] is the i-th unknown that a child finds in its parent's j-th basis function. */
  public static double[][] prolongation(Embedding embedding, int degree) {
    LowestElement hats = of(embedding.child(), 0);
    UnaryOperator<double[]> intoParent =
        point -> embedding.locate(hats.values(hats.forms(point).stream(), point));
    return of(embedding.child(), degree).chains.stream()
        .map(chain -> of(embedding.parent(), degree).integrals(chain.map(intoParent)))
        .map(row -> Arrays.stream(row).map(entry -> Math.abs(entry) < NOISE ? 0 : entry).toArray())
        .toArray(double[][]::new);
  }

  /** The integral of each basis function over a chain whose simplices stay within one half. */
  private double[] integrals(Chain chain) {
    double[] sums = new double[shape.slots(degree)];
    for (Chain.Probe probe : chain.probes(shape.dimension(), 2)) {
      double[][] values = values(forms(probe.point()).stream(), probe.point());
      Arrays.setAll(sums, slot -> sums[slot] + Vectors.dot(values[slot], probe.measure()));
    }
    return sums;
  }
}
