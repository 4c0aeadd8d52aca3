package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.studies.support.Conformity;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The complex of any order, on a hexahedron, a prism and two tetrahedra whose vertices are labelled
 * at random.
 */
class HigherOrderComplexTest {
  private static final double[][] POINTS = {
    {0, 0, 0},
    {1, 0, 0},
    {1, 1, 0},
    {0, 1, 0},
    {0, 0, 1},
    {1, 0, 1},
    {1, 1, 1},
    {0, 1, 1},
    {2, 0.5, 0},
    {2, 0.5, 1},
    {1.4, 0.5, 2},
    {2, 1.5, 1.6}
  };
  private static final int[][] CELLS = {
    {0, 1, 2, 3, 4, 5, 6, 7}, {2, 8, 1, 6, 9, 5}, {5, 9, 6, 10}, {10, 9, 6, 11}
  };

  /** Each cell lies on a rank of its own, if there are enough. */
  private static DistributedMesh mixed(Communicator world, long seed) {
    List<Integer> labels = new ArrayList<>(IntStream.range(0, POINTS.length).boxed().toList());
    Collections.shuffle(labels, new Random(seed));
    Nodes nodes = new Nodes();
    Cells cells = new Cells(1);
    for (int cell = world.rank(); cell < CELLS.length; cell += world.size()) {
      int[] corners =
          IntStream.of(CELLS[cell])
              .map(point -> nodes.add(Node.at(labels.get(point), POINTS[point])))
              .toArray();
      cells.add(new Cell(Shape.of(3, corners.length), corners, cell, 0, SideTag.NONE));
    }
    return new DistributedMesh(
        new MeshPiece(world, StudyMeshes.simplex(world, 3).piece().info(), nodes, cells));
  }

  private static FiniteElementSpace last(
      DistributedMesh mesh, int order, Polynomials.Scalars scalars) {
    return new FiniteElementSpace(mesh, 3, false, new Polynomials(order, false, scalars));
  }

  @ParameterizedTest
  @CsvSource({"1,2,LAGRANGE", "2,3,BERNSTEIN", "3,3,LAGRANGE", "7,4,BERNSTEIN"})
  void tracesMatchAndEachSpaceHoldsTheDerivativesAndTheLowerOrders(
      int ranks, int order, Polynomials.Scalars scalars) {
    ThreadEngine.run(
        ranks,
        world -> {
          for (long seed = 0; seed < 3; seed++) {
            for (FiniteElementSpace space :
                last(mixed(world, seed + ranks), order, scalars).complex()) {
              if (!space.isDiscontinuous()) {
                assertThat(Conformity.jump(space)).isLessThan(1e-12);
                assertThat(Conformity.interpolationDefect(space, space.next())).isLessThan(1e-10);
              }
              assertThat(Conformity.interpolationDefect(space.ofOrder(1), space)).isLessThan(1e-10);
              assertThat(Conformity.interpolationDefect(space.ofOrder(order - 1), space))
                  .isLessThan(1e-10);
            }
          }
        });
  }

  @Test
  void theSequenceIsExact() {
    long kernel = 1;
    FiniteElementSpace last =
        last(mixed(ThreadEngine.single(), 1), 3, Polynomials.Scalars.BERNSTEIN);
    for (SparseMatrix derivative : last.derivatives()) {
      long rank = Conformity.rank(derivative);
      assertThat(derivative.domain().globalSize() - rank).isEqualTo(kernel);
      kernel = rank;
    }
    assertThat(kernel).isEqualTo(last.unknowns().layout().globalSize());
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void interpolationCommutesWithTheDerivative(Space name) {
    ThreadEngine.run(
        3,
        world -> {
          FiniteElementSpace space =
              FiniteElementSpace.of(mixed(world, 5), name, Polynomials.LOWEST.firstKind(4));
          Wave wave = new Wave(name, 3);
          Vector expected = space.next().interpolate(Field.of(wave::derivative));
          Vector miss =
              SpaceMaps.between(space, space.next())
                  .times(space.interpolate(Field.of(wave::value)));
          miss.add(-1, expected);
          // The interpolant itself misses the derivative by a thousandth; this is the quadrature's
          // error.
          assertThat(miss.norm()).isLessThan(1e-5 * expected.norm());
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"CURL", "DIV"})
  void nodalInterpolationTakesAPolynomialFieldToItsInterpolant(Space name) {
    ThreadEngine.run(
        3,
        world -> {
          FiniteElementSpace space =
              FiniteElementSpace.of(mixed(world, 7), name, Polynomials.LOWEST.firstKind(3));
          Field cubic =
              Field.of(
                  x ->
                      new double[] {
                        x[0] * x[1] * x[2] + 1, x[0] * x[0] - x[2], x[1] * x[1] * x[1]
                      });
          List<SparseMatrix> pi = SpaceMaps.ofNodalFields(space);
          Vector sum = Vector.zeros(space.unknowns().layout());
          for (int axis = 0; axis < 3; axis++) {
            sum.add(
                1,
                pi.get(axis).times(space.complex().get(0).interpolate(cubic.component(axis, 3))));
          }
          Complexes.assertClose(sum, space.interpolate(cubic));
        });
  }

  @Test
  void theSolutionsOrderDependsOnNoPartition() {
    List<double[]> solutions =
        IntStream.of(1, 3, 7)
            .mapToObj(
                ranks ->
                    ThreadEngine.call(
                            ranks,
                            world ->
                                Fixtures.solutionByLabels(
                                    DeRhamSystem.assemble(
                                        mixed(world, 2),
                                        WeakForm.of(Space.CURL)
                                            .withOrder(3)
                                            .withBoundaryValue("*", Field.constant(1, 2, 3)))))
                        .get(0))
            .toList();
    assertThat(solutions)
        .allSatisfy(x -> assertThat(x).containsExactly(solutions.get(0), within(1e-4)));
  }
}
