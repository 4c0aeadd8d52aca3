package org.cochain.internal.studies;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.DeRhamSystem;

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
  private record Count(long unknowns, int steps) {}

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
    counter
        .apply(meshes(family, large))
        .forEach(
            (method, count) -> {
              Count small = Objects.requireNonNull(before.get(method));
              boolean tells = level >= FIRST_TELLING_LEVEL;
              findings.check(
                  family.title() + ", " + method,
                  tells ? "at most +20%" : "converged",
                  String.format(
                      Locale.ROOT,
                      "%d at %,d, %d at %,d",
                      small.steps,
                      small.unknowns,
                      count.steps,
                      count.unknowns),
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
    counts.put("P2: V-cycle", count(new QuadraticLagrange(meshes).underVCycle()));
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      DeRhamSystem system = system(meshes, space);
      counts.put(space + ": V-cycle", count(Trial.of(system, "vcycle")));
      counts.put(space + ": Hiptmair-Xu", count(Trial.of(system, "hx(nodal=vcycle)")));
    }
    return counts;
  }

  private static DeRhamSystem system(Hierarchy meshes, Space space) {
    return DeRhamSystem.assemble(meshes, WeakForm.of(space).withEssential(List.of()));
  }

  private static Count count(Trial trial) {
    return new Count(trial.matrix().range().globalSize(), trial.steps());
  }
}
