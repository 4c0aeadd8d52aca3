package org.cochain.internal.precond.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.comm.MeteredCommunicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Layout;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every multilevel method gets from the one builder. */
class MultilevelTest {
  /** On a Gmsh mesh with a jump and essential conditions. */
  private static WeakForm form(Space space, int order, double jump) {
    return WeakForm.of(space).withOrder(order).withAlpha("inlay", jump);
  }

  private static Hierarchy plate(Communicator world, int refinements) {
    return Hierarchy.of(Fixtures.mesh(world, Fixtures.PLATE)).refined(refinements, false);
  }

  /** Its recipe notes each level that it is built for, and each call. */
  private static final class Spy implements Recipe {
    private long size;
    private int calls;

    @Override
    public Preconditioner build(SetupContext context) {
      size = context.layout().globalSize();
      Preconditioner direct = new DirectSolve(context.matrix());
      return new Overwriting(context.layout()) {
        @Override
        public void apply(Vector r, Vector x) {
          calls++;
          direct.apply(r, x);
        }

        @Override
        public boolean isExact() {
          return true;
        }

        @Override
        public Description describe() {
          return Description.of("spy");
        }
      };
    }
  }

  private static Preconditioner build(DeRhamSystem system, String spec, Spy spy) {
    return new PreparedSolver(system, Methods.parse(spec, Map.of("spy", spy)), Krylov.GMRES)
        .preconditioner();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "GRAD;1;3;1;amg(cycle=%s,coarse=spy);v w additive",
        "GRAD;1;3;7;amg(cycle=%s,coarse=spy);v w additive",
        "CURL;1;2;2;edge-amg(coarsening=aggregates,cycle=%s,coarse=spy);v w additive",
        "CURL;1;2;3;edge-amg(cycle=%s,coarse=spy);v w additive",
        "CURL;1;2;7;%s(coarse=spy);vcycle wcycle bpx",
        "CURL;1;2;3;hodge(%s(coarse=spy));vcycle wcycle bpx",
        "GRAD;4;0;2;pmg(smoother=gauss-seidel,cycle=%s,coarse=spy);v w additive"
      })
  void eachTakesEveryCycleAndACoarsestSolver(
      Space space, int order, int refinements, int ranks, String pattern, String cycles) {
    ThreadEngine.run(
        ranks,
        world -> {
          DeRhamSystem system =
              DeRhamSystem.assemble(plate(world, refinements), form(space, order, 10));
          Vector expected = Fixtures.solveClosely(system);
          List<Integer> counts = new ArrayList<>();
          List<Integer> calls = new ArrayList<>();
          List<Double> energies = new ArrayList<>();
          for (String cycle : cycles.split(" ", -1)) {
            Spy spy = new Spy();
            PreparedSolver solver =
                new PreparedSolver(
                    system, Methods.parse(pattern.formatted(cycle), Map.of("spy", spy)));
            PreparedSolver.Outcome outcome =
                solver.solve(new StoppingRule(1e-10, 500), (step, residual) -> {});
            assertThat(outcome.result().converged()).as(cycle).isTrue();
            outcome.solution().add(-1, expected);
            assertThat(outcome.solution().largest()).isLessThan(1e-6 * expected.largest());
            assertThat(spy.size).isBetween(1L, system.unknowns() / 9);

            Vector x = Vector.random(system.layout(), 1);
            Vector y = Vector.random(system.layout(), 2);
            spy.calls = 0;
            double product = x.dot(solver.preconditioner().times(y));
            calls.add(spy.calls);
            assertThat(y.dot(solver.preconditioner().times(x)))
                .isCloseTo(product, withinPercentage(1e-6));
            counts.add(outcome.result().iterations());
            energies.add(x.dot(solver.preconditioner().times(x)));
          }
          assertThat(calls.get(1)).as("coarsest solves of W").isGreaterThan(1);
          assertThat(calls.get(2)).as("coarsest solves of the sum").isEqualTo(1);
          if (pattern.startsWith("hodge")) {
            assertThat(counts.get(1)).isLessThan(counts.get(0));
          } else {
            // On Galerkin levels both cycles lie below the inverse of A, and W is the nearer to it.
            assertThat(energies.get(1)).isGreaterThanOrEqualTo(energies.get(0));
          }
          assertThat(counts.get(2)).isGreaterThan(counts.get(0));
        });
  }

  /** Under this jump a cycle on the coarse Hodge Laplacians overshoots by more than 2. */
  @Test
  void theHodgeSchemesWCycleStaysDefinite() {
    DeRhamSystem system =
        DeRhamSystem.assemble(plate(ThreadEngine.single(), 3), form(Space.CURL, 1, 1e3));
    PreparedSolver solver = new PreparedSolver(system, Methods.parse("hodge(wcycle)"));
    assertThat(solver.solve(new StoppingRule(1e-8, 20), (step, residual) -> {}).result().reason())
        .isIn(StopReason.CONVERGED, StopReason.ITERATION_LIMIT);
  }

  /** B = D^-1 + P (P'AP)^-1 P', so (B - D^-1) A projects onto the coarse space. */
  @Test
  void additiveAmgOnTwoLevelsIsJacobiPlusAProjection() {
    DeRhamSystem system =
        DeRhamSystem.assemble(plate(ThreadEngine.single(), 1), form(Space.GRAD, 1, 10));
    Preconditioner b = Fixtures.preconditioner(system, "amg(cycle=additive,smoother=jacobi)");
    assertThat(b.describe().toString())
        .contains("AMG, additive", "level 1")
        .doesNotContain("level 2");
    Preconditioner jacobi = Preconditioners.jacobi(system.newOperator());
    UnaryOperator<Vector> coarsePart =
        x -> {
          Vector r = system.matrix().times(x);
          Vector part = b.times(r);
          part.add(-1, jacobi.times(r));
          return part;
        };
    Vector once = coarsePart.apply(Vector.random(system.layout(), 1));
    assertThat(once.largest()).isGreaterThan(0.01);
    assertThat(coarsePart.apply(once).values()).containsExactly(once.values(), within(1e-9));
  }

  /** Levels 2 and 3 lie on more than two of the seven ranks. */
  @ParameterizedTest
  @ValueSource(strings = {"amg(coarse=spy)", "hx(nodal=amg(coarse=spy))"})
  void theCycleIsTheSameOnAnyNumberOfRanks(String spec) {
    Space space = spec.startsWith("hx") ? Space.CURL : Space.GRAD;
    List<Integer> calls = new ArrayList<>();
    for (int ranks : new int[] {1, 7}) {
      calls.add(
          ThreadEngine.call(
                  ranks,
                  world -> {
                    DeRhamSystem system =
                        Fixtures.system(
                            world, "square:340", WeakForm.of(space).withEssential(List.of()));
                    Spy spy = new Spy();
                    Preconditioner b = build(system, spec, spy);
                    assertThat(b.describe().toString())
                        .containsPattern(ranks == 1 ? "level 4" : "level 3.*on [3-7] ranks");
                    b.times(system.rhs());
                    return spy.calls;
                  })
              .get(0));
    }
    assertThat(calls.get(1)).isEqualTo(calls.get(0));
  }

  /** A repeat of level 2 in hx would cost up to two fifths more messages on many ranks. */
  @ParameterizedTest
  @CsvSource({"70,3,false,2", "70,3,true,1", "100,4,false,2", "100,4,true,2"})
  void anInnerAmgRepeatsALowerLevel(int cells, int coarsest, boolean isInner, int solves) {
    DeRhamSystem system =
        Fixtures.system(ThreadEngine.single(), "square:" + cells, WeakForm.of(Space.GRAD));
    Spy spy = new Spy();
    Recipe amg = new Amg(Cycle.V, Amg.DEFAULT.smoother(), Amg.DEFAULT.threshold(), spy, isInner);
    Preconditioner b = new PreparedSolver(system, amg).preconditioner();
    assertThat(b.describe().toString())
        .contains("level " + coarsest)
        .doesNotContain("level " + (coarsest + 1));
    b.times(system.rhs());
    assertThat(spy.calls).isEqualTo(solves);
  }

  /**
   * Finding coarse spaces takes many of a set-up's collective operations, which are counted
   * exactly.
   */
  @ParameterizedTest
  @CsvSource({
    "GRAD,1,3,amg",
    "CURL,1,2,hx",
    "CURL,1,2,edge-amg(coarsening=aggregates)",
    "CURL,1,2,edge-amg",
    "CURL,1,2,vcycle",
    "CURL,1,2,hodge",
    "GRAD,3,1,pmg(coarse=amg)"
  })
  void aRefreshReusesTheCoarseSpaces(Space space, int order, int refinements, String spec) {
    ThreadEngine.run(
        3,
        ranks -> {
          Communicator world = new MeteredCommunicator(ranks);
          Hierarchy meshes = plate(world, refinements);
          Recipe recipe = Methods.parse(spec);
          PreparedSolver first =
              PreparedSolver.refreshable(
                  DeRhamSystem.assemble(meshes, form(space, order, 10)), recipe, null);
          DeRhamSystem changed = DeRhamSystem.assemble(meshes, form(space, order, 30));
          world.meter().settle();
          PreparedSolver fresh = new PreparedSolver(changed, recipe);
          long anew = reductions(world);
          PreparedSolver refreshed = first.refreshed(changed);
          long reusing = reductions(world);

          assertThat(reusing).isLessThan(anew * 9 / 10);
          assertThat(iterations(refreshed)).isLessThanOrEqualTo(iterations(fresh) + 2);
        });
  }

  /** A reused coarse space is the very same object. */
  @ParameterizedTest
  @CsvSource({"GRAD,amg(coarse=spy)", "CURL,edge-amg(coarse=spy)"})
  void aRefreshCoarsensAnewOnlyIfTheMatrixHasChangedUnevenly(Space space, String spec) {
    ThreadEngine.run(
        2,
        world -> {
          List<Layout> coarsest = new ArrayList<>();
          Recipe spy =
              context -> {
                coarsest.add(context.layout());
                return new DirectSolve(context.matrix());
              };
          DistributedMesh mesh = plate(world, 1).finest();
          WeakForm form = form(space, 1, 10);
          PreparedSolver first =
              PreparedSolver.refreshable(
                  DeRhamSystem.assemble(mesh, form), Methods.parse(spec, Map.of("spy", spy)), null);
          first
              .refreshed(DeRhamSystem.assemble(mesh, form(space, 1, 30)))
              .refreshed(DeRhamSystem.assemble(mesh, form));
          first.refreshed(DeRhamSystem.assemble(mesh, form(space, 1, 1e4)));
          first.refreshed(DeRhamSystem.assemble(mesh, form.withEssential(List.of())));
          assertThat(coarsest.stream().map(layout -> layout == coarsest.get(0)))
              .containsExactly(true, true, true, false, false);
        });
  }

  /** The diagonal changes evenly here, though the interpolation that suits does not. */
  @ParameterizedTest
  @CsvSource({
    "GRAD,amg,1e8",
    "CURL,edge-amg,10",
    "CURL,edge-amg(coarsening=paths),1e3",
    "CURL,edge-amg(coarsening=aggregates),1e6"
  })
  void aRefreshNoticesThatTheMassTermHasGone(Space space, String spec, double beta) {
    ThreadEngine.run(
        2,
        world -> {
          Hierarchy meshes = Hierarchy.of(Fixtures.mesh(world, "quadsquare:5")).refined(3, false);
          WeakForm form = WeakForm.of(space);
          Recipe recipe = Methods.parse(spec);
          DeRhamSystem stiff = DeRhamSystem.assemble(meshes, form.withBeta("*", 1e-4));
          PreparedSolver first =
              PreparedSolver.refreshable(
                  DeRhamSystem.assemble(meshes, form.withBeta("*", beta)), recipe, null);
          assertThat(iterations(first.refreshed(stiff)))
              .isLessThanOrEqualTo(iterations(new PreparedSolver(stiff, recipe)) + 2);
        });
  }

  private static long reductions(Communicator world) {
    return world.meter().settle().values().stream().mapToLong(Meter.Count.REDUCTIONS::in).sum();
  }

  private static int iterations(PreparedSolver solver) {
    KrylovResult result = solver.solve(StoppingRule.DEFAULT, (step, residual) -> {}).result();
    assertThat(result.converged()).isTrue();
    return result.iterations();
  }
}
