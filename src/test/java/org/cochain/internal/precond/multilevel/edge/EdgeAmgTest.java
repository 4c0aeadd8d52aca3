package org.cochain.internal.precond.multilevel.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Patchy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves with {@code edge-amg}, and with {@code auto} where it takes that. */
class EdgeAmgTest {
  private static final String AGGREGATES = "edge-amg(coarsening=aggregates)";
  private static final WeakForm UNIT = WeakForm.of(Space.CURL);

  @TempDir Path folder;

  private static double complexity(AssembledSystem system, String spec) {
    String tree = Fixtures.preconditioner(system, spec).describe().toString();
    return Double.parseDouble(tree.replaceFirst("(?s).*?operator complexity (\\S+).*", "$1"));
  }

  @ParameterizedTest
  @CsvSource({"1,100", "2,1e-6", "2,1e6"})
  void aggregatesTakeFewIterationsOnTrianglesWithJumps(int levels, double jump) {
    ThreadEngine.run(
        2,
        world -> {
          DeRhamSystem system =
              Patchy.system(
                  world,
                  Fixtures.PLATE,
                  levels,
                  UNIT.withAlpha("*", Math.min(1, 1 / jump))
                      .withAlpha("marked", Math.min(1, jump)));
          assertThat(Fixtures.iterations(system, AGGREGATES)).isLessThanOrEqualTo(15);
          assertThat(complexity(system, AGGREGATES)).isBetween(1.1, 1.6);
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "aggregates,partitions/coil.msh,0",
    "aggregates,partitions/plate.msh,1",
    "refinement,cube:2,2",
    "paths,square:4,3"
  })
  void theCountHardlyDependsOnTheRanks(String coarsening, String mesh, int levels) {
    IntSummaryStatistics counts =
        IntStream.of(1, 2, 3, 7, 16)
            .map(
                ranks ->
                    ThreadEngine.call(
                            ranks,
                            world ->
                                Fixtures.iterations(
                                    Patchy.system(
                                        world, mesh, levels, UNIT.withAlpha("marked", 100)),
                                    "edge-amg(coarsening=" + coarsening + ")"))
                        .get(0))
            .summaryStatistics();
    assertThat(counts.getMax()).isLessThanOrEqualTo(counts.getMin() + 2).isLessThanOrEqualTo(15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cube:2", "hexcube:2"})
  void refinementBeatsTheGeometricCycleOnUnresolvedJumps(String mesh) {
    ThreadEngine.run(
        2,
        world -> {
          DeRhamSystem system = Patchy.system(world, mesh, 3, UNIT.withAlpha("marked", 100));
          assertThat(Fixtures.iterations(system, "edge-amg"))
              .isLessThan(Fixtures.iterations(system, "vcycle"))
              .isLessThan(Fixtures.iterations(system, "vcycle(smoother=schwarz)"));
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Carved.class)
  void theMatrixAndTheGradientAloneSolveSingularSystemsAndJumps(Carved domain) {
    DistributedMesh mesh = domain.mesh(ThreadEngine.single());
    for (WeakForm unit : List.of(UNIT, UNIT.withEssential(List.of()))) {
      int count = BareSystem.of(mesh, unit).withGeometry(List.of()).iterations(folder);
      assertThat(count).isLessThanOrEqualTo(12);
      for (WeakForm form :
          List.of(
              unit.withBeta("*", 0),
              unit.withBeta("air", 0),
              unit.withBeta("*", 1e-14),
              unit.withAlpha("metal", 1e6))) {
        assertThat(BareSystem.of(mesh, form).withGeometry(List.of()).iterations(folder))
            .isLessThanOrEqualTo(2 * count);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"partitions/coil.msh,aggregates", "square:32,aggregates", "square:32,paths"})
  void theBoundaryMayBeRemovedFromTheMatrixAndTheGradient(String mesh, String coarsening) {
    BareSystem whole = BareSystem.of(mesh, UNIT).withGeometry(List.of());
    FixedUnknowns fixed = RowStatus.detect(whole.a()).fixed();
    BareSystem inner = whole.mapped(BareSystem.picking(whole.a().range(), free(fixed)));
    SparseMatrix innerNodes =
        BareSystem.picking(whole.last().domain(), free(fixed.columnsOf(whole.last())));
    SystemFiles files =
        inner.withLast(MatrixProducts.of(inner.last(), innerNodes.transpose())).save(folder);
    for (int ranks : new int[] {1, 3}) {
      ThreadEngine.run(
          ranks,
          world ->
              assertThat(
                      Fixtures.iterations(
                          files.read(world), "edge-amg(coarsening=" + coarsening + ")"))
                  .isLessThanOrEqualTo(10));
    }
  }

  private static int[] free(FixedUnknowns fixed) {
    return IntStream.range(0, fixed.marks().length).filter(i -> fixed.marks()[i] == 0).toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"aggregates", "refinement", "paths"})
  void ranksMayBeEmpty(String coarsening) {
    ThreadEngine.run(
        7,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, "square:1");
          DeRhamSystem system = DeRhamSystem.assemble(Hierarchy.of(mesh).refined(4, true), UNIT);
          assertThat(system.matrix().range().activeRanks()).isLessThan(7);
          assertThat(Fixtures.iterations(system, "edge-amg(coarsening=" + coarsening + ")"))
              .isLessThanOrEqualTo(10);
        });
  }

  @Test
  void autoTakesItWithoutCoordinatesAndForJumpsInThePlane() {
    SystemFiles files = BareSystem.of("cube:6", UNIT).withGeometry(List.of()).save(folder);
    ThreadEngine.run(
        2,
        world -> {
          assertThat(Fixtures.preconditioner(files.read(world), "auto").describe().toString())
              .contains("no coordinates", "edge AMG by aggregates", "Schwarz and l1-Jacobi");
          assertThat(
                  Fixtures.preconditioner(
                          Patchy.system(world, Fixtures.PLATE, 0, UNIT.withAlpha("marked", 1e6)),
                          "auto")
                      .describe()
                      .toString())
              .contains("edge AMG by aggregates");
        });
    assertThat(Fixtures.rejection(3, world -> Fixtures.solve(files.read(world), "hx")))
        .endsWith("hx needs the vertex coordinates; without them use edge-amg");
  }

  @ParameterizedTest
  @CsvSource({
    "cube:2,GRAD,edge-amg,use amg for nodal unknowns",
    "cube:2,DIV,edge-amg,use hx for face unknowns",
    "cube:3,CURL,edge-amg(coarsening=refinement),needs a uniformly refined mesh or prolongations",
    "cube:12,CURL,edge-amg(coarsening=paths),edges in one interior block",
    "cube:2,CURL,edge-amg(coarsening=pairs),'the choices are auto, aggregates, refinement, paths'"
  })
  void whatItCannotDoIsNamed(String mesh, Space space, String spec, String message) {
    assertThat(
            Fixtures.rejection(
                3, world -> Fixtures.solve(Fixtures.system(world, mesh, WeakForm.of(space)), spec)))
        .contains(message);
  }
}
