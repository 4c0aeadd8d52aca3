package org.cochain.internal.studies;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.Lanczos;
import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.refine.Derefinement;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.solver.DeRhamSystem;

/** The identities that bisection hierarchies and their preconditioners obey up to rounding. */
record NestingChecks(Communicator world, Findings findings) {
  private static final double ROUNDING = 1e-12;

  /** Collective. */
  void run() {
    Hierarchy meshes = StudyMeshes.graded(StudyMeshes.builtIn(world, "fichera:1"), 7);
    DistributedMesh fine = meshes.finest();
    List<Lineage> generations =
        Hierarchy.below(fine, NestingChecks::withoutLastGeneration).steps().stream()
            .map(Lineage.class::cast)
            .toList();
    findings.atMost("C G", ROUNDING, new ComplexIdentities(fine).secondDerivative(0));
    findings.atMost(
        "prolongations commute with G and C",
        ROUNDING,
        worst(generations, 2, NestingChecks::commutator));
    findings.atMost(
        "Galerkin less assembled matrices",
        ROUNDING,
        worst(generations, 3, NestingChecks::galerkinError));
    findings.atMost("asymmetry of V-cycle, BPX and Hiptmair-Xu", ROUNDING, asymmetry(meshes));
    findings.exactly(
        "edges bisected, against vertices added",
        List.of(vertices(fine) - vertices(meshes.coarsest())),
        List.of(bisectedEdges(fine)));
    findings.exactly(
        "cells in two patches of one generation",
        List.of(0L),
        List.of(generations.stream().mapToLong(step -> overlaps(step.fine())).sum()));
    findings.exactly(
        "vertices and cells after coarsening",
        sizes(meshes.coarsest()),
        sizes(generations.get(0).coarse()));
    findings.atMost("X-Z identity", ROUNDING, xuZikatanovError());
  }

  private static Lineage withoutLastGeneration(DistributedMesh mesh) {
    long last = lastGeneration(mesh);
    return Derefinement.of(mesh, cell -> Derefinement.generation(mesh, cell) == last);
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

  private static double worst(
      List<Lineage> steps, int degrees, BiFunction<Lineage, Integer, Double> error) {
    return steps.stream()
        .flatMapToDouble(
            step -> IntStream.range(0, degrees).mapToDouble(degree -> error.apply(step, degree)))
        .max()
        .orElseThrow();
  }

  private static double commutator(Lineage step, int degree) {
    SparseMatrix p = Prolongation.of(step, degree);
    Vector u = Vector.random(p.domain(), 1);
    return difference(
        step.fine().incidence(degree + 1).times(p.times(u)),
        Prolongation.of(step, degree + 1).times(step.coarse().incidence(degree + 1).times(u)));
  }

  private static double galerkinError(Lineage step, int degree) {
    WeakForm form =
        WeakForm.of(List.of(Space.GRAD, Space.CURL, Space.DIV).get(degree))
            .withEssential(List.of());
    SparseMatrix p = Prolongation.of(step, degree);
    Vector u = Vector.random(p.domain(), 1);
    return difference(
        SystemMatrix.assembled(form.assemble(step.fine()).matrix()).galerkin(p).sparse().times(u),
        form.assemble(step.coarse()).matrix().times(u));
  }

  private static double difference(Vector found, Vector expected) {
    found.add(-1, expected);
    return found.norm() / expected.norm();
  }

  private static double asymmetry(Hierarchy meshes) {
    double worst = 0;
    for (Space space : Space.values()) {
      DeRhamSystem system = DeRhamSystem.assemble(meshes, WeakForm.of(space));
      for (String spec : List.of("vcycle", "bpx", space == Space.GRAD ? "amg" : "hx")) {
        worst = Math.max(worst, Trial.of(system, spec).asymmetry());
      }
    }
    return worst;
  }

  private static long vertices(DistributedMesh mesh) {
    return mesh.entities(0).layout().globalSize();
  }

  private static List<Long> sizes(DistributedMesh mesh) {
    return List.of(vertices(mesh), mesh.cellLayout().globalSize());
  }

  private static long bisectedEdges(DistributedMesh mesh) {
    Nodes nodes = mesh.piece().nodes();
    Keys edges = new Keys();
    IntStream.range(0, nodes.size())
        .mapToObj(node -> nodes.get(node).birth())
        .filter(birth -> birth.generation() > 0)
        .forEach(
            birth ->
                edges.add(
                    Math.min(birth.firstParent(), birth.secondParent()),
                    Math.max(birth.firstParent(), birth.secondParent())));
    return Census.of(mesh.communicator(), edges).layout().globalSize();
  }

  /** Lemma 10. A patch is the cells around a new vertex, so a cell in two has two such corners. */
  private static long overlaps(DistributedMesh mesh) {
    long last = lastGeneration(mesh);
    return mesh.communicator()
        .sum(
            IntStream.range(0, mesh.cells().size())
                .filter(
                    cell ->
                        IntStream.of(mesh.cells().nodes(cell))
                                .filter(node -> mesh.piece().nodes().generation(node) == last)
                                .count()
                            > 1)
                .count());
  }

  /**
   * Theorem 2 for Gauss-Seidel on one rank: the least eigenvalue of its symmetric form is 1 / (1 +
   * c0), where c0 is the largest of L D^-1 L' against A.
   */
  private static double xuZikatanovError() {
    SparseMatrix a =
        DeRhamSystem.assemble(
                StudyMeshes.builtIn(ThreadEngine.single(), "lshape:2"),
                WeakForm.of(Space.GRAD).withEssential(List.of()))
            .matrix();
    SystemMatrix system = SystemMatrix.assembled(a);
    SparseMatrix factor =
        a.mapAndDropZeros(
            (row, column, value) -> column < row ? value / Math.sqrt(a.diagonal()[column]) : 0);
    Vector start = Vector.random(a.range(), 1);
    int size = a.range().localSize();
    double least =
        Lanczos.ritzValues(a, SmootherRecipe.gaussSeidel(1).build(system), start, size)[0];
    double c0 =
        DoubleStream.of(
                Lanczos.ritzValues(
                    new DirectSolve(system),
                    MatrixProducts.of(factor, factor.transpose()),
                    start,
                    size))
            .max()
            .orElseThrow();
    return Math.abs(least * (1 + c0) - 1);
  }
}
