package org.cochain.internal.cli.option;

import org.cochain.Eigensolver;
import org.cochain.Failures;
import org.cochain.LinearSystem;
import org.cochain.MatrixFiles;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.report.Job;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that give a system, on a mesh or as matrices, and say what is asked of its solution.
 */
public final class SystemOptions {
  @Mixin private final MeshOptions meshOptions = new MeshOptions();
  @Mixin private final ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private final MatrixOptions matrixOptions = new MatrixOptions();

  @Option(
      names = "--krylov",
      paramLabel = "cg|minres|gmres",
      description = "The Krylov method. Default: cg, or minres for an indefinite problem.")
  private @Nullable Krylov krylov;

  @Option(
      names = "--rtol",
      paramLabel = "R",
      description = "The tolerance on |b - A x| / |b| in the 2-norm. Default: 1e-8.")
  private double tolerance = 1e-8;

  @Option(
      names = "--project-load",
      description = "Removes the part of the load that a singular matrix cannot carry.")
  private boolean projectsLoad;

  /** Adds these options to other settings. */
  public SolverSettings settings(SolverSettings others) {
    SolverSettings settings = others.tolerance(tolerance);
    settings = krylov == null ? settings : settings.krylov(krylov);
    return projectsLoad ? settings.projectLoad() : settings;
  }

  /** Fails unless there is either a mesh or a matrix. */
  public boolean hasMesh() {
    if (meshOptions.isGiven() == matrixOptions.isGiven()) {
      throw Failures.badInput("give either --mesh or --matrix; see --help");
    }
    return meshOptions.isGiven();
  }

  public Problem problem(Mesh mesh) {
    return problemOptions.on(mesh);
  }

  /** Collective. */
  public LinearSystem system(Job job) {
    return hasMesh() ? assemble(job, mesh(job)) : read(job);
  }

  /** Collective. The mesh of any kind. */
  public Mesh mesh(Job job) {
    problem(MeshOptions.standIn(job));
    return job.time("read", () -> meshOptions.anyKind(job, problemOptions.refinements()));
  }

  /** Collective. The same for a command that needs finite elements. */
  public Mesh elements(Job job) {
    problem(MeshOptions.standIn(job));
    return job.time("read", () -> meshOptions.elements(job, problemOptions.refinements()));
  }

  /** Collective. */
  public LinearSystem assemble(Job job, Mesh mesh) {
    return job.time("assembly", problem(mesh)::assemble);
  }

  /** Collective. */
  public Eigensolver eigensolver(Job job) {
    if (krylov != null || projectsLoad) {
      throw Failures.badInput("--krylov and --project-load do not apply to modes");
    }
    if (!hasMesh()) {
      return Eigensolver.of(read(job));
    }
    problemOptions.requireOneField();
    Problem problem = problem(elements(job));
    return job.time("assembly", () -> Eigensolver.of(problem));
  }

  private LinearSystem read(Job job) {
    MatrixFiles files = matrixOptions.files();
    problemOptions.requireFit(matrixOptions.space(), meshOptions);
    return job.time("read", () -> files.read(job.ranks()));
  }
}
