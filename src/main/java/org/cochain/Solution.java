package org.cochain;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.output.SolutionFile;
import org.cochain.krylov.StopReason;

/**
 * The result of a solve. All but {@link #localValues} and {@link #firstIndex} is the same on every
 * rank.
 */
public final class Solution {
  private final LinearSystem system;
  private final Vector values;
  private final KrylovResult result;
  private final double removedLoad;

  Solution(LinearSystem system, PreparedSolver.Outcome outcome) {
    this.system = system;
    values = outcome.solution();
    result = outcome.result();
    removedLoad = outcome.removedLoad();
  }

  /** Returns whether the recomputed residual meets the tolerance. */
  public boolean converged() {
    return result.converged();
  }

  /** Returns why the iteration ended. */
  public StopReason reason() {
    return result.reason();
  }

  /** Returns the number of iterations done. */
  public int iterations() {
    return result.iterations();
  }

  /** Returns |b - A x| / |b|, recomputed from the final x. */
  public double relativeResidual() {
    return result.relativeResidual();
  }

  /** Returns the share of the right-hand side's norm that {@link Solver#projectLoad} removed. */
  public double removedLoad() {
    return removedLoad;
  }

  /** Returns a lower estimate of the preconditioned condition number; NaN unless CG took a step. */
  public double conditionEstimate() {
    return result.spectrum().condition();
  }

  /**
   * Returns a copy of this rank's entries of x. For {@link MatrixFiles} they are in the files'
   * order; on a mesh the order depends on the partition, and {@link #write} gives one that does
   * not. Several fields follow one another.
   */
  public double[] localValues() {
    return system.equations.scaled(values).values().clone();
  }

  /** Returns the index in x, from 0, of the first of the {@link #localValues}. */
  public long firstIndex() {
    return values.layout().first();
  }

  /**
   * Collective. Writes {@code .mtx}, or for a problem on a mesh also {@code .vtu} or {@code .pvtu}.
   */
  public void write(Path file) {
    SolutionFile.write(file, system.equations, List.of(values));
  }

  /**
   * Collective. Writes solutions for one matrix, such as those of {@link Solver#solveEach}, as the
   * columns of one {@code .mtx} file. For a single solution it is {@link #write(Path)}.
   */
  public static void write(Path file, List<Solution> columns) {
    if (columns.stream().map(column -> column.system.equations.matrix()).distinct().count() != 1
        || (columns.size() > 1 && VtkFile.isName(file))) {
      throw new BadInputException(
          "cannot write %s: several solutions must belong to one matrix, and need a .mtx file",
          file);
    }
    SolutionFile.write(
        file,
        columns.get(0).system.equations,
        columns.stream().map(column -> column.values).toList());
  }
}
