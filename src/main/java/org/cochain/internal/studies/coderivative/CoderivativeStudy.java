package org.cochain.internal.studies.coderivative;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.Conformity;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.MixedSolution;
import org.cochain.internal.studies.support.SineField;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.ReducedSystem;

/** The theorems of Lee and Winther's local coderivatives. All is collective. */
public record CoderivativeStudy(Communicator world, int level, Findings findings) {
  private static final double EXACT = 1e-9;
  private static final List<String> PLANE = List.of("quadsquare", "square", "shaken square");
  private static final List<String> SPACE = List.of("hexcube", "cube", "shaken cube");

  public static void run(Communicator world, int level, Findings findings) {
    CoderivativeStudy study = new CoderivativeStudy(world, level, findings);
    for (int n = 2; n <= 3; n++) {
      findings.heading("a, b, c, f. Structure in " + n + " dimensions");
      study.boxForms(n);
      study.structure(n);
      study.conservation(n);
      findings.heading("d, f. Convergence in " + n + " dimensions");
      for (String family : n == 2 ? PLANE : SPACE) {
        for (int k = 1; k <= n; k++) {
          study.convergence(family, n, k);
        }
      }
    }
    study.anisotropy();
    study.topology();
  }

  private Hierarchy mesh(String family, int n) {
    return family.startsWith("shaken")
        ? Hierarchy.of(StudyMeshes.shaken(world, family.substring(family.indexOf(' ') + 1), n))
        : StudyMeshes.builtIn(world, family + ":" + n);
  }

  private static ReducedSystem reduced(Hierarchy meshes, int k) {
    return MixedSolution.reduced(meshes, k, SineField.natural(meshes.finest().dimension(), k).f());
  }

  private void boxForms(int n) {
    List<BoxForms> spaces = IntStream.rangeClosed(0, n).mapToObj(j -> new BoxForms(n, j)).toList();
    List<Long> expected = n == 2 ? List.of(4L, 8L, 4L) : List.of(8L, 24L, 24L, 8L);
    findings.exactly(
        "dimensions of S1+", expected, spaces.stream().map(BoxForms::dimension).toList());
    findings.exactly(
        "ranks of its vertex unknowns",
        expected,
        spaces.stream().map(BoxForms::rankOfUnknowns).toList());
    findings.atMost("d Pi t - d t", EXACT, spaces, BoxForms::commutationDefect);
  }

  private void structure(int n) {
    for (String family : n == 2 ? PLANE : SPACE) {
      DistributedMesh mesh = mesh(family, 5).finest();
      boolean isBox = family.matches("quad.*|hex.*");
      List<CoderivativeStructure> degrees =
          IntStream.rangeClosed(1, n).mapToObj(k -> new CoderivativeStructure(mesh, k)).toList();
      findings.exactly(
          family + ": unknowns on an entity",
          LongStream.range(0, n).mapToObj(j -> isBox ? 1 << j : j + 1).toList(),
          degrees.stream().map(CoderivativeStructure::partsPerEntity).toList());
      findings.atMost(
          family + ": M_h across vertices",
          EXACT,
          degrees,
          CoderivativeStructure::couplingsAcrossVertices);
      findings.atMost(
          family + ": the rule on constants", EXACT, degrees, CoderivativeStructure::constants);
      List<double[]> reach = degrees.stream().map(CoderivativeStructure::reach).toList();
      findings.atMost(family + ": sigma far from u", 0, reach, both -> both[0]);
      double standard = reach.stream().mapToDouble(both -> both[1]).min().orElseThrow();
      findings.check(family + ": the same, standard", "above 1e-6", standard > 1e-6, standard);
      findings.atMost(family + ": flux of a linear u", EXACT, degrees.get(n - 1).linearFlux());
      DistributedMesh small = mesh(family, 2).finest();
      findings.atMost(
          family + ": reduced - saddle point",
          EXACT,
          IntStream.rangeClosed(1, n).boxed().toList(),
          k -> new CoderivativeStructure(small, k).againstSaddlePoint(SineField.natural(n, k).f()));
    }
  }

  private static double imbalance(Hierarchy meshes) {
    UnaryOperator<double[]> f = x -> new double[] {1 + x[0] - 2 * x[1]};
    ReducedSystem system = MixedSolution.reduced(meshes, meshes.finest().dimension(), f);
    Vector u = Solves.closely(system).get(0).unknowns();
    return Conformity.imbalance(system.equations().sigma().apply(u), f);
  }

