package org.cochain.internal.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Moduli;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.SystemFiles;
import org.cochain.internal.solver.eigen.Pencil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a problem on a mesh. */
final class ProblemOptions {
  @Option(
      names = "--problem",
      paramLabel = "darcy|hodge|magnetostatics|eddy|micromorphic|stokes",
      description = "A problem of several fields, in place of the one above.")
  private BlockForm.@Nullable Kind problem;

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
  void requireFit(SystemFiles files, MeshOptions mesh) {
    boolean hasValues =
        Stream.of(alpha, beta, essential, source, boundaryValue, moduli)
            .anyMatch(values -> !values.isEmpty());
    boolean hasSettings =
        mesh.hasSettings() || problem != null || omega != null || family != null || isLocal;
    if (hasValues || hasSettings || refinements != 0 || order != 1) {
      throw new BadInputException(
          "--problem, --local-coderivative, --omega, --moduli, --scale, --partition, --splines,"
              + " --refine, --order, --family, --alpha, --beta, --essential, --source and"
              + " --boundary-value need --mesh; they cannot change a given --matrix");
    }
    Space implied =
        files.curl() != null ? Space.DIV : files.gradient() != null ? Space.CURL : Space.GRAD;
    if (space != null && space != implied) {
      throw new BadInputException(
          "--space is %s, but the files given make it %s: curl takes --gradient, and"
              + " div takes --curl and --coords as well",
          space, implied);
    }
  }

  Formulation formulation() {
    if (omega != null && problem != BlockForm.Kind.EDDY) {
      throw new BadInputException("--omega needs --problem eddy");
    }
    if (!moduli.isEmpty() && problem != BlockForm.Kind.MICROMORPHIC) {
      throw new BadInputException("--moduli needs --problem micromorphic");
    }
    WeakForm form = form();
    if (problem == null) {
      return new Formulation(form, null, isLocal);
    }
    Map<String, Double> material = new HashMap<>();
    TaggedValues.parseAll("--moduli", moduli)
        .forEach(entry -> material.put(entry.tag(), TaggedValues.scalar("--moduli", entry)));
    BlockForm blockForm =
        new BlockForm(problem, form, Objects.requireNonNullElse(omega, 1.0), new Moduli(material));
    return new Formulation(form, blockForm, isLocal);
  }

  /** Checks the options now, and returns the collective assembly of an eigenproblem. */
  Function<Hierarchy, Pencil> pencilAssembler() {
    if (problem != null || omega != null || !moduli.isEmpty()) {
      throw new BadInputException(
          "modes are those of a problem of one field; leave out --problem, --omega and --moduli");
    }
    WeakForm form = formulation().data();
    return meshes -> Pencil.assemble(meshes, form);
  }

  private WeakForm form() {

    WeakForm form =
        WeakForm.of(
                Objects.requireNonNullElse(
                    space, problem != null && problem.isOfFluxes() ? Space.DIV : Space.CURL))
            .withOrder(order);
    form = family == null ? form : form.withFamily(family);
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--alpha", alpha)) {
      form = form.withAlpha(entry.tag(), TaggedValues.scalar("--alpha", entry));
    }
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--beta", beta)) {
      form = form.withBeta(entry.tag(), TaggedValues.scalar("--beta", entry));
    }
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--source", source)) {
      form = form.withSource(entry.tag(), Field.constant(entry.components()));
    }
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--boundary-value", boundaryValue)) {
      form = form.withBoundaryValue(entry.tag(), Field.constant(entry.components()));
    }
    if (essential.isEmpty()) {
      return form;
    }
    return form.withEssential(
        essential.equals(List.of("none"))
            ? List.of()
            : essential.stream().map(String::strip).toList());
  }
}
