package org.cochain.internal.studies.elements;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.SpaceMaps;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.studies.elements.MicromorphicExample.Outcome;
import org.cochain.internal.studies.support.Conformity;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.StudyMeshes;

/** The theorems and examples of Sky and Muench's polytopal templates. All is collective. */
public record TemplateStudy(Communicator world, Findings findings) {
  private static final int HIGHEST_DEGREE = 5;
  private static final List<Integer> DEGREES =
      IntStream.rangeClosed(1, HIGHEST_DEGREE).boxed().toList();
  private static final double EXACT = 1e-12;
  private static final double SLACK = 0.15;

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
    int order = isSecondKind(name) || name.equals("P") ? p : p + 1;
    return FiniteElementSpace.of(
        mesh,
        name.equals("P") ? Space.GRAD : name.startsWith("N") ? Space.CURL : Space.DIV,
        new Polynomials(order, isSecondKind(name), Polynomials.Scalars.BERNSTEIN));
  }

  private static boolean isSecondKind(String name) {
    return name.equals("N2") || name.equals("BDM");
  }

  private void dimensions(DistributedMesh cell) {
    int d = cell.dimension();
    IntToLongFunction scalars = p -> (p + 1L) * (p + 2) / 2 * (d == 2 ? 3 : p + 3) / 3;
    for (String name : d == 2 ? List.of("N2", "BDM", "N1", "RT") : List.of("N2", "BDM")) {
      findings.exactly(
          "rank of " + name + "^p",
          each(p -> isSecondKind(name) ? d * scalars.applyAsLong(p) : (p + 1L) * (p + 3)),
          each(p -> Conformity.rank(space(cell, name, p).unitMass())));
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
    return DEGREES.stream().map(ofDegree::applyAsLong).toList();
  }

  private void conformity(DistributedMesh mesh) {
    for (String name : List.of("N1", "N2", "RT", "BDM")) {
      findings.atMost(
          "jumps of " + name + "^p, shuffled vertices",
          EXACT,
          DEGREES,
          p -> Conformity.jump(space(mesh, name, p)));
    }
    findings.atMost(
        "grad P_(p+1) outside N2^p",
        1e-10,
        DEGREES,
        p -> Conformity.interpolationDefect(space(mesh, "P", p + 1), space(mesh, "N2", p)));
    if (mesh.dimension() == 3) {
      findings.atMost(
          "curl N2^p outside BDM^(p-1)",
          1e-10,
          DEGREES.subList(1, HIGHEST_DEGREE),
          p -> Conformity.interpolationDefect(space(mesh, "N2", p), space(mesh, "BDM", p - 1)));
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
      int finest = Math.max(k == 1 ? 6 : 4, levels);
      int[] sizes = IntStream.rangeClosed(2, finest).map(level -> 1 << level).toArray();
      String scalars = k < 3 ? "lagrange" : "bernstein";
      List<Outcome> runs = IntStream.of(sizes).mapToObj(n -> antiplane(n, order, scalars)).toList();
      convergence(k, sizes, runs, "of p in L2", Outcome::errorOfP);
    }
    findings.atMost(
        "Lagrange against Bernstein, k = 2 to 4",
        1e-6,
        List.of(2, 3, 4),
        k ->
            Math.abs(
                antiplane(2, k, "lagrange").energy() / antiplane(2, k, "bernstein").energy() - 1));
  }

  private Outcome antiplane(int cells, int order, String scalars) {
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
      List<Outcome> runs =
          IntStream.of(sizes)
              .mapToObj(n -> StudyMeshes.centred(world, "cube:" + n))
              .map(meshes -> MicromorphicExample.SOLID.solve(meshes, order, "nedelec2"))
              .toList();
      convergence(k, sizes, runs, "in H1 x H(curl)", Outcome::energy);
    }
  }

  /** The error of u must have the order k + 1, and another error the order k. */
  private void convergence(
      int k, int[] sizes, List<Outcome> runs, String name, Function<Outcome, Double> error) {
    String what = "k = " + k + ": ";
    findings.order(what + "order of u in L2", k + 1, SLACK, sizes, runs, Outcome::errorOfU);
    findings.order(what + "order " + name, k, SLACK, sizes, runs, error);
    findings.growth(
        what + "CG iterations to 1e-10", runs.stream().map(Outcome::iterations).toList());
  }
}
