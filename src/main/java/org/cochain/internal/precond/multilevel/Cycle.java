package org.cochain.internal.precond.multilevel;

import java.util.List;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** How the smoother S of a level combines with the method B on the levels below it. */
public enum Cycle {
  /** S before and S' after P B P'. */
  V("V-cycle"),
  /** The same, twice on each level that is a third of the size of the last one repeated. */
  W("W-cycle"),
  /** S + P B P', as Bramble, Pasciak and Xu have it. */
  ADDITIVE("BPX");

  private final String label;

  Cycle(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** What the solver tree calls a method with this cycle, where V goes without saying. */
  public String naming(String method) {
    return this == V ? method : method + (this == W ? ", W-cycle" : ", additive");
  }

  /** A term of a sum need not contract, and so is not damped. */
  Smoother smoother(Recipe recipe, SetupContext level) {
    return this == ADDITIVE
        ? Richardson.trusted(recipe.build(level), level.operator())
        : recipe.smoother(level);
  }

  Preconditioner join(Smoother smoother, Transfer prolongation, Preconditioner below) {
    Preconditioner correction = Preconditioners.inSubspace(prolongation, below);
    return this == ADDITIVE
        ? Preconditioners.sum(List.of(smoother, correction))
        : Preconditioners.smoothed(smoother, correction);
  }
}
