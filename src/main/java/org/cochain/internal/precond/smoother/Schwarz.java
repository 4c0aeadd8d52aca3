package org.cochain.internal.precond.smoother;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * Symmetrised multiplicative Schwarz over the unknowns around each vertex. It is exactly
 * multiplicative on any partition: all ranks solve their inner patches at once, and neighbours take
 * turns for the patches that affect one another.
 */
public final class Schwarz extends SweepsInTurns {

  /**
   * On nodal unknowns it is Gauss-Seidel, and above the lowest order it sweeps the {@link Stars}.
   */
  public record Settings(Patch patch) implements SmootherRecipe {
    @Override
    public Smoother smoother(SetupContext context) {
      StoredMatrix a = context.matrix();
      DiscreteSpace space = context.space();
      return Stars.of(context, Stars::multiplicative)
          .orElseGet(
              () ->
                  space.degree() == 0
                      ? new GaussSeidel.Settings(1).smoother(context)
                      : withJacobi(a, space.derivatives(), patch));
    }
  }

  private final PrincipalBlocks patches;

  /** A's row for each member of a patch. */
  private final SparseMatrix rows;

  /** Each member's column in those rows. */
  private final int[] asColumn;

  /** This rank's patches in each phase of a sweep. */
  private final int[][] phases;

  private final double[] extendedLoad;
  private final double[] solution;
  private final double[] ghostChanges;
  private final double[] local;

  /** Collective. Takes a row for each patch. */
  Schwarz(StoredMatrix matrix, SparseMatrix around) {
    super(matrix.packed());
    patches = new PrincipalBlocks(matrix, around);
    rows = Matrices.overlapping(matrix.sparse(), around.columns());
    asColumn = Numbering.extending(rows.columns()).localsOf(around.columns());
    phases = schedule();
    extendedLoad = new double[asColumn.length];
    solution = new double[rows.columns().size()];
    ghostChanges = new double[solution.length - range().localSize()];
    local = new double[patches.largestSize()];
  }

  /** What a vertex's patch holds. */
  public enum Patch {
    /** The unknowns that touch the vertex. */
    STAR,
    /** Those and all that are coupled to them, which are all unknowns of the vertex's cells. */
    CELLS
  }

  /**
   * Collective. Schwarz and then l1-Jacobi, which reaches the unknowns that no patch holds. Takes
   * the derivatives that lead from the vertices to the unknowns; at least one.
   */
  public static Smoother withJacobi(StoredMatrix a, List<SparseMatrix> derivatives, Patch patch) {
    SparseMatrix stars =
        a.status().freeRowsOf(VertexPatches.verticesOfUnknowns(derivatives)).transpose();
    List<Smoother> steps = new ArrayList<>();
    steps.add(new Schwarz(a, patch == Patch.STAR ? stars : MatrixProducts.of(stars, a.sparse())));
    if (derivatives.size() == 1) {
      aroundMissingVertices(a.sparse(), derivatives.get(0), a.status())
          .ifPresent(around -> steps.add(new Schwarz(a, around)));
    }
    steps.add(Richardson.trusted(Preconditioners.rowScaling(a), a));
    return new Sequence(steps, Description.of("multiplicative Schwarz and l1-Jacobi"));
  }

  /**
   * Where G lacks the boundary's vertices, each edge that ends there has a patch with its like
   * neighbours.
   */
  private static Optional<SparseMatrix> aroundMissingVertices(
      SparseMatrix a, SparseMatrix gradient, RowStatus status) {
    int[] open =
        IntStream.range(0, status.rows())
            .filter(edge -> status.isFree(edge) && gradient.local().length(edge) < 2)
            .toArray();
    if (!a.range().communicator().any(open.length > 0)) {
      return Optional.empty();
    }
    double[] isOpen = new double[a.columns().size()];
    IntStream.of(open).forEach(edge -> isOpen[edge] = 1);
    a.columns().update(isOpen);
    return Optional.of(
        Matrices.rows(a, open).mapAndDropZeros((row, column, value) -> isOpen[column]));
  }

  private int[][] schedule() {
    IntFunction<IntStream> members =
        patch -> IntStream.range(0, patches.size(patch)).map(i -> patches.member(patch, i));
    RankTurns.Uses uses =
        RankTurns.Uses.of(rows, IntStream.range(0, patches.count()).flatMap(members));
    return RankTurns.phases(
        patches.count(),
        patch -> members.apply(patch).anyMatch(row -> uses.ranks()[asColumn[row]] > 1),
        List.of(uses));
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    int owned = range().localSize();
    System.arraycopy(b.values(), 0, extendedLoad, 0, owned);
    patches.halo().update(extendedLoad);
    System.arraycopy(x.values(), 0, solution, 0, owned);
    rows.columns().update(solution);
    sweep(phases, extendedLoad);
    System.arraycopy(solution, 0, x.values(), 0, owned);
  }

  @Override
  protected void relax(int patch, double[] load) {
    int size = patches.size(patch);
    for (int i = 0; i < size; i++) {
      int row = patches.member(patch, i);
      local[i] = load[row] - rows.local().dot(row, solution);
    }
    patches.solve(patch, local);
    int owned = range().localSize();
    for (int i = 0; i < size; i++) {
      int column = asColumn[patches.member(patch, i)];
      solution[column] += local[i];
      if (column >= owned) {
        ghostChanges[column - owned] += local[i];
      }
    }
  }

  @Override
  protected void publish() {
    rows.columns().startAccumulate(ghostChanges);
    rows.columns().finishAccumulate(solution);
    Arrays.fill(ghostChanges, 0);
    rows.columns().update(solution);
  }

  @Override
  public Description describe() {
    return Description.of("multiplicative Schwarz");
  }
}
