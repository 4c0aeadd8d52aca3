package org.cochain.internal.studies.multilevel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.space.MeshSpace;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.studies.support.Trial;
import org.cochain.internal.system.DeRhamSystem;

/** The growth of the counts with the mesh, under natural conditions and unit coefficients. */
record UniformityChecks(Communicator world, Findings findings, int level) {
  private static final double GROWTH = 1.2;
  private static final int GENERATIONS = 25;

  /** Of N; the boundary makes the unknowns fall by less than its cube. */
  private static final double SHRINKAGE = 2.25;

  /** From here on, the smaller mesh is no longer solved almost directly. */
  private static final int FIRST_TELLING_LEVEL = 5;

  /** A family of meshes, and about how many cells it has for N = 1. */
  private record Family(String shape, boolean isGraded, double cells) {
    String title() {
      return (isGraded ? "graded " : "") + shape;
    }
  }

  /** The unknowns and the steps of one method on one mesh. */
  private record Count(long unknowns, int steps) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%d at %,d", steps, unknowns);
    }
  }

  /** Collective. */
  void run() {
    // A cell brings a sixth of a vertex, but more than one edge.
    double cells = 0.8e6 * Math.pow(8, level - 5);
    for (Family family :
        List.of(
            new Family("cube", false, 6),
            new Family("cube", true, 90),
            new Family("fichera", false, 42),
            new Family("fichera", true, 630))) {
      compare(family, 7 * cells, UniformityChecks::nodalCounts);
      compare(family, cells, UniformityChecks::otherCounts);
    }
  }

  private void compare(
      Family family, double cells, Function<Hierarchy, Map<String, Count>> counter) {
    // A built-in mesh has coarser levels if its N is even.
    int large = 2 * (int) Math.max(2, Math.round(Math.cbrt(cells / family.cells) / 2));
    Map<String, Count> before =
        counter.apply(meshes(family, Math.max(1, 2 * (int) (large / SHRINKAGE / 2))));
    Map<String, Count> after = counter.apply(meshes(family, large));
    boolean tells = level >= FIRST_TELLING_LEVEL;
    after.forEach(
        (method, count) -> {
          Count small = Objects.requireNonNull(before.get(method));
          findings.check(
              family.title() + ", " + method,
              tells ? "at most +20%" : "converged",
              small + ", " + count,
              small.steps > 0
                  && count.steps > 0
                  && (!tells || count.steps <= GROWTH * small.steps));
        });
  }

  private Hierarchy meshes(Family family, int n) {
    return StudyMeshes.graded(
        StudyMeshes.builtIn(world, family.shape + ":" + n), family.isGraded ? GENERATIONS : 0);
  }

  private static Map<String, Count> nodalCounts(Hierarchy meshes) {
    return Map.of("P1: V-cycle", count(Trial.of(system(meshes, Space.GRAD), "vcycle")));
  }

  private static Map<String, Count> otherCounts(Hierarchy meshes) {
    Map<String, Count> counts = new LinkedHashMap<>();
    counts.put("P2: V-cycle", count(quadratic(meshes)));
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      DeRhamSystem system = system(meshes, space);
      counts.put(space + ": V-cycle", count(Trial.of(system, "vcycle")));
      counts.put(space + ": Hiptmair-Xu", count(Trial.of(system, "hx(nodal=vcycle)")));
    }
    return counts;
  }

  /**
   * Only the finest level is quadratic: its smoother stands around the V-cycle for linear elements.
   */
  private static Trial quadratic(Hierarchy meshes) {
    WeakForm form = WeakForm.of(Space.GRAD).withOrder(2).withFamily("lagrange");
    WeakForm.Equations equations = form.withEssential(List.of()).assemble(meshes.finest());
    StoredMatrix a = StoredMatrix.assembled(equations.matrix());
    SparseMatrix p =
        SpaceMaps.between(FiniteElementSpace.of(meshes.finest(), Space.GRAD), equations.space());
    SetupContext linear = SetupContext.of(a.galerkin(p), MeshSpace.of(meshes, List.of()));
    Preconditioner cycle = Preconditioners.inSubspace(p, Methods.parse("vcycle").build(linear));
    return new Trial(
        a.sparse(), Preconditioners.smoothed(new GaussSeidel.Settings(2).smoother(a), cycle));
  }

  private static DeRhamSystem system(Hierarchy meshes, Space space) {
    return DeRhamSystem.assemble(meshes, WeakForm.of(space).withEssential(List.of()));
  }

  private static Count count(Trial trial) {
    return new Count(trial.matrix().range().globalSize(), trial.steps());
  }
}
