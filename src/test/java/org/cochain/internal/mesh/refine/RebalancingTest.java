package org.cochain.internal.mesh.refine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Prolongation;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.studies.support.KnownFields;
import org.cochain.internal.testing.Complexes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Marks;
import org.cochain.internal.testing.MeshFacts;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RebalancingTest {
  @ParameterizedTest
  @CsvSource({"partitions/plate.msh,7", "partitions/bracket.msh,2", "partitions/bracket.msh,3"})
  void levelsStayLinkedWhenEachIsPartitionedAnew(String name, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          Hierarchy levels = Hierarchy.of(Spread.ON_ONE_RANK.mesh(world, name));
          DistributedMesh unmoved = levels.finest();
          for (int round = 0; round < 6; round++) {
            levels =
                levels
                    .with(Bisection.of(levels.finest(), Marks.around(levels.finest(), 2)))
                    .balanced();
            unmoved = Bisection.of(unmoved, Marks.around(unmoved, 2)).fine();
            double mean = (double) levels.finest().cellLayout().globalSize() / ranks;
            assertThat((double) levels.finest().cells().size())
                .isLessThanOrEqualTo(Math.ceil(1.1 * mean));
          }
          assertThat(MeshFacts.of(levels.finest()).fingerprint())
              .isEqualTo(MeshFacts.of(unmoved).fingerprint());
          Complexes.lineages(levels).forEach(Complexes::assertCommutes);
          Complexes.lineages(levels).forEach(Complexes::assertNested);
        });
  }

  @ParameterizedTest
  @EnumSource(Spread.class)
  void aMoveCarriesFieldsTagsAndCellData(Spread spread) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, Fixtures.MIXED);
          Lineage move = Lineage.ofMove(mesh, spread.ranksOfCells(mesh.piece()));

          assertThat(MeshFacts.of(move.fine()).fingerprint())
              .isEqualTo(MeshFacts.of(mesh).fingerprint());
          assertThat(new IndexScatter(mesh.cellLayout(), move.parents()).pull(mesh.cells()::id))
              .containsExactly(
                  IntStream.range(0, move.fine().cells().size())
                      .mapToLong(move.fine().cells()::id)
                      .toArray());
          for (int degree = 0; degree <= 3; degree++) {
            Field field = Field.of(KnownFields.POLYNOMIALS.values().get(degree));
            Complexes.assertClose(
                Prolongation.of(move, degree)
                    .times(new FiniteElementSpace(mesh, degree, false).interpolate(field)),
                new FiniteElementSpace(move.fine(), degree, false).interpolate(field));
          }
        });
  }
}
