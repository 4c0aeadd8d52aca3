package org.cochain.internal.precond.multilevel;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.setup.Stage;

/**
 * The V-cycle or BPX over a graded stage (Xu, Chen and Nochetto, section 4.8). Each level holds the
 * residual and the correction of the functions that it changes, and touches no others but their
 * neighbours.
 */
final class GradedCycle extends Overwriting {
  /** A block from the list of a lower level. */
  private record Link(int level, Transfer matrix) {
    static List<Link> of(Map<Integer, SparseMatrix> blocks) {
      return blocks.entrySet().stream()
          .map(block -> new Link(block.getKey(), Transfer.of(block.getValue())))
          .toList();
    }
  }

  /** A level above 0. An additive method needs no couplings. */
  static final class Level {
    private final Smoother smoother;
    private final List<Link> prolongations;
    private final List<Link> couplings;
    private final Vector residual;

    Level(Smoother smoother, GradedMatrices.Rows rows, boolean isAdditive) {
      this.smoother = smoother;
      prolongations = Link.of(rows.prolongations());
      couplings = Link.of(isAdditive ? Map.of() : rows.couplings());
      residual = Vector.zeros(smoother.range());
    }
  }

  private final int[] levelOf;
  private final int[] place;
  private final List<Level> levels;
  private final Preconditioner coarse;
  private final boolean isAdditive;
  private final Vector[] b;
  private final Vector[] x;

  /** Takes the levels from 1 up. */
  GradedCycle(
      Layout fine,
      Stage.Graded stage,
      List<Level> levels,
      Preconditioner coarse,
      boolean isAdditive) {
    super(fine);
    this.levels = levels;
    this.coarse = coarse;
    this.isAdditive = isAdditive;
    levelOf = stage.levelOf();
    place = GradedMatrices.places(stage);
    b = stage.levels().stream().map(level -> Vector.zeros(level.unknowns())).toArray(Vector[]::new);
    x = Stream.of(b).map(Vector::copy).toArray(Vector[]::new);
  }

  @Override
  public void apply(Vector r, Vector result) {
    for (Vector load : b) {
      load.setZero();
    }
    for (int i = 0; i < place.length; i++) {
      b[levelOf[i]].values()[place[i]] = r.values()[i];
    }
    for (int k = levels.size(); k > 0; k--) {
      descend(levels.get(k - 1), b[k], x[k]);
    }
    coarse.apply(b[0], x[0]);
    for (int k = 1; k <= levels.size(); k++) {
      ascend(levels.get(k - 1), b[k], x[k]);
    }
    for (int i = 0; i < place.length; i++) {
      result.values()[i] = x[levelOf[i]].values()[place[i]];
    }
  }

  private void descend(Level level, Vector load, Vector correction) {
    if (isAdditive) {
      level.smoother.apply(load, correction);
    } else {
      level.smoother.presmooth(load, correction, level.residual);
    }
    for (Link p : level.prolongations) {
      p.matrix.restrictAdd(1, isAdditive ? load : level.residual, b[p.level]);
    }
    for (Link coupling : level.couplings) {
      coupling.matrix.restrictAdd(-1, correction, b[coupling.level]);
    }
  }

  private void ascend(Level level, Vector load, Vector correction) {
    for (Link p : level.prolongations) {
      p.matrix.prolongAdd(1, x[p.level], correction);
    }
    for (Link coupling : level.couplings) {
      coupling.matrix.prolongAdd(-1, x[coupling.level], load);
    }
    if (!isAdditive) {
      level.smoother.postsmooth(load, correction);
    }
  }

  @Override
  public List<Preconditioner> parts() {
    return Stream.concat(
            levels.stream().<Preconditioner>map(level -> level.smoother), Stream.of(coarse))
        .toList();
  }

  @Override
  public Description describe() {
    return Description.of("graded levels", coarse.describe());
  }
}
