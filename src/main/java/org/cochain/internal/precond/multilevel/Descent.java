package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.setup.TransferCache;
import org.cochain.internal.precond.smoother.Chebyshev;

/** One set-up of a {@link Multilevel} method, from the finest level down. All is collective. */
public final class Descent {
  /** A W-cycle repeats a space that is smaller by this factor, which keeps its work O(N). */
  private static final int SHRINKAGE_TO_REPEAT = 3;

  private final Multilevel method;
  private final TransferCache.Levels earlier;
  private final HierarchySizes sizes;
  private final List<Description> roles = new ArrayList<>();
  private SetupContext level;
  private long lastRepeated;
  private boolean hasRepeats;

  Descent(Multilevel method, SetupContext finest) {
    this.method = method;
    earlier = finest.setup().transfers().open(method.name(), finest.layout());
    sizes = new HierarchySizes(finest.operator());
    level = finest;
    lastRepeated = finest.layout().globalSize();
  }

  /** A loop, and not a recursion, so that each level's matrix is freed once its parts are built. */
  Preconditioner run(String title) {
    Meter meter = level.layout().communicator().meter();
    List<UnaryOperator<Preconditioner>> above = new ArrayList<>();
    Coarsening way = method.coarsening();
    String outer = meter.enter(part(way));
    while (true) {
      String part = part(way);
      Coarsening.Step step = way.coarsen(level, this).orElse(null);
      if (step == null) {
        break;
      }
      UnaryOperator<Preconditioner> around = step.around();
      above.add(below -> Preconditioners.metered(part, around.apply(below)));
      level = step.coarse();
      way = step.next();
      meter.enter(part(way));
    }
    Preconditioner b = Preconditioners.metered(part(way), solveCoarsest());
    meter.enter(outer);
    for (int k = above.size() - 1; k >= 0; k--) {
      b = above.get(k).apply(b);
    }
    return Preconditioners.described(b, sizes.describe(title, roles));
  }

  private String part(Coarsening way) {
    return way.part(method.name(), sizes.count());
  }

  private Preconditioner solveCoarsest() {
    sizes.add(level.operator());
    Preconditioner solver = method.coarsest().build(level, hasRepeats);
    roles.add(solver.describe().as("coarsest"));
    return solver;
  }

  /** Hands a coarsening what it found on each level before a refresh. */
  public TransferCache.Levels cache() {
    return earlier;
  }

  /**
   * The step that smooths a whole level.
   *
   * @param fine the level as its smoother is to see it
   */
  public Coarsening.Step step(
      SetupContext fine, SparseMatrix prolongation, SetupContext coarse, Coarsening next) {
    UnaryOperator<Preconditioner> repeat = repetition(fine.operator());
    Smoother smoother = smoother(level.operator(), fine);
    Transfer p = Transfer.of(prolongation);
    Cycle cycle = cycle();
    return new Coarsening.Step(below -> repeat.apply(cycle.join(smoother, p, below)), coarse, next);
  }

  Cycle cycle() {
    return method.cycle();
  }

  /** The smoother of the next level, whose size in the solver tree is that of an operator. */
  Smoother smoother(SystemOperator counted, SetupContext fine) {
    sizes.add(counted);
    Smoother smoother = cycle().smoother(method.smoother(), fine);
    if (roles.isEmpty()) {
      roles.add(smoother.describe().as("smoother"));
    }
    return smoother;
  }

  /** Turns one cycle from the next level into two, if that level is to be repeated. */
  UnaryOperator<Preconditioner> repetition(SystemOperator a) {
    long size = a.range().globalSize();
    boolean isListed = method.repeated().contains(sizes.count());
    boolean isRepeated =
        switch (cycle()) {
          case V -> isListed;
          case W -> isListed || SHRINKAGE_TO_REPEAT * size <= lastRepeated;
          case ADDITIVE -> false;
        };
    if (!isRepeated) {
      return UnaryOperator.identity();
    }
    lastRepeated = size;
    hasRepeats = true;
    if (!method.coarsening().isGalerkin()) {
      // Two plain cycles would be indefinite where one overshoots; a polynomial in it is not.
      return once -> Chebyshev.solving(a, once, 2);
    }
    LinearOperator product = a.packed();
    return once -> Preconditioners.twice(once, product);
  }
}
