package org.cochain.internal.solve.adapt;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.index.Layout;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Bisection;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.method.Automatic;
import org.cochain.internal.precond.block.BlockRecipe;
import org.cochain.internal.precond.multilevel.GrowingCycle;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.problem.BlockEquations;
import org.cochain.internal.problem.estimate.Estimate;
import org.cochain.internal.problem.estimate.Inheritance;
import org.cochain.internal.problem.estimate.Loads;
import org.cochain.internal.problem.estimate.MixedEstimator;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * Solves, estimates, marks, bisects and rebalances, until a {@link Goal} is reached. All is
 * collective.
 */
public final class AdaptiveLoop {
  /**
   * How each step is solved.
   *
   * @param choice a preconditioner that is built anew on each mesh, or null for the {@link
   *     GrowingCycle}
   */
  public record Solving(
      @Nullable Recipe choice, @Nullable Krylov krylov, StoppingRule rule, boolean projectsLoad) {
    public static final Solving DEFAULT = new Solving(null, null, StoppingRule.DEFAULT, false);
  }

  /** The last step, and why it falls short of the goal if it does. */
  public record Result(Step last, Optional<String> shortfall, List<String> warnings) {}

  private final Formulation problem;
  private final Strategy strategy;
  private final Goal goal;
  private final Solving solving;
  private final Communicator world;
  private final GrowingCycle cycle;
  private Hierarchy meshes;
  private @Nullable Inheritance inheritance;
  private List<DiscreteField> solution = List.of();
  private List<DiscreteField> frozenLoad = List.of();
  private List<String> warnings = List.of();
  private long clock = System.nanoTime();

  private AdaptiveLoop(
      Hierarchy meshes, Formulation given, Strategy strategy, Goal goal, Solving solving) {
    this.meshes = meshes;
    this.strategy = strategy;
    this.goal = goal;
    this.solving = solving;
    DistributedMesh mesh = meshes.finest();
    world = mesh.communicator();
    cycle = new GrowingCycle(mesh.dimension(), Automatic.V_CYCLE);
    problem = given.withData(given.equation().withFixedLoad(given.data(), mesh));
  }

  /** The observer sees each step, and must not keep it if memory is short. */
  public static Result run(
      Hierarchy start,
      Formulation problem,
      Strategy strategy,
      Goal goal,
      Solving solving,
      Consumer<Step> observer) {
    Bisection.requireSimplices(start.finest());
    AdaptiveLoop loop = new AdaptiveLoop(start, problem, strategy, goal, solving);
    if (strategy == Strategy.LOAD_FIRST) {
      loop.resolveLoad();
    }
    Optional<Result> result = Optional.empty();
    for (int number = 0; result.isEmpty(); number++) {
      result = loop.advance(number, observer);
    }
    return result.get();
  }

  private Optional<Result> advance(int number, Consumer<Step> observer) {
    Step step = solve(number);
    observer.accept(step);
    clock = System.nanoTime();
    KrylovResult result = step.outcome().result();
    if (!isUsable(result)) {
      return ending(
          step,
          format(
              "the solve of step %d ended as %s, at a relative residual of %.1e",
              number, result.reason(), result.relativeResidual()));
    }
    if (step.total() <= goal.tolerance()) {
      return ending(step, null);
    }
    boolean isLarge = step.system().unknowns() >= goal.size();
    if (isLarge || number == goal.steps()) {
      String limit = isLarge ? "the limit on the unknowns" : "the limit on the steps";
      return ending(
          step,
          goal.tolerance() > 0
              ? format("%s was reached, and the estimate is %.3g", limit, step.total())
              : isLarge || goal.unknowns() == null ? null : limit + " was reached");
    }
    try {
      Lineage lineage =
          meshes.bisection(
              strategy.mark(step.estimate(), goal.bulkAt(problem.data().polynomials().order()))
                  ::get);
      inheritance = new Inheritance(lineage);
      meshes = meshes.withHistoryTo(lineage.fine());
      return Optional.empty();
    } catch (BadInputException refusal) {
      return ending(step, refusal.getMessage());
    }
  }

  /**
   * On a strongly graded mesh, rounding may keep the residual above the tolerance, and yet far
   * below the error.
   */
  private boolean isUsable(KrylovResult result) {
    return result.converged()
        || (result.reason() == StopReason.STAGNATED
            && result.relativeResidual() <= Math.sqrt(solving.rule.relativeTolerance()));
  }

