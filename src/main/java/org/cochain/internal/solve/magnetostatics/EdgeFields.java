package org.cochain.internal.solve.magnetostatics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.homology.FaceElimination;
import org.cochain.internal.mesh.homology.Skeleton;
import org.cochain.internal.mesh.homology.SpanningForest;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.mesh.refine.Refinement;
import org.cochain.internal.space.CoarseComplex;

/**
 * Edge fields with a known curl on the finest mesh of a hierarchy. The graph work is done on the
 * coarsest mesh that uniform refinement leads up from, and the fields are carried up from there.
 *
 * @param source its curl is the given current
 * @param loops without curl, and one for each hole
 */
public record EdgeFields(Vector source, List<Vector> loops) {
  /** Rounding adds up over a closed surface to less than this share of all fluxes. */
  private static final double CLOSURE = 1e-10;

  /** Collective. A current that is not conserved is refused, unless it is to be projected. */
  public static EdgeFields of(Hierarchy meshes, ByTag<Field> density, boolean projects) {
    Current given = Current.of(meshes.finest(), density);
    return of(
        meshes.extendedDownwards(),
        (projects ? given.projected() : given).conservedFlux(),
        SpanningForest.Order.BREADTH_FIRST);
  }

  /** Collective. Takes the current's flux through each face, which must have no divergence. */
  public static EdgeFields of(Hierarchy meshes, Vector current, SpanningForest.Order order) {
    double total =
        meshes
            .finest()
            .communicator()
            .allReduce(DoubleStream.of(current.values()).map(Math::abs).sum(), Reduction.SUM);
    return of(meshes, current, order, CLOSURE * total);
  }

  private static EdgeFields of(
      Hierarchy meshes, Vector current, SpanningForest.Order order, double tolerance) {
    List<Refinement> steps = meshes.steps();
    // The faces of a pyramid's pieces do not add up to its own.
    if (steps.isEmpty()
        || !(steps.get(steps.size() - 1) instanceof Lineage lineage)
        || meshes.finest().piece().countShapes().containsKey(Shape.PYRAMID)) {
      return onOneRank(meshes.finest(), current, order, tolerance);
    }
    Vector coarseCurrent =
        CoarseComplex.sumOfPieces(Prolongation.of(lineage, 2), "the prolongation").times(current);
    EdgeFields coarse =
        of(
            new Hierarchy(lineage.coarse(), steps.subList(0, steps.size() - 1)),
            coarseCurrent,
            order,
            tolerance);
    SparseMatrix p = Prolongation.of(lineage, 1);
    return new EdgeFields(
        InnerEdges.completing(p.times(coarse.source), p, lineage.fine(), current),
        coarse.loops.stream().map(p::times).toList());
  }

  private static EdgeFields onOneRank(
      DistributedMesh mesh, Vector current, SpanningForest.Order order, double tolerance) {
    Skeleton skeleton = Skeleton.of(mesh);
    FaceElimination.Fields fields =
        FaceElimination.solve(
            new SpanningForest(skeleton, order),
            current.movedTo(skeleton.curl().range()).values(),
            tolerance);
    Function<double[], Vector> spread =
        values -> Vector.wrap(skeleton.curl().domain(), values).movedTo(mesh.entities(1).layout());
    List<Vector> loops = new ArrayList<>();
    for (long count = mesh.communicator().sum(fields.loops().size()); loops.size() < count; ) {
      loops.add(
          spread.apply(
              fields.loops().isEmpty()
                  ? new double[0]
                  : LongStream.of(fields.loops().get(loops.size())).asDoubleStream().toArray()));
    }
    return new EdgeFields(spread.apply(fields.source()), loops);
  }
}
