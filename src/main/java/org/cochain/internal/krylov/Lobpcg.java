package org.cochain.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.VectorBlocks;
import org.cochain.krylov.Monitor;

/**
 * The lowest eigenpairs by block LOBPCG (Knyazev, SIAM J. Sci. Comput. 23, 2001). Each step takes
 * the Ritz vectors X in the span of X, the last steps P and the preconditioned residuals W. A
 * converged vector is locked: it stays in X but gets no P and no W. All is collective.
 */
public final class Lobpcg {
  /** What a constraint leaves over would show in the residual once that has fallen by more. */
  private static final double FALL_BETWEEN_RESTARTS = 1e-4;

  private static final int STEPS_BETWEEN_RESTARTS = 40;

  private final Eigenproblem problem;
  private final Vector residual;

  /** X, P and W in turn, and their products with A and with M. */
  private final List<Vector> basis = new ArrayList<>();

  private final List<Vector> images = new ArrayList<>();
  private final List<Vector> masses = new ArrayList<>();

  private double[] values = new double[0];
  private int blockAndDirections;
  private int iterations;
  private long seed;

  /** A residual's norm, and the part of it that rounding explains, both relative. */
  private record Residual(double norm, double noise) {
    boolean meets(double tolerance) {
      return norm <= Math.max(tolerance, noise);
    }
  }

  public Lobpcg(Eigenproblem problem) {
    this.problem = problem;
    residual = Vector.zeros(problem.matrix().range());
  }

  /** Puts guesses at the start of the first block. */
  public void guess(List<Vector> guesses) {
    IntStream.range(0, guesses.size()).forEach(j -> slot(j).set(guesses.get(j)));
    values = new double[guesses.size()];
  }

  /** Adds random vectors to the block. It stays smaller if the space has fewer dimensions. */
  public void enlarge(int size) {
    double[] spread = Arrays.stream(problem.scales().weights()).map(Math::sqrt).toArray();
    for (int j = values.length; j < size; j++) {
      slot(j).setProduct(spread, Vector.random(residual.layout(), ++seed));
    }
    restart(size);
  }

  /** Iterates until the lowest so many meet the rule, and says whether they do. */
  public boolean converge(int wanted, StoppingRule rule, Monitor monitor) {
    double nextRestart = 10 * FALL_BETWEEN_RESTARTS;
    for (int sinceRestart = 0; values.length > 0; sinceRestart++) {
      List<Residual> residuals = residuals();
      int[] active =
          IntStream.range(0, values.length)
              .filter(j -> !residuals.get(j).meets(rule.relativeTolerance()))
              .toArray();
      double worst =
          IntStream.of(active)
              .filter(j -> j < wanted)
              .mapToDouble(j -> residuals.get(j).norm)
              .max()
              .orElse(0);
      boolean isOver = worst == 0 || iterations >= rule.maxIterations() || Double.isNaN(worst);
      if (isOver && sinceRestart == 0) {
        return worst == 0;
      }
      boolean isStale =
          problem.constraint() != null
              && (worst < nextRestart || sinceRestart >= STEPS_BETWEEN_RESTARTS);
      if (isOver || isStale) {
        restart(values.length);
        nextRestart =
            Math.min(nextRestart, worst > 0 ? FALL_BETWEEN_RESTARTS * worst : nextRestart);
        sinceRestart = -1;
      } else {
        monitor.iterationDone(iterations++, worst);
        step(active);
      }
    }
    return true;
  }

  /** Recomputes the products of X, which the steps only update. */
  private void restart(int size) {
    for (int j = 0; j < size; j++) {
      admit(j);
    }
    takeRitzVectors(size, size, new int[0]);
  }

  private void step(int[] active) {
    int count = blockAndDirections;
    for (int j : active) {
      residual.set(images.get(j));
      residual.add(-values[j], masses.get(j));
      problem.preconditioner().apply(residual, slot(count));
      admit(count++);
    }
    takeRitzVectors(count, values.length, active);
  }

  private void admit(int j) {
    Consumer<Vector> constraint = problem.constraint();
    if (constraint != null) {
      constraint.accept(basis.get(j));
    }
    problem.matrix().apply(basis.get(j), images.get(j));
    problem.mass().apply(basis.get(j), masses.get(j));
  }

  private void takeRitzVectors(int count, int size, int[] active) {
    List<Vector> span = basis.subList(0, count);
    RitzStep step =
        RitzStep.of(
            VectorBlocks.gram(span, images.subList(0, count)),
            VectorBlocks.gram(span, masses.subList(0, count)),
            size,
            active);
    for (List<Vector> vectors : List.of(basis, images, masses)) {
      VectorBlocks.recombine(vectors.subList(0, count), step.weights());
    }
    values = step.values();
    blockAndDirections = step.weights().length;
  }

  private Vector slot(int j) {
    if (j == basis.size()) {
      Stream.of(basis, images, masses)
          .forEach(vectors -> vectors.add(Vector.zeros(residual.layout())));
    }
    return basis.get(j);
  }

  /** Those of the block. */
  private List<Residual> residuals() {
    double[] squares = new double[2 * values.length];
    for (int j = 0; j < values.length; j++) {
      addSquares(j, squares);
    }
    residual.layout().communicator().allReduce(squares, Reduction.SUM);
    return IntStream.range(0, values.length)
        .mapToObj(
            j -> {
              double scale = Math.max(values[j], problem.scales().least());
              return new Residual(
                  Math.sqrt(squares[2 * j]) / scale, Math.sqrt(squares[2 * j + 1]) / scale);
            })
        .toList();
  }

  private void addSquares(int j, double[] squares) {
    double[] weights = problem.scales().weights();
    double[] noise = problem.scales().noise();
    double[] x = basis.get(j).values();
    double[] ax = images.get(j).values();
    double[] mx = masses.get(j).values();
    for (int row = 0; row < x.length; row++) {
      double r = ax[row] - values[j] * mx[row];
      squares[2 * j] += weights[row] * r * r;
      squares[2 * j + 1] += weights[row] * (noise[row] * x[row]) * (noise[row] * x[row]);
    }
  }

  /** The Ritz values, ascending. */
  public double[] values() {
    return values.clone();
  }

  /** The block itself, which is orthonormal in M and changes with the next step. */
  public List<Vector> vectors() {
    return List.copyOf(basis.subList(0, values.length));
  }

  public int iterations() {
    return iterations;
  }
}