  private Optional<Result> ending(Step step, @Nullable String shortfall) {
    KrylovResult result = step.outcome().result();
    List<String> remarks = new ArrayList<>(warnings);
    if (isUsable(result) && !result.converged()) {
      remarks.add(
          format(
              "rounding keeps the last relative residual at %.1e, since the cells differ so much in"
                  + " size",
              result.relativeResidual()));
    }
    return Optional.of(new Result(step, Optional.ofNullable(shortfall), remarks));
  }

  private Step solve(int number) {
    double refine = lap();
    AssembledSystem system = assemble();
    double assembly = lap();
    Inheritance link = inheritance;
    PreparedSolver solver =
        new PreparedSolver(
            system,
            solving.choice != null
                ? solving.choice
                : onEachField(cycle.next(link == null ? null : link::prolongation)),
            solving.krylov);
    warnings = solver.warnings();
    double setup = lap();
    PreparedSolver.Outcome outcome =
        solver.solveFrom(guess(system), solving.rule, solving.projectsLoad);
    solution = List.copyOf(system.fields(outcome.solution()).values());
    inheritance = null;
    double solve = lap();
    Estimate estimate = strategy.estimate(problem, solution, frozenLoad);
    Layout cells = meshes.finest().cellLayout();
    double fullest = (double) world.allReduce(cells.localSize(), Reduction.MAX);
    return new Step(
        number,
        meshes,
        system,
        outcome,
        solver.describe(),
        estimate,
        estimate.total(),
        fullest * world.size() / (double) cells.globalSize() - 1,
        new Step.Seconds(refine, assembly, setup, solve, lap()));
  }

  private static Recipe onEachField(Recipe recipe) {
    Recipe blocks = new BlockRecipe(false, List.of(recipe));
    return context -> (context.fields() == null ? recipe : blocks).build(context);
  }

  private AssembledSystem assemble() {
    if (frozenLoad.isEmpty()) {
      return problem.assemble(meshes);
    }
    BlockEquations equations =
        problem.equation().blocks(problem.data().withOnlySource(Field.ZERO), meshes.finest());
    int rows = frozenLoad.size();
    BlockEquations.Unknown u = equations.fields().get(rows);
    Inheritance link = inheritance;
    if (link != null) {
      frozenLoad =
          frozenLoad.stream()
              .map(load -> new DiscreteField(u.space(), link.carry(load, u.space())))
              .toList();
    }
    SparseMatrix mass = u.space().unitMass();
    for (int row = 0; row < rows; row++) {
      equations
          .blocks()
          .add(rows + row, u.scale(), mass.times(frozenLoad.get(row).unknowns()), equations.load());
    }
    return BlockSystem.of(meshes, equations);
  }

  /** The last solution on the present mesh, as the system stores it. */
  private Vector guess(AssembledSystem system) {
    Inheritance link = inheritance;
    if (link == null) {
      return Vector.zeros(system.layout());
    }
    List<FiniteElementSpace> spaces = List.copyOf(system.elementSpaces().values());
    return system.stored(
        IntStream.range(0, spaces.size())
            .mapToObj(field -> link.carry(solution.get(field), spaces.get(field)))
            .toList());
  }

  /** Greedy bisection stands in for the tree approximation that Li cites. */
  private void resolveLoad() {
    if (goal.tolerance() == 0) {
      throw new BadInputException("the strategy %s needs a tolerance", strategy);
    }
    int rows = problem.equation().rows(meshes.finest().dimension());
    for (int round = 0; true; round++) {
      DistributedMesh mesh = meshes.finest();
      FiniteElementSpace fluxes = problem.data().elements(mesh);
      FiniteElementSpace space = fluxes.next();
      frozenLoad = new Loads(problem.data(), mesh, rows, List.of()).projected(space);
      Estimate miss = MixedEstimator.ofLoad(problem.data(), frozenLoad);
      if (miss.total() <= goal.tolerance()) {
        return;
      }
      long unknowns =
          rows * (fluxes.unknowns().layout().globalSize() + space.unknowns().layout().globalSize());
      if (unknowns >= goal.size() || round == goal.steps()) {
        throw new BadInputException(
            "after %d steps and at %d unknowns, the load is resolved only to %.3g: raise the limits"
                + " or the tolerance",
            round, unknowns, miss.total());
      }
      meshes =
          meshes.bisected(
              strategy.mark(miss, goal.bulkAt(problem.data().polynomials().order()))::get);
    }
  }

  private double lap() {
    double seconds = world.allReduce((double) (System.nanoTime() - clock) / 1e9, Reduction.MAX);
    clock = System.nanoTime();
    return seconds;
  }

  private static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
