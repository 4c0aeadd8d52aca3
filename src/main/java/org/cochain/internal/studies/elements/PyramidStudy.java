package org.cochain.internal.studies.elements;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Refinement;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.ComplexIdentities;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.KnownFields;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.system.DeRhamSystem;

/**
 * Tests the complex of Ainsworth and Fu, "A lowest-order composite finite element exact sequence on
 * pyramids", on a hexahedron beside a cube of six pyramids. The paper has no experiment: the
 * expected figures follow from its Theorems 6 to 8. S, E, V and W are its spaces of degree 0 to 3.
 */
public record PyramidStudy(List<DistributedMesh> levels, Findings findings) {
  private static final double ROUNDING = 1e-12;
  private static final double ORDER_TOLERANCE = 0.1;
  private static final double ITERATION_GROWTH = 1.2;
  private static final int FIRST_ITERATIVE_LEVEL = 3;
  private static final List<String> SPACES = List.of("S", "E", "V", "W");
  private static final List<String> DERIVATIVES = List.of("grad S", "curl E", "div V");

  private static final List<List<Long>> CELLS = List.of(List.of(1L, 6L, 0L), List.of(8L, 24L, 48L));
  private static final List<List<Long>> DIMENSIONS =
      List.of(List.of(13L, 28L, 29L, 13L), List.of(53L, 172L, 224L, 104L));
  private static final List<List<Long>> RANKS =
      List.of(List.of(12L, 16L, 13L), List.of(52L, 120L, 104L));

  /** Collective. */
  public static void run(Communicator world, int finestLevel, Findings findings) {
    for (double warp : new double[] {0, 0.15}) {
      Hierarchy hierarchy =
          Hierarchy.of(Partitioner.GRAPH.distribute(startMesh(world, warp)))
              .refined(finestLevel, false);
      Stream<DistributedMesh> finer = hierarchy.steps().stream().map(Refinement::fine);
      PyramidStudy study =
          new PyramidStudy(
              Stream.concat(Stream.of(hierarchy.coarsest()), finer).toList(), findings);
      findings.heading(warp == 0 ? "Flat bases" : "The shared base warped by " + warp);
      study.checkStructure(0);
      study.checkStructure(1);
      study.checkIdentities();
      IntStream.rangeClosed(0, 3).forEach(study::checkInterpolation);
      Stream.of(Space.values()).forEach(study::checkSolves);
    }
  }

  /** The box (0, 2) x (0, 1)^2 on the first rank, with its vertex (1, 1, 1) moved along x. */
  private static MeshPiece startMesh(Communicator world, double warp) {
    Nodes nodes = new Nodes();
    Cells cells = new Cells(0);
    if (world.isRoot()) {
      int[][] cubes = new int[2][8];
      for (int corner = 0; corner < 16; corner++) {
        double[] x = Shape.HEXAHEDRON.point(corner % 8).clone();
        x[0] += corner < 8 ? 0 : 1;
        long label = Math.round(1 + x[0] + 3 * x[1] + 6 * x[2]);
        x[0] += x[0] * x[1] * x[2] == 1 ? warp : 0;
        cubes[corner / 8][corner % 8] = nodes.add(Node.at(label, x));
      }
      cells.add(new Cell(Shape.HEXAHEDRON, cubes[0], 1, 0, SideTag.NONE));
      int apex = nodes.add(Node.at(13, 1.5, 0.5, 0.5));
      for (int[] side : Shape.HEXAHEDRON.sides()) {
        int[] corners = {
          cubes[1][side[0]], cubes[1][side[3]], cubes[1][side[2]], cubes[1][side[1]], apex
        };
        cells.add(new Cell(Shape.PYRAMID, corners, cells.size() + 1L, 0, SideTag.NONE));
      }
    }
    return new MeshPiece(world, MeshInfo.ofOneRegion("the start mesh", 3, List.of()), nodes, cells);
  }

