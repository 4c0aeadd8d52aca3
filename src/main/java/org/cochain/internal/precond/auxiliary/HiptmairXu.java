package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;

/**
 * The Hiptmair-Xu preconditioner (SIAM J. Numer. Anal. 45, 2007), for a form of any degree:
 *
 * <pre>B = S + Pi B_nodal Pi' + D B_potential D'</pre>
 *
 * <p>S smooths, Pi interpolates nodal vector fields, and the derivative D spans the kernel of the
 * stiffness term. For edges D = G and B_potential is nodal; for faces D = C and B_potential is this
 * preconditioner on the edges.
 */
public final class HiptmairXu {
  /** How the smoother and the corrections combine. */
  public enum Cycle {
    /** S before and S' after the sum of the corrections. */
    MULTIPLICATIVE,
    ADDITIVE,
    /** The three terms in turn, each on the residual of those before. It is not symmetric. */
    SUCCESSIVE
  }

  private HiptmairXu() {}

  /** Collective. */
  public static Preconditioner of(Splitting splitting, Cycle cycle) {
    String name = "Hiptmair-Xu for " + (splitting.degree() == 1 ? "edges" : "faces");
    return Preconditioners.metered(name, splitting.layout(), () -> compose(name, splitting, cycle));
  }

  private static Preconditioner compose(String name, Splitting splitting, Cycle cycle) {
    List<Preconditioner> onFields = splitting.onFields();
    List<Preconditioner> onPotentials = onPotentials(splitting, cycle).stream().toList();
    List<Preconditioner> corrections =
        Stream.concat(onFields.stream(), onPotentials.stream()).toList();
    Smoother s = splitting.smoother();
    Preconditioner b =
        switch (cycle) {
          case ADDITIVE -> Preconditioners.sum(List.of(s, Preconditioners.sum(corrections)));
          case MULTIPLICATIVE -> Preconditioners.smoothed(s, Preconditioners.sum(corrections));
          case SUCCESSIVE ->
              Preconditioners.successive(
                  splitting.matrix(),
                  Stream.concat(Stream.of(s, Preconditioners.sum(onFields)), onPotentials.stream())
                      .toList());
        };
    List<Description> parts = new ArrayList<>(List.of(s.describe().as("smoother")));
    corrections.forEach(part -> parts.add(part.describe()));
    return Preconditioners.described(
        b, new Description(name + ", " + cycle.name().toLowerCase(Locale.ROOT), parts));
  }

  /** Collective. The additive form without its smoother. */
  public static Preconditioner correction(Splitting splitting) {
    return Preconditioners.sum(
        Stream.concat(
                splitting.onFields().stream(), onPotentials(splitting, Cycle.ADDITIVE).stream())
            .toList());
  }

  /** Collective. The term D B_potential D', if there is one. */
  public static Optional<Preconditioner> onPotentials(Splitting splitting, Cycle cycle) {
    return splitting
        .potentials()
        .map(
            potentials ->
                Preconditioners.inSubspace(
                    potentials.derivative(),
                    potentials instanceof Splitting.Edges edges
                        ? Preconditioners.inRole("curls", of(edges.splitting(), cycle))
                        : Preconditioners.inRole(
                            "gradients", ((Splitting.Nodal) potentials).solver())));
  }
}
