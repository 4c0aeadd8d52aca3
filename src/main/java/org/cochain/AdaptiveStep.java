package org.cochain;

import java.nio.file.Path;
import java.util.Optional;
import org.cochain.internal.solver.adapt.Step;

/** One mesh of an {@link Adaptation}, with its solution. Its figures are the same on every rank. */
public final class AdaptiveStep {
  private final Mesh mesh;
  private final Step step;
  private final Optional<String> shortfall;

  AdaptiveStep(Mesh first, Step step, Optional<String> shortfall) {
    mesh = first.withLevels(step.meshes());
    this.step = step;
    this.shortfall = shortfall;
  }

  /** Returns the number of refinements so far. */
  public int number() {
    return step.number();
  }

  /** Returns the mesh, on which other problems can be posed. */
  public Mesh mesh() {
    return mesh;
  }

  /** Returns the number of unknowns on all ranks. */
  public long unknowns() {
    return step.system().unknowns();
  }

  /** Returns the solution, whose iterations started from that of the step before. */
  public Solution solution() {
    return new Solution(new LinearSystem(step.system()), step.outcome());
  }

  /**
   * Returns the estimate of the error, which is a multiple of it that hardly depends on the mesh.
   */
  public double estimate() {
    return step.total();
  }

  /**
   * Returns why the loop ended before its goal, for people to read; nothing if it did not, or is
   * still running.
   */
  public Optional<String> shortfall() {
    return shortfall;
  }

  /**
   * Collective. As {@link Solution#write}; VTK's formats also get the cell array {@code estimate}.
   */
  public void write(Path file) {
    step.write(file);
  }
}
