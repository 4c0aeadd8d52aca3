package org.cochain.internal.studies.cohomology;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.index.Indices;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.dense.SymmetricEigen;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.homology.FaceElimination;
import org.cochain.internal.mesh.homology.HomologyBases;
import org.cochain.internal.mesh.homology.IntegerSum;
import org.cochain.internal.mesh.homology.Skeleton;
import org.cochain.internal.mesh.homology.SpanningForest;
import org.cochain.internal.mesh.homology.Topology;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.solve.magnetostatics.EdgeFields;
import org.cochain.internal.solve.magnetostatics.Magnetostatics;
import org.cochain.internal.studies.support.Findings;

/** The six topologies of Alonso Rodriguez and others, section 7, and the exact checks on each. */
final class KnottedDomains {
  private static final StoppingRule RULE = new StoppingRule(1e-12, 200);

  /** A solid, and the first Betti number of the box around it. */
  record Example(String name, long holes, List<List<double[]>> lines) {}

  static final List<Example> EXAMPLES =
      List.of(
          new Example("A: a 2-torus", 2, List.of(ring(-2, 0, 0, 0, 2, 2), ring(2, 0, 0, 0, 2, 2))),
          new Example(
              "B: Borromean rings",
              3,
              List.of(ring(0, 0, 0, 0, 4, 2), ring(0, 0, 0, 1, 4, 2), ring(0, 0, 0, 2, 4, 2))),
          new Example("C: two linked 5-tori", 10, Stream.concat(frame(0), frame(2)).toList()),
          new Example("D: a trefoil", 1, List.of(VoxelSolid.knot(KnottedDomains::trefoil))),
          new Example("E: the knot 4_1", 1, List.of(VoxelSolid.knot(KnottedDomains::figureEight))),
          new Example(
              "F: two linked knots 4_1",
              2,
              List.of(
                  VoxelSolid.knot(KnottedDomains::figureEight),
                  VoxelSolid.knot(t -> hookedOn(figureEight(t))))));

  private final VoxelSolid solid;
  private final Hierarchy meshes;
  private final DistributedMesh mesh;
  private final Findings findings;

  private KnottedDomains(Communicator world, Example example, Findings findings) {
    this.findings = findings;
    solid = VoxelSolid.along(example.lines);
    meshes = solid.complement(world);
    mesh = meshes.finest();
  }

  private static List<double[]> ring(
      double x, double y, double z, int axis, int first, int second) {
    return VoxelSolid.rectangle(new double[] {x, y, z}, axis, first, second);
  }

  /** The edges of a cube. */
  private static Stream<List<double[]>> frame(double c) {
    return Stream.of(
        ring(c, c, c - 2, 0, 2, 2),
        ring(c, c, c + 2, 0, 2, 2),
        ring(c - 2, c, c, 1, 2, 2),
        ring(c + 2, c, c, 1, 2, 2));
  }

  private static double[] trefoil(double t) {
    return new double[] {
      3 * (Math.sin(t) + 2 * Math.sin(2 * t)),
      3 * (Math.cos(t) - 2 * Math.cos(2 * t)),
      -3 * Math.sin(3 * t)
    };
  }

  private static double[] figureEight(double t) {
    double radius = 5 * (2 + Math.cos(2 * t));
    return new double[] {radius * Math.cos(3 * t), radius * Math.sin(3 * t), 4 * Math.sin(4 * t)};
  }

  /** Turns a knot and moves it so that its outermost bend hooks around that of the first. */
  private static double[] hookedOn(double[] x) {
    return new double[] {x[0] + 27, x[2], -x[1]};
  }

  /** Collective. */
  static void check(Communicator world, Example example, Findings findings) {
    KnottedDomains domain = new KnottedDomains(world, example, findings);
    findings.heading(
        example.name + ", " + domain.mesh.entities(1).layout().globalSize() + " edges");
    findings.exactly("holes", example.holes, Topology.of(domain.mesh).betti().get(1));
    domain.checkFields();
    for (SpanningForest.Order order : SpanningForest.Order.values()) {
      domain.checkLinking(order, example.holes);
    }
  }

