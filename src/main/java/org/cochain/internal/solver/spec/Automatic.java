package org.cochain.internal.solver.spec;

import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.solver.space.DiscreteSpace;

/** The choice {@code auto}. Its rules follow benchmarks/preconditioners.py. */
final class Automatic {
  private Automatic() {}

  private record Verdict(boolean takesLevels, String reason) {}

  static Preconditioner build(Target target) {
    Verdict verdict = judge(target.space());
    Preconditioner b =
        verdict.takesLevels
            ? MultigridChoice.DEFAULT.build(target, target.space().nested(false).orElseThrow())
            : withoutLevels(target);
    return Preconditioners.described(
        b, Description.of("auto, since " + verdict.reason, b.describe()));
  }

  private static Verdict judge(DiscreteSpace space) {
    return switch (space.nesting()) {
      case NONE -> new Verdict(false, "there are no coarser spaces");
      case SHRINKING -> new Verdict(true, "there are nested spaces, on which a V-cycle is fastest");
      case LINGERING ->
          new Verdict(false, "the given levels shrink too slowly for a V-cycle to pay");
      case BISECTED ->
          space.degree() == 2
              ? new Verdict(true, "a V-cycle is fastest for faces, even on a bisected mesh")
              : new Verdict(
                  false, "the levels of a bisected mesh take longer to set up than they save");
    };
  }

  /** Hiptmair-Xu where the space allows it, and otherwise AMG. */
  static Preconditioner withoutLevels(Target target) {
    return target
        .space()
        .formSpace()
        .map(space -> MethodChoices.hiptmairXu(target, space))
        .orElseGet(() -> MethodChoices.amg(Amg.DEFAULT).build(target));
  }
}
