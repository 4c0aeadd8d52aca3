package org.cochain.internal.solver.eigen;

import org.cochain.internal.linalg.Layout;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.linalg.DenseRows;
import org.cochain.krylov.Monitor;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import java.util.Arrays;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.amg.Coarsenings;
import org.jspecify.annotations.Nullable;
import org.cochain.internal.solver.spec.HodgeChoice;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.linalg.LinearOperator;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.Description;
import java.util.Set;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.solver.spec.Target;
import org.cochain.internal.mesh.Stretch;
import java.util.LinkedHashSet;
/**
 * LOBPCG on a pencil, kept from the kernel of its stiffness in one of two ways: by a penalty, under
 * {@code hodge}, or else by projecting each new vector. All is collective.
 */
public final class PreparedEigensolver {
  /** The block and its products take 11 vectors for each mode. */
  private static final int MOST_MODES = 500;

  

  private final Eigenproblem problem;
  private final @Nullable LinearOperator penalty;
  private final double offset;
  private final Description description;
  private final Set<String> warnings = new LinkedHashSet<>();

  public PreparedEigensolver(Pencil pencil, PreconditionerChoice choice) {
    DeRhamSystem system = pencil.system();
    int degree = system.degree();
    StiffnessKernel kernel =
        StiffnessKernel.of(
            pencil, degree > 0 ? system.derivatives().get(degree - 1) : Matrices.zero(pencil.mass().range(), Layout.even(system.communicator(), 0)));
    offset = kernel.offset();
    SystemMatrix mass = SystemMatrix.of(pencil.mass());
    SystemMatrix stiffness = SystemMatrix.of(plusMass(pencil, -offset));
    double[] noise = ModeSearch.rounding(system.matrix().diagonal());
    DenseRows.add(10 * kernel.defect(), Arrays.stream(system.matrix().diagonal()).map(Math::abs).toArray(), noise);
    Eigenproblem.Scales scales = ModeSearch.scales(stiffness.sparse(), pencil.mass(), degree, noise);
    // The shift makes the matrix definite, and is too small to slow the lowest modes.
    DiscreteSpace space = system.space().get();
    Target shifted =
        system.withMatrix(plusMass(pencil, scales.least() - offset)).target(List.of(space), new Target.Setup(Coarsenings.forgotten(), warnings));
    HodgeChoice hodge = choice.auxiliaryScheme().orElse(null);
    if (hodge != null) {
      hodge.derivative(shifted);
      HodgeChoice.Scheme scheme = hodge.forModes(shifted, kernel.derivative(), pencil.mass());
      penalty = scheme.laplacian().penaltyOn(null);
      problem = new Eigenproblem(scheme.laplacian().penaltyOn(stiffness.packed()), mass.packed(), scheme.preconditioner(), null, scales);
      description = Description.of("LOBPCG", scheme.preconditioner().describe());
    } else {
      Preconditioner b = choice.build(shifted);
      PotentialProjection projection =
          degree == 0 ? null : new PotentialProjection(mass, kernel.derivative(), space.ofDegree(degree - 1), PreconditionerChoice.parse("auto"));
      penalty = null;
      problem =
          new Eigenproblem(stiffness.packed(), mass.packed(), b, projection == null ? null : projection::projectClosely, scales);
      description =
          projection == null
              ? Description.of("LOBPCG", b.describe())
              : Description.of("LOBPCG", b.describe(), projection.describe().as("projection"));
    }
    system.mesh().flatMap(mesh -> Stretch.of(mesh.piece()).warning()).ifPresent(warnings::add);
  }

  private static SparseMatrix plusMass(Pencil pencil, double multiple) {
    SparseMatrix a = pencil.system().matrix();
    return multiple == 0 ? a : Matrices.sum(List.of(a, pencil.mass().scaled(multiple)));
  }

  /** Fails before any work for a number of modes that cannot be asked for. */
  public static void requireCount(int count) {
    if (count < 1 || count > MOST_MODES) {
      throw new BadInputException("the count of modes must be from 1 to %d, not %d", MOST_MODES, count);
    }
  }

  /** So many true modes, with the others below them. Eigenvalues include the matrix's own mass term. */
  public ModeSearch.Result solve(int count, StoppingRule rule, Monitor monitor) {
    requireCount(count);
    ModeSearch.Result found = new ModeSearch(problem, penalty).trueModes(count, rule, monitor);
    int available = found.ofKind(Mode.Kind.TRUE).size();
    if (found.converged() && available < count) {
      throw new BadInputException("%d modes were asked for, but the space has only %d; refine the mesh", count, available);
    }
    return new ModeSearch.Result(
        found.modes().stream().map(mode -> new Mode(mode.kind(), mode.eigenvalue() + offset, mode.vector(), mode.residual())).toList(),
        found.converged(),
        found.iterations());
  }

  public Description describe() {
    return description;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