  private void conservation(int n) {
    List<String> families = n == 2 ? PLANE : SPACE;
    findings.atMost(
        "outflow less the integral of f", EXACT, families, family -> imbalance(mesh(family, 4)));
    // The cell-centred Laplacian: -h^(n-2) for each inner side, and twice that on the diagonal for
    // each outer one.
    DistributedMesh boxes = mesh(families.get(0), 4).finest();
    SparseMatrix sides = boxes.incidence(n);
    double[] cells = sides.columnSums((row, column, sign) -> 1);
    Vector signs = new FiniteElementSpace(boxes, n, false).interpolate(Field.constant(1));
    SparseMatrix outward =
        sides.map((row, column, sign) -> sign * Math.signum(signs.values()[row]));
    double[] weights =
        DoubleStream.of(cells).map(count -> Math.pow(4, 2 - n) * 2 / count).toArray();
    SparseMatrix stencil =
        MatrixProducts.of(Matrices.scaledColumns(outward, weights), outward.transpose());
    Vector x = Vector.random(stencil.range(), 1);
    Vector miss = reduced(Hierarchy.of(boxes), n).matrix().times(x).minus(stencil.times(x));
    findings.atMost("S less the " + (2 * n + 1) + "-point Laplacian", EXACT, miss.largest());
  }

  /** The error in the natural norm, the function u, and the iterations. */
  private record Run(double error, DiscreteField u, int iterations) {
    static Run of(ReducedSystem system, MixedSolution exact) {
      PreparedSolver.Outcome outcome = Solves.by(system, "auto");
      DiscreteField u =
          new DiscreteField(system.equations().space(), system.scaled(outcome.solution()));
      DiscreteField sigma = system.equations().sigma().apply(u.unknowns());
      return new Run(exact.inNaturalNorm(sigma, u), u, outcome.result().iterations());
    }
  }

  private void convergence(String family, int n, int k) {
    MixedSolution exact = SineField.natural(n, k);
    List<Double> errors = new ArrayList<>();
    List<Double> distances = new ArrayList<>();
    List<Integer> counts = new ArrayList<>();
    for (int size : StudyMeshes.sizes(n, level)) {
      Hierarchy meshes = mesh(family, size);
      Run run = Run.of(reduced(meshes, k), exact);
      errors.add(run.error);
      counts.add(run.iterations);
      AssembledSystem standard = MixedSolution.problem(n, k, exact.f()).assemble(meshes);
      Vector gap = run.u.unknowns().minus(Solves.closely(standard).get(1).unknowns());
      distances.add(Math.sqrt(gap.dot(run.u.space().unitMass().times(gap))));
    }
    String what = family + ", k = " + k;
    findings.orderAtLeast(what + ": order", 0.9, errors);
    findings.orderAtLeast(what + ": to the standard", 0.9, distances);
    // Smaller systems are solved almost directly.
    if (level >= 5) {
      findings.growth(what + ": CG", counts);
    }
  }

  private void anisotropy() {
    findings.heading("d. Darcy with K = [2 1; 1 2]");
    SineField u = SineField.scalar(2);
    UnaryOperator<double[]> f =
        x -> new double[] {-2 * (u.slope(x, 0, 0, 0) + u.slope(x, 0, 0, 1) + u.slope(x, 0, 1, 1))};
    UnaryOperator<double[]> flux =
        x ->
            new double[] {
              -2 * u.slope(x, 0, 0) - u.slope(x, 0, 1), -u.slope(x, 0, 0) - 2 * u.slope(x, 0, 1)
            };
    MixedSolution exact = new MixedSolution(flux, f, u.asForm(2).u(), x -> new double[0], f);
    double[][] inverse = {{2.0 / 3, -1.0 / 3, 0}, {-1.0 / 3, 2.0 / 3, 0}, {0, 0, 1}};
    for (String family : PLANE) {
      findings.orderAtLeast(
          family + ": order",
          0.9,
          IntStream.of(StudyMeshes.sizes(2, level))
              .mapToObj(size -> MixedSolution.reduced(mesh(family, size), 2, f, inverse))
              .map(system -> Run.of(system, exact).error)
              .toList());
    }
  }

  private void topology() {
    findings.heading("e. The kernel of S, for k = 1 to n");
    for (List<String> shapes :
        List.of(List.of("square", "cube"), List.of("quadsquare", "hexcube"))) {
      kernels("annulus", shapes.get(0), 2, List.of(1L, 0L));
      kernels("ring", shapes.get(1), 2, List.of(1L, 0L, 0L));
      kernels("cavity", shapes.get(1), 3, List.of(0L, 1L, 0L));
    }
  }

  private void kernels(String name, String shape, int hollowAxes, List<Long> betti) {
    Hierarchy meshes = StudyMeshes.hollow(world, shape, hollowAxes);
    findings.exactly(
        name + " from " + shape,
        betti,
        IntStream.rangeClosed(1, betti.size())
            .mapToObj(k -> reduced(meshes, k).matrix())
            .map(matrix -> matrix.range().globalSize() - Conformity.rank(matrix))
            .toList());
  }
}
