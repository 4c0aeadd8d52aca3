package org.cochain.internal.precond.setup;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * What a method may ask of the space that a matrix is discretised in. A space offers what it can,
 * and by default nothing. Each answer is collective, and is worked out when first asked for and
 * then kept.
 */
public interface DiscreteSpace {
  /** A space of which nothing is known. */
  static DiscreteSpace unknown() {
    return new Bare(List.of(), false);
  }

  /** A space that is known by its derivatives alone, as that of a coarse level is. */
  record Bare(List<SparseMatrix> derivatives, boolean hasUserNumbering) implements DiscreteSpace {
    @Override
    public DiscreteSpace ofDegree(int degree) {
      return new Bare(derivatives.subList(0, degree), hasUserNumbering);
    }
  }

  /** Coarser spaces, and the one that they end in. */
  record Nested(List<Stage> stages, DiscreteSpace coarsest) {
    /** Those from the next coarser space down. There must be a stage. */
    public Nested below() {
      return new Nested(stages.subList(1, stages.size()), coarsest);
    }

    /** That from the next coarser space, where the nesting {@link Nesting#hasWholeLevels}. */
    public SparseMatrix prolongation() {
      return first().prolongation();
    }

    /** The derivative into the finest of the spaces, which are whole levels of edges or faces. */
    public SparseMatrix derivative() {
      return stages.isEmpty() ? coarsest.lastDerivative() : first().lastDerivative();
    }

    private Stage.Whole first() {
      return (Stage.Whole) stages.get(0);
    }
  }

  /** How coarser spaces can be had. */
  enum Nesting {
    NONE,
    /** Levels that are together at most as large as the finest. */
    SHRINKING,
    /** Whole levels that shrink more slowly, so that a cycle is not O(N). */
    SLOWLY_COARSENING,
    /** Levels that are yet to be generated, by halving a built-in mesh. */
    DERIVABLE,
    /** Levels of cells that are stretched. */
    STRETCHED,
    /** Levels that each bisect a part of the mesh. */
    BISECTED;

    public boolean hasWholeLevels() {
      return this != NONE && this != BISECTED;
    }
  }

  /**
   * What makes a sparse Hodge Laplacian on one mesh, for unit coefficients.
   *
   * @param root an R for which R R' stands in for the inverse mass matrix of the potentials
   * @param stiffness the diagonal of the matrix of (du, dv)
   */
  record Coderivative(SparseMatrix root, Vector stiffness) {}

  /** None for vertex unknowns, G for edge unknowns, and G then C for face unknowns. */
  List<SparseMatrix> derivatives();

  /** The space of a lower degree in the same complex. */
  DiscreteSpace ofDegree(int degree);

  default int degree() {
    return derivatives().size();
  }

  /** The derivative into this space, which must be of edges or faces. */
  default SparseMatrix lastDerivative() {
    return derivatives().get(degree() - 1);
  }

  /**
   * Whether each unknown is a vertex, an edge or a face, so that the derivatives are incidences.
   */
  default boolean isLowestOrder() {
    return true;
  }

  /** Whether the user numbered the unknowns, so that a matrix in a file can refer to them. */
  default boolean hasUserNumbering() {
    return false;
  }

  /** What Hiptmair-Xu needs; nothing for nodal unknowns or without geometry. */
  default Optional<FormSpace> formSpace() {
    return Optional.empty();
  }

  default Optional<SparseMatrix> mass() {
    return Optional.empty();
  }

  /** Costs little, unlike {@link #nested}. */
  default Nesting nesting() {
    return Nesting.NONE;
  }

  /**
   * The coarser spaces. A mesh that is not refined has no stages, and is its own coarsest. {@code
   * byGeneration} makes each generation of bisections a level.
   */
  default Optional<Nested> nested(boolean byGeneration) {
    return Optional.empty();
  }

  /** The lower orders and the patches of a space above the lowest order. */
  default Optional<HigherOrder> higherOrder() {
    return Optional.empty();
  }

  /** That of the mesh so many whole levels below the finest. */
  default Optional<Coderivative> localCoderivative(int level) {
    return Optional.empty();
  }

  /** The nodal matrices of Hiptmair-Xu, discretised by themselves and not as Galerkin products. */
  default Optional<NodalMatrices> nodalMatrices() {
    return Optional.empty();
  }

  /** The gradient along the short edges of thin cells, if there are any. */
  default Optional<SparseMatrix> shortEdges() {
    return Optional.empty();
  }

  /** The smoother that suits Hiptmair-Xu here, if that is not Gauss-Seidel. */
  default Optional<Recipe> defaultSmoother() {
    return Optional.empty();
  }

  /** Whether AMG should take two cycles where it solves a nodal problem inside another method. */
  default boolean needsTwoNodalCycles() {
    return false;
  }
}
