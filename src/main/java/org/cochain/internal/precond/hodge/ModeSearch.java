package org.cochain.internal.precond.hodge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.Lobpcg;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.VectorBlocks;
import org.cochain.internal.linalg.dense.SymmetricEigen;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * The lowest modes of K + Q, where the penalty Q, if there is one, acts on the kernel of the
 * stiffness K alone. The block grows until it holds enough true modes among the others (Lu,
 * Algorithm 2). All is collective.
 */
public final class ModeSearch {
  /** More zero eigenvalues mean that a kernel was not removed. */
  private static final int MOST_HARMONIC = 256;

  /** A mode with no more than this share of its energy in one part belongs to the other. */
  private static final double PURE = 1e-4;

  /** The relative rounding error of a row's product with a vector that LOBPCG has combined. */
  private static final double ROUNDING = 1e-14;

  /** Allows for the difference between the mass matrix and its diagonal. */
  private static final double MARGIN = 1e3;

  private final Eigenproblem problem;
  private final @Nullable LinearOperator penalty;
  private final Lobpcg lobpcg;

  /**
   * What a search found.
   *
   * @param modes ascending, up to the last true one that was asked for
   */
  public record Result(List<Mode> modes, boolean converged, int iterations) {
    public List<Mode> ofKind(Mode.Kind kind) {
      return modes.stream().filter(mode -> mode.kind() == kind).toList();
    }
  }

  /** The problem's matrix is K + Q. */
  public ModeSearch(Eigenproblem problem, @Nullable LinearOperator penalty) {
    this.problem = problem;
    this.penalty = penalty;
    lobpcg = new Lobpcg(problem);
  }

  /** The next search starts from these, which must be no more than its block. */
  public ModeSearch from(List<Vector> guesses) {
    lobpcg.guess(guesses);
    return this;
  }

  /** Finds so many true modes, or all that the space has, and every other mode below them. */
  public Result trueModes(int count, StoppingRule rule, Monitor monitor) {
    int wanted = count;
    while (true) {
      // The last wanted mode converges as fast as its distance from the first outside the block.
      int size = wanted + Math.max(3, wanted / 4);
      Result found = lowest(wanted, size, rule, monitor);
      List<Mode> modes = found.ofKind(Mode.Kind.TRUE);
      if (modes.size() >= count) {
        return new Result(
            found.modes.subList(0, found.modes.indexOf(modes.get(count - 1)) + 1),
            found.converged,
            found.iterations);
      }
      if (!found.converged || found.modes.size() < wanted) {
        return found;
      }
      if (found.ofKind(Mode.Kind.HARMONIC).size() > MOST_HARMONIC) {
        throw new BadInputException(
            "the matrix has more than %d zero eigenvalues; if it is a curl or a divergence, give"
                + " the discrete gradient too",
            MOST_HARMONIC);
      }
      wanted += count - modes.size() + (wanted - modes.size()) / 2;
    }
  }

  /** Finds so many modes of any kind, with a block of the given size. */
  public Result lowest(int wanted, int size, StoppingRule rule, Monitor monitor) {
    lobpcg.enlarge(size);
    boolean converged = lobpcg.converge(wanted, rule, monitor);
    double[] values = lobpcg.values();
    List<Vector> vectors = lobpcg.vectors().stream().limit(wanted).map(Vector::copy).toList();
    if (penalty != null && !vectors.isEmpty()) {
      unmix(vectors, penalty);
    }
    List<Mode> modes =
        vectors.stream()
            .map(x -> classified(x, values[values.length - 1]))
            .sorted(Comparator.comparingDouble(Mode::eigenvalue))
            .toList();
    return new Result(modes, converged, lobpcg.iterations());
  }

  /** Where a true and an auxiliary eigenvalue of K + Q coincide, those of K - Q are opposite. */
  private void unmix(List<Vector> vectors, LinearOperator q) {
    List<Vector> images = new ArrayList<>();
    for (Vector x : vectors) {
      Vector image = problem.matrix().times(x);
      image.add(-2, q.times(x));
      images.add(image);
    }
    VectorBlocks.recombine(
        vectors, SymmetricEigen.of(VectorBlocks.gram(vectors, images)).vectors());
  }

  private Mode classified(Vector x, double highest) {
    Eigenproblem.Scales scales = problem.scales();
    Vector r = problem.matrix().times(x);
    double value = x.dot(r);
    r.add(-value, problem.mass().times(x));
    double residual = Math.sqrt(weighted(r, scales.weights()));
    double noise = weighted(x, scales.noise());
    // A Ritz value is within the residual of an eigenvalue, and within its square over the gap.
    double doubt = Math.min(residual, MARGIN * residual * residual / Math.abs(highest)) + noise;
    if (value < -MARGIN * (residual + noise)) {
      throw new BadInputException(
          "the stiffness matrix is not positive semidefinite: it has an eigenvalue below %.3g",
          value);
    }
    double share = penalty == null ? 0 : x.dot(penalty.times(x)) / value;
    Mode.Kind kind =
        !(value > doubt)
            ? Mode.Kind.HARMONIC
            : share <= PURE
                ? Mode.Kind.TRUE
                : share >= 1 - PURE ? Mode.Kind.AUXILIARY : Mode.Kind.MIXED;
    return new Mode(
        kind,
        kind == Mode.Kind.HARMONIC ? 0 : value,
        x,
        residual / Math.max(value, scales.least()));
  }

  private static double weighted(Vector x, double[] weights) {
    Vector product = Vector.zeros(x.layout());
    product.setProduct(weights, x);
    return product.dot(x);
  }

  /** As {@link #scalesIn}, for lowest-order unknowns of a degree, whose rows show the dimension. */
  public static Eigenproblem.Scales scales(
      SparseMatrix stiffness, SparseMatrix mass, int degree, double[] noise) {
    Communicator communicator = mass.range().communicator();
    int[] free = freeRows(stiffness, mass);
    long entries = communicator.sum(IntStream.of(free).mapToLong(stiffness.local()::length).sum());
    // Rows of plane meshes have at most nine entries.
    return scalesIn(
        degree == 2 || entries > 9 * communicator.sum(free.length) ? 3 : 2, stiffness, mass, noise);
  }

  /**
   * The scales of a pencil whose mass matrix is empty in the fixed rows. The least eigenvalue is
   * estimated by Weyl's law, in which each unknown adds (lambda M_ii / K_ii)^(d / 2) to the number
   * of modes below lambda. That holds on graded meshes and under jumps, and is about a tenth too
   * low.
   */
  public static Eigenproblem.Scales scalesIn(
      int dimension, SparseMatrix stiffness, SparseMatrix mass, double[] noise) {
    double power = dimension / 2.0;
    double density =
        mass.range()
            .communicator()
            .allReduce(
                IntStream.of(freeRows(stiffness, mass))
                    .mapToDouble(
                        row -> Math.pow(mass.diagonal()[row] / stiffness.diagonal()[row], power))
                    .sum(),
                Reduction.SUM);
    return new Eigenproblem.Scales(
        Preconditioners.invert(mass.diagonal()),
        noise,
        density > 0 ? Math.pow(density, -1 / power) : 1);
  }

  private static int[] freeRows(SparseMatrix stiffness, SparseMatrix mass) {
    return Indices.where(
        mass.local().rows(), row -> mass.diagonal()[row] > 0 && stiffness.diagonal()[row] > 0);
  }

  /** The rounding error in the product with a matrix of this diagonal. */
  public static double[] rounding(double[] diagonal) {
    return Arrays.stream(diagonal).map(entry -> ROUNDING * Math.abs(entry)).toArray();
  }
}
