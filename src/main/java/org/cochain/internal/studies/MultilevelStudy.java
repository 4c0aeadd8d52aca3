package org.cochain.internal.studies;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.BoxMesh;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.multigrid.Stage;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/**
 * Tests the methods of Xu, Chen and Nochetto, "Optimal Multilevel Methods for H(grad), H(curl), and
 * H(div) Systems on Graded and Unstructured Grids". The paper has no experiment: the checks follow
 * its theorems, and the condition numbers are from an independent computation.
 */
public final class MultilevelStudy {
  /** The forms of section 4.8: a level for each generation, and a term for the finest space. */
  private static final String BPX = "sum(jacobi,bpx(levels=generations))";

  private static final String V_CYCLE =
      "product(gauss-seidel,vcycle(levels=generations,smoother=gauss-seidel))";
  private static final double BPX_TOLERANCE = 0.02;
  private static final double V_CYCLE_CONDITION = 1.5;
  private static final int UPDATES_PER_UNKNOWN = 3;

  /** The rounds of bisection, and for each the free unknowns and BPX's condition number. */
  private record Reference(
      String mesh, List<Integer> rounds, List<Long> unknowns, double... conditions) {}

  private final Communicator world;
  private final Findings findings;

  private MultilevelStudy(Communicator world, Findings findings) {
    this.world = world;
    this.findings = findings;
  }

  /** Collective. Level 5 has a million unknowns, and each level less an eighth of them. */
  public static void run(Communicator world, int level, Findings findings) {
    MultilevelStudy study = new MultilevelStudy(world, findings);
    findings.heading("a. Identities");
    new NestingChecks(world, findings).run();
    findings.heading("b. Condition numbers in H1");
    Map<String, Hierarchy> planes =
        Map.of(
            "square",
                study.checkConditions(
                    new Reference(
                        "square",
                        List.of(6, 8, 10, 12),
                        List.of(113L, 481L, 1985L, 8065L),
                        7.3,
                        9.6,
                        11.3,
                        12.7),
                    StudyMeshes::bisected),
            "lshape",
                study.checkConditions(
                    new Reference(
                        "lshape",
                        List.of(10, 20, 40, 60),
                        List.of(28L, 53L, 103L, 153L),
                        8.7,
                        11.3,
                        12.9,
                        13.4),
                    StudyMeshes::atTheOrigin));
    findings.heading("c. Steps over a tenfold rise in size");
    new UniformityChecks(world, findings, level).run();
    findings.heading("d. Local updates for each vertex");
    new TreeMap<>(planes).forEach(study::checkWork);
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
        meshes.stream().map(mesh -> laplacian(mesh, BPX).freeUnknowns()).toList());
    findings.near(
        reference.mesh + ": BPX, to 2%",
        reference.conditions,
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
    return meshes.stream().mapToDouble(mesh -> laplacian(mesh, spec).condition()).toArray();
  }

  private static Trial laplacian(Hierarchy meshes, String spec) {
    return Trial.of(DeRhamSystem.assemble(meshes, WeakForm.of(Space.GRAD).withBeta("*", 0)), spec);
  }

  private void checkWork(String name, Hierarchy meshes) {
    long updates =
        MeshStages.of(meshes, List.of(), true).stream()
            .flatMap(
                stage ->
                    stage instanceof Stage.Graded graded
                        ? graded.levels().stream().skip(1)
                        : Stream.empty())
            .mapToLong(level -> level.unknowns().globalSize())
            .sum();
    checkBound(
        name,
        UPDATES_PER_UNKNOWN,
        (double) updates / (double) meshes.finest().entities(0).layout().globalSize());
  }

  private void checkBound(String what, double bound, double... found) {
    findings.check(
        what,
        "at most " + Findings.rounded(bound),
        Findings.rounded(found),
        DoubleStream.of(found).allMatch(value -> value > 0 && value <= bound));
  }

  /**
   * Theorem 7: each of two floating cubes may have one eigenvalue that falls with the coefficient
   * around them.
   */
  private void checkJumps(String spec) {
    Hierarchy meshes = Hierarchy.of(twoInclusions()).refined(2, false);
    double[][] eigenvalues =
        DoubleStream.of(1e-4, 1e-8)
            .mapToObj(
                epsilon ->
                    Trial.of(
                            DeRhamSystem.assemble(
                                meshes,
                                WeakForm.of(Space.GRAD)
                                    .withBeta("*", 0)
                                    .withAlpha("around", epsilon)),
                            spec)
                        .eigenvalues())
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
    findings.check(
        spec + ": largest over third smallest",
        "within 10%",
        Findings.rounded(ratios),
        Math.abs(ratios[1] / ratios[0] - 1) < 0.1);
  }

  /** The unit cube, with [1/4, 1/2]^3 and [1/2, 3/4]^3 as a region of their own. */
  private DistributedMesh twoInclusions() {
    MeshPiece cube = BoxMesh.generate(world, "cube:4").piece();
    Cells cells = new Cells(cube.cells().size());
    for (int index = 0; index < cube.cells().size(); index++) {
      Cell cell = cube.cells().get(index);
      double[] box =
          DoubleStream.of(cube.centroid(index)).map(x -> Math.floor(4 * x)).distinct().toArray();
      boolean isInside = box.length == 1 && (box[0] == 1 || box[0] == 2);
      cells.add(new Cell(cell.shape(), cell.nodes(), cell.id(), isInside ? 1 : 0, cell.sideTags()));
    }
    MeshInfo info =
        new MeshInfo(
            "the cube with inclusions",
            3,
            Tags.named("region", List.of("around", "inside")),
            cube.info().boundaries(),
            3);
    return Partitioner.GEOMETRIC.distribute(new MeshPiece(world, info, cube.nodes(), cells));
  }

  /** The first rank runs each count of ranks on threads of its own. */
  private void checkRanks(Space space, String spec) {
    List<Integer> steps =
        IntStream.of(1, 2, 3, 7)
            .mapToObj(
                ranks ->
                    (int)
                        world.sum(
                            !world.isRoot()
                                ? 0
                                : ThreadEngine.call(
                                        ranks,
                                        team -> {
                                          DeRhamSystem system =
                                              DeRhamSystem.assemble(
                                                  StudyMeshes.graded(
                                                      StudyMeshes.builtIn(team, "fichera:2"), 9),
                                                  WeakForm.of(space));
                                          // A random solution would depend on the numbering.
                                          KrylovResult result =
                                              new PreparedSolver(
                                                      system, PreconditionerChoice.parse(spec))
                                                  .solve(
                                                      StoppingRule.DEFAULT, (step, residual) -> {})
                                                  .result();
                                          return result.converged() ? result.iterations() : -1;
                                        })
                                    .get(0)))
            .toList();
    findings.check(
        space + ": " + (spec.startsWith("hx") ? "additive Hiptmair-Xu on BPX" : "BPX"),
        "the same +- 1",
        Findings.joined(steps),
        steps.stream().allMatch(count -> count > 0 && Math.abs(count - steps.get(0)) <= 1));
  }
}
