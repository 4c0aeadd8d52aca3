package org.cochain.internal.precond.tensor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.Band;
import org.cochain.internal.linalg.tensor.BandedOperator;
import org.cochain.internal.linalg.tensor.Kronecker;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.linalg.tensor.Slabs;
import org.cochain.internal.linalg.tensor.TensorSpace;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;

/**
 * Pointwise Gauss-Seidel on a symmetric matrix in Kronecker form, one component after another. The
 * planes go in colours, within which they do not couple, so the ranks work at once and their number
 * changes nothing. In a plane the order is lexicographic.
 */
public final class PlaneGaussSeidel extends Overwriting implements Smoother {
  private final TensorSpace space;
  private final BandedOperator a;
  private final List<List<KroneckerMatrix.Term>> diagonalBlocks;
  private final double[] inverse;
  private final int colours;
  private final double[] residual;
  private final double[] step;
  private final double[] line;

  /** Collective. Takes as few colours as can be. */
  public PlaneGaussSeidel(KroneckerMatrix matrix) {
    this(matrix, 1);
  }

  /**
   * Collective. With a colour for each plane the whole order is lexicographic, and the ranks take
   * turns.
   */
  public PlaneGaussSeidel(KroneckerMatrix matrix, int leastColours) {
    super(matrix.rows().layout());
    space = matrix.rows();
    a = matrix.banded();
    diagonalBlocks =
        IntStream.range(0, space.components().size())
            .mapToObj(
                c ->
                    matrix.terms().stream()
                        .filter(term -> term.row() == c && term.column() == c)
                        .toList())
            .toList();
    inverse = Preconditioners.invert(matrix.diagonal());
    colours =
        Math.max(
            leastColours,
            1
                + diagonalBlocks.stream()
                    .flatMap(List::stream)
                    .mapToInt(term -> term.product().z().reach())
                    .max()
                    .orElse(0));
    residual =
        new double[space.components().stream().mapToInt(Slabs::planeSize).max().orElseThrow()];
    step = new double[residual.length];
    line = new double[space.components().stream().mapToInt(Slabs::lineSize).max().orElseThrow()];
  }

  @Override
  public void apply(Vector b, Vector x) {
    x.setZero();
    sweep(b, x, true);
    sweep(b, x, false);
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    x.setZero();
    sweep(b, x, true);
    a.residual(b, x, r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    sweep(b, x, false);
  }

  private void sweep(Vector b, Vector x, boolean isForward) {
    int components = diagonalBlocks.size();
    for (int component = 0; component < components; component++) {
      a.load(component, x);
    }
    for (int turn = 0; turn < components * colours; turn++) {
      int group = inOrder(turn, components * colours, isForward);
      int component = group / colours;
      Slabs slabs = space.components().get(component);
      for (int k = slabs.first() + Math.floorMod(group - slabs.first(), colours);
          k < slabs.end();
          k += colours) {
        relaxPlane(component, k, b, x, isForward);
      }
      a.load(component, x);
    }
  }

  private static int inOrder(int turn, int count, boolean isForward) {
    return isForward ? turn : count - 1 - turn;
  }

  /** Solves with one triangle of the plane's own block, for the step that the plane takes. */
  private void relaxPlane(int component, int k, Vector b, Vector x, boolean isForward) {
    Slabs slabs = space.components().get(component);
    int start = space.start(component, k);
    System.arraycopy(b.values(), start, residual, 0, slabs.planeSize());
    a.addPlane(-1, component, k, residual, 0);
    Arrays.fill(step, 0);
    int length = slabs.lineSize();
    int lines = slabs.planeSize() / length;
    for (int turn = 0; turn < lines; turn++) {
      int j = inOrder(turn, lines, isForward);
      subtractEarlierLines(diagonalBlocks.get(component), j, k, length);
      relaxLine(diagonalBlocks.get(component), j, k, length, start, isForward);
    }
    for (int i = 0; i < slabs.planeSize(); i++) {
      x.values()[start + i] += step[i];
    }
  }

  /** The steps of this line and the later ones are still zero. */
  private void subtractEarlierLines(List<KroneckerMatrix.Term> block, int j, int k, int length) {
    for (int t = 0; t < block.size(); t++) {
      Kronecker product = block.get(t).product();
      Arrays.fill(line, 0);
      product
          .y()
          .addBlocks(j, -block.get(t).weight() * product.z().at(k, k), step, 0, length, line, 0);
      product.x().addLines(1, line, 0, residual, j * length);
    }
  }

  private void relaxLine(
      List<KroneckerMatrix.Term> block, int j, int k, int length, int start, boolean isForward) {
    int origin = j * length;
    for (int turn = 0; turn < length; turn++) {
      int i = inOrder(turn, length, isForward);
      double rest = residual[origin + i];
      for (int t = 0; t < block.size(); t++) {
        Kronecker product = block.get(t).product();
        Band x = product.x();
        double earlier =
            isForward
                ? x.dot(i, x.first(i), i, step, origin)
                : x.dot(i, i + 1, x.end(i), step, origin);
        rest -= block.get(t).weight() * product.z().at(k, k) * product.y().at(j, j) * earlier;
      }
      step[origin + i] = inverse[start + origin + i] * rest;
    }
  }

  @Override
  public Description describe() {
    return Description.of("Gauss-Seidel in " + colours + " colours of planes");
  }
}
