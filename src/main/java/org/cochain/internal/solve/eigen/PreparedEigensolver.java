package org.cochain.internal.solve.eigen;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.method.Automatic;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.setup.TransferCache;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.DiscreteSystem;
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

  public PreparedEigensolver(Pencil pencil, Recipe recipe) {
    this.pencil = pencil;
    kernel = StiffnessKernel.of(pencil);
    AssembledSystem system = pencil.system();
    List<DiscreteSpace> spaces = system.newSpaces();
    DiscreteSpace space = spaces.get(0);
    StoredMatrix stiffness = StoredMatrix.of(plusMass(pencil, -kernel.offset()));
    double[] noise = kernel.noise(system.matrix());
    Eigenproblem.Scales scales =
        space.isLowestOrder()
            ? ModeSearch.scales(stiffness.sparse(), pencil.mass(), space.degree(), noise)
            : ModeSearch.scalesIn(
                dimensionOf(system, space), stiffness.sparse(), pencil.mass(), noise);
    // The shift makes the matrix definite, and is too small to slow the lowest modes.
    SetupContext shifted =
        system.context(
            system.withMatrix(plusMass(pencil, scales.least() - kernel.offset())).newOperator(),
            spaces,
            new SetupContext.Setup(TransferCache.none(), warnings));
    Scheme scheme = recipe.scheme(shifted, new Scheme.Modes(kernel.derivative(), pencil.mass()));
    Preconditioner b = scheme.preconditioner();
    method =
        scheme
            .augmented()
            .map(h -> penalising(stiffness, h, b, scales))
            .orElseGet(() -> projecting(stiffness, b, space, scales));
    warnings.addAll(system.warnings());
  }

  /** Without a mesh, a system of a higher order has its nodal interpolation. */
  private static int dimensionOf(DiscreteSystem system, DiscreteSpace space) {
    return system
        .mesh()
        .map(DistributedMesh::dimension)
        .orElseGet(() -> space.formSpace().orElseThrow().interpolation().components());
  }

  private Method projecting(
      StoredMatrix stiffness, Preconditioner b, DiscreteSpace space, Eigenproblem.Scales scales) {
    StoredMatrix mass = StoredMatrix.of(pencil.mass());
    if (space.degree() == 0) {
      return new Method(
          new Eigenproblem(stiffness.packed(), mass.packed(), b, null, scales),
          null,
          Description.of("LOBPCG", b.describe()));
    }
    PotentialProjection projection =
        new PotentialProjection(
            mass, kernel.derivative(), space.ofDegree(space.degree() - 1), Automatic.RECIPE);
    return new Method(
        new Eigenproblem(stiffness.packed(), mass.packed(), b, projection::projectClosely, scales),
        null,
        Description.of("LOBPCG", b.describe(), projection.describe().as("projection")));
  }

  private Method penalising(
      StoredMatrix stiffness, Scheme.Augmented h, Preconditioner b, Eigenproblem.Scales scales) {
    return new Method(
        new Eigenproblem(
            h.penaltyOn(stiffness.packed()),
            StoredMatrix.of(pencil.mass()).packed(),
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
