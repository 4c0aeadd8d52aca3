package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.BadInputException;

/** A scalar or vector function of position. */
@FunctionalInterface
public interface Field {
  Field ZERO = (x, value) -> Arrays.fill(value, 0);

  /** Fills {@code value}, which has one entry for each component, at the point x, y, z. */
  void evaluate(double[] x, double[] value);

  /** This field with results of three components, each valid until the next. For one thread. */
  default UnaryOperator<double[]> padded(int components) {
    double[] value = new double[components];
    double[] padded = new double[3];
    return x -> {
      evaluate(x, value);
      System.arraycopy(value, 0, padded, 0, components);
      return padded;
    };
  }

  /** One of this field's components, as a scalar. For one thread. */
  default Field component(int index, int components) {
    UnaryOperator<double[]> whole = padded(components);
    return equals(ZERO) ? ZERO : (x, value) -> value[0] = whole.apply(x)[index];
  }

  /** A constant. A single 0 serves as the zero of any space. */
  static Field constant(double... components) {
    double[] copy = components.clone();
    return copy.length == 1 && copy[0] == 0 ? ZERO : of(x -> copy);
  }

  /** A user's function, whose results are checked. */
  static Field of(UnaryOperator<double[]> function) {
    return (x, value) -> {
      double[] result = function.apply(x);
      if (result.length != value.length) {
        throw new BadInputException(
            "a source or boundary value in this space needs %d component%s, but %s has %d",
            value.length, value.length == 1 ? "" : "s", Arrays.toString(result), result.length);
      }
      for (int i = 0; i < value.length; i++) {
        if (!Double.isFinite(result[i])) {
          throw new BadInputException(
              "a source or boundary value is %s at %s", result[i], Arrays.toString(x));
        }
        value[i] = result[i];
      }
    };
  }
}
