package org.cochain.internal.cli;

import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.DiscreteSystem;
import org.cochain.internal.solver.Domain;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.SystemFiles;
import org.cochain.internal.solver.eigen.Pencil;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that give a system, on a mesh or as matrices, and say what is asked of its solution.
 */
final class SystemOptions {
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
  private double tolerance = StoppingRule.DEFAULT.relativeTolerance();

  @Option(
      names = "--project-load",
      description = "Removes the part of the load that a singular matrix cannot carry.")
  private boolean projectsLoad;

  @Nullable Krylov krylov() {
    return krylov;
  }

  StoppingRule rule(int maxIterations) {
    return new StoppingRule(tolerance, maxIterations);
  }

  boolean projectsLoad() {
    return projectsLoad;
  }

  /** Fails unless there is either a mesh or a matrix. */
  boolean hasMesh() {
    if (meshOptions.isGiven() == matrixOptions.files().isPresent()) {
      throw new BadInputException("give either --mesh or --matrix; see --help");
    }
    return meshOptions.isGiven();
  }

  /** A system, and what it was assembled on, if anything. */
  record Given(DiscreteSystem system, Optional<Domain> domain) {}

  /** Collective. */
  Given obtain(Communicator world, Phases phases, Console console) {
    if (!hasMesh()) {
      return new Given(read(world, phases), Optional.empty());
    }
    Formulation problem = problemOptions.formulation();
    Domain domain =
        phases.call(
            Phases.Phase.READ,
            () -> meshOptions.domain(world, console, problemOptions.refinements()));
    return new Given(
        phases.call(Phases.Phase.ASSEMBLY, () -> domain.assemble(problem)), Optional.of(domain));
  }

  /** Collective. */
  Pencil obtainPencil(Communicator world, Phases phases, Console console) {
    if (krylov != null || projectsLoad) {
      throw new BadInputException("--krylov and --project-load do not apply to modes");
    }
    if (!hasMesh()) {
      return Pencil.of(read(world, phases));
    }
    Function<Hierarchy, Pencil> assembler = problemOptions.pencilAssembler();
    Hierarchy meshes = meshes(world, phases, console);
    return phases.call(Phases.Phase.ASSEMBLY, () -> assembler.apply(meshes));
  }

  private AssembledSystem read(Communicator world, Phases phases) {
    SystemFiles files = matrixOptions.files().orElseThrow();
    problemOptions.requireFit(files, meshOptions);
    return phases.call(Phases.Phase.READ, () -> files.read(world));
  }

  /** Collective. */
  Hierarchy meshes(Communicator world, Phases phases, Console console) {
    return phases.call(
        Phases.Phase.READ,
        () -> meshOptions.distribute(world, console, problemOptions.refinements()));
  }

  Formulation formulation() {
    return problemOptions.formulation();
  }
}
