package org.cochain.internal.studies.coderivative;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.index.Indices;
import org.cochain.internal.studies.support.Conformity;

/**
 * Lee and Winther's space S1+ on the unit box, as explicit polynomials. {@link LocalCoderivative}
 * never builds it, and relies on the properties that are measured here.
 */
final class BoxForms {
  /** The product of powers of the coordinates and of the differentials whose bits are set. */
  private record Monomial(int differentials, List<Integer> powers) {
    Monomial changed(int axis, int step) {
      List<Integer> raised = new ArrayList<>(powers);
      raised.set(axis, powers.get(axis) + step);
      return new Monomial(differentials ^ 1 << axis, raised);
    }

    boolean has(int axis) {
      return (differentials >> axis & 1) == 1;
    }

    boolean varies(int axis) {
      return powers.get(axis) > 0;
    }

    /** That of moving one differential to the front. */
    int sign(int axis) {
      return 1 - 2 * (Integer.bitCount(differentials & ((1 << axis) - 1)) & 1);
    }
  }

  private final int dimension;
  private final List<Monomial> multilinear = new ArrayList<>();
  private final List<Map<Monomial, Double>> spanning = new ArrayList<>();

  /** Q1- and d kappa B, by equation 5.10. */
  BoxForms(int dimension, int degree) {
    this.dimension = dimension;
    for (int differentials :
        Indices.where(1 << dimension, set -> Integer.bitCount(set) == degree)) {
      for (int variables = 0; variables < 1 << dimension; variables++) {
        int set = variables;
        Monomial m =
            new Monomial(
                differentials,
                IntStream.range(0, dimension).mapToObj(axis -> set >> axis & 1).toList());
        multilinear.add(m);
        spanning.add((variables & differentials) == 0 ? Map.of(m, 1.0) : derivative(koszul(m)));
      }
    }
  }

  long dimension() {
    List<Monomial> all =
        spanning.stream().flatMap(form -> form.keySet().stream()).distinct().toList();
    return rank(all, (form, m) -> form.getOrDefault(m, 0.0));
  }

  /**
   * That of the values of each component at each vertex. A multilinear monomial names one of each.
   */
  long rankOfUnknowns() {
    return rank(multilinear, this::valueAt);
  }

  private double valueAt(Map<Monomial, Double> form, Monomial at) {
    return form.keySet().stream()
        .filter(m -> m.differentials == at.differentials)
        .filter(m -> !Indices.any(dimension, axis -> m.varies(axis) && !at.varies(axis)))
        .mapToDouble(form::get)
        .sum();
  }

  /**
   * The largest coefficient of d(Pi t - t), where Pi takes the mean of the vertex values on each
   * face.
   */
  double commutationDefect() {
    return spanning.stream()
        .flatMap(form -> derivative(projectionError(form)).values().stream())
        .mapToDouble(Math::abs)
        .reduce(0, Math::max);
  }

  private Map<Monomial, Double> projectionError(Map<Monomial, Double> form) {
    Map<Monomial, Double> error = new HashMap<>();
    form.forEach(
        (m, value) -> {
          int halvings = Indices.where(dimension, axis -> m.has(axis) && m.varies(axis)).length;
          List<Integer> powers =
              IntStream.range(0, dimension)
                  .mapToObj(axis -> m.has(axis) ? 0 : Math.min(1, m.powers.get(axis)))
                  .toList();
          error.merge(new Monomial(m.differentials, powers), value / (1 << halvings), Double::sum);
          error.merge(m, -value, Double::sum);
        });
    return error;
  }

  private Map<Monomial, Double> koszul(Monomial m) {
    return IntStream.range(0, dimension)
        .filter(m::has)
        .boxed()
        .collect(Collectors.toMap(axis -> m.changed(axis, 1), axis -> (double) m.sign(axis)));
  }

  private Map<Monomial, Double> derivative(Map<Monomial, Double> form) {
    Map<Monomial, Double> sum = new HashMap<>();
    form.forEach(
        (m, value) -> {
          for (int axis : Indices.where(dimension, along -> !m.has(along) && m.varies(along))) {
            sum.merge(m.changed(axis, -1), value * m.sign(axis) * m.powers.get(axis), Double::sum);
          }
        });
    return sum;
  }

  private long rank(
      List<Monomial> functionals, BiFunction<Map<Monomial, Double>, Monomial, Double> entry) {
    return Conformity.rank(
        spanning.stream()
            .map(form -> functionals.stream().mapToDouble(m -> entry.apply(form, m)).toArray())
            .toArray(double[][]::new));
  }
}
