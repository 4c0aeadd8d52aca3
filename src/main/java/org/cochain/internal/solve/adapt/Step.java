package org.cochain.internal.solve.adapt;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Description;
import org.cochain.internal.problem.estimate.Estimate;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.output.SolutionFile;

/**
 * One mesh of the adaptive loop, with its solution.
 *
 * @param total the estimate of the error
 * @param imbalance the share by which the fullest rank's cells exceed the mean
 */
public record Step(
    int number,
    Hierarchy meshes,
    AssembledSystem system,
    PreparedSolver.Outcome outcome,
    Description tree,
    Estimate estimate,
    double total,
    double imbalance,
    Seconds seconds) {
  /**
   * The time of each phase on the slowest rank. Refining is that of the mesh before, and the
   * transfer of its solution counts as solving.
   */
  public record Seconds(
      double refine, double assembly, double setup, double solve, double estimate) {}

  public long cells() {
    return meshes.finest().cellLayout().globalSize();
  }

  /** Collective. The functions of the solution, in the order of the equations. */
  public List<DiscreteField> fields() {
    return List.copyOf(system.fields(outcome.solution()).values());
  }

  /** Collective. VTK's formats get each cell's share of the estimate too. */
  public void write(Path file) {
    double[] roots = DoubleStream.of(estimate.indicators()).map(Math::sqrt).toArray();
    SolutionFile.write(file, system, List.of(outcome.solution()), Map.of("estimate", roots));
  }
}
