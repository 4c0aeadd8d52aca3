package org.cochain.internal.studies;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.mesh.DistributedMesh;

/** The theorems and examples of Sky and Muench's polytopal templates. All is collective. */
public final class TemplateStudy {
  private static final int HIGHEST_DEGREE = 5;
  private static final double EXACT = 1e-12;
  private static final double SLACK = 0.15;

  private final Communicator world;
  private final Findings findings;

  private TemplateStudy(Communicator world, Findings findings) {
    this.world = world;
    this.findings = findings;
  }

  public static void run(Communicator world, int levels, Findings findings) {
    TemplateStudy study = new TemplateStudy(world, findings);
    for (int dimension = 2; dimension <= 3; dimension++) {
      findings.heading(
          (dimension == 2 ? "Triangles" : "Tetrahedra") + ", p = 1 to " + HIGHEST_DEGREE);
      study.dimensions(StudyMeshes.simplex(world, dimension));
      study.conformity(StudyMeshes.shaken(world, dimension == 2 ? "square" : "cube", 2));
    }
    study.antiplane(levels);
    study.solid();
  }

  /** The paper's N1^p and RT^p have the order p + 1. */
  private static FiniteElementSpace space(DistributedMesh mesh, String name, int p) {
    boolean isComplete = name.equals("N2") || name.equals("BDM");
    return FiniteElementSpace.of(
        mesh,
        name.equals("P") ? Space.GRAD : name.startsWith("N") ? Space.CURL : Space.DIV,
        new Polynomials(
            isComplete || name.equals("P") ? p : p + 1, isComplete, Polynomials.Scalars.BERNSTEIN));
  }

  private void dimensions(DistributedMesh cell) {
    int d = cell.dimension();
    IntToLongFunction scalars = p -> (p + 1L) * (p + 2) / 2 * (d == 2 ? 3 : p + 3) / 3;
    for (String name : List.of("N2", "BDM")) {
      findings.exactly(
          "rank of " + name + "^p",
          each(p -> d * scalars.applyAsLong(p)),
          each(p -> Conformity.rank(space(cell, name, p).unitMass())));
    }
    if (d == 2) {
      for (String name : List.of("N1", "RT")) {
        findings.exactly(
            "rank of " + name + "^p",
            each(p -> (p + 1L) * (p + 3)),
            each(p -> Conformity.rank(space(cell, name, p).unitMass())));
      }
    }
    for (String name : d == 2 ? List.of("N1", "RT") : List.of("RT")) {
      findings.exactly(
          (name.equals("N1") ? "curl " : "div ") + name + "^p fills P_p",
          each(scalars),
          each(
              p -> {
                FiniteElementSpace space = space(cell, name, p);
                return Conformity.rank(SpaceMaps.between(space, space.next()));
              }));
    }
  }

  private static List<Long> each(IntToLongFunction ofDegree) {
    return IntStream.rangeClosed(1, HIGHEST_DEGREE).mapToObj(ofDegree::applyAsLong).toList();
  }

  private static double largest(int from, IntToDoubleFunction ofDegree) {
    return IntStream.rangeClosed(from, HIGHEST_DEGREE).mapToDouble(ofDegree).max().orElseThrow();
  }

  private void conformity(DistributedMesh mesh) {
    for (String name : List.of("N1", "N2", "RT", "BDM")) {
      findings.atMost(
          "jumps of " + name + "^p, shuffled vertices",
          EXACT,
          largest(1, p -> Conformity.jump(space(mesh, name, p))));
    }
    findings.atMost(
        "grad P_(p+1) outside N2^p",
        1e-10,
        largest(
            1, p -> Conformity.interpolationDefect(space(mesh, "P", p + 1), space(mesh, "N2", p))));
    if (mesh.dimension() == 3) {
      findings.atMost(
          "curl N2^p outside BDM^(p-1)",
          1e-10,
          largest(
              2,
              p ->
                  Conformity.interpolationDefect(space(mesh, "N2", p), space(mesh, "BDM", p - 1))));
    }
  }

  private void antiplane(int levels) {
    findings.heading("Antiplane shear, P_k with N1^(k-1)");
    findings.exactly(
        "unknowns (Figure 22 has one more)",
        List.of(1089L, 257L, 529L),
        IntStream.rangeClosed(1, 3)
            .mapToObj(k -> antiplane(k == 1 ? 16 : 4, k, "bernstein").unknowns())
            .toList());
    for (int k = 1; k <= 3; k++) {
      int order = k;
      // At the lowest order, coarser meshes have a field that is solved directly, and tell nothing
      // of the counts.
      List<MicromorphicExample.Outcome> runs =
          IntStream.rangeClosed(2, Math.max(k == 1 ? 6 : 4, levels))
              .mapToObj(level -> antiplane(1 << level, order, order < 3 ? "lagrange" : "bernstein"))
              .toList();
      findings.order(
          "k = " + k + ": order of u in L2",
          k + 1,
          SLACK,
          runs.stream().map(MicromorphicExample.Outcome::errorOfU).toList());
      findings.order(
          "k = " + k + ": order of p in L2",
          k,
          SLACK,
          runs.stream().map(MicromorphicExample.Outcome::errorOfP).toList());
      counts(k, runs);
    }
    findings.atMost(
        "Lagrange against Bernstein, k = 2 to 4",
        1e-6,
        IntStream.rangeClosed(2, 4)
            .mapToDouble(
                k ->
                    Math.abs(
                        antiplane(2, k, "lagrange").energy() / antiplane(2, k, "bernstein").energy()
                            - 1))
            .max()
            .orElseThrow());
  }

  private MicromorphicExample.Outcome antiplane(int cells, int order, String scalars) {
    return MicromorphicExample.ANTIPLANE.solve(
        StudyMeshes.centred(world, "square:" + cells), order, scalars);
  }

  /**
   * Halving the mesh once more would take tens of gigabytes at the third order, so the steps are
   * smaller.
   */
  private void solid() {
    findings.heading("Relaxed micromorphic solid, P_k with N2^k");
    int[][] cellsAlongSide = {{4, 8, 10}, {4, 5, 6}, {3, 4, 5}};
    for (int k = 1; k <= cellsAlongSide.length; k++) {
      int order = k;
      int[] sizes = cellsAlongSide[k - 1];
      List<MicromorphicExample.Outcome> runs =
          IntStream.of(sizes)
              .mapToObj(
                  n ->
                      MicromorphicExample.SOLID.solve(
                          StudyMeshes.centred(world, "cube:" + n), order, "nedelec2"))
              .toList();
      findings.order(
          "k = " + k + ": order of u in L2",
          k + 1,
          SLACK,
          sizes,
          runs.stream().map(MicromorphicExample.Outcome::errorOfU).toList());
      findings.order(
          "k = " + k + ": order in H1 x H(curl)",
          k,
          SLACK,
          sizes,
          runs.stream().map(MicromorphicExample.Outcome::energy).toList());
      counts(k, runs);
    }
  }

  private void counts(int k, List<MicromorphicExample.Outcome> runs) {
    findings.growth(
        "k = " + k + ": CG iterations to 1e-10",
        runs.stream().map(MicromorphicExample.Outcome::iterations).toList());
  }
}
