package org.cochain.internal.studies.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.nested.MeshStages;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.setup.Stage;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.studies.support.Trial;
import org.cochain.internal.system.DeRhamSystem;

/**
 * Tests the methods of Xu, Chen and Nochetto, "Optimal Multilevel Methods for H(grad), H(curl), and
 * H(div) Systems on Graded and Unstructured Grids". The paper has no experiment: the checks follow
 * its theorems, and the condition numbers are from an independent computation.
 */
public record MultilevelStudy(Communicator world, Findings findings) {
  /** The forms of section 4.8: a level for each generation, and a term for the finest space. */
  private static final String BPX = "sum(jacobi,bpx(levels=generations))";

  private static final String V_CYCLE =
      "product(gauss-seidel,vcycle(levels=generations,smoother=gauss-seidel))";
  private static final double BPX_TOLERANCE = 0.02;
  private static final double V_CYCLE_CONDITION = 1.5;
  private static final int UPDATES_PER_UNKNOWN = 3;

  /** The rounds of bisection, and for each the free unknowns and BPX's condition number. */
  private record Reference(
      String mesh, List<Integer> rounds, List<Long> unknowns, String conditions) {}

  private static final Reference SQUARE =
      new Reference(
          "square", List.of(6, 8, 10, 12), List.of(113L, 481L, 1985L, 8065L), "7.3 9.6 11.3 12.7");
  private static final Reference L_SHAPE =
      new Reference(
          "lshape", List.of(10, 20, 40, 60), List.of(28L, 53L, 103L, 153L), "8.7 11.3 12.9 13.4");
  private static final WeakForm LAPLACIAN = WeakForm.of(Space.GRAD).withBeta("*", 0);

  /** Collective. Level 5 has a million unknowns, and each level less an eighth of them. */
  public static void run(Communicator world, int level, Findings findings) {
    MultilevelStudy study = new MultilevelStudy(world, findings);
    findings.heading("a. Identities");
    new NestingChecks(world, findings).run();
    findings.heading("b. Condition numbers in H1");
    Hierarchy square = study.checkConditions(SQUARE, StudyMeshes::bisected);
    Hierarchy lShape = study.checkConditions(L_SHAPE, StudyMeshes::atTheOrigin);
    findings.heading("c. Steps over a tenfold rise in size");
    new UniformityChecks(world, findings, level).run();
    findings.heading("d. Local updates for each vertex");
    study.checkWork("lshape", lShape);
    study.checkWork("square", square);
    study.checkWork(
        "graded fichera", StudyMeshes.graded(StudyMeshes.builtIn(world, "fichera:1"), 25));
    findings.heading("e. Jumps from 1e-4 to 1e-8");
    List.of("vcycle", "bpx").forEach(study::checkJumps);
    findings.heading("f. Steps on 1, 2, 3 and 7 ranks");
    Stream.of(Space.values()).forEach(space -> study.checkRanks(space, "bpx"));
    study.checkRanks(Space.CURL, "hx(cycle=additive,smoother=jacobi,nodal=bpx)");
  }

  /** Returns the finest meshes. */
  private Hierarchy checkConditions(
      Reference reference, BiFunction<Hierarchy, Integer, Hierarchy> refinement) {
    List<Hierarchy> meshes = planeMeshes(world, reference, refinement);
    findings.exactly(
        reference.mesh + ": unknowns",
        reference.unknowns,
        meshes.stream().map(mesh -> Trial.of(mesh, LAPLACIAN, BPX).freeUnknowns()).toList());
    findings.near(
        reference.mesh + ": BPX, to 2%",
        Findings.numbers(reference.conditions),
        BPX_TOLERANCE,
        conditions(meshes, BPX));
    // The paper's sweep is sequential. Between ranks ours is Jacobi, which the default makes up
    // for.
    checkBound(
        reference.mesh + ": the paper's V-cycle, in serial",
        V_CYCLE_CONDITION,
        conditions(planeMeshes(ThreadEngine.single(), reference, refinement), V_CYCLE));
    checkBound(
        reference.mesh + ": the default V-cycle",
        V_CYCLE_CONDITION,
        conditions(meshes, "vcycle(levels=generations)"));
    return meshes.get(meshes.size() - 1);
  }

