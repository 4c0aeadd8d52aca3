package org.cochain.internal.studies.edgeamg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Findings.Tolerance;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.studies.support.Trial;
import org.cochain.internal.system.DeRhamSystem;

/**
 * Tables 5.1 to 5.4 of Shen, Brannick, Falgout, Kahl and Schroder, Nodal coarsening and sparse
 * ideal interpolation for H(curl) problems in AMG. The paper does not state its Delaunay mesh and
 * jump regions, so those here are alike only in size and contrast. Nor does it name the norm of
 * CG's residual: the preconditioned one is checked, since it gives the printed counts, and the
 * 2-norm is shown.
 */
public record IdealInterpolationStudy(Findings findings) {
  private static final double BETA = 0.01;
  private static final int EXTRA_STEPS = 2;

  /** The printed figures have two decimals, and their coarsest levels are not stated. */
  private static final Tolerance ON_COMPLEXITY = Tolerance.within(0.015);

  /**
   * A printed row: the level, n, and the V-cycles, CG steps and complexities of Geo, Ref and Alg.
   */
  private record Row(int level, long size, double[] cycles, double[] steps, double[] complexities) {
    static Row parse(String line) {
      double[] x = Findings.numbers(line);
      return new Row(
          (int) x[0],
          (long) x[1],
          Arrays.copyOfRange(x, 2, 5),
          Arrays.copyOfRange(x, 5, 8),
          Arrays.copyOfRange(x, 8, 11));
    }
  }

  private static final String UNIFORM =
      """
      4    736   22  22  25   8 8  7  1.29 1.29 1.28
      5   3008   23  23  25   8 8  7  1.31 1.31 1.31
      6  12160   22  22  24   8 8  7  1.32 1.32 1.32
      7  48896   21  21  24   8 8  7  1.33 1.33 1.33
      8 196096   23  23  25   7 7  7  1.33 1.33 1.33
      """;

  private static final String STRIPED =
      """
      4    736   80   8  33  11 5  7  1.29 1.29 1.28
      5   3008  182  11  35  17 5  7  1.31 1.31 1.31
      6  12160  278  12  33  24 5  7  1.32 1.32 1.32
      7  48896  320  13  35  26 5  6  1.33 1.33 1.33
      """;

  private static final String DELAUNAY =
      """
      3   7024   96   7 132  23 6 23  1.32 1.32 1.44
      4  28256   67   7 321  21 6 37  1.33 1.33 1.92
      5 113344   47   8 400  20 6 53  1.33 1.33 3.22
      """;

  private static final String TWO_LEVEL =
      """
      3   7024   23   7   9  10 6  7  1.24 1.24 1.26
      4  28256   14   7   9   9 6  7  1.25 1.25 1.29
      5 113344   13   7  10   9 6  7  1.25 1.25 1.31
      """;

  /**
   * Collective. At 5 levels it has all rows of the tables, and each level less drops the largest.
   */
  public static void run(Communicator world, int levels, Findings findings) {
    IdealInterpolationStudy study = new IdealInterpolationStudy(findings);
    IntFunction<Hierarchy> square =
        level -> StudyMeshes.builtIn(world, "square:2").refined(level - 1, false);
    findings.heading("Table 5.1: uniform; Geo, Ref, Alg");
    for (Row row : rows(UNIFORM, levels + 3)) {
      study.compare(row, trials(hierarchies(square.apply(row.level), x -> false, 1)), true);
    }
    findings.heading("Table 5.2: alternating columns");
    for (Row row : rows(STRIPED, levels + 2)) {
      Predicate<double[]> isEven = x -> (int) Math.scalb(x[0], row.level) % 2 == 0;
      study.compare(row, trials(hierarchies(square.apply(row.level), isEven, 10)), true);
    }
    Hierarchy delaunay = DelaunaySquare.of(world);
    List<List<EdgeAmgTrial.Setting>> unstructured = new ArrayList<>();
    findings.heading("Table 5.3: Delaunay mesh with jumps");
    for (Row row : rows(DELAUNAY, levels)) {
      unstructured.add(
          hierarchies(delaunay.refined(row.level, false), IdealInterpolationStudy::isInPatch, 10));
      study.compare(row, trials(unstructured.get(unstructured.size() - 1)), false);
    }
    findings.heading("Table 5.4: the same on two levels");
    for (Row row : rows(TWO_LEVEL, levels)) {
      study.compare(
          row, unstructured.remove(0).stream().map(EdgeAmgTrial.Setting::twoLevel).toList(), false);
    }
  }

  private static List<Row> rows(String table, int finest) {
    return table.lines().map(Row::parse).filter(row -> row.level <= finest).toList();
  }

  /** Rounded patches, about a coarse cell wide, whose borders no mesh follows. */
  private static boolean isInPatch(double[] x) {
    return Math.sin(13 * x[0] + 1) * Math.sin(11 * x[1] + 2) > 0.3;
  }

  /** One for each method. Alpha is the jump on the marked cells, and its inverse on the rest. */
  private static List<EdgeAmgTrial.Setting> hierarchies(
      Hierarchy meshes, Predicate<double[]> isMarked, double jump) {
    WeakForm form =
        WeakForm.of(Space.CURL)
            .withBeta("*", BETA)
            .withAlpha("*", 1 / jump)
            .withAlpha("marked", jump);
    DeRhamSystem system = DeRhamSystem.assemble(StudyMeshes.marked(meshes, isMarked), form);
    DiscreteSpace space = system.newSpaces().get(0);
    SetupContext finest = SetupContext.of(system.newOperator(), space);
    DiscreteSpace.Nested nested = space.nested(false).orElseThrow();
    return Stream.of(EdgeAmgTrial.Method.values())
        .map(method -> new EdgeAmgTrial.Setting(finest, method.coarsening(nested)))
        .toList();
  }

  private static List<EdgeAmgTrial> trials(List<EdgeAmgTrial.Setting> hierarchies) {
    return hierarchies.stream().map(EdgeAmgTrial.Setting::multilevel).toList();
  }

  private void compare(Row row, List<EdgeAmgTrial> trials, boolean isTheSameMesh) {
    String level = "L = " + row.level + ", ";
    findings.exactly(level + "unknowns", row.size, trials.get(0).trial().freeUnknowns());
    findings.beside(
        level + "V-cycles",
        row.cycles,
        trials.stream().mapToDouble(EdgeAmgTrial::cycles).toArray());
    List<Trial.Steps> steps = trials.stream().map(EdgeAmgTrial::cgSteps).toList();
    findings.compare(
        level + "CG steps, at most " + EXTRA_STEPS + " more",
        row.steps,
        (printed, found) -> found <= printed + EXTRA_STEPS,
        steps.stream()
            .mapToDouble(Trial.Steps::preconditioned)
            .map(count -> count < 0 ? Double.NaN : count)
            .toArray());
    findings.beside(
        level + "CG steps in 2-norm",
        row.steps,
        steps.stream().mapToDouble(Trial.Steps::plain).toArray());
    double[] complexities = trials.stream().mapToDouble(EdgeAmgTrial::complexity).toArray();
    if (isTheSameMesh) {
      findings.compare(level + "complexity", row.complexities, ON_COMPLEXITY, complexities);
    } else {
      findings.beside(level + "complexity", row.complexities, complexities);
    }
  }
}
