package org.cochain;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.solve.adapt.AdaptiveLoop;
import org.cochain.internal.solve.adapt.Step;
import org.cochain.internal.solve.adapt.Strategy;

/** One mesh of an {@link Adaptation}, with its solution. Its figures are the same on every rank. */
public final class AdaptiveStep {
  private final Mesh mesh;
  private final Step step;
  private final AdaptiveLoop.Result sofar;
  private final Strategy strategy;
  private final double slope;

  AdaptiveStep(Mesh first, AdaptiveLoop.Result sofar, Strategy strategy, double slope) {
    step = sofar.last();
    mesh = first.withLevels(step.meshes());
    this.sofar = sofar;
    this.strategy = strategy;
    this.slope = slope;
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
    return sofar.shortfall();
  }

  /**
   * Returns the power of the unknowns that the estimate has followed while they grew tenfold. On a
   * well graded mesh it is minus the order over the dimension. It is NaN at step 0.
   */
  public double slope() {
    return slope;
  }

  /** Returns the name of the {@link Adaptation#strategy} in use. */
  public String strategy() {
    return strategy.toString();
  }

  /** Returns the share by which the fullest rank's cells exceed the mean. */
  public double imbalance() {
    return step.imbalance();
  }

  /**
   * Returns the wall-clock seconds of this step's phases on the slowest rank, in their order:
   * {@code refine}, {@code assembly}, {@code setup}, {@code solve} and {@code estimate}.
   */
  public Map<String, Double> seconds() {
    Map<String, Double> byPhase = new LinkedHashMap<>();
    byPhase.put("refine", step.seconds().refine());
    byPhase.put("assembly", step.seconds().assembly());
    byPhase.put("setup", step.seconds().setup());
    byPhase.put("solve", step.seconds().solve());
    byPhase.put("estimate", step.seconds().estimate());
    return Collections.unmodifiableMap(byPhase);
  }

  /** Returns the solver tree, for people to read. Its form may change between releases. */
  public String solver() {
    return step.tree().toString();
  }

  /** Returns remarks as {@link Solver#warnings} does; none while the loop is still running. */
  public List<String> warnings() {
    return List.copyOf(sofar.warnings());
  }

  /**
   * Collective. As {@link Solution#write}; VTK's formats also get the cell array {@code estimate}.
   */
  public void write(Path file) {
    step.write(file);
  }
}
