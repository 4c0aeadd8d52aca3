package org.cochain.internal.precond.block;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;

/**
 * Block Jacobi, x_i = B_i r_i, or block Gauss-Seidel, x_i = s_i B_i (r_i - sum of A_ij x_j over j <
 * i).
 */
public final class BlockPreconditioner implements Preconditioner {
  /**
   * One row of blocks.
   *
   * @param sign s_i: that of the diagonal block, or of its Schur complement where it is zero
   * @param before the blocks A_ij to the left of the diagonal
   */
  public record Row(Preconditioner inverse, int sign, List<SparseMatrix> before) {}

  private final Blocks blocks;
  private final List<Preconditioner> inverses;
  private final int[] signs;
  private final List<List<Transfer>> couplings;
  private final List<Vector> residuals;
  private final List<Vector> corrections;

  BlockPreconditioner(Blocks blocks, List<Row> rows) {
    this.blocks = blocks;
    inverses = rows.stream().map(Row::inverse).toList();
    signs = rows.stream().mapToInt(Row::sign).toArray();
    couplings = rows.stream().map(row -> row.before.stream().map(Transfer::of).toList()).toList();
    residuals = inverses.stream().map(inverse -> Vector.zeros(inverse.range())).toList();
    corrections = residuals.stream().map(Vector::copy).toList();
  }

  /** Positive definite if its blocks are, whatever the signs of the matrix. */
  public static Preconditioner diagonal(Blocks blocks, List<Preconditioner> inverses) {
    return new BlockPreconditioner(
        blocks, inverses.stream().map(inverse -> new Row(inverse, 1, List.of())).toList());
  }

  @Override
  public Layout range() {
    return blocks.whole();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    for (int i = 0; i < blocks.count(); i++) {
      blocks.read(i, r, residuals.get(i));
      for (int j = 0; j < couplings.get(i).size(); j++) {
        couplings.get(i).get(j).prolongAdd(-signs[j], corrections.get(j), residuals.get(i));
      }
      inverses.get(i).apply(residuals.get(i), corrections.get(i));
      blocks.add(i, signs[i], corrections.get(i), x);
    }
  }

  @Override
  public List<Preconditioner> parts() {
    return inverses;
  }

  @Override
  public Optional<String> whyNotSpd() {
    return isTriangular()
        ? Optional.of("'triangular' is not symmetric")
        : Preconditioner.super.whyNotSpd();
  }

  @Override
  public long rankBound() {
    return inverses.stream().mapToLong(Preconditioner::rankBound).sum();
  }

  private boolean isTriangular() {
    return couplings.stream().anyMatch(row -> !row.isEmpty());
  }

  @Override
  public Description describe() {
    return new Description(
        isTriangular() ? "block triangular" : "block diagonal",
        inverses.stream().map(Preconditioner::describe).toList());
  }
}
