package org.cochain.internal.solver.eigen;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.amg.Coarsenings;
import org.cochain.internal.precond.hodge.HodgeLaplacian;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.spec.HodgeChoice;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * LOBPCG on a pencil, kept from the kernel of its stiffness in one of two ways: by a penalty, under
 * {@code hodge}, or else by projecting each new vector. All is collective.
 */
public final class PreparedEigensolver {
  /** The block and its products take about 12 vectors for each mode. */
  private static final int MOST_MODES = 500;

  private final Pencil pencil;
  private final StiffnessKernel kernel;
  private final Method method;
  private final Set<String> warnings = new LinkedHashSet<>();

  private record Method(Eigenproblem problem, @Nullable LinearOperator penalty, Description tree) {}

  public PreparedEigensolver(Pencil pencil, PreconditionerChoice choice) {
    this.pencil = pencil;
    kernel = StiffnessKernel.of(pencil);
    DeRhamSystem system = pencil.system();
    SystemMatrix stiffness = SystemMatrix.of(plusMass(pencil, -kernel.offset()));
    double[] noise = kernel.noise(system.matrix());
    Eigenproblem.Scales scales =
        system.isLowestOrder()
            ? ModeSearch.scales(stiffness.sparse(), pencil.mass(), system.degree(), noise)
            : ModeSearch.scalesIn(dimensionOf(system), stiffness.sparse(), pencil.mass(), noise);
    // The shift makes the matrix definite, and is too small to slow the lowest modes.
    Target shifted =
        system
            .withMatrix(plusMass(pencil, scales.least() - kernel.offset()))
            .target(system.newSpaces(), new Target.Setup(Coarsenings.forgotten(), warnings));
    HodgeChoice hodge =
        shifted.space() instanceof PolynomialSpace ? null : choice.auxiliaryScheme().orElse(null);
    method =
        hodge == null
            ? projecting(stiffness, choice.build(shifted), shifted.space(), scales)
            : penalising(
                stiffness, hodge.forModes(shifted, kernel.derivative(), pencil.mass()), scales);
    system.mesh().flatMap(mesh -> Stretch.of(mesh.piece()).warning()).ifPresent(warnings::add);
  }

  /** Without a mesh, a system of a higher order has its nodal interpolation. */
  private static int dimensionOf(DeRhamSystem system) {
    return system
        .mesh()
        .map(DistributedMesh::dimension)
        .orElseGet(
            () -> system.space().get().formSpace().orElseThrow().interpolation().components());
  }

  private Method projecting(
      SystemMatrix stiffness, Preconditioner b, DiscreteSpace space, Eigenproblem.Scales scales) {
    SystemMatrix mass = SystemMatrix.of(pencil.mass());
    if (space.degree() == 0) {
      return new Method(
          new Eigenproblem(stiffness.packed(), mass.packed(), b, null, scales),
          null,
          Description.of("LOBPCG", b.describe()));
    }
    PotentialProjection projection =
        new PotentialProjection(
            mass,
            kernel.derivative(),
            space.ofDegree(space.degree() - 1),
            PreconditionerChoice.parse("auto"));
    return new Method(
        new Eigenproblem(stiffness.packed(), mass.packed(), b, projection::projectClosely, scales),
        null,
        Description.of("LOBPCG", b.describe(), projection.describe().as("projection")));
  }

  private Method penalising(
      SystemMatrix stiffness, HodgeChoice.Scheme scheme, Eigenproblem.Scales scales) {
    HodgeLaplacian h = scheme.laplacian();
    Preconditioner b = scheme.preconditioner();
    return new Method(
        new Eigenproblem(
            h.penaltyOn(stiffness.packed()),
            SystemMatrix.of(pencil.mass()).packed(),
            b,
            null,
            scales),
        h.penaltyOn(null),
        Description.of("LOBPCG", b.describe()));
  }

  private static SparseMatrix plusMass(Pencil pencil, double multiple) {
    SparseMatrix a = pencil.system().matrix();
    return multiple == 0 ? a : Matrices.sum(List.of(a, pencil.mass().scaled(multiple)));
  }

  /** Fails before any work for a number of modes that cannot be asked for. */
  public static void requireCount(int count) {
    if (count < 1 || count > MOST_MODES) {
      throw new BadInputException(
          "the count of modes must be from 1 to %d, not %d", MOST_MODES, count);
    }
  }

  /**
   * So many true modes, with the others below them. Eigenvalues include the matrix's own mass term.
   */
  public ModeSearch.Result solve(int count, StoppingRule rule, Monitor monitor) {
    requireCount(count);
    ModeSearch.Result found =
        new ModeSearch(method.problem, method.penalty).trueModes(count, rule, monitor);
    int available = found.ofKind(Mode.Kind.TRUE).size();
    if (found.converged() && available < count) {
      throw new BadInputException(
          "%d modes were asked for, but the space has only %d; refine the mesh", count, available);
    }
    return new ModeSearch.Result(
        found.modes().stream()
            .map(
                mode ->
                    new Mode(
                        mode.kind(),
                        mode.eigenvalue() + kernel.offset(),
                        mode.vector(),
                        mode.residual()))
            .toList(),
        found.converged(),
        found.iterations());
  }

  public Description describe() {
    return method.tree;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
