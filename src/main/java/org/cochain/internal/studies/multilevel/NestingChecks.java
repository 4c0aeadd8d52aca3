package org.cochain.internal.studies.multilevel;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.krylov.Lanczos;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.refine.Derefinement;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.studies.support.ComplexIdentities;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.studies.support.Trial;
import org.cochain.internal.system.DeRhamSystem;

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
        "prolongations commute with G and C", ROUNDING, generations, 2, NestingChecks::commutator);
    findings.atMost(
        "Galerkin less assembled matrices", ROUNDING, generations, 3, NestingChecks::galerkinError);
    findings.atMost("asymmetry of V-cycle, BPX and Hiptmair-Xu", ROUNDING, asymmetry(meshes));
    findings.exactly(
        "edges bisected, against vertices added",
        vertices(fine) - vertices(meshes.coarsest()),
        bisectedEdges(fine));
    long overlaps = generations.stream().mapToLong(step -> overlaps(step.fine())).sum();
    findings.exactly("cells in two patches of one generation", 0, overlaps);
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
    IntStream own =
        IntStream.range(0, mesh.cells().size()).map(cell -> Derefinement.generation(mesh, cell));
    return mesh.communicator().allReduce(own.max().orElse(0), Reduction.MAX);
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
        StoredMatrix.assembled(form.assemble(step.fine()).matrix()).galerkin(p).sparse().times(u),
        form.assemble(step.coarse()).matrix().times(u));
  }

  private static double difference(Vector found, Vector expected) {
    return found.minus(expected).norm() / expected.norm();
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
    for (int node : Indices.where(nodes.size(), index -> nodes.generation(index) > 0)) {
      long first = nodes.get(node).birth().firstParent();
      long second = nodes.get(node).birth().secondParent();
      edges.add(Math.min(first, second), Math.max(first, second));
    }
    return KeyNumbering.of(mesh.communicator(), edges).layout().globalSize();
  }

  /** Lemma 10. A patch is the cells around a new vertex, so a cell in two has two such corners. */
  private static long overlaps(DistributedMesh mesh) {
    long last = lastGeneration(mesh);
    IntPredicate isNew = node -> mesh.piece().nodes().generation(node) == last;
    IntPredicate isInTwo = cell -> IntStream.of(mesh.cells().nodes(cell)).filter(isNew).count() > 1;
    return mesh.communicator().sum(Indices.where(mesh.cells().size(), isInTwo).length);
  }

  /**
   * Theorem 2 for Gauss-Seidel on one rank: the least eigenvalue of its symmetric form is 1 / (1 +
   * c0), where c0 is the largest of L D^-1 L' against A.
   */
  private static double xuZikatanovError() {
    DistributedMesh mesh = StudyMeshes.builtIn(ThreadEngine.single(), "lshape:2").finest();
    SparseMatrix a = WeakForm.of(Space.GRAD).withEssential(List.of()).assemble(mesh).matrix();
    StoredMatrix system = StoredMatrix.assembled(a);
    SparseMatrix factor =
        a.mapAndDropZeros(
            (row, column, value) -> column < row ? value / Math.sqrt(a.diagonal()[column]) : 0);
    Vector start = Vector.random(a.range(), 1);
    int size = a.range().localSize();
    double least = Lanczos.ritzValues(a, new GaussSeidel.Settings(1).build(system), start, size)[0];
    SparseMatrix square = MatrixProducts.of(factor, factor.transpose());
    double[] ratios = Lanczos.ritzValues(new DirectSolve(system), square, start, size);
    double c0 = ratios[ratios.length - 1];
    return Math.abs(least * (1 + c0) - 1);
  }
}
