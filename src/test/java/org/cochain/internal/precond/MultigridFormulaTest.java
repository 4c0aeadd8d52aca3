package org.cochain.internal.precond;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Derefinement;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The cycles against their formulas in dense algebra, on meshes that coarsening finds apart from
 * them.
 */
class MultigridFormulaTest {
  private static final double DAMPING = 0.2;

  /**
   * The functions of one level that are smoothed, and the derivatives of its potentials, as columns
   * on the finest.
   */
  private record Level(double[][] functions, double[][] kernel) {}

  private record Levels(List<Level> fineToCoarse, double[][] coarsest) {}

  @ParameterizedTest
  @CsvSource({
    "lshape:1,GRAD,7,ROUND_ROBIN,7",
    "lshape:1,CURL,6,PARTITIONED,3",
    "cube:1,GRAD,8,ON_EVEN_RANKS,3",
    "cube:1,CURL,5,ROUND_ROBIN,2",
    "cube:1,DIV,4,ON_EVEN_RANKS,7",
    "cube:1,DIV,4,PARTITIONED,1"
  })
  void gradedCyclesSmoothWhereAGenerationChangesTheMesh(
      String name, Space space, int rounds, Spread spread, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes = StudyMeshes.graded(Hierarchy.of(spread.mesh(world, name)), rounds);
          meshes =
              meshes.after(
                  Lineage.ofMove(meshes.finest(), spread.ranksOfCells(meshes.finest().piece())));
          Hierarchy generations =
              Hierarchy.below(
                  meshes.finest(),
                  mesh -> {
                    long last = lastGeneration(mesh);
                    return Derefinement.of(
                        mesh, cell -> Derefinement.generation(mesh, cell) == last);
                  });
          check(meshes, space, levels(generations, space, true), ",levels=generations)");
        });
  }

  @ParameterizedTest
  @CsvSource({"quadsquare:1,CURL,2,3", "square:1,GRAD,3,7", "hexcube:1,DIV,1,2", "cube:1,CURL,1,1"})
  void uniformCyclesSmoothEverywhere(String name, Space space, int times, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes = StudyMeshes.builtIn(world, name).refined(times, false);
          check(meshes, space, levels(meshes, space, false), ")");
        });
  }

  private static void check(Hierarchy meshes, Space space, Levels levels, String settings) {
    DeRhamSystem system =
        DeRhamSystem.assemble(meshes, WeakForm.of(space).withEssential(List.of()));
    double[][] a = Dense.of(system.matrix());
    double[][] bpx = Dense.of(Fixtures.preconditioner(system, "bpx(coarse=direct" + settings));
    Recipe damped =
        target ->
            Preconditioners.diagonal(
                target.matrix().range(),
                Arrays.stream(target.matrix().sparse().diagonal())
                    .map(entry -> DAMPING / entry)
                    .toArray(),
                "damped");
    double[][] cycle =
        Dense.of(
            new PreparedSolver(
                    system,
                    Methods.parse("vcycle(smoother=damped" + settings, Map.of("damped", damped)))
                .preconditioner());
    if (!system.communicator().isRoot()) {
      return;
    }
    double[][] p = levels.coarsest;
    double[][] sum =
        Dense.product(
            p, Dense.inverse(Dense.product(Dense.transpose(p), a, p)), Dense.transpose(p));
    double[][] product = sum;
    for (int k = levels.fineToCoarse.size() - 1; k >= 0; k--) {
      Level level = levels.fineToCoarse.get(k);
      double[][] s = jacobi(a, level.functions);
      sum = Dense.plus(Dense.plus(sum, 1, s), 1, jacobi(a, level.kernel));
      double[][] error = Dense.plus(Dense.identity(a.length), -DAMPING, Dense.product(s, a));
      product =
          Dense.plus(
              Dense.product(error, product, Dense.transpose(error)),
              DAMPING,
              Dense.plus(s, 1, Dense.product(error, s)));
    }
    Dense.assertClose(bpx, sum);
    Dense.assertClose(cycle, product);
  }

  /** The sum of f f' / (f'A f) over the columns f that are not zero. */
  private static double[][] jacobi(double[][] a, double[][] functions) {
    double[][] galerkin = Dense.product(Dense.transpose(functions), a, functions);
    return Dense.product(
        Dense.build(
            a.length,
            galerkin.length,
            (i, j) -> functions[i][j] == 0 ? 0 : functions[i][j] / galerkin[j][j]),
        Dense.transpose(functions));
  }

  private static Levels levels(Hierarchy meshes, Space space, boolean isGraded) {
    int degree = space.degree(meshes.finest().dimension());
    double[][] embedding =
        Dense.identity((int) meshes.finest().entities(degree).layout().globalSize());
    List<Level> levels = new ArrayList<>();
    for (int k = meshes.steps().size() - 1; k >= 0; k--) {
      Lineage step = Complexes.lineages(meshes).get(k);
      double[][] kernel =
          degree == 0
              ? new double[embedding.length][1]
              : changed(
                  Dense.product(embedding, Dense.of(step.fine().incidence(degree))),
                  step.fine(),
                  degree - 1,
                  isGraded);
      levels.add(new Level(changed(embedding, step.fine(), degree, isGraded), kernel));
      embedding = Dense.product(embedding, Dense.of(Prolongation.of(step, degree)));
    }
    return new Levels(levels, embedding);
  }

  /** Zeroes the columns of the entities that touch neither a newest vertex nor a parent of one. */
  private static double[][] changed(
      double[][] columns, DistributedMesh mesh, int degree, boolean isGraded) {
    if (!isGraded) {
      return columns;
    }
    long last = lastGeneration(mesh);
    long[] isChanged = new long[(int) mesh.piece().firstFreeLabel()];
    IntStream.range(0, mesh.piece().nodes().size())
        .mapToObj(mesh.piece().nodes()::get)
        .filter(node -> node.birth().generation() == last)
        .flatMapToLong(
            node ->
                LongStream.of(
                    node.label(), node.birth().firstParent(), node.birth().secondParent()))
        .forEach(label -> isChanged[(int) label] = 1);
    mesh.communicator().allReduce(isChanged, Reduction.MAX);
    Vector touches = Vector.zeros(mesh.entities(degree).layout());
    mesh.entities(degree)
        .forEachOwned(
            (entity, cell, slot) ->
                touches.values()[entity] =
                    IntStream.of(mesh.cells().shape(cell).cornersOf(degree, slot))
                            .anyMatch(
                                corner -> isChanged[(int) mesh.piece().label(cell, corner)] > 0)
                        ? 1
                        : 0);
    double[] mask = Dense.gather(touches);
    return Dense.build(columns.length, mask.length, (i, j) -> mask[j] * columns[i][j]);
  }

  private static long lastGeneration(DistributedMesh mesh) {
    return mesh.communicator()
        .allReduce(
            IntStream.range(0, mesh.cells().size())
                .map(cell -> Derefinement.generation(mesh, cell))
                .max()
                .orElse(0),
            Reduction.MAX);
  }
}
