package org.cochain.internal.fem.element;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.linalg.dense.DenseRows;

/**
 * The matrix of a straight simplex of a higher order, without quadrature. It is a combination of
 * twelve reference matrices, which are kept for each of the ways that a mesh can orient the cell.
 */
final class AffineIntegrals {
  /** The tables of so many functions take 75 MB. */
  private static final int MOST_FUNCTIONS = 256;

  /** In a cell that is more distorted, the terms would cancel and leave their rounding errors. */
  private static final double MOST_DISTORTION = 20;

  private static final int[][] PAIRS = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};

  private final Element element;

  /**
   * For each orientation and pair of components, the lower triangles for the values and for the
   * derivatives.
   */
  private final Map<IntList, double[][][][]> tables = new HashMap<>();

  AffineIntegrals(Element element) {
    this.element = element;
  }

  /** Whether it serves the cell that the element is on. */
  boolean applies() {
    if (!(element.reference() instanceof GeneralElement)
        || !element.map().isAffine()
        || element.size() > MOST_FUNCTIONS) {
      return false;
    }
    element.at(element.rule().get(0));
    return element.map().distortion() <= MOST_DISTORTION;
  }

  /** Adds the lower triangle of alpha (du, dv) + beta (u, v). */
  void addTo(double alpha, double beta, double[][] entries) {
    double[][][][] known =
        tables.computeIfAbsent(
            new IntArrayList(element.basis().forms()),
            key -> new double[][][][] {integrals(Sample::forms), integrals(Sample::derivatives)});
    int degree = element.reference().degree;
    add(alpha, element.map().metric(degree + 1), known[1], entries);
    add(beta, element.map().metric(degree), known[0], entries);
  }

  private static void add(
      double coefficient, double[][] metric, double[][][] integrals, double[][] entries) {
    for (int pair = 0; pair < PAIRS.length; pair++) {
      double factor = coefficient * metric[PAIRS[pair][0]][PAIRS[pair][1]];
      for (int f = 0; factor != 0 && f < integrals[pair].length; f++) {
        double[] row = integrals[pair][f];
        double[] sum = entries[f];
        for (int g = 0; g < row.length; g++) {
          sum[g] += factor * row[g];
        }
      }
    }
  }

  private double[][][] integrals(Function<Sample, double[][]> quantity) {
    int[] forms = element.basis().forms();
    List<Sample> rule = element.rule();
    double[][][] sampled = new double[3][forms.length][rule.size()];
    for (int point = 0; point < rule.size(); point++) {
      double weight = Math.sqrt(rule.get(point).weight());
      for (int f = 0; f < forms.length; f++) {
        for (int axis = 0; axis < 3; axis++) {
          sampled[axis][f][point] = weight * quantity.apply(rule.get(point))[forms[f]][axis];
        }
      }
    }
    return Stream.of(PAIRS)
        .map(pair -> products(sampled[pair[0]], sampled[pair[1]], pair[0] != pair[1]))
        .toArray(double[][][]::new);
  }

  private static double[][] products(double[][] a, double[][] b, boolean isMixed) {
    double[][] lower = new double[a.length][];
    for (int f = 0; f < a.length; f++) {
      lower[f] = new double[f + 1];
      for (int g = 0; g <= f; g++) {
        lower[f][g] = DenseRows.dot(a[f], b[g]) + (isMixed ? DenseRows.dot(b[f], a[g]) : 0);
      }
    }
    return lower;
  }
}
