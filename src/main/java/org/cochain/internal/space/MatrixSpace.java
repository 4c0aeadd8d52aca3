package org.cochain.internal.space;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.auxiliary.Measures;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.Stage;
import org.jspecify.annotations.Nullable;

/** A space of the lowest order that another code has described by matrices. */
public final class MatrixSpace implements DiscreteSpace {
  /** Prolongations from the finest space down, with their names for messages. */
  public record Chain(List<SparseMatrix> prolongations, List<String> names) {}

  private final List<SparseMatrix> derivatives;

  /** For each degree from 1, its entities' vectors or area normals; none without geometry. */
  private final Supplier<List<List<Vector>>> measures;

  private final Map<Integer, Chain> chains;
  private final @Nullable SparseMatrix mass;
  private final Map<Integer, DiscreteSpace> lower = new HashMap<>();
  private @Nullable FormSpace formSpace;
  private @Nullable Nested nested;

  private MatrixSpace(
      List<SparseMatrix> derivatives,
      Supplier<List<List<Vector>>> measures,
      Map<Integer, Chain> chains,
      @Nullable SparseMatrix mass) {
    this.mass = mass;
    this.derivatives = derivatives;
    this.measures = measures;
    this.chains = chains;
  }

  /**
   * Takes the vertices' coordinates or the edges' vectors, and prolongations by the degree of their
   * spaces.
   */
  public static DiscreteSpace of(
      List<SparseMatrix> derivatives,
      List<Vector> geometry,
      Map<Integer, Chain> chains,
      @Nullable SparseMatrix mass) {
    return new MatrixSpace(
        derivatives,
        () -> geometry.isEmpty() ? List.of() : Measures.of(derivatives, geometry),
        chains,
        mass);
  }

  @Override
  public List<SparseMatrix> derivatives() {
    return derivatives;
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    return degree == degree()
        ? this
        : lower.computeIfAbsent(
            degree, key -> new MatrixSpace(derivatives.subList(0, key), measures, chains, null));
  }

  @Override
  public Optional<FormSpace> formSpace() {
    if (formSpace == null && degree() > 0) {
      List<List<Vector>> known = measures.get();
      formSpace = known.isEmpty() ? null : FormSpace.of(derivatives, known);
    }
    return Optional.ofNullable(formSpace);
  }

  @Override
  public boolean hasUserNumbering() {
    return true;
  }

  @Override
  public Optional<SparseMatrix> mass() {
    return Optional.ofNullable(mass);
  }

  @Override
  public Nesting nesting() {
    Chain chain = chains.get(degree());
    if (chain == null) {
      return Nesting.NONE;
    }
    long coarse = chain.prolongations.stream().mapToLong(p -> p.domain().globalSize()).sum();
    return coarse <= chain.prolongations.get(0).range().globalSize()
        ? Nesting.SHRINKING
        : Nesting.SLOWLY_COARSENING;
  }

  @Override
  public Optional<Nested> nested(boolean byGeneration) {
    Chain chain = chains.get(degree());
    if (nested == null && chain != null) {
      List<Stage> stages = new ArrayList<>();
      MatrixSpace space = this;
      for (int k = 0; k < chain.prolongations.size(); k++) {
        stages.add(new Stage.Whole(space.derivatives, chain.prolongations.get(k)));
        space = space.below(chain.prolongations.get(k), chain.names.get(k));
      }
      nested = new Nested(stages, space);
    }
    return Optional.ofNullable(nested);
  }

  private MatrixSpace below(SparseMatrix prolongation, String name) {
    CoarseComplex coarse = CoarseComplex.of(derivatives, prolongation, name);
    return new MatrixSpace(
        coarse.derivatives(), () -> coarse.restrict(measures.get()), Map.of(), null);
  }
}