  private void checkStructure(int level) {
    DistributedMesh mesh = levels.get(level);
    Map<Shape, Double> counts = mesh.piece().countShapes();
    findings.exactly(
        "level " + level + ": hexahedra, pyramids, tetrahedra",
        CELLS.get(level),
        Stream.of(Shape.HEXAHEDRON, Shape.PYRAMID, Shape.TETRAHEDRON)
            .map(shape -> counts.getOrDefault(shape, 0.0).longValue())
            .toList());
    findings.exactly(
        "level " + level + ": dimensions of S, E, V, W",
        DIMENSIONS.get(level),
        IntStream.rangeClosed(0, 3)
            .mapToObj(degree -> mesh.entities(degree).layout().globalSize())
            .toList());
    findings.exactly(
        "level " + level + ": ranks of grad, curl, div",
        RANKS.get(level),
        IntStream.range(0, 3).mapToObj(new ComplexIdentities(mesh)::rank).toList());
  }

  private void checkIdentities() {
    List<ComplexIdentities> coarse = levels.stream().limit(2).map(ComplexIdentities::new).toList();
    findings.atMost(
        "duality of bases and functionals", ROUNDING, coarse, 4, ComplexIdentities::duality);
    findings.atMost(
        "curl grad and div curl", ROUNDING, coarse, 2, ComplexIdentities::secondDerivative);
    findings.atMost(
        "commuting interpolants",
        ROUNDING,
        coarse,
        3,
        (identities, degree) -> identities.commutator(degree, KnownFields.POLYNOMIALS));
    findings.atMost("jumps of traces", ROUNDING, coarse, 3, ComplexIdentities::jump);
  }

  private void checkInterpolation(int degree) {
    UnaryOperator<double[]> u = KnownFields.WAVES.values().get(degree);
    List<Double> errors = new ArrayList<>();
    List<Double> derivativeErrors = new ArrayList<>();
    for (DistributedMesh mesh : levels.subList(1, levels.size())) {
      FiniteElementSpace space = new FiniteElementSpace(mesh, degree, false);
      DiscreteField field = new DiscreteField(space, space.interpolate(Field.of(u)));
      errors.add(field.distance(DiscreteField::value, u));
      if (degree < 3) {
        derivativeErrors.add(
            field.distance(DiscreteField::derivative, KnownFields.WAVES.derivatives().get(degree)));
      }
    }
    String what = "order of interpolation in ";
    findings.order(what + SPACES.get(degree), degree == 0 ? 2 : 1, ORDER_TOLERANCE, errors);
    if (degree < 3) {
      findings.order(what + DERIVATIVES.get(degree), 1, ORDER_TOLERANCE, derivativeErrors);
    }
  }

  private void checkSolves(Space space) {
    int degree = space.degree(3);
    UnaryOperator<double[]> u = KnownFields.WAVES.values().get(degree);
    UnaryOperator<double[]> du = KnownFields.WAVES.derivatives().get(degree);
    WeakForm form =
        WeakForm.of(space)
            .withSource("*", Field.of(KnownFields.waveSource(degree)))
            .withBoundaryValue("*", Field.of(u));
    List<Double> errors = new ArrayList<>();
    List<Integer> iterations = new ArrayList<>();
    boolean hasConverged = true;
    for (DistributedMesh mesh : levels.subList(1, levels.size())) {
      PreparedSolver.Outcome outcome = Solves.by(DeRhamSystem.assemble(mesh, form), "auto");
      DiscreteField field =
          new DiscreteField(FiniteElementSpace.of(mesh, space), outcome.solution());
      double ofValue = field.distance(DiscreteField::value, u);
      errors.add(Math.hypot(ofValue, field.distance(DiscreteField::derivative, du)));
      iterations.add(outcome.result().iterations());
      hasConverged &= outcome.result().converged();
    }
    findings.order("order of the " + space + " solve in energy", 1, ORDER_TOLERANCE, errors);
    // Coarser levels are solved almost directly, so their counts say nothing of the growth.
    boolean isFineEnough = levels.size() - 3 >= FIRST_ITERATIVE_LEVEL;
    List<Integer> lastThree = iterations.subList(iterations.size() - 3, iterations.size());
    findings.check(
        "iterations of the " + space + " solve",
        isFineEnough ? "last three +20%" : "converged",
        Findings.joined(iterations),
        hasConverged
            && (!isFineEnough
                || Collections.max(lastThree) <= ITERATION_GROWTH * lastThree.get(0)));
  }
}
