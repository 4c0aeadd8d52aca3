package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Stage;

/**
 * The Galerkin matrices of a graded stage, as blocks between the levels' lists of functions. A
 * level passes on only the entries of the functions that it changes, so the work is O(N) for any
 * number of levels. Levels are taken from the highest down, and all is collective.
 */
final class GradedMatrices {
  /**
   * One level's rows of its Galerkin matrix, with the fixed functions left out of its
   * prolongations.
   *
   * @param couplings to the functions beside the changed ones, by the level that lists those
   */
  record Rows(
      StoredMatrix matrix,
      Map<Integer, SparseMatrix> couplings,
      Map<Integer, SparseMatrix> prolongations) {}

  private final Stage.Graded stage;
  private final List<Layout> layouts;

  /** For each level, the terms so far of its blocks with itself and with lower levels. */
  private final List<Map<Integer, List<SparseMatrix>>> terms;

  private final double[][] noise;
  private final double[][] fixed;

  GradedMatrices(Stage.Graded stage, StoredMatrix a) {
    this.stage = stage;
    layouts = stage.levels().stream().map(Stage.Level::unknowns).toList();
    terms =
        Stream.<Map<Integer, List<SparseMatrix>>>generate(TreeMap::new)
            .limit(layouts.size())
            .toList();
    noise = zeros();
    fixed = zeros();
    int[] place = places(stage);
    for (int row = 0; row < place.length; row++) {
      noise[stage.levelOf()[row]][place[row]] = a.noise()[row];
      fixed[stage.levelOf()[row]][place[row]] = a.status().isFixed(row) ? 1 : 0;
    }
    split(a.sparse(), place);
  }

  /** Each fine unknown's local number on its level. */
  static int[] places(Stage.Graded stage) {
    int[] next = new int[stage.levels().size()];
    int[] place = new int[stage.levelOf().length];
    for (int row = 0; row < place.length; row++) {
      place[row] = next[stage.levelOf()[row]]++;
    }
    return place;
  }

  private double[][] zeros() {
    return layouts.stream().map(layout -> new double[layout.localSize()]).toArray(double[][]::new);
  }

  private void split(SparseMatrix a, int[] place) {
    int[] levelOf = stage.levelOf();
    double[] level = a.columns().extend(Arrays.stream(levelOf).asDoubleStream().toArray());
    double[] index = new double[a.columns().size()];
    for (int row = 0; row < place.length; row++) {
      index[row] = (double) (layouts.get(levelOf[row]).first() + place[row]);
    }
    a.columns().update(index);
    List<LevelColumns> blocks =
        layouts.stream().map(rows -> new LevelColumns(rows, layouts)).toList();
    for (int row = 0; row < place.length; row++) {
      copyRow(a.local(), row, level, index, blocks.get(levelOf[row]));
    }
    for (int m = 0; m < blocks.size(); m++) {
      for (Map.Entry<Integer, SparseMatrix> block : blocks.get(m).build().entrySet()) {
        add(m, block.getKey(), block.getValue());
      }
    }
  }

  private static void copyRow(Csr a, int row, double[] level, double[] index, LevelColumns target) {
    for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
      int column = a.column()[k];
      if (level[column] <= level[row]) {
        target.add((int) level[column], (long) index[column], a.value()[k]);
      }
    }
    target.endRow();
  }

  /** Completes a level, and passes its share on to the lower ones. */
  Rows take(int level) {
    Map<Integer, SparseMatrix> couplings = new TreeMap<>();
    terms.get(level).forEach((n, list) -> couplings.put(n, Matrices.sum(list)));
    terms.get(level).clear();
    SparseMatrix own = couplings.remove(level);
    StoredMatrix a =
        StoredMatrix.withoutNoise(
            own == null ? Matrices.zero(layouts.get(level), layouts.get(level)) : own,
            noise[level]);
    Rows rows = new Rows(a.fixing(new FixedUnknowns(fixed[level])), couplings, new TreeMap<>());
    stage
        .levels()
        .get(level)
        .prolongations()
        .forEach(
            (m, p) -> {
              FixedUnknowns columns = new FixedUnknowns(fixed[level]).columnsOf(p);
              addTo(fixed[m], columns.marks());
              rows.prolongations.put(m, columns.removeFrom(p));
            });
    rows.prolongations.forEach((m, p) -> passOn(rows, m, p));
    return rows;
  }

  /** Adds P_m'A P_n and P_m'K_n, with the couplings K, to the blocks of level m. */
  private void passOn(Rows rows, int m, SparseMatrix p) {
    StoredMatrix product = rows.matrix.galerkin(p);
    add(m, m, product.sparse());
    addTo(noise[m], product.noise());
    SparseMatrix restriction = p.transpose();
    rows.prolongations.forEach(
        (n, other) -> {
          if (n < m) {
            add(
                m,
                n,
                MatrixProducts.of(restriction, MatrixProducts.of(rows.matrix.sparse(), other)));
          }
        });
    rows.couplings.forEach(
        (n, coupling) -> {
          SparseMatrix block = MatrixProducts.of(restriction, coupling);
          if (n <= m) {
            add(m, n, block);
          }
          if (n >= m) {
            add(n, m, block.transpose());
          }
        });
  }

  private void add(int m, int n, SparseMatrix term) {
    terms.get(m).computeIfAbsent(n, key -> new ArrayList<>()).add(term);
  }

  private static void addTo(double[] sum, double[] term) {
    Arrays.setAll(sum, i -> sum[i] + term[i]);
  }
}
