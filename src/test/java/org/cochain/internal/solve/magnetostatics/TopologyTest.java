package org.cochain.internal.solve.magnetostatics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.homology.SpanningForest;
import org.cochain.internal.mesh.homology.Topology;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.solve.eigen.Pencil;
import org.cochain.internal.solve.eigen.PreparedEigensolver;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Betti numbers, loop and source fields, and the magnetostatics that rests on them. */
class TopologyTest {
  private static final SpanningForest.Order BREADTH = SpanningForest.Order.BREADTH_FIRST;
  private static final StoppingRule RULE = new StoppingRule(1e-12, 200);

  private static Vector swirl(DistributedMesh mesh) {
    return FiniteElementSpace.of(mesh, Space.CURL)
        .interpolate(
            Field.of(
                x -> new double[] {Math.sin(3 * x[1] + x[2]), x[0] * x[2], Math.cos(2 * x[0])}));
  }

  @ParameterizedTest
  @CsvSource({"BLOCKS,1,1 0 0 0", "RING,2,1 1 0 0", "HOLLOW,3,1 0 1 0", "SPLIT,7,2 0 0 0"})
  void bettiNumbersCountPiecesHolesAndCavities(Carved domain, int ranks, String betti) {
    ThreadEngine.run(
        ranks,
        world ->
            assertThat(Topology.of(domain.mesh(world)).betti())
                .map(String::valueOf)
                .containsExactly(betti.split(" ", -1)));
  }

  @Test
  void theLoopAroundAHoleIsAClosedWalk() {
    Topology plate =
        ThreadEngine.call(3, world -> Topology.of(Fixtures.mesh(world, Fixtures.PLATE))).get(0);
    assertThat(plate.betti()).containsExactly(1L, 1L, 0L);
    assertThat(plate.loops()).hasSize(1);
    MeshPiece piece = Fixtures.piece(ThreadEngine.single(), Fixtures.PLATE);
    ToDoubleFunction<Long> bearing =
        label ->
            Math.atan2(
                piece.nodes().coordinate(piece.nodes().indexOf(label), 1) - 0.5,
                piece.nodes().coordinate(piece.nodes().indexOf(label), 0) - 0.5);
    double turning =
        plate.loops().get(0).stream()
            .mapToDouble(
                step ->
                    Math.IEEEremainder(
                        bearing.applyAsDouble(step.get(1)) - bearing.applyAsDouble(step.get(0)),
                        2 * Math.PI))
            .sum();
    assertThat(Math.abs(turning)).isCloseTo(2 * Math.PI, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "hexcube:1,2,7",
    "cube:1,3,2",
    "partitions/mixed.msh,1,3",
    "partitions/bracket.msh,1,3"
  })
  void theSourceFieldHasTheCurlOfAFineCurrent(String name, int levels, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy meshes = Hierarchy.of(Fixtures.mesh(world, name)).refined(levels, false);
          SparseMatrix curl = meshes.finest().incidence(2);
          Vector current = curl.times(Vector.random(curl.domain(), 1));
          EdgeFields fields = EdgeFields.of(meshes, current, BREADTH);
          current.add(-1, curl.times(fields.source()));
          assertThat(current.largest()).isLessThan(1e-11);
          assertThat(fields.loops())
              .hasSize(Math.toIntExact(Topology.of(meshes.finest()).betti().get(1)));
          fields.loops().forEach(loop -> assertThat(curl.times(loop).largest()).isZero());
        });
  }

  @Test
  void theFieldIsTheSameOnAnyRanksAndItsHarmonicFieldIsTheEigensolvers() {
    WeakForm form = WeakForm.of(Space.CURL).withEssential(List.of()).withBeta("metal", 100);
    DoubleSummaryStatistics energies =
        IntStream.of(1, 2, 3, 7)
            .mapToDouble(
                ranks ->
                    ThreadEngine.call(
                            ranks,
                            world -> {
                              Hierarchy meshes = Hierarchy.of(Carved.RING.mesh(world));
                              Pencil pencil = Pencil.assemble(meshes, form);
                              Vector current =
                                  meshes.finest().incidence(2).times(swirl(meshes.finest()));
                              Magnetostatics solved =
                                  Magnetostatics.solve(
                                      meshes,
                                      pencil.mass(),
                                      EdgeFields.of(meshes, current, BREADTH),
                                      Methods.parse("auto"),
                                      RULE);
                              if (ranks == 2) {
                                Mode lowest =
                                    new PreparedEigensolver(pencil, Methods.parse("auto"))
                                        .solve(1, StoppingRule.DEFAULT, (step, residual) -> {})
                                        .modes()
                                        .get(0);
                                Vector weighted = pencil.mass().times(lowest.vector());
                                assertThat(Math.abs(weighted.dot(solved.harmonic().get(0))))
                                    .isCloseTo(1, within(1e-10));
                                assertThat(weighted.dot(solved.field())).isCloseTo(0, within(1e-7));
                              }
                              return solved.energy();
                            })
                        .get(0))
            .summaryStatistics();
    assertThat(energies.getMax() / energies.getMin()).isCloseTo(1, within(1e-10));
  }

  @Test
  void aCurrentThatLeavesACavityIsRefused() {
    assertThat(
            Fixtures.rejection(
                3,
                world -> {
                  DistributedMesh mesh = Carved.HOLLOW.mesh(world);
                  Field radial = Field.of(x -> new double[] {x[0] - 0.5, x[1] - 0.5, x[2] - 0.5});
                  EdgeFields.of(
                      Hierarchy.of(mesh),
                      Current.of(mesh, ByTag.everywhere(radial)).projected().conservedFlux(),
                      BREADTH);
                }))
        .contains("net flux");
  }

  @Test
  void aCurrentThatIsNotConservedIsNamedOrProjected() {
    Field around = Field.of(x -> new double[] {0.5 - x[1], x[0] - 0.5, 0});
    ByTag<Field> density = ByTag.everywhere(Field.ZERO).with("coil", around);
    assertThat(
            Fixtures.rejection(
                3,
                world -> Current.of(Fixtures.mesh(world, Fixtures.COIL), density).conservedFlux()))
        .matches(".*coil.msh, cell \\d+: the current is not conserved.*");
    ThreadEngine.run(
        3,
        world -> {
          Current given = Current.of(Fixtures.mesh(world, Fixtures.COIL), density);
          Vector flux = given.projected().conservedFlux();
          assertThat(flux.dot(given.flux()) / flux.norm() / given.flux().norm())
              .isGreaterThan(0.95);
        });
  }
}