  /** The current circulates around the solid, so its source field has a harmonic part to lose. */
  private void checkFields() {
    FiniteElementSpace edges = FiniteElementSpace.of(mesh, Space.CURL);
    UnaryOperator<double[]> swirl =
        x -> new double[] {Math.sin(x[1] / 3 + x[2] / 4), Math.cos(x[2] / 2), x[0] * x[1] / 40};
    SparseMatrix curl = mesh.incidence(2);
    Vector current = curl.times(edges.interpolate(Field.of(swirl)));
    SparseMatrix mass = edges.unitMass();
    List<Vector> solutions = new ArrayList<>();
    double[] defects = new double[3];
    for (SpanningForest.Order order : SpanningForest.Order.values()) {
      EdgeFields fields = EdgeFields.of(meshes, current, order);
      Magnetostatics solved =
          Magnetostatics.solve(meshes, mass, fields, Methods.parse("auto"), RULE);
      Vector lack = curl.times(fields.source()).minus(current);
      defects[0] = Math.max(defects[0], lack.largest() / current.largest());
      Vector weighted = mass.times(solved.field());
      for (int j = 0; j < fields.loops().size(); j++) {
        defects[1] = Math.max(defects[1], curl.times(fields.loops().get(j)).largest());
        double overlap = Math.abs(weighted.dot(solved.harmonic().get(j)));
        defects[2] = Math.max(defects[2], overlap / Math.sqrt(2 * solved.energy()));
      }
      solutions.add(solved.field());
    }
    solutions.get(1).add(-1, solutions.get(0));
    findings.atMost("curl of the source field, less J", 1e-10, defects[0]);
    findings.check("curl of the loop fields", "0", defects[1] == 0, defects[1]);
    findings.atMost("H against the harmonic fields", 1e-10, defects[2]);
    findings.atMost(
        "H by the other tree, less H", 1e-7, solutions.get(1).norm() / solutions.get(0).norm());
  }

  /** Algorithm 6 builds from linking numbers the combination of loop fields that those predict. */
  private void checkLinking(SpanningForest.Order order, long holes) {
    Skeleton skeleton = Skeleton.of(mesh);
    SpanningForest forest = new SpanningForest(skeleton, order);
    FaceElimination.Fields fields = FaceElimination.loops(forest);
    List<long[]> loops = fields.loops();
    HomologyBases bases = HomologyBases.onBoundary(skeleton.boundary(mesh), loops);
    List<double[]> axes =
        mesh.coordinates().stream()
            .map(axis -> axis.movedTo(skeleton.gradient().domain()).values())
            .toList();
    IntFunction<double[]> position =
        vertex -> axes.stream().mapToDouble(axis -> axis[vertex]).toArray();
    Communicator world = mesh.communicator();
    double[][] loopFields =
        loops.stream()
            .map(loop -> LongStream.of(loop).asDoubleStream().toArray())
            .toArray(double[][]::new);
    double[][] kappa = new double[loops.size()][];
    long differing = 0;
    for (int j = 0; j < world.sum(loops.size()); j++) {
      IntegerSum bounding = world.isRoot() ? bases.bounding().get(j) : IntegerSum.ZERO;
      LinkingNumbers linking = new LinkingNumbers(skeleton, position, solid, bounding);
      double[] field =
          FaceElimination.completing(forest, edge -> linking.with(forest.cycleOf(edge)));
      if (world.isRoot()) {
        kappa[j] =
            bases.dual().stream().mapToDouble(cycle -> (double) linking.with(cycle)).toArray();
        double[] predicted = DenseRows.combination(kappa[j], loopFields);
        differing += Indices.where(field.length, edge -> field[edge] != predicted[edge]).length;
      }
    }
    String tree = order == SpanningForest.Order.BREADTH_FIRST ? "breadth first: " : "depth first: ";
    findings.beside(
        tree + "parameters",
        new double[] {(double) holes},
        new double[] {(double) world.sum(fields.stuckAt().length)});
    long determinant = world.sum(world.isRoot() ? absoluteDeterminant(kappa) : 0);
    findings.exactly(tree + "|det| of linking numbers", 1, determinant);
    findings.exactly(tree + "Algorithms 5, 6 differ at", 0, world.sum(differing));
  }

  private static long absoluteDeterminant(double[][] rows) {
    double[][] gram =
        Stream.of(rows)
            .map(row -> Stream.of(rows).mapToDouble(other -> DenseRows.dot(row, other)).toArray())
            .toArray(double[][]::new);
    return Math.round(
        Math.sqrt(DoubleStream.of(SymmetricEigen.of(gram).values()).reduce(1, (x, y) -> x * y)));
  }
}
