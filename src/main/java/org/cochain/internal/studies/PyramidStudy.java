package org.cochain.internal.studies;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Refinement;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/**
 * Tests the complex of Ainsworth and Fu, "A lowest-order composite finite element exact sequence on
 * pyramids", on a hexahedron beside a cube of six pyramids. The paper has no experiment: the
 * expected figures follow from its Theorems 6 to 8. S, E, V and W are its spaces of degree 0 to 3.
 */
public final class PyramidStudy {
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

  private final Findings findings;
  private final List<DistributedMesh> levels;

  private PyramidStudy(Findings findings, Hierarchy hierarchy) {
    this.findings = findings;
    levels =
        Stream.concat(
                Stream.of(hierarchy.coarsest()), hierarchy.steps().stream().map(Refinement::fine))
            .toList();
  }

  /** Collective. */
  public static void run(Communicator world, int finestLevel, Findings findings) {
    for (double warp : new double[] {0, 0.15}) {
      Hierarchy hierarchy =
          Hierarchy.of(Partitioner.GRAPH.distribute(startMesh(world, warp)))
              .refined(finestLevel, false);
      PyramidStudy study = new PyramidStudy(findings, hierarchy);
      findings.heading(warp == 0 ? "Flat bases" : "The shared base warped by " + warp);
      study.checkStructure(0);
      study.checkStructure(1);
      study.checkIdentities();
      IntStream.rangeClosed(0, 3).forEach(study::checkInterpolation);
      Stream.of(Space.values()).forEach(study::checkSolves);
    }
  }

  /** The box (0, 2) x (0, 1)^2 on the first rank, with its vertex (1, 1, 1) moved along x. */
  public static MeshPiece startMesh(Communicator world, double warp) {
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
    MeshInfo info =
        new MeshInfo(
            "the start mesh",
            3,
            Tags.named("region", List.of("domain")),
            Tags.named("boundary", List.of()),
            0);
    return new MeshPiece(world, info, nodes, cells);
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
    checkIdentity("duality of bases and functionals", 4, ComplexIdentities::duality);
    checkIdentity("curl grad and div curl", 2, ComplexIdentities::secondDerivative);
    checkIdentity(
        "commuting interpolants",
        3,
        (identities, degree) -> identities.commutator(degree, KnownFields.POLYNOMIALS));
    checkIdentity("jumps of traces", 3, ComplexIdentities::jump);
  }

  /** On levels 0 and 1, and for so many degrees from 0. */
  private void checkIdentity(
      String what, int degrees, BiFunction<ComplexIdentities, Integer, Double> error) {
    double largest = 0;
    for (DistributedMesh mesh : levels.subList(0, 2)) {
      for (int degree = 0; degree < degrees; degree++) {
        largest = Math.max(largest, error.apply(new ComplexIdentities(mesh), degree));
      }
    }
    findings.atMost(what, ROUNDING, largest);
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
    findings.order(
        "order of interpolation in " + SPACES.get(degree),
        degree == 0 ? 2 : 1,
        ORDER_TOLERANCE,
        errors);
    if (degree < 3) {
      findings.order(
          "order of interpolation in " + DERIVATIVES.get(degree),
          1,
          ORDER_TOLERANCE,
          derivativeErrors);
    }
  }

  private void checkSolves(Space space) {
    int degree = space.degree(3);
    UnaryOperator<double[]> u = KnownFields.WAVES.values().get(degree);
    WeakForm form =
        WeakForm.of(space)
            .withSource("*", Field.of(KnownFields.waveSource(degree)))
            .withBoundaryValue("*", Field.of(u));
    List<Double> errors = new ArrayList<>();
    List<Integer> iterations = new ArrayList<>();
    boolean hasConverged = true;
    for (DistributedMesh mesh : levels.subList(1, levels.size())) {
      DeRhamSystem system = DeRhamSystem.assemble(mesh, form);
      PreparedSolver.Outcome outcome =
          new PreparedSolver(system, PreconditionerChoice.parse("auto"))
              .solve(StoppingRule.DEFAULT, (iteration, residual) -> {});
      DiscreteField field =
          new DiscreteField(FiniteElementSpace.of(mesh, space), outcome.solution());
      errors.add(
          Math.hypot(
              field.distance(DiscreteField::value, u),
              field.distance(
                  DiscreteField::derivative, KnownFields.WAVES.derivatives().get(degree))));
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
