package org.cochain.internal.solver.space;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.cochain.internal.precond.multigrid.Stage;

/**
 * A space of the complex. Each answer is collective, and is worked out when first asked for and
 * then kept.
 */
public interface DiscreteSpace {
  /** Coarser spaces, and the one that they end in. */
  record Nested(List<Stage> stages, DiscreteSpace coarsest) {
    /** The stages, where the nesting {@link Nesting#hasWholeLevels}. */
    public List<Stage.Whole> wholeStages() {
      return stages.stream().map(Stage.Whole.class::cast).toList();
    }

    /** The derivative into the coarsest space, of edges or faces. */
    public SparseMatrix coarsestDerivative() {
      return coarsest.derivatives().get(coarsest.degree() - 1);
    }
  }

  /** How coarser spaces can be had. */
  enum Nesting {
    NONE,
    /** Levels that are together at most as large as the finest. */
    SHRINKING,
    /** Whole levels that shrink more slowly, so that a cycle is not O(N). */
    LINGERING,
    /** Levels that are yet to be generated. */
    LATENT,
    /** Levels of cells that are stretched. */
    STRETCHED,
    BISECTED;

    public boolean hasWholeLevels() {
      return this != NONE && this != BISECTED;
    }
  }

  /** None for vertex unknowns, G for edge unknowns, and G then C for face unknowns. */
  List<SparseMatrix> derivatives();

  default int degree() {
    return derivatives().size();
  }

  /**
   * Whether each unknown is a vertex, an edge or a face, so that the derivatives are incidences.
   */
  default boolean isLowestOrder() {
    return true;
  }

  /** The space of a lower degree in the same complex. */
  DiscreteSpace ofDegree(int degree);

  /** What Hiptmair-Xu needs; nothing for nodal unknowns or without geometry. */
  Optional<FormSpace> formSpace();

  /** A mass matrix, if one can be had. */
  Optional<SparseMatrix> mass();

  /** Costs little, unlike {@link #nested}. */
  Nesting nesting();

  /**
   * Nothing if there are no coarser spaces. {@code byGeneration} makes each generation of
   * bisections a level.
   */
  Optional<Nested> nested(boolean byGeneration);
}
