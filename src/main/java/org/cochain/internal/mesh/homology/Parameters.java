package org.cochain.internal.mesh.homology;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.index.Indices;
import org.jspecify.annotations.Nullable;

/**
 * Unknowns under linear equations with whole coefficients. Each equation removes one of them by
 * unimodular steps, so those that stay free span all whole solutions.
 */
final class Parameters {
  /** What each parameter was replaced by, or null while it is free. */
  private final List<@Nullable Affine> replacements = new ArrayList<>();

  /** A real constant plus whole multiples of parameters. */
  record Affine(double constant, IntegerSum terms) {
    static final Affine ZERO = of(0);

    static Affine of(double constant) {
      return new Affine(constant, IntegerSum.ZERO);
    }

    Affine plus(long factor, Affine other) {
      return new Affine(
          constant + (double) factor * other.constant, terms.plus(factor, other.terms));
    }
  }

  Affine add() {
    replacements.add(null);
    return unit(replacements.size() - 1);
  }

  private static Affine unit(int parameter) {
    return new Affine(0, IntegerSum.unit(parameter));
  }

  int[] free() {
    return Indices.where(replacements.size(), parameter -> replacements.get(parameter) == null);
  }

  /** The same value in the free parameters alone. */
  Affine resolved(Affine value) {
    Affine result = value;
    for (int i = 0; i < value.terms.size(); i++) {
      int parameter = value.terms.keys()[i];
      Affine replacement = replacements.get(parameter);
      if (replacement != null) {
        Affine current = resolved(replacement);
        replacements.set(parameter, current);
        result = result.plus(value.terms.coefficients()[i], current.plus(-1, unit(parameter)));
      }
    }
    return result;
  }

  /** Makes a value zero, and returns what is left of it if it has no parameter. */
  double annul(Affine value) {
    for (Affine rest = resolved(value); ; rest = resolved(rest)) {
      IntegerSum terms = rest.terms;
      if (terms.size() == 0) {
        return rest.constant;
      }
      int least = 0;
      for (int i = 1; i < terms.size(); i++) {
        least =
            Math.abs(terms.coefficients()[i]) <= Math.abs(terms.coefficients()[least]) ? i : least;
      }
      long pivot = terms.coefficients()[least];
      // A step of Euclid's algorithm: unless the pivot divides them all, remainders stay behind.
      boolean divides =
          LongStream.of(terms.coefficients()).allMatch(coefficient -> coefficient % pivot == 0);
      Affine replacement = divides ? Affine.of(-rest.constant / (double) pivot) : add();
      for (int i = 0; i < terms.size(); i++) {
        replacement =
            i == least
                ? replacement
                : replacement.plus(-(terms.coefficients()[i] / pivot), unit(terms.keys()[i]));
      }
      replacements.set(terms.keys()[least], replacement);
      if (divides) {
        return 0;
      }
    }
  }
}
