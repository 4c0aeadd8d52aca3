package org.cochain.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.homology.Topology;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Bisection;
import org.cochain.internal.mesh.refine.Derefinement;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Marks;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodicityTest {
  /** A unit box whose sides are joined along the first so many axes. */
  private static MeshPiece joined(Communicator world, String shape, int n, int axes) {
    MeshPiece box = Fixtures.piece(world, shape + ":" + n);
    MeshPiece copies =
        box.withNodes(
            node -> {
              double[] x = box.nodes().position(node);
              long label = 0;
              for (int axis = 0; axis < 3; axis++) {
                label = label * (n + 1) + Math.round(n * x[axis]) % (axis < axes ? n : n + 1);
              }
              return Node.at(label, x);
            });
    return Periodicity.resolve(copies.withInfo(box.info().withGenerationsPerLevel(0)), false);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "square,2,2,1",
    "quadsquare,2,2,3",
    "square,3,1,2",
    "cube,2,3,7",
    "cube,3,2,3",
    "hexcube,2,3,2"
  })
  void aTorusStaysOneUnderRefinement(String shape, int n, int axes, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          MeshPiece piece = joined(world, shape, n, axes);
          DistributedMesh mesh =
              new DistributedMesh(
                  Migration.of(piece, Spread.ROUND_ROBIN.ranksOfCells(piece)).piece());
          MeshFacts facts = MeshFacts.of(mesh);
          assertThat(facts.euler()).isZero();
          assertThat(facts.outerArea()).isCloseTo(2 * (mesh.dimension() - axes), within(1e-12));

          Hierarchy levels = Hierarchy.of(mesh).refined(1, true);
          boolean hasSimplices = !shape.contains("quad") && !shape.contains("hex");
          List<Lineage> steps = new ArrayList<>(Complexes.lineages(levels));
          for (int round = 0; hasSimplices && round < 3; round++) {
            steps.add(Bisection.of(mesh, Marks.random(mesh, round, 0.3)));
            mesh = steps.get(steps.size() - 1).fine();
          }
          for (Lineage step : steps) {
            MeshFacts.of(step.fine()).assertSameDomainAs(facts);
            Complexes.assertComplex(step.fine());
            Complexes.assertCommutes(step);
            Complexes.assertNested(step);
          }
          Hierarchy undone = Hierarchy.below(mesh, fine -> Derefinement.of(fine, cell -> true));
          assertThat(MeshFacts.of(undone.coarsest()).fingerprint()).isEqualTo(facts.fingerprint());
          Complexes.lineages(undone).forEach(Complexes::assertNested);
        });
  }

  /** The wave sin(2 pi (x + y) + 1) meets no boundary condition but the periodic one. */
  @ParameterizedTest
  @CsvSource({"GRAD,square,1", "CURL,square,3", "DIV,quadsquare,2"})
  void aPeriodicWaveIsFound(Space space, String shape, int ranks) {
    double[] amplitude =
        space == Space.GRAD ? new double[] {1} : new double[] {1, space == Space.CURL ? -1 : 1};
    UnaryOperator<double[]> u =
        x ->
            DoubleStream.of(amplitude)
                .map(a -> a * Math.sin(2 * Math.PI * (x[0] + x[1]) + 1))
                .toArray();
    Field source =
        Field.of(
            x ->
                DoubleStream.of(u.apply(x))
                    .map(value -> (1 + 8 * Math.PI * Math.PI) * value)
                    .toArray());
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh = Partitioner.GRAPH.distribute(joined(world, shape, 64, 2));
          DeRhamSystem system =
              DeRhamSystem.assemble(mesh, WeakForm.of(space).withSource("*", source));
          PreparedSolver.Outcome outcome = Fixtures.solve(system, "auto");
          assertThat(outcome.result().iterations()).isLessThanOrEqualTo(20);
          assertThat(
                  new DiscreteField(system.elements(), outcome.solution())
                      .distance(DiscreteField::value, u))
              .isLessThan(0.06);
        });
  }

  @ParameterizedTest
  @CsvSource({"square,2,2,1 2 1", "cube,3,1,1 1 0 0", "hexcube,3,2,1 2 1 0", "cube,2,3,1 3 3 1"})
  void theBettiNumbersAreThoseOfATorus(String shape, int n, int axes, String betti) {
    ThreadEngine.run(
        3,
        world ->
            assertThat(
                    Topology.of(Partitioner.GRAPH.distribute(joined(world, shape, n, axes)))
                        .betti())
                .map(String::valueOf)
                .containsExactly(betti.split(" ", -1)));
  }

  @Test
  void aPeriodOfOneCellIsRefused() {
    assertThat(Fixtures.rejection(3, world -> joined(world, "hexcube", 1, 1)))
        .endsWith("a period needs at least two cells across");
  }
}
