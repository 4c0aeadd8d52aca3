package org.cochain.internal.precond.multilevel.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Stage;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Patchy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The identities that the three coarsenings are built on. */
class InterpolationTest {
  private static final WeakForm UNIT = WeakForm.of(Space.CURL);

  /** A fine space and the first step from it. */
  private record Descent(DeRhamSystem system, EdgeCoarsening.Step step) {
    static Descent of(
        Communicator world, String coarsening, String mesh, int levels, WeakForm form) {
      DeRhamSystem system = Patchy.system(world, mesh, levels, form);
      EdgeCoarsening method =
          switch (coarsening) {
            case "paths" -> new PathCoarsening();
            case "aggregates" -> new AggregateCoarsening();
            default -> {
              DiscreteSpace.Nested nested = system.newSpaces().get(0).nested(false).orElseThrow();
              yield new RefinementCoarsening(nested);
            }
          };
      return new Descent(
          system,
          method
              .coarsen(StoredMatrix.assembled(system.matrix()), system.derivatives().get(0))
              .orElseThrow());
    }

    /** The largest curl of a prolonged coarse gradient, whose entries are about 1. */
    double commutingDefect() {
      SparseMatrix p = step.prolongation();
      Vector potential = Vector.random(step.gradient().domain(), 3);
      // A coarse edge on an essential boundary has an empty column, and its nodes stay zero.
      Csr columns = p.transpose().local();
      double[] isFixed =
          IntStream.range(0, columns.rows())
              .mapToDouble(edge -> columns.length(edge) == 0 ? 1 : 0)
              .toArray();
      double[] isFixedNode = new FixedUnknowns(isFixed).columnsOf(step.gradient()).marks();
      Arrays.setAll(
          potential.values(), node -> isFixedNode[node] > 0 ? 0 : potential.values()[node]);
      Vector field = p.times(step.gradient().times(potential));
      assertThat(field.largest()).isGreaterThan(0.1);
      return system.mesh().orElseThrow().incidence(2).times(field).largest();
    }

    double distanceFromNedelec() {
      Stage.Whole stage =
          (Stage.Whole) system.newSpaces().get(0).nested(false).orElseThrow().stages().get(0);
      SparseMatrix nedelec =
          RowStatus.detect(system.matrix()).fixed().freeColumnsOf(stage.prolongation());
      Vector difference = nedelec.times(Vector.random(nedelec.domain(), 5));
      difference.add(-1, step.prolongation().times(Vector.random(step.prolongation().domain(), 5)));
      return difference.largest();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void pathsAreDisjointAndTheirInterpolationIsTheIdealOne(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Descent descent =
              Descent.of(world, "paths", Fixtures.PLATE, 0, UNIT.withAlpha("marked", 100));
          SparseMatrix a = descent.system.matrix();
          PathCoarsening.Splitting splitting =
              PathCoarsening.Splitting.of(
                  StoredMatrix.assembled(a), descent.system.derivatives().get(0));
          SparseMatrix r = splitting.restriction();
          SparseMatrix interior =
              Matrices.injection(
                  a.range(),
                  IntStream.range(0, a.local().rows())
                      .filter(edge -> splitting.isInterior()[edge])
                      .toArray(),
                  0);
          SparseMatrix p = descent.step.prolongation();
          Vector x = Vector.random(r.range(), 1);

          assertThat(r.countEntries()).isEqualTo(2 * r.range().globalSize()).isPositive();
          assertThat(MatrixProducts.of(r, interior).countEntries()).as("R S").isZero();
          assertThat(MatrixProducts.of(r, r.transpose()).countEntries())
              .as("R R'")
              .isEqualTo(r.range().globalSize());
          assertThat(Dense.gather(r.times(p.times(x))))
              .as("R P")
              .containsExactly(Dense.gather(x), within(1e-14));
          assertThat(interior.transpose().times(a.times(p.times(x))).largest())
              .as("S'A P")
              .isLessThan(1e-12 * a.times(p.times(x)).largest());
        });
  }

  @ParameterizedTest
  @CsvSource({"square:3,2,1", "partitions/plate.msh,1,3", "cube:2,2,2", "hexcube:2,2,7"})
  void refinementKeepsTheSumOverEachCoarseEdge(String mesh, int levels, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Descent descent =
              Descent.of(
                  world,
                  "refinement",
                  mesh,
                  levels,
                  UNIT.withEssential(List.of()).withAlpha("marked", 100));
          SparseMatrix nedelec =
              ((Stage.Whole)
                      descent.system.newSpaces().get(0).nested(false).orElseThrow().stages().get(0))
                  .prolongation();
          SparseMatrix r =
              nedelec
                  .mapAndDropZeros(
                      (row, column, value) -> nedelec.local().length(row) == 1 ? 2 * value : 0)
                  .transpose();
          Vector x = Vector.random(descent.step.prolongation().domain(), 1);
          assertThat(Dense.gather(r.times(descent.step.prolongation().times(x))))
              .containsExactly(Dense.gather(x), within(1e-13));
          assertThat(descent.distanceFromNedelec()).isGreaterThan(0.1);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "paths,square:3,2,1",
    "paths,partitions/plate.msh,0,3",
    "refinement,partitions/plate.msh,1,7",
    "refinement,quadsquare:3,2,2",
    "refinement,cube:2,2,3",
    "refinement,hexcube:2,2,1",
    "refinement,partitions/mixed.msh,1,2"
  })
  void harmonicExtensionCommutesWithTheGradientUpToBeta(
      String coarsening, String mesh, int levels, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          WeakForm form = UNIT.withAlpha("marked", 100);
          for (double beta : new double[] {1e-2, 1e-4, 1e-6}) {
            assertThat(
                    Descent.of(world, coarsening, mesh, levels, form.withBeta("*", beta))
                        .commutingDefect())
                .isLessThan(beta);
          }
          assertThat(
                  Descent.of(world, coarsening, mesh, levels, form.withBeta("*", 0))
                      .commutingDefect())
              .isLessThan(1e-10);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "partitions/plate.msh,1,1",
    "partitions/plate.msh,1,7",
    "partitions/coil.msh,0,3",
    "hexcube:2,2,2"
  })
  void aggregatesCommuteWithTheGradientForAnyBeta(String mesh, int levels, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          WeakForm form = UNIT.withAlpha("marked", 1e4).withBeta("*", 1e3);
          for (WeakForm conditions : List.of(form, form.withEssential(List.of()))) {
            assertThat(Descent.of(world, "aggregates", mesh, levels, conditions).commutingDefect())
                .isLessThan(1e-10);
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "square:3,2,1",
    "partitions/plate.msh,1,3",
    "quadsquare:3,2,2",
    "cube:2,2,7",
    "partitions/coil.msh,1,2"
  })
  void refinementTendsToNedelecForConstantCoefficients(String mesh, int levels, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          for (double beta : new double[] {1e-2, 1e-5}) {
            assertThat(
                    Descent.of(world, "refinement", mesh, levels, UNIT.withBeta("*", beta))
                        .distanceFromNedelec())
                .isLessThan(beta);
          }
        });
  }
}
