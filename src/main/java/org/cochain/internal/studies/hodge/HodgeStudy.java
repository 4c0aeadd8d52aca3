package org.cochain.internal.studies.hodge;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Space;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Findings.Tolerance;
import org.cochain.internal.studies.support.StudyMeshes;

/**
 * Tables 3 to 14 of Lu, Auxiliary iterative schemes for the discrete operators on de Rham complex.
 * Domain 1 is the cube of side pi, and Domain 2 has a square hole through it.
 */
public final class HodgeStudy {
  private static final int FINEST = 5;
  private static final int SWEEPS = 5;
  private static final int WANTED = 20;
  private static final int BLOCK = 25;
  private static final Tolerance EXTRA_STEPS = Tolerance.moreBy(0.2);

  /**
   * The printed figures of one operator on one domain.
   *
   * @param counts a line for each level: the unknowns; the steps of CG alone, with ILU(0), with
   *     SAIT and with the V-cycle, which on the first level is a direct solve; and those of LOBPCG
   *     with it
   * @param modes the lowest true eigenvalues on the finest level
   * @param auxiliary the lowest of type 2 there
   * @param reach the number of modes of all types up to the last of those
   */
  private record Case(
      Space space, boolean hasHole, String counts, String modes, String auxiliary, int reach) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              Space.CURL,
              false,
              """
                 300  64   7  13  1 18
                1944  84  14  23  8 17
               13872 113  29  48 10 16
              104544 198  60  96 12 15
              811200 372 122 191 15 14
              """,
              "2.000401 x3, 3.000602 x2, 5.003414 x6, 6.003615 x6",
              "4.696564 x3",
              20),
          new Case(
              Space.CURL,
              true,
              """
                 276  64   9  11  1 21
                1656  93  16  30  5 18
               11184 158  36  57  6 15
               81504 288  78 115  9 14
              620736 321 157 235 12 14
              """,
              "1.000200 x1, 1.513696 x2, 2.689091 x1, 3.400482 x1, 4.003213 x1",
              "2.375882 x2",
              9),
          new Case(
              Space.DIV,
              false,
              """
                 240  37  10  15  1 25
                1728  64  49  29  4 34
               13056 112  36  57  6 18
              101376 213  70 118  9 17
              798720 407 138 233 11 17
              """,
              "3.000602 x1, 6.003615 x3, 9.006628 x3, 11.016677 x3",
              "9.539861 x3",
              13),
          new Case(
              Space.DIV,
              true,
              """
                 204  45  10  14  1 22
                1392  68  17  27  4 37
               10176 111  31  48  6 22
               77568 197  59  94  7 23
              605184 365 113 186 10 22
              """,
              "15.488922 x1, 15.921176 x2",
              "4.533215 x1, 6.952396 x2",
              8));

  private HodgeStudy() {}

  /**
   * Collective. The printed eigenvalues are those of level 5. Its counts take most of the time, and
   * are left out unless the run is to be full.
   */
  public static void run(Communicator world, int levels, boolean isFull, Findings findings) {
    double[] planes = IntStream.rangeClosed(0, 4).mapToDouble(i -> i * Math.PI / 4).toArray();
    for (Case study : CASES) {
      findings.heading(
          (study.space == Space.CURL ? "Maxwell" : "grad-div")
              + ", Domain "
              + (study.hasHole ? 2 : 1));
      Hierarchy meshes =
          StudyMeshes.carved(
              world,
              "hexcube",
              new double[][] {planes, planes, planes},
              box -> !study.hasHole || box[0] % 3 == 0 || box[1] % 3 == 0);
      List<Mode> below = List.of();
      for (int level = 1; level <= Math.min(levels, FINEST); level++) {
        meshes = meshes.refined(level == 1 ? 0 : 1, false);
        below =
            compare(study, level, meshes, isFull || level < FINEST ? List.of() : below, findings);
      }
    }
  }

  /**
   * Returns the modes. If it is given those of the level below to start from, it counts no steps.
   */
  private static List<Mode> compare(
      Case study, int level, Hierarchy meshes, List<Mode> below, Findings findings) {
    boolean counts = below.isEmpty();
    double width = Math.PI / (2 << level);
    String label = "h = pi/" + (2 << level) + ", ";
    double[] printed = Findings.numbers(study.counts.lines().toList().get(level - 1));
    HodgeTrial trial = new HodgeTrial(meshes, study.space, width);
    findings.exactly(label + "unknowns", (long) printed[0], trial.unknowns());
    Preconditioner cycle = trial.cycle(counts ? SWEEPS : 1);
    int wanted = counts ? WANTED : study.reach;
    int block = counts ? BLOCK : wanted + 1;
    List<Vector> guesses = below.stream().limit(block).map(trial::prolonged).toList();
    ModeSearch.Result found = trial.modes(cycle, wanted, block, guesses);
    if (counts) {
      findings.compare(
          label + "CG, ILU, SAIT, V-cycle",
          Arrays.copyOfRange(printed, 1, 5),
          EXTRA_STEPS,
          trial.sourceSteps(cycle));
      findings.compare(
          label + "LOBPCG, V-cycle",
          new double[] {printed[5]},
          EXTRA_STEPS,
          found.converged() ? found.iterations() : Double.NaN);
    }
    int harmonic = study.hasHole && study.space == Space.CURL ? 1 : 0;
    findings.exactly(label + "harmonic forms", harmonic, found.ofKind(Mode.Kind.HARMONIC).size());
    if (!study.hasHole) {
      double[] exact = cubeEigenvalues(study.space, width);
      List<Mode> modes = found.ofKind(Mode.Kind.TRUE);
      findings.atMost(
          label + "error against the formula",
          5e-7,
          IntStream.range(0, modes.size())
              .mapToDouble(i -> Math.abs(modes.get(i).eigenvalue() - exact[i]))
              .max()
              .orElse(Double.NaN));
    }
    if (level == FINEST) {
      compareDigits("type 1", study.modes, found.ofKind(Mode.Kind.TRUE), findings);
      compareDigits("type 2", study.auxiliary, found.ofKind(Mode.Kind.AUXILIARY), findings);
    }
    return found.modes();
  }

  /** The paper cuts its digits off: the formula gives 2.0004016 for its 2.000401. */
  private static void compareDigits(
      String type, String printed, List<Mode> modes, Findings findings) {
    Map<String, Integer> counted = new LinkedHashMap<>();
    for (Mode mode : modes) {
      BigDecimal digits = BigDecimal.valueOf(mode.eigenvalue()).setScale(6, RoundingMode.DOWN);
      counted.merge(digits.toString(), 1, Integer::sum);
    }
    Iterator<String> found =
        counted.entrySet().stream()
            .map(entry -> entry.getKey() + " x" + entry.getValue())
            .iterator();
    for (String expected : printed.split(", ", -1)) {
      String next = found.hasNext() ? found.next() : "none";
      findings.check(
          "eigenvalue of " + type + ", multiplicity", expected, next, next.equals(expected));
    }
  }

  /** Sums of those of a string, over wave numbers of which a Maxwell mode may have one zero. */
  private static double[] cubeEigenvalues(Space space, double h) {
    int waves = (int) Math.round(Math.PI / h) + 1;
    DoubleArrayList values = new DoubleArrayList();
    for (int index = 0; index < waves * waves * waves; index++) {
      int[] k = {index % waves, index / waves % waves, index / waves / waves};
      long zeros = IntStream.of(k).filter(wave -> wave == 0).count();
      double value =
          IntStream.of(k)
              .mapToDouble(
                  wave -> 6 * (1 - Math.cos(wave * h)) / (h * h * (2 + Math.cos(wave * h))))
              .sum();
      for (long copies = (space == Space.CURL ? 2 : 1) - zeros; copies > 0; copies--) {
        values.add(value);
      }
    }
    return values.doubleStream().sorted().toArray();
  }
}
