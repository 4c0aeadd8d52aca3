package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.setup.Stage;

/**
 * Descends through given nested spaces, with Galerkin matrices.
 *
 * @param nested those that are left
 */
record NestedCoarsening(DiscreteSpace.Nested nested) implements Coarsening {
  @Override
  public Optional<Step> coarsen(SetupContext fine, Descent descent) {
    if (nested.stages().isEmpty()) {
      return Optional.empty();
    }
    Stage stage = nested.stages().get(0);
    if (stage instanceof Stage.Whole whole) {
      return Optional.of(over(whole, fine, descent));
    }
    return Optional.of(
        stage instanceof Stage.Graded graded
            ? over(graded, fine, descent)
            : over((Stage.Renumbering) stage, fine));
  }

  private Step over(Stage.Whole stage, SetupContext fine, Descent descent) {
    StoredMatrix a = fine.matrix();
    List<SparseMatrix> derivatives = new ArrayList<>(stage.derivatives());
    Layout rows = a.range();
    for (int k = derivatives.size() - 1; k >= 0; k--) {
      derivatives.set(k, Multilevel.gathered(derivatives.get(k), rows));
      rows = derivatives.get(k).domain();
    }
    // A graded stage and the coarsest space have matrices of their own, which stay where they are.
    SparseMatrix given = stage.prolongation();
    List<Stage> later = nested.below().stages();
    boolean canMove = !later.isEmpty() && !(later.get(0) instanceof Stage.Graded);
    StoredMatrix.Restriction coarse =
        a.restrictedTo(
            canMove
                ? Multilevel.gathered(given, a.range())
                : Matrices.moved(given, a.range(), given.domain()));
    return descent.step(
        fine.inner(a, derivatives), coarse.prolongation(), below(fine, coarse.matrix()), rest());
  }

  private Step over(Stage.Graded stage, SetupContext fine, Descent descent) {
    Layout layout = fine.layout();
    UnaryOperator<Preconditioner> repeat = descent.repetition(fine.operator());
    boolean isAdditive = descent.cycle() == Cycle.ADDITIVE;
    GradedMatrices matrices = new GradedMatrices(stage, fine.matrix());
    List<GradedCycle.Level> levels = new ArrayList<>();
    for (int k = stage.levels().size() - 1; k > 0; k--) {
      GradedMatrices.Rows rows = matrices.take(k);
      SetupContext level = fine.inner(rows.matrix(), stage.levels().get(k).derivatives());
      levels.add(
          0, new GradedCycle.Level(descent.smoother(rows.matrix(), level), rows, isAdditive));
    }
    return new Step(
        coarse -> repeat.apply(new GradedCycle(layout, stage, levels, coarse, isAdditive)),
        below(fine, matrices.take(0).matrix()),
        rest());
  }

  /** It has no smoother, so the fixed rows stay in the matrix for the next one to solve. */
  private Step over(Stage.Renumbering stage, SetupContext fine) {
    StoredMatrix a = fine.matrix();
    SparseMatrix p = Matrices.moved(stage.prolongation(), a.range(), stage.prolongation().domain());
    return new Step(
        coarse -> Preconditioners.inSubspace(p, coarse),
        below(fine, a.galerkin(p).fixing(a.status().fixed().columnsOf(p))),
        rest());
  }

  private SetupContext below(SetupContext fine, StoredMatrix coarse) {
    return nested.stages().size() == 1 ? fine.inner(coarse, nested.coarsest()) : fine.inner(coarse);
  }

  private Coarsening rest() {
    return new NestedCoarsening(nested.below());
  }
}