  /** They start from unit squares that are cut by both diagonals. */
  private static List<Hierarchy> planeMeshes(
      Communicator ranks,
      Reference reference,
      BiFunction<Hierarchy, Integer, Hierarchy> refinement) {
    Hierarchy start =
        Hierarchy.of(
            StudyMeshes.bisected(StudyMeshes.builtIn(ranks, reference.mesh + ":1"), 1).finest());
    return reference.rounds.stream().map(rounds -> refinement.apply(start, rounds)).toList();
  }

  private static double[] conditions(List<Hierarchy> meshes, String spec) {
    return meshes.stream()
        .mapToDouble(mesh -> Trial.of(mesh, LAPLACIAN, spec).condition())
        .toArray();
  }

  private void checkWork(String name, Hierarchy meshes) {
    long updates =
        MeshStages.of(meshes, List.of(), true).stream()
            .filter(Stage.Graded.class::isInstance)
            .flatMap(stage -> ((Stage.Graded) stage).levels().stream().skip(1))
            .mapToLong(level -> level.unknowns().globalSize())
            .sum();
    long vertices = meshes.finest().entities(0).layout().globalSize();
    checkBound(name, UPDATES_PER_UNKNOWN, (double) updates / (double) vertices);
  }

  private void checkBound(String what, double bound, double... found) {
    boolean holds = DoubleStream.of(found).allMatch(value -> value > 0 && value <= bound);
    findings.check(what, "at most " + Findings.rounded(bound), holds, found);
  }

  /**
   * Theorem 7: each of two floating cubes may have one eigenvalue that falls with the coefficient
   * around them.
   */
  private void checkJumps(String spec) {
    // A built-in cube would bring coarser levels, which do not follow the inclusions.
    double[] quarters = {0, 0.25, 0.5, 0.75, 1};
    double[][] planes = {quarters, quarters, quarters};
    DistributedMesh cube = StudyMeshes.carved(world, "cube", planes, box -> true).finest();
    Hierarchy meshes =
        Hierarchy.of(StudyMeshes.marked(cube, MultilevelStudy::isInInclusion)).refined(2, false);
    double[][] eigenvalues =
        DoubleStream.of(1e-4, 1e-8)
            .mapToObj(epsilon -> Trial.of(meshes, LAPLACIAN.withAlpha("rest", epsilon), spec))
            .map(Trial::eigenvalues)
            .toArray(double[][]::new);
    long falling =
        IntStream.range(0, Math.min(eigenvalues[0].length, eigenvalues[1].length))
            .takeWhile(i -> eigenvalues[1][i] < 0.9 * eigenvalues[0][i])
            .count();
    findings.check(
        spec + ": eigenvalues that fall", "at most 2", String.valueOf(falling), falling <= 2);
    double[] ratios =
        Stream.of(eigenvalues)
            .mapToDouble(values -> values[values.length - 1] / values[2])
            .toArray();
    boolean isSteady = Math.abs(ratios[1] / ratios[0] - 1) < 0.1;
    findings.check(spec + ": largest over third smallest", "within 10%", isSteady, ratios);
  }

  /** The inclusions are [1/4, 1/2]^3 and [1/2, 3/4]^3. */
  private static boolean isInInclusion(double[] x) {
    double[] box = DoubleStream.of(x).map(t -> Math.floor(4 * t)).distinct().toArray();
    return box.length == 1 && (box[0] == 1 || box[0] == 2);
  }

  /**
   * The count for the default load, since a random solution would depend on the numbering; -1 if
   * the solve fails.
   */
  private static int steps(Communicator team, Space space, String spec) {
    Hierarchy meshes = StudyMeshes.graded(StudyMeshes.builtIn(team, "fichera:2"), 9);
    KrylovResult result =
        Solves.by(DeRhamSystem.assemble(meshes, WeakForm.of(space)), spec).result();
    return result.converged() ? result.iterations() : -1;
  }

  /** The first rank runs each count of ranks on threads of its own. */
  private void checkRanks(Space space, String spec) {
    List<Long> steps = new ArrayList<>();
    for (int ranks : List.of(1, 2, 3, 7)) {
      int own =
          world.isRoot() ? ThreadEngine.call(ranks, team -> steps(team, space, spec)).get(0) : 0;
      steps.add(world.sum(own));
    }
    findings.check(
        space + ": " + (spec.startsWith("hx") ? "additive Hiptmair-Xu on BPX" : "BPX"),
        "the same +- 1",
        Findings.joined(steps),
        steps.stream().allMatch(count -> count > 0 && Math.abs(count - steps.get(0)) <= 1));
  }
}
