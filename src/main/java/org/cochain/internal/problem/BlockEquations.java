package org.cochain.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.fem.EssentialConditions;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric system of several fields, with the essential conditions in it. It is stored as S A S
 * and S b, where S scales each field so that its rows weigh alike in the residual, in any units.
 *
 * @param main the field that is hardest to precondition
 */
public record BlockEquations(
    Blocks blocks,
    SparseMatrix matrix,
    Vector load,
    List<Unknown> fields,
    int main,
    @Nullable Gauge gauge) {
  /**
   * A vector that the matrix annihilates, and the weights under which the wanted solution has no
   * share of it.
   */
  public record Gauge(Vector kernel, Vector weights) {
    /** Collective. */
    public void fix(Vector solution) {
      solution.add(-weights.dot(solution) / weights.dot(kernel), kernel);
    }
  }

  /**
   * One field of the stored system.
   *
   * @param norm the matrix of the norm in which the problem is well posed. Its inverse is the
   *     field's block of a mesh-independent preconditioner (Mardal and Winther, Numer. Linear
   *     Algebra Appl. 18, 2011)
   * @param sign that of its diagonal block or Schur complement
   * @param scale its entry of S
   * @param before its blocks to the left of the diagonal
   */
  public record Unknown(
      String name,
      FiniteElementSpace space,
      SparseMatrix norm,
      int sign,
      double scale,
      List<SparseMatrix> before) {}

  /**
   * A field as assembled, with its diagonal block. Fields that share their norm have the same
   * unknowns fixed.
   */
  record Row(
      String name,
      EssentialConditions conditions,
      SparseMatrix diagonal,
      SparseMatrix norm,
      int sign,
      Vector load) {}

  /** Collective. {@code coupling} has the second field's rows and the first one's columns. */
  static BlockEquations of(Row first, Row second, SparseMatrix coupling, int main) {
    return of(List.of(first, second), (row, column) -> coupling, main);
  }

  /**
   * Collective. Takes the blocks below the diagonal by their row and column. The loads are
   * overwritten.
   */
  static BlockEquations of(
      List<Row> rows, BiFunction<Integer, Integer, SparseMatrix> coupling, int main) {
    List<Unknown> fields = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      int twin = Indices.next(0, i, j -> rows.get(j).norm.equals(row.norm));
      double scale =
          twin < i
              ? fields.get(twin).scale
              : Math.sqrt(
                  Matrices.typicalDiagonal(rows.get(0).norm) / Matrices.typicalDiagonal(row.norm));
      List<SparseMatrix> before = new ArrayList<>();
      for (int j = 0; j < i; j++) {
        Row other = rows.get(j);
        SparseMatrix block = coupling.apply(i, j);
        other.load.add(-1, block.transpose().times(row.conditions.values()));
        row.load.add(-1, block.times(other.conditions.values()));
        before.add(
            row.conditions
                .withoutFixed(block, other.conditions)
                .scaled(scale * fields.get(j).scale));
      }
      SparseMatrix norm =
          twin < i
              ? fields.get(twin).norm
              : row.conditions.decouple(row.norm).scaled(scale * scale);
      fields.add(new Unknown(row.name, row.conditions.space(), norm, row.sign, scale, before));
    }
    return joined(rows, fields, main);
  }

  private static BlockEquations joined(List<Row> rows, List<Unknown> fields, int main) {
    List<List<SparseMatrix>> matrix = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      double scale = fields.get(i).scale;
      List<SparseMatrix> blockRow = new ArrayList<>(fields.get(i).before);
      blockRow.add(
          row.conditions
              .eliminate(row.diagonal, row.load, row.norm, row.sign)
              .scaled(scale * scale));
      for (Unknown later : fields.subList(i + 1, fields.size())) {
        blockRow.add(later.before.get(i).transpose());
      }
      matrix.add(blockRow);
      row.load.scale(scale);
    }
    Blocks blocks = new Blocks(rows.stream().map(row -> row.load.layout()).toList());
    return new BlockEquations(
        blocks,
        blocks.assemble(matrix),
        blocks.join(rows.stream().map(Row::load).toList()),
        List.copyOf(fields),
        main,
        null);
  }

  BlockEquations with(Gauge newGauge) {
    return new BlockEquations(blocks, matrix, load, fields, main, newGauge);
  }
}
