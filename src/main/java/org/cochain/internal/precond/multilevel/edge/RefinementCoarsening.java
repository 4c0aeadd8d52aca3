package org.cochain.internal.precond.multilevel.edge;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.setup.DiscreteSpace;

/**
 * Coarse edges from a mesh hierarchy (Shen and others, section 3). The pieces of a coarse edge
 * share its value, and the edges inside a coarse cell are its harmonic extension. In 3D the edges
 * inside the coarse faces come between the two, and near a jump get the least energy that keeps the
 * commuting relation.
 *
 * @param nested the spaces from this one down. Aggregates lead on from their coarsest
 */
public record RefinementCoarsening(DiscreteSpace.Nested nested) implements EdgeCoarsening {

  /** More steps of energy minimisation save no iterations. */
  private static final int FACE_STEPS = 4;

  /**
   * A force on a cell's edge from this share of its diagonal is more than a small beta explains.
   */
  private static final double UNEVEN = 0.01;

  @Override
  public Optional<Step> coarsen(StoredMatrix a, SparseMatrix gradient) {
    DiscreteSpace.Nested below = nested.below();
    SparseMatrix nedelec = Multilevel.gathered(nested.prolongation(), a.range());
    SparseMatrix placed = Multilevel.gathered(below.derivative(), nedelec.domain());
    return Optional.of(
        new Step(
            prolongation(a, nedelec, placed),
            placed,
            below.stages().isEmpty()
                ? new AggregateCoarsening()
                : new RefinementCoarsening(below)));
  }

  private static SparseMatrix prolongation(
      StoredMatrix a, SparseMatrix nedelec, SparseMatrix coarseGradient) {
    FixedUnknowns fixed = a.status().notFree();
    FixedUnknowns coarseFixed = fixed.columnsOf(nedelec);
    // The corners of the coarse edge, face or cell that each free fine edge lies in.
    SparseMatrix corners =
        MatrixProducts.of(
                nedelec.mapAndDropZeros((row, column, value) -> fixed.marks()[row] > 0 ? 0 : 1),
                coarseGradient)
            .map((row, column, value) -> 1);
    boolean[] isInCell = isInCell(a.sparse(), corners);
    SparseMatrix skeleton = coarseFixed.removeFrom(nedelec);
    boolean hasFaces =
        IntStream.range(0, isInCell.length)
            .anyMatch(edge -> !isInCell[edge] && corners.local().length(edge) > 2);
    if (a.range().communicator().any(hasFaces)) {
      RowNetworks networks =
          new RowNetworks(nearJumps(a.sparse(), skeleton, corners, isInCell), coarseGradient);
      skeleton = EnergyMinimisation.of(a, networks, nedelec, coarseFixed, FACE_STEPS);
    }
    return new HarmonicExtension(a, isInCell).of(skeleton);
  }

  /**
   * The rows of the corners whose cell or face touches a cell in which Nedelec's functions are not
   * harmonic. Elsewhere they are best as they are, since they hold every constant curl.
   */
  private static SparseMatrix nearJumps(
      SparseMatrix a, SparseMatrix nedelec, SparseMatrix corners, boolean[] isInCell) {
    Csr forces =
        MatrixProducts.of(
                a.mapAndDropZeros((row, column, value) -> isInCell[row] ? value : 0), nedelec)
            .local();
    double[] isUneven = new double[isInCell.length];
    Arrays.setAll(isUneven, edge -> forces.absoluteSum(edge) > UNEVEN * a.diagonal()[edge] ? 1 : 0);
    double[] touched =
        corners.times(corners.transpose().times(Vector.wrap(a.range(), isUneven))).values();
    return corners.mapAndDropZeros((row, column, value) -> touched[row] > 0 ? value : 0);
  }

  /** An edge is inside a cell if its corners include those of all edges that it is coupled to. */
  private static boolean[] isInCell(SparseMatrix a, SparseMatrix corners) {
    SparseMatrix reach =
        MatrixProducts.of(a.mapAndDropZeros((row, column, value) -> value), corners);
    boolean[] isInCell = new boolean[a.local().rows()];
    for (int edge = 0; edge < isInCell.length; edge++) {
      int own = corners.local().length(edge);
      isInCell[edge] = own > 2 && reach.local().length(edge) == own;
    }
    return isInCell;
  }
}
