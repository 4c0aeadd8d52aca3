package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Blocks;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/**
 * A symmetric system of two fields, with the essential conditions in it. It is stored as S A S and
 * S b, where S scales each field so that its rows weigh alike in the residual, in any units.
 *
 * @param main the field that is hardest to precondition
 */
public record BlockEquations(
    Blocks blocks, SparseMatrix matrix, Vector load, List<Unknown> fields, int main) {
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

  /** A field as assembled, with its diagonal block. */
  record Row(
      String name,
      EssentialConditions conditions,
      SparseMatrix diagonal,
      SparseMatrix norm,
      int sign,
      Vector load) {}

  /**
   * Collective. {@code coupling} has the second field's rows and the first one's columns. The loads
   * are overwritten.
   */
  static BlockEquations of(Row first, Row second, SparseMatrix coupling, int main) {
    EssentialConditions one = first.conditions;
    EssentialConditions two = second.conditions;
    first.load.add(-1, coupling.transpose().times(two.values()));
    second.load.add(-1, coupling.times(one.values()));
    SparseMatrix upperLeft = one.eliminate(first.diagonal, first.load, first.norm, first.sign);
    SparseMatrix lowerRight = two.eliminate(second.diagonal, second.load, second.norm, second.sign);
    SparseMatrix firstNorm = one.decouple(first.norm);
    boolean sharesNorm = first.norm.equals(second.norm);
    double scale =
        sharesNorm ? 1 : Math.exp((meanLogDiagonal(first.norm) - meanLogDiagonal(second.norm)) / 2);
    SparseMatrix secondNorm =
        sharesNorm ? firstNorm : two.decouple(second.norm).scaled(scale * scale);
    SparseMatrix lowerLeft = two.withoutFixed(coupling, one).scaled(scale);
    second.load.scale(scale);

    Blocks blocks = new Blocks(List.of(upperLeft.range(), lowerRight.range()));
    return new BlockEquations(
        blocks,
        blocks.assemble(
            List.of(
                List.of(upperLeft, lowerLeft.transpose()),
                List.of(lowerLeft, lowerRight.scaled(scale * scale)))),
        blocks.join(List.of(first.load, second.load)),
        List.of(
            new Unknown(first.name, one.space(), firstNorm, first.sign, 1, List.of()),
            new Unknown(
                second.name, two.space(), secondNorm, second.sign, scale, List.of(lowerLeft))),
        main);
  }

  private static double meanLogDiagonal(SparseMatrix a) {
    return a.range()
            .communicator()
            .allReduce(Arrays.stream(a.diagonal()).map(Math::log).sum(), Reduction.SUM)
        / (double) a.range().globalSize();
  }
}
