package org.cochain.internal.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Marks;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BisectionTest {
  private static final int GENERATIONS = 30;

  @Provide
  Arbitrary<String> meshes() {
    return Arbitraries.of(Fixtures.PLATE, Fixtures.BRACKET, "fichera:1", "lshape:2");
  }

  private static Hierarchy atRandom(DistributedMesh start, long seed, int rounds) {
    Hierarchy levels = Hierarchy.of(start);
    for (int round = 0; round < rounds; round++) {
      levels =
          levels.with(
              Bisection.of(levels.finest(), Marks.random(levels.finest(), seed + round, 0.15)));
    }
    return levels;
  }

  @Property(tries = 16, seed = "1")
  void randomMarksGiveNestedConformingMeshesThatNoPartitionAffects(
      @ForAll("meshes") String name,
      @ForAll Spread spread,
      @ForAll @IntRange(min = 2, max = 7) int ranks,
      @ForAll long seed) {
    MeshFacts serial =
        MeshFacts.of(atRandom(Fixtures.mesh(ThreadEngine.single(), name), seed, 3).finest());
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy levels = atRandom(spread.mesh(world, name), seed, 3);
          MeshFacts facts = MeshFacts.of(levels.finest());
          facts.assertSameDomainAs(MeshFacts.of(levels.coarsest()));
          assertThat(facts.fingerprint()).isEqualTo(serial.fingerprint());
          Complexes.assertComplex(levels.finest());
          Complexes.lineages(levels).forEach(Complexes::assertCommutes);
          Complexes.assertNested(Complexes.lineages(levels).get(2));
        });
  }

  @ParameterizedTest
  @CsvSource({"partitions/plate.msh,3", "partitions/bracket.msh,2"})
  void everyMarkedCellIsCutAndWithoutMarksNoneIs(String name, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh = Spread.ROUND_ROBIN.mesh(world, name);
          IntPredicate isMarked = Marks.random(mesh, 1, 0.1);
          long[] children =
              new IndexScatter(mesh.cellLayout(), Bisection.of(mesh, isMarked).parents())
                  .push(cell -> 1, Reduction.SUM);
          assertThat(
                  IntStream.range(0, children.length)
                      .filter(isMarked)
                      .mapToLong(cell -> children[cell]))
              .isNotEmpty()
              .allMatch(count -> count > 1);
          assertThat(Bisection.of(mesh, cell -> false).refines()).isFalse();
        });
  }

  /** Each first cell has finitely many shapes of descendants, which all appear early. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "partitions/plate.msh,7,ROUND_ROBIN",
    "partitions/bracket.msh,3,ON_EVEN_RANKS",
    "partitions/bracket.msh,2,ON_ONE_RANK"
  })
  void shapesStayRegularOverThirtyBisectionsOfOneCell(String name, int ranks, Spread spread) {
    DistributedMesh uniform = Fixtures.mesh(ThreadEngine.single(), name);
    double bound = 0;
    for (int round = 0; round <= 2 * uniform.dimension(); round++) {
      bound = Math.max(bound, MeshFacts.of(uniform).worstShape());
      uniform = Bisection.of(uniform, cell -> true).fine();
    }
    double worstOfUniform = bound;
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh mesh = spread.mesh(world, name);
          MeshFacts start = MeshFacts.of(mesh);
          for (int round = 0; round < GENERATIONS; round++) {
            mesh =
                Bisection.of(
                        mesh, Marks.around(mesh, 2 + ranks).or(Marks.random(mesh, round, 0.004)))
                    .fine();
          }
          MeshFacts end = MeshFacts.of(mesh);
          end.assertSameDomainAs(start);
          assertThat(end.worstShape()).isLessThanOrEqualTo(1.0001 * worstOfUniform);
          assertThat(deepestGeneration(mesh)).isGreaterThanOrEqualTo(GENERATIONS);
        });
  }

  private static long deepestGeneration(DistributedMesh mesh) {
    return mesh.communicator()
        .allReduce(
            IntStream.range(0, mesh.cells().size())
                .map(cell -> Derefinement.generation(mesh, cell))
                .max()
                .orElse(0),
            Reduction.MAX);
  }

  /**
   * Condition B2 of Xu, Chen and Nochetto: on Kuhn's meshes, marking all cells needs no closure.
   */
  @ParameterizedTest
  @CsvSource({"lshape:1,lshape:2", "fichera:1,fichera:2"})
  void oneBisectionForEachDimensionHalvesAKuhnMesh(String name, String finer) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, name);
          for (int round = 0; round < mesh.dimension(); round++) {
            long before = mesh.cellLayout().globalSize();
            mesh = Bisection.of(mesh, cell -> true).fine();
            assertThat(mesh.cellLayout().globalSize()).isEqualTo(2 * before);
          }
          DistributedMesh expected = Fixtures.mesh(world, finer);
          assertThat(mesh.entities(0).layout().globalSize())
              .isEqualTo(expected.entities(0).layout().globalSize());
          assertThat(MeshFacts.of(mesh).worstShape())
              .isCloseTo(MeshFacts.of(expected).worstShape(), within(1e-10));
        });
  }

  @Property(tries = 12, seed = "2")
  void coarseningLeadsBackToTheFirstMeshFromAnyPartition(
      @ForAll("meshes") String name,
      @ForAll Spread spread,
      @ForAll @IntRange(min = 1, max = 7) int ranks,
      @ForAll long seed) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh start = Fixtures.mesh(world, name);
          DistributedMesh fine = atRandom(start, seed, 2).finest();
          DistributedMesh moved = Lineage.ofMove(fine, spread.ranksOfCells(fine.piece())).fine();

          Lineage partly = Derefinement.of(moved, Marks.random(moved, seed, 0.9));
          MeshFacts.of(partly.coarse()).assertSameDomainAs(MeshFacts.of(start));
          Complexes.assertCommutes(partly);
          Complexes.assertNested(partly);
          assertThat(Derefinement.of(moved, cell -> false).refines()).isFalse();

          DistributedMesh again =
              Bisection.of(partly.coarse(), Marks.random(partly.coarse(), seed, 0.1)).fine();
          Hierarchy levels = Hierarchy.below(again, mesh -> Derefinement.of(mesh, cell -> true));
          assertThat(MeshFacts.of(levels.coarsest()).fingerprint())
              .isEqualTo(MeshFacts.of(start).fingerprint());
        });
  }

  @Property(tries = 12, seed = "3")
  void aPlaneHierarchyIsRecoveredFromItsFinestMesh(
      @ForAll boolean isGrid,
      @ForAll Spread spread,
      @ForAll @IntRange(min = 1, max = 7) int ranks,
      @ForAll long seed) {
    ThreadEngine.run(
        ranks,
        world -> {
          DistributedMesh start = Fixtures.mesh(world, isGrid ? "lshape:2" : Fixtures.PLATE);
          MeshPiece fine = atRandom(start, seed, 6).finest().piece();
          MeshPiece bare =
              fine.withNodes(node -> fine.nodes().get(node).withBirth(Node.Birth.NONE))
                  .withInfo(fine.info().withGenerationsPerLevel(0));

          Hierarchy levels =
              Hierarchy.below(
                  new DistributedMesh(Migration.of(bare, spread.ranksOfCells(bare)).piece()),
                  HistoryRecovery::of);

          assertThat(MeshFacts.of(levels.coarsest()).fingerprint())
              .isEqualTo(MeshFacts.of(start).fingerprint());
          Complexes.lineages(levels).forEach(Complexes::assertCommutes);
          Complexes.assertNested(Complexes.lineages(levels).get(0));
        });
  }

  @Test
  void whatCannotBeBisectedIsNamed() {
    assertThat(
            Fixtures.rejection(
                3, world -> Bisection.of(Fixtures.mesh(world, "hexcube:1"), cell -> true)))
        .isEqualTo(
            "hexcube:1: cell 1 is a hexahedron, but bisection needs triangles or tetrahedra");
    assertThat(Fixtures.rejection(3, world -> HistoryRecovery.of(Fixtures.mesh(world, "cube:1"))))
        .endsWith("in two dimensions only");
    assertThat(
            Fixtures.rejection(
                2,
                world -> {
                  DistributedMesh mesh = Fixtures.mesh(world, "square:1");
                  for (int round = 0; round < 200; round++) {
                    mesh = Bisection.of(mesh, Marks.around(mesh, 4)).fine();
                  }
                }))
        .endsWith("has been bisected as often as its coordinates' digits allow");
  }
}
