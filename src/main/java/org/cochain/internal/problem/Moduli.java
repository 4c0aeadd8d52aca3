package org.cochain.internal.problem;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cochain.internal.comm.BadInputException;

/** The material of the relaxed micromorphic model, by the names of Sky and Muench, section 5. */
public record Moduli(Map<String, Double> values) {
  private static final List<String> NAMES =
      List.of("mu_e", "lambda_e", "mu_c", "mu_micro", "lambda_micro", "mu_macro", "Lc");

  /** That of the paper's examples. */
  public static final Moduli UNIT = new Moduli(Map.of());

  /** Those that are not given are 1, but mu_c is 0. */
  public Moduli {
    values = Map.copyOf(values);
    new TreeMap<>(values).forEach(Moduli::require);
  }

  private static void require(String name, double value) {
    if (!NAMES.contains(name)) {
      throw new BadInputException(
          "there is no modulus '%s'; they are %s", name, String.join(", ", NAMES));
    }
    boolean mayVanish = name.equals("mu_c") || name.startsWith("lambda");
    if (!Double.isFinite(value) || value < 0 || (value == 0 && !mayVanish)) {
      throw new BadInputException(
          "%s must be finite and %s, but is %s",
          name, mayVanish ? "not negative" : "positive", value);
    }
  }

  private double get(String name) {
    return values.getOrDefault(name, name.equals("mu_c") ? 0.0 : 1.0);
  }

  /** The coefficient of |Curl P|^2. */
  double curvature() {
    return get("mu_macro") * get("Lc") * get("Lc");
  }

  /** That of Du - P. */
  Law elastic(int dimension) {
    return dimension == 2
        ? new Law(get("mu_e"), 0, 0)
        : new Law(get("mu_e") + get("mu_c"), get("mu_e") - get("mu_c"), get("lambda_e"));
  }

  /** That of P. */
  Law micro(int dimension) {
    return dimension == 2
        ? new Law(get("mu_micro"), 0, 0)
        : new Law(get("mu_micro"), get("mu_micro"), get("lambda_micro"));
  }

  /** The isotropic form plain X : Y + transposed X : Y' + trace tr X tr Y. */
  record Law(double plain, double transposed, double trace) {
    Law plus(Law other) {
      return new Law(plain + other.plain, transposed + other.transposed, trace + other.trace);
    }

    /** The coefficients between row i of X and row j of Y. */
    double[][] between(int i, int j) {
      double[][] tensor = new double[3][3];
      for (int axis = 0; axis < 3 && i == j; axis++) {
        tensor[axis][axis] = plain;
      }
      tensor[j][i] += transposed;
      tensor[i][j] += trace;
      return tensor;
    }

    /** The mean eigenvalue of a row's coefficients with itself. */
    double mean() {
      return plain + (transposed + trace) / 3;
    }
  }
}
