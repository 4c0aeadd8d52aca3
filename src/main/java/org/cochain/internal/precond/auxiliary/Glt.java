package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.InnerIteration;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.TensorForm;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.krylov.Krylov;

/**
 * Algorithm 1 of El Akri, Jbilou and Ratnani, for splines of a high degree: in each cycle a
 * smoother, MINRES under the inverse mass matrix, and the corrections of Hiptmair-Xu.
 *
 * @param onEdges the smoother within the potentials of faces
 * @param steps those of MINRES, or 0 for the degree to the power of the dimension
 */
public record Glt(Recipe smoother, Recipe onEdges, int steps, int cycles) implements Recipe {
  /** The steps of the mass smoother end early only at rounding error. */
  private static final double EXHAUSTED = 1e-13;

  @Override
  public Preconditioner build(SetupContext context) {
    SystemOperator a = context.operator();
    TensorForm form = a.tensorForm().orElseThrow(() -> context.refusal("%s is for splines"));
    Splitting splitting = a.splitting().orElseThrow();
    HiptmairXu.requireVectors(splitting, context);
    List<Preconditioner> corrections = new ArrayList<>(splitting.onFields());
    new HiptmairXu(HiptmairXu.Cycle.ADDITIVE, onEdges)
        .onPotentials(splitting, context)
        .ifPresent(corrections::add);
    StoppingRule rule = new StoppingRule(EXHAUSTED, steps == 0 ? form.degreeToDimension() : steps);
    List<Preconditioner> cycle =
        List.of(
            Preconditioners.inRole("smoother", smoother.build(context)),
            new InnerIteration(Krylov.MINRES, a, form.inverseMass(), "inverse mass", rule),
            Preconditioners.sum(corrections));
    String name =
        "Hiptmair-Xu with the mass smoother, " + cycles + (cycles == 1 ? " cycle" : " cycles");
    return Preconditioners.described(
        Preconditioners.successive(
            a, Collections.nCopies(cycles, cycle).stream().flatMap(List::stream).toList()),
        new Description(name, cycle.stream().map(Preconditioner::describe).toList()));
  }
}
