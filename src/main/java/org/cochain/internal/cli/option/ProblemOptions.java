package org.cochain.internal.cli.option;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cochain.Failures;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a problem on a mesh. */
final class ProblemOptions {
  /** What {@code --problem} takes. */
  private enum Name {
    DARCY,
    HODGE,
    MAGNETOSTATICS,
    EDDY,
    MICROMORPHIC,
    STOKES;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What {@code --space} takes. */
  enum Space {
    GRAD(0),
    CURL(1),
    DIV(2);

    private final int degree;

    Space(int degree) {
      this.degree = degree;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = "--problem",
      paramLabel = "darcy|hodge|magnetostatics|eddy|micromorphic|stokes",
      description = "A problem of several fields, in place of the one above.")
  private @Nullable Name problem;

  @Option(
      names = "--local-coderivative",
      description = "Eliminates the first field of darcy or hodge, by quadrature at the vertices.")
  private boolean isLocal;

  @Option(
      names = "--omega",
      paramLabel = "W",
      description = "The angular frequency of eddy, whose conductivity is beta. Default: 1.")
  private @Nullable Double omega;

  @Option(
      names = "--moduli",
      paramLabel = "NAME=V,...",
      description =
          "The material of micromorphic: mu_e, lambda_e, mu_c, mu_micro, lambda_micro, mu_macro and"
              + " Lc. Default: 1, but mu_c is 0.")
  private List<String> moduli = new ArrayList<>();

  @Option(names = "--refine", paramLabel = "K", description = "Halves the mesh size K times.")
  private int refinements;

  @Option(
      names = "--space",
      paramLabel = "grad|curl|div",
      description = "The space: H1, H(curl) or H(div). Default on a mesh: curl.")
  private @Nullable Space space;

  @Option(
      names = "--order",
      paramLabel = "P",
      description = "The order of the elements. Default: 1, the lowest.")
  private int order = 1;

  @Option(
      names = "--family",
      paramLabel = "NAMES",
      description =
          "The elements, nedelec1|nedelec2 or rt|bdm, and their scalar basis, bernstein|lagrange."
              + " Default: the first of each.")
  private @Nullable String family;

  @Option(
      names = "--alpha",
      paramLabel = "V",
      description = "The coefficient of (du, dv): a number, or TAG=V,TAG=V,*=V. Default: 1.")
  private List<String> alpha = new ArrayList<>();

  @Option(
      names = "--beta",
      paramLabel = "V",
      description = "The coefficient of (u, v), as --alpha.")
  private List<String> beta = new ArrayList<>();

  @Option(
      names = "--essential",
      paramLabel = "all|none|TAGS",
      split = ",",
      description = "Where u is prescribed. Default: all, the whole outer boundary.")
  private List<String> essential = new ArrayList<>();

  @Option(
      names = "--source",
      paramLabel = "V",
      description = "The load by region, as in coil=0,0,1. Default: a smooth compatible field.")
  private List<String> source = new ArrayList<>();

  @Option(
      names = "--boundary-value",
      paramLabel = "V",
      description = "The essential data by boundary tag, as --source. Default: 0.")
  private List<String> boundaryValue = new ArrayList<>();

  int refinements() {
    return refinements;
  }

  /** Fails if an option that needs a mesh was given, or one that contradicts the matrices. */
  void requireFit(Space implied, MeshOptions mesh) {
    boolean hasValues =
        Stream.of(alpha, beta, essential, source, boundaryValue, moduli)
            .anyMatch(values -> !values.isEmpty());
    boolean hasSettings =
        mesh.hasSettings() || problem != null || omega != null || family != null || isLocal;
    if (hasValues || hasSettings || refinements != 0 || order != 1) {
      throw Failures.badInput(
          "--problem, --local-coderivative, --omega, --moduli, --scale, --partition, --splines,"
              + " --refine, --order, --family, --alpha, --beta, --essential, --source and"
              + " --boundary-value need --mesh; they cannot change a given --matrix");
    }
    if (space != null && space != implied) {
      throw Failures.badInput(
          "--space is %s, but the files given make it %s: curl takes --gradient, and"
              + " div takes --curl and --coords as well",
          space, implied);
    }
  }

  void requireOneField() {
    if (problem != null || omega != null || !moduli.isEmpty()) {
      throw Failures.badInput(
          "modes are those of a problem of one field; leave out --problem, --omega and --moduli");
    }
  }

  Problem on(Mesh mesh) {
    Problem posed = equation(mesh);
    posed = space == null ? posed : posed.formDegree(space.degree);
    posed = posed.order(order);
    posed = family == null ? posed : posed.family(family);
    posed = TaggedValues.applyScalar(posed, "--alpha", alpha, Problem::alpha);
    posed = TaggedValues.applyScalar(posed, "--beta", beta, Problem::beta);
    posed = TaggedValues.apply(posed, "--source", source, Problem::source);
    posed = TaggedValues.apply(posed, "--boundary-value", boundaryValue, Problem::boundaryValue);
    if (essential.equals(List.of("none"))) {
      posed = posed.essential();
    } else if (!essential.isEmpty()) {
      posed = posed.essential(essential.stream().map(String::strip).toArray(String[]::new));
    }
    return isLocal ? posed.localCoderivative() : posed;
  }

  private Problem equation(Mesh mesh) {
    if (omega != null && problem != Name.EDDY) {
      throw Failures.badInput("--omega needs --problem eddy");
    }
    if (!moduli.isEmpty() && problem != Name.MICROMORPHIC) {
      throw Failures.badInput("--moduli needs --problem micromorphic");
    }
    if (problem == null) {
      return Problem.curl(mesh);
    }
    return switch (problem) {
      case DARCY -> Problem.darcy(mesh);
      case HODGE -> Problem.hodge(mesh, 1);
      case MAGNETOSTATICS -> Problem.magnetostatics(mesh);
      case EDDY -> Problem.eddyCurrents(mesh, Objects.requireNonNullElse(omega, 1.0));
      case MICROMORPHIC -> Problem.micromorphic(mesh, material());
      case STOKES -> Problem.stokes(mesh);
    };
  }

  private Map<String, Double> material() {
    return TaggedValues.applyScalar(
        new HashMap<>(),
        "--moduli",
        moduli,
        (material, name, value) -> {
          material.put(name, value);
          return material;
        });
  }
}
